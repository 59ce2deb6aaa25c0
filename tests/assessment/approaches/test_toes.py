"""A joint that is checked along a toe of a solved model."""

import csv
import gzip
import json
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
import rainflow

import weldcheck
from solved_models import ATTACHMENT, DATA, from_nil, grid, on_model, tensors, write_vtu
from support import CASES, checked, codes, load
from weldcheck.assessment.project.comparison import compare
from weldcheck.assessment.project.runs import Options
from weldcheck.reporting import file_content, render

END = {"toe": [[56, -11, 0], [56, 11, 0]], "towards": [66, 0, 0]}
COARSE_END = {"toe": [[-56, -11, 0], [-56, 11, 0]], "towards": [-66, 0, 0]}
AT_THE_EDGE = {"toe": [[145, -5, 0], [145, 5, 0]], "towards": [149, 0, 0]}
ACROSS = {"toe": [[20, 0, 10], [20, 20, 10]], "towards": [30, 6, 10]}
THIN_FILLETS = {"type": "cruciform", "penetration": "fillet", "throat": "2 mm"}
PULLED = from_nil(tension=0.6)


def result(*given, **facts):
    return weldcheck.check(on_model(*given, **facts)).joints[0]


def plate(path, quadratic=True):
    """Along the toe, at y from 0 to 20: tension rises from 80 to 100 MPa, and shear falls to 0."""
    points, nodes = grid([0, 20, 24, 30, 60], [0, 10, 20], [0, 10], quadratic=quadratic)
    x, y, _ = points.T
    cases = {
        "tension": tensors(points, xx=80 + y),
        "along": tensors(points, yy=100),
        "shear": tensors(points, xy=40 - 2 * y),
        "falling": tensors(points, xx=100 - x),
        "swapped": tensors(points, xx=50, zx=40),
    }
    file = write_vtu(path / "plate.vtu", points, nodes, cases)
    return lambda loading, local=None, **facts: result(
        file, ACROSS | (local or {}), loading, {"cases": list(cases)}, **facts
    )


@pytest.fixture(scope="module")
def on_plate(tmp_path_factory):
    return plate(tmp_path_factory.mktemp("plate"))


def test_signed_stresses_are_added_before_the_range_is_formed(on_plate):
    joint = on_plate({"states": [{"shear": -1, "tension": 0.2}, {"tension": 0.7}], "cycles": 2e6})
    normal, shear = 0.5 * np.arange(80, 101, 5), np.arange(40, -1, -10)
    principal = normal / 2 + np.hypot(normal / 2, shear)
    stations = joint.governing.stations
    assert stations.largest_range == pytest.approx(principal, rel=1e-4)
    assert stations.utilisation == pytest.approx(principal / 100, rel=1e-4)
    assert (joint.governing.figures["y"], joint.governing.demand) == pytest.approx(
        (0, principal[0]), rel=1e-4
    )


def test_stress_along_the_weld_is_no_hot_spot_but_is_not_overlooked(on_plate):
    mild, severe = (on_plate(from_nil(tension=0.3, along=along)) for along in (0.9, 1.2))
    assert mild.checks[0].demand == severe.checks[0].demand == pytest.approx(30)
    assert (mild.verdict, severe.verdict) == ("pass", "not_covered")
    assert "site-not-checked" in codes(mild)


def test_one_rare_large_range_does_not_hide_the_stress_along_the_weld(on_plate):
    joint = on_plate([from_nil(10, tension=2), from_nil(1e7, along=1.2)])
    assert joint.verdict == "not_covered" and "site-not-checked" in codes(joint)


@pytest.mark.parametrize(
    ("factors", "verdict", "is_told"),
    [
        # On throats of 2 mm, the stresses are 2.5 times the plate's; the classes are 36 and 80.
        ({"tension": 0.1, "shear": 0.02}, "pass", False),
        ({"tension": 0.1, "shear": 0.4}, "pass", True),
        ({"tension": 0.13, "shear": 0.6}, "not_covered", True),
        ({"tension": 0.01, "shear": 1.2}, "not_covered", True),
    ],
)
def test_shear_in_the_model_is_not_dropped_at_the_root(on_plate, factors, verdict, is_told):
    references = {"reference": {"tension": "90 MPa", "shear": "0 MPa"}}
    joint = on_plate(from_nil(**factors), references, **THIN_FILLETS)
    assert (joint.verdict, "site-not-checked" in codes(joint)) == (verdict, is_told)


def test_a_reference_far_below_the_models_stress_is_warned_of(on_plate):
    joint = on_plate(from_nil(tension=0.5), {"reference": "1 MPa"}, **THIN_FILLETS)
    assert any("80 MPa or more" in finding.message for finding in joint.findings)


