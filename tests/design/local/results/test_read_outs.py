"""The stress along a toe, against a separate reader and against known fields."""

import json

import numpy as np
import pytest

import weldcheck
from solved_models import CASES, DATA, from_nil, grid, on_model, tensors, write_vtu
from support import codes
from weldcheck.design.designs import read_design
from weldcheck.design.local.results.toe_stresses import Scheme, stresses_along
from weldcheck.design.local.results.toes import read_toe

TOES = json.loads((DATA / "toes.json").read_text())
SCHEMES = {"a_fine_linear": ((0.4, 1), (1.67, -0.67)), "a_coarse": ((0.5, 1.5), (1.5, -0.5))}
FILES = {
    "a": ["a.frd.gz", "a-binary.frd.gz", "a.vtu.gz", "a.csv.gz"],
    "b": ["b.frd.gz"],
    "c": ["c.frd.gz"],
}
ACROSS = {"toe": [[20, 0, 10], [20, 12, 10]], "towards": [30, 6, 10]}
XS = [0, 20, 24, 30, 40]


def read(written, thickness=10, scheme="a_fine_linear", cases=CASES):
    toe = read_toe(read_design(written, {}).joint(0), "hot_spot")
    shares, weights = SCHEMES[scheme]
    distances = tuple(share * thickness for share in shares)
    return stresses_along(toe, thickness, Scheme(distances, weights), tuple(cases))


def checked(written):
    return weldcheck.check(written).joints[0]


@pytest.mark.parametrize(
    ("toe", "file"),
    [pytest.param(t, file, id=f"{file}:{t['name']}") for t in TOES for file in FILES[t["model"]]],
)
def test_every_station_agrees_with_a_separate_reader(toe, file):
    deck = {"mesh": "a.inp.gz"} if "csv" in file else None
    local, thickness = (
        {"toe": toe["points"], "towards": toe["towards"]},
        float(toe["thickness"][:-3]),
    )
    found = read(on_model(file, local, from_nil(tension=1), deck), thickness, toe["extrapolation"])
    along = np.append(0, np.cumsum(np.linalg.norm(np.diff(toe["points"], axis=0), axis=1)))
    same = np.abs(found.along[:, None] - along).argmin(axis=0)
    assert found.thicknesses == pytest.approx(thickness, rel=1e-3)
    for case, expected in toe["hot_spot"].items():
        tolerance = 0.005 * np.abs(expected).max() + 1e-3
        assert found.cases[case].at_toe[same] == pytest.approx(np.array(expected), abs=tolerance)


@pytest.mark.parametrize("quadratic", [True, False])
@pytest.mark.parametrize("shape", ["hexahedron", "collapsed", "wedge", "tetra"])
def test_each_element_gives_back_a_field_of_its_own_order(tmp_path, shape, quadratic):
    points, nodes = grid(XS, [0, 5, 12], [0, 5, 10], shape, quadratic)

    def field(x, y):
        return 100 - 2 * x + y + quadratic * (0.02 * x * x - 0.03 * x * y)

    file = write_vtu(
        tmp_path / "m.vtu", points, nodes, {"a": tensors(points, xx=field(*points.T[:2]))}
    )
    local = {"toe": [[20.7, 0.5, 10], [20.7, 11, 10]], "towards": [30, 6, 10]}
    found = read(on_model(file, local, from_nil(a=1), {"cases": ["a"]}), cases="a")
    y = found.points[:, 1]
    assert found.cases["a"].at_toe[:, 0] == pytest.approx(
        1.67 * field(24.7, y) - 0.67 * field(30.7, y)
    )
    assert np.diff(found.along).max() <= 5
    assert found.element_lengths == pytest.approx(4)
    assert found.thicknesses == pytest.approx(10)
    assert found.is_linear != quadratic


@pytest.fixture(scope="module")
def tube(tmp_path_factory):
    """Radii of 50 and 60 mm, in elements of 22.5 deg. The hoop stress is 100 + 50 cos φ."""
    points, nodes = grid(XS, np.linspace(0, 2 * np.pi, 17), [50, 60])
    x, angle, radius = points.T
    cos, sin = np.cos(angle), np.sin(angle)
    placed = np.column_stack([x, radius * cos, radius * sin])
    _, first, merged = np.unique(
        placed.round(6) + 0.0, axis=0, return_index=True, return_inverse=True
    )
    hoop = 100 + 50 * cos
    cases = {
        "bending": tensors(points, xx=radius * cos)[first],
        "hoop": tensors(points, yy=hoop * sin**2, zz=hoop * cos**2, yz=-hoop * sin * cos)[first],
    }
    path = tmp_path_factory.mktemp("tube") / "tube.vtu"
    return write_vtu(path, placed[first], merged.ravel()[nodes], cases)


