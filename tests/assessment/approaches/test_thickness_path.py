import numpy as np
import pytest

from support import STIFFENER, checked, load

JOINT = STIFFENER | {"rules": "iiw-2008", "approach": "hot_spot", "misalignment_factor": 1}


def through(points, facts=None, **local):
    path = [{"distance": f"{x} mm", "stress": f"{stress} MPa"} for x, stress in points]
    local |= {"thickness_path": path, "reference": "100 MPa"}
    return checked(JOINT | (facts or {}), local=local, loading=load(50), explain=True)


@pytest.mark.parametrize(
    ("points", "stress"),
    [
        ([(0, 130), (20, 70)], 130),
        ([(0, 70), (5, 85), (20, 130)], 70),
        # A triangular peak: a force of 200 N/mm, at 2/3 mm under the face.
        ([(0, 300), (2, 100), (20, 100)], 100 + 200 / 20 + 6 * 200 * (10 - 2 / 3) / 20**2),
        # Legendre's second polynomial carries neither force nor moment.
        (
            [(10 * (1 - s), 100 + 40 * s + 90 * (3 * s * s - 1)) for s in np.linspace(1, -1, 101)],
            140,
        ),
    ],
)
def test_the_hot_spot_stress_is_membrane_plus_bending_at_the_toe(points, stress):
    assert through(points).checks[0].demand == pytest.approx(stress / 2, rel=5e-4)


@pytest.mark.parametrize("ends", [(0, 10), (1, 20), (0, 30), (0,)])
def test_a_path_that_is_not_the_plate_is_refused(ends):
    result = through([(x, 100) for x in ends])
    assert result.verdict == "invalid"
    assert "the plate runs from 0 to 20 mm" in result.findings[0].message


def test_it_takes_no_extrapolation_and_serves_no_toe_on_an_edge():
    points = [(0, 130), (20, 70)]
    assert through(points, extrapolation="a_coarse").verdict == "invalid"
    assert through(points, {"type": "edge_gusset"}).verdict == "not_covered"
    assert "thickness" in through(points, {"thickness": None}).missing