def test_a_scheme_for_an_edge_is_warned_of_on_a_face(on_plate):
    assert "thickness-mismatch" in codes(on_plate(PULLED, {"extrapolation": "b_fine"}))


def test_no_report_replaces_one_of_a_list_of_files(cli, tmp_path):
    plate(tmp_path)
    file = tmp_path / "plate.vtu"
    before = file.read_bytes()
    for faulty in ({}, {"thickness": "thin"}):
        path = tmp_path / "design.json"
        path.write_text(json.dumps(on_model([file], ACROSS, PULLED, **faulty)))
        ran = cli("check", path, "-o", file)
        assert (ran.exit_code, file.read_bytes()) == (2, before)


def test_compare_sets_the_nominal_stress_of_the_loading_beside_the_models(tmp_path):
    local, path = END | {"reference": {"tension": "100 MPa"}}, tmp_path / "design.json"
    path.write_text(json.dumps(on_model("b.frd.gz", local, load(50), attachment_length="112 mm")))
    [joint] = compare(str(path), Options()).joints
    found = {a.approach: a.result.utilisation for a in joint.alternatives if a.rules == "iiw-2008"}
    assert found == pytest.approx({"nominal": 50 / 71, "hot_spot": 0.6422}, rel=0.005)


def test_a_set_with_no_angle_takes_the_largest_principal_stress(on_plate):
    joint = on_plate(from_nil(tension=0.3, along=0.9), rules="iiw-2008@1.0")
    assert joint.checks[0].demand == pytest.approx(90)
    assert "mesh-unsuitable" in codes(joint)


def test_states_are_a_closed_sequence_and_load_cases_add_up(on_plate):
    states = [{"tension": factor} for factor in (0, 0.9, 0.3, 1.2, -0.3)]
    joint = on_plate([{"states": states, "cycles": 1e5}, from_nil(1e4, tension=1) | {"scale": 2}])
    assert joint.checks[0].damage == pytest.approx((1e5 * (0.6**3 + 1.5**3) + 1e4 * 2**3) / 2e6)


def miner(history):
    """On class 100, with its knee at 1e7 cycles."""
    ranges, counts = np.array(rainflow.count_cycles(history)).T
    relative = ranges / (100 * 0.2 ** (1 / 3))
    return counts @ np.where(relative > 1, relative**3, relative**5) / 1e7


def test_channels_out_of_phase_are_counted_in_the_worst_direction(on_plate):
    pull, twist = np.random.default_rng(1).normal(size=(2, 1500))
    twist = 0.6 * twist + 0.7 * pull
    channels = {
        "tension": {"values": pull * 30, "unit": "kN", "per": "60000 N"},
        "shear": {"values": twist, "per": 1},
        "along": 0.5,
    }
    check = on_plate({"channels": channels, "scale": 0.5}).checks[0]
    angles = np.radians(np.arange(0, 46, 3))
    expected = [
        max(
            miner((80 + y) * pull / 4 * np.cos(a) ** 2 + (20 - y) * twist * np.sin(2 * a))
            for a in angles
        )
        for y in check.stations.y
    ]
    assert check.damage == pytest.approx(max(expected), rel=0.01)
    assert check.stations.utilisation == pytest.approx(np.cbrt(np.array(expected) / 0.5), rel=0.01)


def test_the_worst_station_need_not_have_the_largest_range(on_plate):
    joint = on_plate([from_nil(1, shear=5), from_nil(1e6, tension=1)])
    assert np.argmax(joint.checks[0].stations.largest_range) == 0
    assert (joint.checks[0].figures["y"], joint.checks[0].damage) == pytest.approx((20, 0.5))
    assert joint.checks[1].demand == pytest.approx(200)


def test_one_case_can_follow_an_ordinary_loading(on_plate):
    spectrum = {"spectrum": [load(50, 1e5), load(35, 1e6)]}
    joint = on_plate(spectrum, {"reference": {"tension": "50 MPa"}})
    assert joint.checks[0].damage == pytest.approx((1e5 + 1e6 * 0.7**3) / 2e6)


def test_a_root_needs_the_nominal_stress_of_each_case(on_plate):
    fillets = {
        "type": "cruciform",
        "penetration": "fillet",
        "throat": "4 mm",
        "attachment_length": "22 mm",
    }
    lacking = on_plate(PULLED, **fillets)
    assert (lacking.verdict, lacking.missing) == ("undecided", ("reference",))
    joint = on_plate(PULLED, {"reference": "90 MPa"}, **fillets)
    [root] = [c for c in joint.checks if (c.name, c.site) == ("fatigue", "root")]
    assert (joint.verdict, root.demand) == ("fail", pytest.approx(0.6 * 90 * 10 / (2 * 4)))


