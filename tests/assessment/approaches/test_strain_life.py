import csv
from functools import cache

import numpy as np
import pytest

from support import CASES, checked, codes, load

PLATE = {
    "rules": "laser-steel",
    "approach": "strain_life",
    "material": "steel",
    "type": "transverse_butt",
    "thickness": "12 mm",
    "section_area": "240 mm^2",
    "tensile_strength": "438 MPa",
    "gamma_m": 1,
    "life_factor": 1,
}


def rows(name):
    return list(csv.DictReader((CASES / name).read_text(encoding="utf-8").splitlines()))


def bead(row):
    lengths = {"cap_height": "h", "cap_width": "w", "notch_depth": "D1", "notch_radius": "rho"}
    facts = {name: f"{row[symbol]} mm" for name, symbol in lengths.items()}
    return facts | {
        "flank_angle": f"{row['theta']} deg",
        "notch_flank_angle": f"{row['gamma']} deg",
    }


REFERENCE, TESTS = rows("cracks/laser-closed-form.csv"), rows("published/laser-specimens.csv")
SPECIMENS = [
    {
        **PLATE,
        **bead(row),
        "hardness_hv": row["HV5"],
        "grain_size": f"{row['grain_size_um']} um",
        "misalignment_factor": test["misalignment factor"],
        "static_bending_stress": f"{test['clamping stress [MPa]']} MPa",
        "loading": load(test["stress range [MPa]"], 1e5, stress_ratio=0),
    }
    for row, test in zip(REFERENCE, TESTS, strict=True)
]
WORKED = SPECIMENS[23]


@cache
def predictions(parent_yielding=False):
    return [checked(joint, parent_yielding=parent_yielding).checks[0] for joint in SPECIMENS]


def ratios(checks):
    return np.array([c.life / float(test["cycles"]) for c, test in zip(checks, TESTS, strict=True)])


def test_all_31_specimens_match_the_separate_implementation():
    assert len(REFERENCE) == 31
    for check, row in zip(predictions(), REFERENCE, strict=True):
        for name, value in check.figures.items():
            column = {"notch_factor": "Kt", "effective_notch_factor": "Ke"}.get(name, name)
            assert value == pytest.approx(float(row[column]), rel=0.001), (row["specimen"], name)


def test_measured_lives_are_met_within_a_factor_of_three():
    factors = np.exp(abs(np.log(ratios(predictions()))))
    assert factors.max() < 3
    assert (factors < 2).sum() == 29
    assert np.exp(np.log(ratios(predictions())).mean()) == pytest.approx(1.06, abs=0.005)


def test_the_parent_plate_may_yield():
    """A separate implementation gives a geometric mean of 1.08, from 0.40 to 2.40."""
    found = ratios(predictions(parent_yielding=True))
    summary = np.exp(np.log(found).mean()), found.min(), found.max()
    assert summary == pytest.approx((1.08, 0.40, 2.40), abs=0.011)


@pytest.mark.parametrize("row", rows("cracks/laser-notch-factors.csv"))
def test_notch_factors_match_tables_22_to_24(row):
    radius = f"{float(row['rho']) + 1} mm"
    check = checked(WORKED | bead(row), notch_radius=radius).checks[0]
    assert check.figures["notch_factor"] == pytest.approx(float(row["published"]), rel=0.015)


def test_a_factor_from_a_model_replaces_the_bead():
    no_bead = dict.fromkeys(["cap_height", "cap_width", "flank_angle", "notch_radius"])
    result = checked(WORKED | no_bead, effective_notch_factor=3.598)
    assert result.checks[0].life == pytest.approx(471855, rel=0.002)


def test_the_resistance_is_the_range_that_lasts_the_required_cycles():
    result = checked(WORKED, loading=load(200, 471855, stress_ratio=0))
    assert result.checks[0].resistance == pytest.approx(242, rel=0.001)


def test_a_median_passes_nothing_without_a_life_factor_but_can_fail():
    assert checked(WORKED, life_factor=None).missing == ("life_factor",)
    assert (
        checked(WORKED, life_factor=None, loading=load(242, 5e5, stress_ratio=0)).verdict == "fail"
    )
    assert checked(WORKED, life_factor=5).verdict == "fail"


