"""Damage-equivalent factors and Weibull distributions. Each figure is worked out in its test."""

import math

import pytest

import weldcheck
from support import ALUMINIUM, STEEL, STIFFENER, checked, codes, design, load

CRANE = {"stress_range": "100 MPa", "crane_class": "S4", "dynamic_factor": 1}
ROAD = {"stress_range": "40 MPa", "lorries_per_year": 5e5, "lorry_weight": "480 kN"}
ROAD |= {"critical_length": "30 m", "span_zone": "midspan", "lambda_lanes": 1}
RAIL = {"stress_range": "40 MPa", "lambda_span": 0.8, "tonnes_per_year": 40e6, "lambda_tracks": 1}
BRIDGE = STIFFENER | {"design_life": "100 years"}


def used(result, name="fatigue"):
    return max(check.utilisation for check in result.checks if check.name == name)


@pytest.mark.parametrize("number", range(10))
def test_each_crane_class_doubles_the_damage_on_both_slopes(number):
    loading = CRANE | {"shear_range": "50 MPa", "crane_class": f"S{number}", "dynamic_factor": 1.1}
    result = checked(STIFFENER, loading=loading)
    assert used(result) == pytest.approx(110 / 80 * 2 ** ((number - 7) / 3), rel=3e-3)
    assert used(result, "shear") == pytest.approx(55 / 100 * 2 ** ((number - 7) / 5), rel=3e-3)


def test_a_side_fillet_takes_the_factor_for_shear_of_the_load_that_shears_it():
    lap = {"rules": "ec3-2005", **STEEL, "type": "lap", "lap_welds": "longitudinal"}
    lap |= {"thickness": "10 mm", "cover_thickness": "10 mm", "width": "100 mm", "throat": "5 mm"}
    lap |= {"welded_sides": 2, "side_weld_length": "50 mm", "single_lap": False}
    for loading in (CRANE, {"stress_range": "100 MPa", "lambda": 0.5, "lambda_shear": 0.66}):
        [root] = (c for c in checked(lap, loading=loading).checks if c.detail == "8.5/9")
        assert root.demand == pytest.approx(66)


def test_the_dynamic_factor_of_a_crane_is_never_presumed():
    result = checked(STIFFENER, loading=CRANE | {"dynamic_factor": None})
    assert (result.verdict, result.missing) == ("undecided", ("dynamic_factor",))


@pytest.mark.parametrize(
    ("keys", "factor"),
    [
        ({"lorry_weight": "240 kN"}, 2.35 / 2),
        ({"lorry_weight": "240 kN", "lorries_per_year": 2e6, "lambda_lanes": 1.1}, 1.2925 * 4**0.2),
        ({}, 2.0),
        ({"critical_length": "16 m"}, 2.3),
        ({"critical_length": "80 m"}, 1.85),
        ({"span_zone": "support", "critical_length": "20 m", "lorry_weight": "360 kN"}, 1.3875),
        ({"span_zone": "support", "critical_length": "20 m"}, 1.8),
        ({"span_zone": "support", "critical_length": "55 m"}, 1.95),
        ({"span_zone": "support", "critical_length": "55 m", "lorry_weight": "600 kN"}, 2.25),
        ({"dynamic_factor": 1.3}, 2.6),
    ],
)
def test_a_road_bridge_has_the_product_of_four_factors_up_to_its_cap(keys, factor):
    assert used(checked(BRIDGE, loading=ROAD | keys)) == pytest.approx(factor / 2)


def test_a_road_bridge_that_holds_at_the_cap_needs_no_count_of_lorries():
    results = [
        checked(STIFFENER, loading={"stress_range": stress, "critical_length": "30 m"})
        for stress in ("39 MPa", "41 MPa")
    ]
    assert [result.verdict for result in results] == ["pass", "undecided"]
    assert {"lorries_per_year", "design_life"} <= set(results[1].missing)


@pytest.mark.parametrize(
    ("keys", "factor"),
    [
        ({"dynamic_factor": 1.1}, 0.8 * 1.6**0.2 * 1.1),
        ({"determinant_length": "16 m", "lambda_tracks": 0.8}, 0.64 * 1.6**0.2 * 1.198947),
        ({"determinant_length": "1 m", "lambda_span": 1.6}, 1.4 * 1.67),
    ],
)
def test_a_railway_bridge_has_its_dynamic_factor_outside_the_cap(keys, factor):
    result = checked(BRIDGE, loading=RAIL | keys)
    assert used(result) == pytest.approx(factor / 2)
    assert "unconfirmed-rule" in codes(result)


@pytest.mark.parametrize(
    ("rules", "loading"),
    [
        ("ec3-2005", ROAD | {"critical_length": "9 m"}),
        ("ec3-2005", ROAD | {"critical_length": "81 m"}),
        ("ec3-2005", RAIL | {"tonnes_per_year": 25e4}),
        ("ec3-2005@1.0", ROAD),
        ("iiw-2016", CRANE),
    ],
)
def test_traffic_that_no_formula_covers_is_not_covered(rules, loading):
    assert checked(BRIDGE, rules=rules, loading=loading).verdict == "not_covered"