def test_a_peened_toe_is_classed_by_the_stresses_at_its_stations(on_plate):
    facts = {"rules": "iiw-2016", "improvement": "hfmi", "attachment_length": "100 mm"}
    typed = checked(
        ATTACHMENT,
        local={"hot_spot_stress": "60 MPa", "reference": "60 MPa"},
        loading=load(60, stress_ratio=0),
        **facts,
    )
    assert on_plate(PULLED, **facts).checks[0].fat == typed.checks[0].fat > 100
    # The preload has no nominal stress, but lifts the stress ratio at the toe.
    preloaded = {"states": ["falling", {"falling": 1, "tension": 0.3}], "cycles": 2e6}
    nominal = {"reference": {"falling": "0 MPa", "tension": "100 MPa"}}
    assert on_plate(preloaded, nominal, **facts).checks[0].fat == 100


def test_nominal_stress_is_read_at_a_distance(on_plate):
    facts = {"approach": "nominal", "attachment_length": "100 mm", "end_shape": "square"}
    joint = on_plate(from_nil(falling=1), {"extrapolation": None, "distance": "25 mm"}, **facts)
    typed = checked(ATTACHMENT, loading=load(55), **facts)
    assert (joint.verdict, joint.utilisation) == (typed.verdict, pytest.approx(typed.utilisation))
    assert on_plate(PULLED, {"extrapolation": None}, **facts).verdict == "invalid"


def test_a_failing_toe_is_told_how_far_its_loads_must_fall():
    joint = result("b.frd.gz", END, from_nil(tension=1))
    assert (joint.verdict, joint.utilisation) == ("fail", pytest.approx(1.2845, rel=1e-3))
    assert "all stresses at 77.8 % or less" in joint.findings[-1].message
    assert "toe-off-edge" not in codes(joint)


@pytest.mark.parametrize(
    ("local", "results", "facts", "verdict", "code", "told"),
    [
        ({}, {}, {"thickness": "8 mm"}, "invalid", "thickness-mismatch", "10 mm thick"),
        ({}, {}, {"thickness": "20 mm"}, "invalid", "thickness-mismatch", "10 mm thick"),
        ({}, {"length_unit": "cm"}, {}, "invalid", "thickness-mismatch", "100 mm thick"),
        ({}, {"length_unit": "m"}, {}, "invalid", "toe-not-in-model", "length_unit"),
        ({}, {"stress_unit": "Pa"}, {}, "undecided", "stress-unit-doubtful", "stress_unit"),
        ({}, {"stress_unit": "GPa"}, {}, "fail", "stress-limit-exceeded", "hot-spot range"),
        ({"extrapolation": "a_coarse"}, {}, {}, "not_covered", "mesh-unsuitable", "4 mm long"),
        (COARSE_END, {}, {}, "not_covered", "mesh-unsuitable", "10 mm long"),
        ({"towards": [66, 0, 3]}, {}, {}, "invalid", "toe-not-in-model", "3 mm off"),
        ({"towards": [56, 25, 0]}, {}, {}, "invalid", "toe-not-in-model", "in line with"),
        ({"towards": [53, 0, 3]}, {}, {}, "invalid", "toe-not-in-model", "not on the weld"),
        ({"towards": [66, 0, -10]}, {}, {}, "invalid", "toe-not-in-model", "10 mm off"),
        ({"toe": [[54, -5, 0], [54, 5, 0]]}, {}, {}, "invalid", "toe-not-in-model", "2 mm off"),
        ({"toe": [[58, -5, 0], [58, 5, 0]]}, {}, {}, "pass", "toe-off-edge", "2 mm from"),
        (AT_THE_EDGE, {}, {}, "invalid", "toe-not-in-model", "plate ends"),
        ({"toe": [1, 99999]}, {}, {}, "invalid", "toe-not-in-model", "no node 99999"),
        ({"toe": "TOE_END"}, {}, {}, "invalid", "toe-not-in-model", "no sets"),
        ({"toe": [[1, 2], [3, 4]]}, {}, {}, "invalid", "invalid-value", "three plain numbers"),
        ({"results": "modle"}, {}, {}, "invalid", "invalid-value", "'model'"),
        ({}, {"cases": ["tensoin", "b", "c"]}, {}, "invalid", "invalid-value", "no case 'tension'"),
        ({}, {"stress_unit": None}, {}, "invalid", "missing-key", "no units"),
        ({}, {}, {"thickness": None}, "undecided", "facts-missing", "thickness"),
        ({}, {}, {"approach": "notch"}, "invalid", "invalid-value", "cannot read a result file"),
    ],
)  # fmt: skip
def test_a_slip_is_named(local, results, facts, verdict, code, told):
    joint = result("b.frd.gz", END | local, PULLED, results, **facts)
    assert joint.verdict == verdict
    assert any(f.code == code and told in f"{f.message} {f.mend}" for f in joint.findings)


