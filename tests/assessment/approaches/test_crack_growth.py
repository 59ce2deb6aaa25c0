import math

import pytest
from scipy.integrate import quad

import weldcheck
from support import ALUMINIUM, STEEL, checked, codes, design, load

FLAW = {
    "rules": "iiw-2008",
    **STEEL,
    "approach": "crack_growth",
    "thickness": "25 mm",
    "geometry_factor": 1.0,
    "initial_crack": "0.5 mm",
    "final_crack": "10 mm",
}


def closed_form(stress, coefficient=5.21e-13, initial=0.5):
    return 2 * (initial**-0.5 - 10**-0.5) / (coefficient * math.pi**1.5 * stress**3)


def life(joint=FLAW, **facts):
    return checked(joint, **facts).checks[0].life


@pytest.mark.parametrize(
    ("change", "expected"),
    [
        ({}, closed_form(100)),
        ({"gamma_m": 1.3, "gamma_f": 1.1, "misalignment_factor": 1.2}, closed_form(171.6)),
        (
            {"initial_crack": "0.001 mm", "environment": "sea_water"},
            closed_form(100, initial=0.001) / 3,
        ),
        (ALUMINIUM, closed_form(100, 4e-11)),
    ],
)
def test_the_integral_is_the_closed_form(change, expected):
    assert life(FLAW | change, loading=load(100)) == pytest.approx(expected, rel=1e-4)


def test_it_agrees_with_a_peer_that_grows_the_crack_cycle_by_cycle():
    """py-fatigue 2.1.1, infinite surface, C = 5.21e-13, m = 3, threshold 62, from 0.5 to 10 mm.

    The smallest range starts under the threshold and passes it on the way.
    """
    blocks = [load(150, 1), load(80, 10), load(30, 100)]
    assert life(loading=load(100)) == pytest.approx(757_000, rel=1e-3)
    assert life(loading={"spectrum": blocks}) == pytest.approx(8_714_499, rel=1e-3)


def test_utilisation_is_in_stress_terms():
    result = checked(FLAW, loading=load(110, closed_form(100)))
    assert (result.verdict, result.utilisation) == ("fail", pytest.approx(1.1, rel=1e-4))


def test_a_crack_under_the_threshold_rests():
    resting = 62 / math.sqrt(math.pi * 0.5)
    result = checked(FLAW, loading=load(49, 1e12))
    assert (result.checks[0].life, result.utilisation) == (None, pytest.approx(49 / resting))
    assert checked(FLAW, loading=load(50, 1e12)).verdict == "fail"


def test_a_low_ratio_raises_the_threshold_only_in_unwelded_metal_after_stress_relief():
    joint = FLAW | {"initial_crack": "2 mm", "loading": load(60, 1e9, stress_ratio=0)}
    for kind in (None, "transverse_butt"):
        assert checked(joint, type=kind, stress_relieved=True).verdict == "fail"
    joint["type"] = "plain"
    assert checked(joint).verdict == "fail"
    assert checked(joint, stress_relieved=True).verdict == "pass"
    assert checked(joint, stress_relieved=True, loading=load(60, 1e9)).missing == ("stress_ratio",)


@pytest.mark.parametrize("footprint", [30, 80])
def test_a_surface_crack_at_a_toe(footprint):
    def cycles_per_mm(depth):
        x, ratio = depth / 25, footprint / 25
        if ratio > 2:
            toe = 0.615 * x**-0.31 if x <= 0.073 else 0.83 * x**-0.2
        elif x <= 0.05 * ratio**0.55:
            toe = 0.51 * ratio**0.27 * x**-0.31
        else:
            toe = 0.83 * x ** (-0.15 * ratio**0.46)
        shape = (1.112 + 1.685 * x**2 - 0.6103 * x**4) / math.sqrt(1 + 1.464 * 0.2**1.65)
        return 1 / (5.21e-13 * (max(toe, 1) * shape * 100 * math.sqrt(math.pi * depth)) ** 3)

    joint = FLAW | {"geometry_factor": None, "crack_aspect_ratio": 0.2}
    found = life(joint, attachment_length=f"{footprint} mm", loading=load(100))
    assert found == pytest.approx(quad(cycles_per_mm, 0.5, 10, limit=200)[0], rel=0.005)


def test_constants_may_be_given_in_metres(tmp_path):
    (tmp_path / "rule-set.toml").write_text("""
        [rule_set]
        id = "own"
        version = "1.0.0"
        title = "Own"
        sources = ["A test"]
        extends = "iiw-2008"
        [[table]]
        id = "paris_coefficient"
        title = "C"
        clause = "1"
        evidence = "confirmed"
        value = "1.65e-11 m / (1 MPa*m^0.5)^3"
    """)
    report = weldcheck.check(design(FLAW | {"rules": "own", "loading": load(100)}), rules=tmp_path)
    assert report.joints[0].checks[0].life == pytest.approx(closed_form(100), rel=0.002)


def test_what_is_wrong_missing_or_outside_is_said():
    joint = FLAW | {"loading": load(100, 1e4)}
    assert codes(checked(joint, final_crack="0.5 mm")) == ["inconsistent-facts"]
    assert checked(joint, final_crack=None).missing == ("final_crack",)
    assert checked(joint, geometry_factor=None, final_crack="20 mm").verdict == "not_covered"
    assert checked(joint, rules="ec3-2005").verdict == "not_covered"
    assert checked(joint, loading=load(100, 1e4, shear_range="30 MPa")).verdict == "not_covered"
    assert "unconfirmed-rule" in codes(checked(joint))


def test_the_plot_runs_from_the_initial_to_the_final_crack():
    crack = checked(FLAW, loading=load(100), explain=True).checks[0].plot.series[0].points
    assert crack[0] == (0, 0.5)
    assert crack[-1] == pytest.approx((closed_form(100), 10), rel=1e-4)


def test_the_cap_stands_for_the_footprint_of_a_butt_weld_only():
    joint = FLAW | {"geometry_factor": None, "loading": load(100, 1e4), "cap_width": "10 mm"}
    short, long = (life(joint, attachment_length=f"{length} mm") for length in (10, 500))
    assert life(joint, type="transverse_butt") == short
    assert life(joint, type="transverse_attachment") <= long < short
