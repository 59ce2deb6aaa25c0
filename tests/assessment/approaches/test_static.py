"""Static checks. Strengths are those of EN 1999-1-1; stresses come from a separate calculation."""

import pytest

from support import ALUMINIUM, STIFFENER, audited, checked, codes, load

BUTT = {
    "rules": "ec9-2007",
    **ALUMINIUM,
    "type": "transverse_butt",
    "member": "plate",
    "penetration": "full",
    "thickness": "10 mm",
    "alloy": 6082,
    "temper": "T6",
    "filler": 5356,
    "weld_process": "mig",
    "static": {"normal_stress": "40 MPa", "shear_stress": "30 MPa"},
}
FILLETS = {"penetration": "fillet", "welded_sides": 2, "throat": "4 mm"}
SIDE_WELDS = FILLETS | {
    "type": "lap",
    "lap_welds": "longitudinal",
    "single_lap": False,
    "width": "80 mm",
}
IN_PLATE = 65.574  # √(40² + 3·30²)


def by_site(result, figure):
    return {c.site: getattr(c, figure) for c in result.checks if c.name == "static"}


def test_an_inclined_weld_takes_the_resolved_stresses():
    """At 30°, 100 MPa gives 75 across the weld and 43.3 along it; at 60°, 25 and 43.3."""
    joint = BUTT | {"static": {"normal_stress": "100 MPa"}}
    at_30, at_60 = (by_site(checked(joint, weld_angle=f"{a} deg"), "demand") for a in (30, 60))
    assert at_30 == pytest.approx({"weld": 106.066, "toe": 106.066}, rel=1e-5)
    assert at_60 == pytest.approx({"weld": 79.057, "toe": 100}, rel=1e-5)


def test_the_haz_of_thin_lap_plates_governs():
    joint = BUTT | FILLETS | {"type": "lap", "lap_welds": "transverse", "thickness": "10 mm"}
    assert by_site(checked(joint, cover_thickness="5 mm"), "demand")["toe"] == pytest.approx(
        2 * IN_PLATE, rel=1e-4
    )
    assert "rule-caution" in codes(checked(joint))


def test_a_single_lap_has_two_side_welds():
    result = checked(BUTT | SIDE_WELDS, side_weld_length="100 mm", single_lap=True)
    assert by_site(result, "demand")["weld"] == pytest.approx(2 * 43.301, rel=1e-4)


def test_thin_6082_t5_has_a_haz_strength():
    assert strength("toe", alloy=6082, temper="T5", thickness="4 mm") == 185
    assert strength("toe", alloy=6082, temper="T5", thickness="6 mm") is None


def strength(site, **facts):
    return by_site(checked(BUTT | facts, gamma_mw=1), "resistance").get(site)


@pytest.mark.parametrize(
    ("facts", "weld", "fusion_boundary"),
    [
        ({}, IN_PLATE, None),
        (FILLETS | {"penetration": "partial"}, 81.968, 81.968),
        (FILLETS | {"type": "cruciform"}, 96.014, 76.547),
        (FILLETS | {"type": "cruciform", "penetration": "partial"}, 96.014, 108.253),
        (FILLETS | {"type": "lap", "lap_welds": "transverse"}, 96.014, 76.547),
        (SIDE_WELDS | {"side_weld_length": "100 mm"}, 43.301, 30.619),
        (SIDE_WELDS | {"side_weld_length": "800 mm"}, 6.7658, 4.7842),  # 640 mm count
        ({"type": "longitudinal_weld"}, 51.962, None),
        (FILLETS | {"type": "longitudinal_weld"}, 64.952, 45.928),
        (FILLETS | {"type": "transverse_attachment"}, None, None),
    ],
)
def test_the_stress_at_each_site(facts, weld, fusion_boundary):
    result = checked(BUTT | facts)
    expected = {"weld": weld, "fusion_boundary": fusion_boundary, "toe": IN_PLATE}
    assert result.verdict == "pass"
    assert by_site(result, "demand") == pytest.approx(
        {site: stress for site, stress in expected.items() if stress}, rel=1e-4
    )


@pytest.mark.parametrize(("stress", "verdict"), [(148, "pass"), (149, "fail"), (-149, "fail")])
def test_the_heat_affected_zone_governs_a_butt_weld_in_6082(stress, verdict):
    result = checked(BUTT, static={"normal_stress": f"{stress} MPa"})
    assert by_site(result, "resistance") == pytest.approx({"weld": 168, "toe": 148})
    assert (result.verdict, "static-exceeded" in codes(result)) == (verdict, verdict == "fail")


@pytest.mark.parametrize(
    ("alloy", "with_5356", "with_4043"),
    [
        (3103, None, 95),
        (5052, 170, None),
        (5083, 240, None),
        (5454, 220, None),
        (5754, 220, None),
        (6060, 160, 150),
        (6063, 160, 150),
        ("6005A", 180, 160),
        (6061, 190, 170),
        (6082, 210, 190),
        (7020, 260, 210),
        (1050, None, None),
    ],
)
def test_weld_metal_strengths(alloy, with_5356, with_4043):
    found = [strength("weld", alloy=alloy, filler=filler) for filler in (5356, "4043A")]
    assert found == [with_5356, with_4043]