def test_a_closed_toe_goes_round_a_tube(tube):
    angles = np.radians(np.arange(5, 366, 15))
    ring = np.column_stack([np.full(25, 20), 60 * np.cos(angles), 60 * np.sin(angles)])
    local = {"toe": ring.tolist(), "towards": [30, 0, -60]}
    found = read(
        on_model(tube, local, from_nil(bending=1), {"cases": ["bending"]}), cases=["bending"]
    )
    assert found.cases["bending"].at_toe[:, 0] == pytest.approx(found.points[:, 1], abs=0.05)
    assert len(np.unique(found.points.round(3), axis=0)) == len(found.points) == 96
    assert found.thicknesses == pytest.approx(10, rel=0.01)


def test_a_path_bends_with_the_surface(tube):
    local = {"toe": [[5, 0, 60], [35, 0, 60]], "towards": [20, 60 * np.sin(0.2), 60 * np.cos(0.2)]}
    found = read(on_model(tube, local, from_nil(hoop=1), {"cases": ["hoop"]}), cases=["hoop"])
    expected = 100 + 50 * (1.67 * np.sin(4 / 60) - 0.67 * np.sin(10 / 60))
    assert found.cases["hoop"].at_toe[:, 0] == pytest.approx(expected, rel=0.003)


def test_a_toe_round_a_corner_has_a_station_for_each_leg():
    local = {"toe": [[40, 11, 0], [56, 11, 0], [56, -11, 0]], "towards": [66, 0, 0]}
    found = read(on_model("b.frd.gz", local, from_nil(tension=1)))
    flank, end = np.flatnonzero((found.points.round(3) == [56, 11, 0]).all(axis=1))
    expected = {t["name"]: t["hot_spot"]["tension"] for t in TOES if t["model"] == "b"}
    assert found.cases["tension"].at_toe[flank] == pytest.approx(expected["flank"][-1], abs=0.3)
    assert found.cases["tension"].at_toe[end] == pytest.approx(expected["end"][-1], abs=0.3)
    assert found.edge_distances.max() < 1e-3


@pytest.mark.parametrize("line", ["toe_web", [161, 299]])
def test_a_shell_models_toe_is_named_by_its_deck(line):
    local, deck = {"toe": line, "towards": [-4, 0, 8]}, {"mesh": "c.inp.gz"}
    found = read(on_model("c.frd.gz", local, from_nil(bending=1), deck), thickness=8)
    # By statics, 1 kN × 60 mm / (60 × 8² / 6 mm³).
    mean = np.trapezoid(found.cases["bending"].at_toe[:, 0], found.along) / 60
    assert (abs(mean), len(found.along), found.is_shell) == (
        pytest.approx(93.75, rel=0.02),
        13,
        True,
    )


def test_other_units_give_the_same_result(tmp_path):
    points, nodes = grid(XS, [0, 12], [0, 10])
    file = write_vtu(tmp_path / "m.vtu", points / 1000, nodes, {"a": tensors(points, xx=80e6)})
    local = {key: (np.array(value) / 1000).tolist() for key, value in ACROSS.items()}
    units = {"cases": ["a"], "length_unit": "m", "stress_unit": "Pa"}
    check = checked(on_model(file, local, from_nil(a=1), units)).governing
    assert (check.demand, check.figures["x"]) == pytest.approx((80, 0.02))
    assert check.stations.along[-1] == pytest.approx(12)


def test_a_midside_stress_is_filled_but_a_corners_is_not(tmp_path):
    points, nodes = grid(XS, [0, 12], [0, 10])
    stresses = tensors(points, xx=100 - points[:, 0])
    stresses[nodes[:, 8:]] = np.nan
    holed = np.where(points[:, :1] == 24, np.nan, stresses)
    file = write_vtu(tmp_path / "m.vtu", points, nodes, {"a": stresses, "b": holed})
    filled, lacking = (
        checked(on_model(file, ACROSS, from_nil(**{c: 1}), {"cases": ["a", "b"]})) for c in "ab"
    )
    assert filled.governing.demand == pytest.approx(1.67 * 76 - 0.67 * 70)
    assert (lacking.verdict, codes(lacking)) == ("invalid", ["toe-not-in-model"])
    assert "the case 'b' has no stress at [24, " in lacking.findings[0].message