def test_displacements_give_a_wrong_stress_unit_away():
    top = {"toe": [210, 234], "towards": [126.4014, -37.9753, 26.8497]}
    joint = result("a.frd.gz", top, from_nil(tension=100), {"stress_unit": "kPa"})
    assert joint.verdict == "not_covered"
    assert any("modulus of 210 MPa" in finding.message for finding in joint.findings)


def test_doubtful_models_are_warned_of(on_plate, tmp_path):
    assert "surface-not-free" in codes(on_plate(from_nil(swapped=1)))
    assert "surface-not-free" not in codes(on_plate(PULLED))
    linear = plate(tmp_path, quadratic=False)(PULLED)
    assert any("under two layers" in finding.message for finding in linear.findings)
    local = {"toe": [[0, -30, 0], [0, 30, 0]], "towards": [10, 0, 5]}
    assert "weld-not-modelled" in codes(
        result("c.frd.gz", local, PULLED, type="transverse_attachment")
    )


@pytest.mark.parametrize(
    ("loading", "told"),
    [
        ({"states": ["tension"], "cycles": 1}, "no list of states"),
        ({"states": ["tension", {"tension": 1}], "cycles": 1}, "all the same"),
        ({"states": [{}, {"tension": "60 MPa"}], "cycles": 1}, "tension:"),
        ({"states": [{}, "tension"]}, "'cycles' is missing"),
        ({"channels": {"tension": 1}}, "numbers of samples are none"),
        ({"channels": {"tension": {"values": [0, 1]}}}, "'per' is missing"),
        ({"channels": {"tension": {"values": [0, 1], "per": "1 kN"}}}, "have no unit"),
        (
            {"channels": {"tension": {"values": [0, 1], "per": "1 kN", "unit": "kN*m"}}},
            "no measure",
        ),
        ({"channels": {"tension": {"values": [0, 1], "per": 0}}}, "too small"),
        ([PULLED, load(50)], "others do not"),
        (load(50), "which of the model's cases"),
    ],
)
def test_a_bad_loading_is_refused(on_plate, loading, told):
    joint = on_plate(loading)
    assert joint.verdict == "invalid"
    assert told in joint.findings[0].message


def test_states_need_a_model():
    joint = checked(ATTACHMENT, loading=PULLED)
    assert (joint.verdict, codes(joint)) == ("invalid", ["missing-key"])


@pytest.fixture(scope="module")
def bracket():
    return weldcheck.check(CASES / "fe" / "bracket.json", explain=True)


def test_the_stations_are_written_out(bracket, tmp_path):
    import meshio

    rows = list(csv.DictReader(file_content(bracket, "stations").decode().splitlines()))
    worst = max(rows, key=lambda row: float(row["utilisation"]))
    assert (worst["joint"], worst["x"], float(worst["y"])) == (
        "nose-measured",
        "126",
        pytest.approx(0),
    )
    bracket.write(tmp_path / "toe.vtu")
    mesh = meshio.read(tmp_path / "toe.vtu")
    assert mesh.point_data["utilisation"] == pytest.approx([float(r["utilisation"]) for r in rows])
    assert len(mesh.cells[0].data) == len(rows) - 2
    assert render(bracket, "html").count("Distance along the toe (mm)</text>") == 2


def test_a_worker_finds_the_same(bracket):
    with ThreadPoolExecutor(1) as pool:
        report = weldcheck.check(CASES / "fe" / "bracket.json", executor=pool)
    assert [j.utilisation for j in report.joints] == [j.utilisation for j in bracket.joints]
    assert report.files == bracket.files


def test_no_report_is_written_over_a_model(cli, tmp_path):
    (model := tmp_path / "a.vtu").write_bytes(
        data := gzip.decompress((DATA / "a.vtu.gz").read_bytes())
    )
    (path := tmp_path / "d.json").write_text(json.dumps(on_model(model, END, PULLED)))
    assert cli("check", str(path), "-o", str(model)).exit_code == 2
    assert model.read_bytes() == data