def test_thick_6060_t5_has_a_weaker_weld():
    found = [strength("weld", alloy=6060, temper="T5", thickness=f"{t} mm") for t in (5, 5.1)]
    assert found == [160, 140]


@pytest.mark.parametrize(
    ("alloy", "temper", "thickest", "there"),
    [
        (6060, "T6", 15, 100),
        (6063, "T6", 25, 110 * 0.8),
        (6061, "T6", 20, 175 * 0.8),
        (6082, "T6", 15, 185),
        ("6005A", "T6", 5, 165),
        (7020, "T6", 15, 280),
        (5083, "O", 50, 275),
        (5083, "H111", 50, 275 * 0.9),
    ],
)
def test_haz_strengths_end_at_their_thickness(alloy, temper, thickest, there):
    facts = {"alloy": alloy, "temper": temper}
    assert strength("toe", **facts, thickness=f"{thickest} mm") == pytest.approx(there)
    assert checked(BUTT | facts, thickness=f"{thickest + 0.1} mm").verdict == "not_covered"


@pytest.mark.parametrize(
    ("process", "thickness", "in_5083", "in_6061"),
    [("mig", 15, 1, 1), ("mig", 15.1, 0.9, 0.8), ("tig", 6, 1, 0.8), ("tig", 6.1, 0.9, 0.64)],
)
def test_haz_reductions(process, thickness, in_5083, in_6061):
    facts = {"weld_process": process, "thickness": f"{thickness} mm"}
    assert strength("toe", **facts, alloy=5083, temper="H111") == pytest.approx(275 * in_5083)
    assert strength("toe", **facts, alloy=6061) == pytest.approx(175 * in_6061)


@pytest.mark.parametrize(
    ("facts", "verdict"),
    [
        (SIDE_WELDS | {"side_weld_length": "45 mm"}, "not_covered"),
        (SIDE_WELDS | {"side_weld_length": "46 mm"}, "pass"),
        (SIDE_WELDS | {"side_weld_length": "1200 mm"}, "pass"),
        (SIDE_WELDS | {"side_weld_length": "1201 mm"}, "not_covered"),
        (FILLETS | {"type": "cruciform", "width": "45 mm"}, "not_covered"),
        (FILLETS | {"type": "cruciform", "width": "46 mm"}, "pass"),
        ({"type": "plain"}, "not_covered"),
    ],
)
def test_what_is_covered(facts, verdict):
    assert checked(BUTT | facts).verdict == verdict


def test_a_one_sided_fillet_is_warned_of_its_bending():
    result = checked(BUTT | FILLETS, type="cruciform", welded_sides=1)
    assert by_site(result, "demand")["weld"] == pytest.approx(2 * 96.014, rel=1e-4)
    assert "rule-caution" in codes(result)


def test_strengths_given_outright_need_no_alloy():
    facts = {"alloy": None, "weld_strength": "100 MPa", "haz_strength": "90 MPa"}
    assert by_site(checked(BUTT | facts), "resistance") == pytest.approx({"weld": 80, "toe": 72})


@pytest.mark.parametrize("fact", ["type", "alloy", "weld_process"])
def test_a_missing_fact_is_asked_for(fact):
    result = checked(BUTT | {fact: None}, static={"normal_stress": "120 MPa"})
    assert (result.verdict, fact in result.missing) == ("undecided", True)


def test_fatigue_is_checked_too_if_there_is_a_loading():
    result = checked(BUTT, welded_sides=2, finish="as_welded", loading=load(60))
    assert (result.verdict, result.governing.name) == ("fail", "fatigue")
    assert by_site(result, "demand").keys() == {"weld", "toe"}


def test_an_audit_makes_no_static_check():
    result = audited(BUTT, welded_sides=2, finish="as_welded", static={"normal_stress": "900 MPa"})
    assert result.verdict == "pass"


def test_a_set_without_the_tables_does_not_cover_it():
    result = checked(STIFFENER, loading=load(10), static={"normal_stress": "10 MPa"})
    assert result.verdict == "not_covered"


def test_aluminium_joined_to_steel_has_the_same_checks():
    hybrid = {"rules": "aluminium-steel", "material": None, "alloy": 1050, "thickness": "2 mm"}
    result = checked(BUTT | hybrid, yield_strength=None, static={"normal_stress": "33 MPa"})
    assert result.utilisation == pytest.approx(0.75)


@pytest.mark.parametrize(
    "static",
    [{}, 40, {"normal_stress": 40}, {"stress": "40 MPa"}, {"shear_stress": "1e9 MPa"}],
)
def test_bad_input(static):
    assert checked(BUTT, static=static).verdict == "invalid"


def test_a_gamma_mw_under_the_codes_draws_a_warning():
    assert "partial-factor-low" in codes(checked(BUTT, gamma_mw=1.1))
    assert "partial-factor-low" not in codes(checked(BUTT, gamma_mw=1.25))