@pytest.mark.parametrize("rules", ["ec3-2005", "ec3-2005@1.0"])
def test_several_loads_sum_on_the_first_slope_each_with_its_own_factors(rules):
    stresses = {"stress_range": "60 MPa", "shear_range": "50 MPa"}
    cases = [stresses | {"lambda": 0.5, "lambda_shear": 0.7}, stresses | {"lambda": 0.4}]
    result = checked(STIFFENER, rules=rules, loading=cases)
    normal, shear = (30**3 + 24**3) / 80**3, (35**5 + 20**5) / 100**5
    assert result.checks[0].damage == pytest.approx(normal)
    assert used(result, "interaction") == pytest.approx(normal + shear)


def test_a_factor_on_life_finds_no_fatigue_limit_under_an_equivalent_range():
    result = checked(STIFFENER, life_factor=8, loading={"stress_range": "50 MPa", "lambda": 1})
    assert used(result) == pytest.approx(50 / 40)


def test_a_principal_range_takes_each_stress_with_its_own_factor():
    joint = STIFFENER | ALUMINIUM | {"rules": "ec9-2007", "clear_of_edge": True}
    joint |= {"thickness": "12 mm", "attachment_length": "20 mm"}
    loading = {"stress_range": "12 MPa", "shear_range": "5 MPa", "lambda": 0.5, "lambda_shear": 0.8}
    assert checked(joint, loading=loading).checks[0].demand == pytest.approx(3 + 5)
    on_web = checked(STIFFENER, ends_on_web=True, loading=CRANE | {"shear_range": "60 MPa"})
    assert on_web.checks[0].demand == pytest.approx(25 + math.hypot(25, 0.66 * 60))


@pytest.mark.parametrize(("cycles", "warned"), [(2e8, True), (1e5, True), (2e6, False)])
def test_lambda_beside_another_count_of_cycles_draws_a_warning(cycles, warned):
    result = checked(STIFFENER, loading=load(20, cycles) | {"lambda": 2})
    assert ("lambda-with-cycles" in codes(result)) == warned


@pytest.mark.parametrize(
    ("loading", "told"),
    [
        (CRANE | {"lambda": 0.5}, "both lambda and crane_class"),
        (ROAD | {"crane_class": "S1"}, "both crane_class and critical_length"),
        (CRANE | {"wheel_count": 2}, "there is none"),
        (CRANE | {"dynamic_factor": 0.9}, "outside what can be meant"),
        ({"stress_range": "9 MPa", "lambda_shear": 1}, "'lambda' is missing"),
        ([CRANE, load(9)], "others real cycles"),
        (ROAD | {"lorry_weight": "26 m"}, "measures length"),
        (load(9, weibull_shape=1) | {"lambda": 1}, "'lambda' is not a known key"),
        (load(9, weibull_shape=0), "cannot be meant"),
        (load(9, 1, weibull_shape=1), "cannot be meant"),
        (load(9, weibull_cycles=1e8), "'weibull_shape' is missing"),
    ],
)
def test_keys_that_do_not_go_together_are_refused(loading, told):
    [finding] = checked(BRIDGE, loading=loading).findings
    assert told in finding.message


def test_traffic_from_outside_the_design_fills_only_loadings_of_its_own_kind():
    loadings = [{"stress_range": "100 MPa"}, load(40), {"stress_range": "40 MPa", "lambda": 1}]
    joints = design(*(STIFFENER | {"loading": each} for each in loadings))
    report = weldcheck.check(joints, facts={"crane_class": "S4", "dynamic_factor": 1.2})
    assert [joint.utilisation for joint in report.joints] == pytest.approx([0.75, 0.6, 0.6])


def test_a_weibull_distribution_may_be_given_by_a_shorter_record():
    """The same distribution, by the range that is exceeded once in 1e4 and in 1e8 cycles."""
    whole = checked(STIFFENER, loading=load(220, 1e8, weibull_shape=1))
    for loading in (
        load(110, 1e8, weibull_shape=1, weibull_cycles=1e4),
        load(110, 1e4, weibull_shape=1, repeats=1e4),
    ):
        result = checked(STIFFENER, loading=loading)
        assert [c.demand for c in result.checks] == pytest.approx([c.demand for c in whole.checks])


def test_a_weibull_distribution_takes_the_factors_and_reaches_a_hot_spot():
    local = {"approach": "hot_spot", "local": {"hot_spot_stress": "3 MPa", "reference": "2 MPa"}}
    result = checked(STIFFENER, **local, gamma_m=1.25, loading=load(200, 1e8, weibull_shape=1))
    scale, knee = 375 / math.log(1e8), 100 * 0.4 ** (1 / 3)

    def upper_gamma(order, stress):
        x = stress / scale
        terms = sum(x**k / math.factorial(k) for k in range(order))
        return math.factorial(order - 1) * math.exp(-x) * terms

    above = (scale / 100) ** 3 * upper_gamma(4, knee) / 2e6
    below = (scale / knee) ** 5 * (upper_gamma(6, knee * 0.05**0.2) - upper_gamma(6, knee)) / 5e6
    assert result.checks[0].damage == pytest.approx(1e8 * (above + below))
