"""Neck welds, stiffeners that end on a web, studs with their flange, and wheel loads."""

import math

import pytest

from support import STEEL, STIFFENER, checked, codes, load

EC3 = {"rules": "ec3-2005", **STEEL}
NECK = EC3 | {"type": "longitudinal_weld", "member": "built_up_beam", "penetration": "fillet"}
NECK |= {"welded_sides": 2, "automatic": True, "stop_starts": True, "throat": "6 mm"}
ON_BEAM = STIFFENER | {"member": "built_up_beam"}
WEB = EC3 | {"type": "runway_web", "penetration": "full", "thickness": "14 mm"}
RAIL = {"rail_fixing": "clamped", "rail_inertia": "250 cm^4", "rail_height": "70 mm"}
RAIL |= {"rail_foot_width": "175 mm", "flange_thickness": "25 mm", "flange_width": "300 mm"}
PANEL = {"rail_head_width": "64 mm", "web_depth": "700 mm", "stiffener_spacing": "2 m"}
WHEEL = {"wheel_load": "150 kN", "crane_class": "S3", "dynamic_factor": 1, "wheel_count": 1}
SPREAD = ((2.5e6 + 270 * 25**3 / 12) / 14) ** (1 / 3)


def demands(result):
    return {(c.name, c.site): c.demand for c in result.checks if c.name != "stress_limit"}


@pytest.mark.parametrize("rules", ["ec3-2005", "iiw-2016"])
@pytest.mark.parametrize("flange", ["12 mm", "50 mm"])
@pytest.mark.parametrize("shear", [{"shear_range": "20 MPa"}, {"shear_flow_range": "360 N/mm"}])
def test_a_neck_weld_carries_the_shear_of_the_web(rules, flange, shear):
    joint = NECK | {"rules": rules, "thickness": flange, "web_thickness": "18 mm"}
    result = checked(joint, loading=load(40, **shear))
    assert (result.verdict, demands(result)["shear", "root"]) == ("pass", pytest.approx(30))


def test_old_rules_do_not_drop_a_web_that_is_thicker_than_the_flange():
    joint = NECK | {"rules": "ec3-2005@1.0", "thickness": "12 mm", "web_thickness": "18 mm"}
    assert "fact-not-used" in codes(checked(joint, loading=load(40, shear_range="20 MPa")))


@pytest.mark.parametrize("rules", ["ec3-2005", "iiw-2008"])
@pytest.mark.parametrize(("normal", "principal"), [(60, 80), (0, 40)])
def test_a_stiffener_that_ends_on_a_web_takes_the_principal_range(rules, normal, principal):
    loading = load(normal, shear_range="40 MPa")
    result = checked(ON_BEAM, rules=rules, ends_on_web=True, loading=loading)
    assert demands(result) == {("fatigue", "toe"): pytest.approx(principal)}


def test_an_assumed_class_that_ends_on_a_web_takes_the_principal_range():
    result = checked(EC3, assumed_fat=80, ends_on_web=True, loading=load(60, shear_range="40 MPa"))
    assert (result.verdict, result.utilisation) == ("pass", pytest.approx(1))


def test_where_a_stiffener_ends_is_asked_only_if_it_decides():
    results = [checked(ON_BEAM, loading=load(s, shear_range="30 MPa")) for s in (60, 70)]
    assert [result.missing for result in results] == [(), ("ends_on_web",)]
    assert checked(STIFFENER, loading=load(70, shear_range="30 MPa")).verdict == "pass"


def test_two_histories_make_a_principal_range_together():
    histories = {
        key: {"values": [0, peak, 0], "unit": "MPa"}
        for key, peak in (("history", 60), ("shear_history", 40))
    }
    result = checked(ON_BEAM, ends_on_web=True, loading=histories | {"repeats": 1e6})
    assert result.checks[0].damage == pytest.approx(0.5)