def test_the_verdict_says_that_it_is_a_median():
    assert any("median estimate" in finding.message for finding in checked(WORKED).findings)


@pytest.mark.parametrize(
    "change",
    [
        {"loading": load(242, 1e5, stress_ratio=0.1)},
        {"loading": load(242, 1e5, stress_ratio=-1)},
        {"loading": load(440, 1e3, stress_ratio=0)},
        {"loading": load(30, 1e5, stress_ratio=0), "static_bending_stress": "0 MPa"},
        {"loading": {"spectrum": [load(242, 1e5, stress_ratio=0)]}},
        {"static_bending_stress": "-260 MPa"},
        {"notch_flank_angle": "60 deg"},
        {"flank_angle": "1 deg", "notch_flank_angle": "0.5 deg", "notch_depth": "0.2 mm"},
        {"material": "aluminium"},
    ],
)
def test_it_refuses_what_the_model_cannot_do(change):
    assert checked(WORKED | change).verdict == "not_covered"


def test_it_warns_outside_the_fitted_range():
    result = checked(WORKED, hardness_hv=300)
    assert any("hardness_hv is over" in finding.message for finding in result.findings)
    assert "fatigue-exceeded" not in codes(result)


def test_missing_measurements_are_asked_for():
    result = checked(WORKED, grain_size=None, cap_width=None, loading=load(242, 1e5))
    assert set(result.missing) == {"grain_size", "cap_width", "stress_ratio"}


@pytest.mark.parametrize(
    ("process", "bending", "fat", "slope"),
    [
        ("submerged_arc", 63, 172, 5.8),
        ("laser", 0, 154, 5.8),
        ("hybrid_laser_first", 0, 222, 27.8),
        ("hybrid_laser_first", 1, 107, 3.7),
        ("hybrid_arc_first", -30, 200, 9.6),
    ],
)
def test_measured_curves_hold_only_within_their_tests(process, bending, fat, slope):
    joint = PLATE | {"approach": "nominal", "butt_process": process}
    joint |= {"static_bending_stress": f"{bending} MPa"}
    check = checked(joint, loading=load(100, 1e6, stress_ratio=0)).checks[0]
    assert check.resistance == pytest.approx(fat * 2 ** (1 / slope))
    for loading in (load(100, 3e6, stress_ratio=0), load(100, 1e6, stress_ratio=0.5)):
        assert checked(joint, loading=loading).verdict == "not_covered"
    assert checked(joint, loading=load(100, 1e6)).missing == ("stress_ratio",)


@pytest.mark.parametrize(("stress", "warned"), [(140, True), (242, False), (300, True)])
def test_a_range_outside_the_tests_is_told(stress, warned):
    result = checked(WORKED, loading=load(stress, 1e4, stress_ratio=0))
    assert any("150 to 269 MPa" in finding.message for finding in result.findings) == warned


@pytest.mark.parametrize(
    ("facts", "factor"),
    [
        ({"axial_misalignment": "0.4 mm"}, 1.1),
        # Each plate slopes by 0.005 rad: 1 + 1.5 * 2 * 0.005 * 120 / 12.
        ({"angular_misalignment": "0.01 rad", "half_span": "120 mm", "fixed_ends": True}, 1.15),
        ({"angular_misalignment": "0.01 rad", "half_span": "120 mm"}, 1.3),
        ({"axial_misalignment": "0.4 mm", "angular_misalignment": "0 deg"}, 1.1),
        (
            {"axial_misalignment": "0.4 mm", "angular_misalignment": "0.01 rad"}
            | {"half_span": "120 mm", "fixed_ends": True},
            1.25,
        ),
    ],
)
def test_offset_and_kink_give_the_life_of_their_factor(facts, factor):
    derived = checked(WORKED, misalignment_factor=None, **facts)
    stated = checked(WORKED, misalignment_factor=factor)
    assert derived.checks[0].life == pytest.approx(stated.checks[0].life)
    assert "fact-not-used" not in codes(derived)


def test_a_kink_needs_its_span_and_no_misalignment_is_presumed():
    bare = WORKED | {"misalignment_factor": None}
    assert list(checked(bare).missing) == ["misalignment_factor"]
    assert list(checked(bare, angular_misalignment="1 deg").missing) == ["half_span"]