def test_a_shear_history_that_reverses_is_no_load_for_a_bolt_that_can_slip():
    bolt = EC3 | {"type": "bolt", "bolting": "clearance"}
    verdicts = [
        checked(bolt, loading={"shear_history": {"values": [low, 40, low], "unit": "MPa"}}).verdict
        for low in (0, -5)
    ]
    assert verdicts == ["pass", "not_covered"]


@pytest.mark.parametrize("named", [{"type": "stud_connector"}, {"detail": "8.5/10"}])
def test_a_stud_and_its_flange_are_summed_linearly(named):
    result = checked(EC3 | named, loading=load(56, shear_range="63 MPa"))
    assert (result.verdict, result.utilisation) == ("fail", pytest.approx((0.7 + 0.7) / 1.3))


def test_a_stud_in_a_road_bridge_has_factors_of_its_own():
    loading = {"stress_range": "10 MPa", "shear_range": "20 MPa", "lambda_lanes": 1}
    loading |= {"critical_length": "30 m", "span_zone": "midspan"}
    loading |= {"lorries_per_year": 2e6, "lorry_weight": "480 kN"}
    found = demands(checked(EC3, type="stud_connector", design_life="100 a", loading=loading))
    assert found["fatigue", "toe"] == pytest.approx(10 * 2.0)
    assert found["shear", "fastener"] == pytest.approx(20 * 1.55 * 4 ** (1 / 8))


@pytest.mark.parametrize(
    ("rail", "length"),
    [
        ({}, 3.25 * SPREAD),
        ({"rail_fixing": "elastomer_pad"}, 4.25 * SPREAD),
        ({"rail_fixing": "rigid", "rail_flange_inertia": "1400 cm^4"}, 325),
    ],
)
def test_a_wheel_is_spread_by_its_rail_and_adds_to_the_shear(rail, length):
    found = demands(checked(WEB | RAIL | rail, loading=WHEEL | {"shear_range": "10 MPa"}))
    stress = 150e3 / (length * 14)
    assert found["fatigue", "toe"] == pytest.approx(0.397 * stress)
    assert found["shear", "toe"] == pytest.approx(0.575 * (10 + 0.4 * stress))


def test_each_wheel_makes_a_cycle():
    one, two = (checked(WEB | RAIL, loading=WHEEL | {"wheel_count": n}) for n in (1, 2))
    assert two.checks[0].damage == pytest.approx(2 * one.checks[0].damage)
    heavy = WHEEL | {"wheel_count": None, "wheel_load": "300 kN"}
    assert checked(WEB | RAIL, loading=heavy).missing == ("wheel_count",)


def test_the_web_is_bent_too_unless_the_crane_is_light():
    x = math.pi * 700 / 2000
    panel = math.sinh(x) ** 2 / (math.sinh(2 * x) - 2 * x)
    eta = math.sqrt(0.75 * 2000 * 14**3 / (300 * 25**3 / 3) * panel)
    stress = 150e3 / (3.25 * SPREAD * 14) + 6 * 150e3 * 16 / (2000 * 14**2) * eta * math.tanh(eta)
    blocks = [{"wheel_load": "150 kN", "cycles": 1e6}] * 2
    for loading in (WHEEL | {"crane_class": "S7"}, {"spectrum": blocks}, blocks):
        result = checked(WEB | RAIL | PANEL, loading=loading)
        assert result.checks[0].demand == pytest.approx(stress)
        assert set(checked(WEB | RAIL, loading=loading).missing) == set(PANEL)


def test_the_rails_fixing_is_asked_before_its_figures():
    assert checked(WEB, loading=WHEEL).missing == ("rail_fixing",)


@pytest.mark.parametrize(
    "joint",
    [
        STIFFENER,
        WEB | {"rules": "iiw-2016", "welded_sides": 2, "finish": "as_welded"},
        WEB | {"thickness": "25 mm", "web_thickness": "14 mm"},
    ],
)
def test_a_wheel_that_no_rule_turns_to_stress_is_not_covered(joint):
    loading = {"wheel_load": "1 kN", "cycles": 1e5}
    assert checked(joint | RAIL | PANEL, loading=loading).verdict == "not_covered"
