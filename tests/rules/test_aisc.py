"""AISC 360-22, Appendix 3. Expected values are from its table, or worked from its equations."""

import pytest

from rule_support import across
from support import audited, checked, codes, load

STEEL = {"rules": "aisc-2022", "material": "steel", "yield_strength": "345 MPa"}
BASE = STEEL | {"member": "plate", "thickness": "20 mm"}
STIFFENER = BASE | {"type": "transverse_attachment", "attachment_thickness": "8 mm"}
ALONG = {"type": "longitudinal_weld", "welded_sides": 2}
COVER = {"type": "cover_plate", "cover_wider": False}
WIDE = COVER | {"cover_wider": True}
BUTT = {"type": "transverse_butt", "penetration": "full", "welded_sides": 2}
FLUSH = BUTT | {"finish": "ground_flush"}
BACKED = BUTT | {"welded_sides": 1, "backing": "permanent", "finish": "as_welded"}
TEE = {"type": "cruciform", "penetration": "fillet", "welded_sides": 2}
SIDE_LAP = {"type": "lap", "lap_welds": "longitudinal"}
ROUNDED = {"type": "edge_gusset", "penetration": "full", "finish": "toe_ground"}
CROSSING = ROUNDED | {"type": "crossing_flanges", "attachment_thickness": "20 mm"}
UNEQUAL = CROSSING | {"attachment_thickness": "15 mm"}
CAP_OFF = {"finish": "ground_flush"}
GUSSET = {"type": "longitudinal_attachment", "end_shape": "square"}
GROUND, CUT = {"edge": "machined"}, {"edge": "machine_cut"}


R, T, A = "transition_radius", "thickness", "attachment_length"
FULL_BANDS = {600: "B", 599: "C", 150: "C", 149: "D", 50: "D", 49: "E"}
TABLE = [
    ("1.1", {"type": "plain"}, "A"),
    ("1.2", {"type": "plain", "weathering_steel": True}, "B"),
    *across("1.3", {"type": "reentrant_corner"} | GROUND, R, {25: "C", 24: "E'", 10: "E'"}),
    *across("1.3", {"type": "reentrant_corner"} | CUT, R, {25: "E'"}),
    *across("1.4", {"type": "access_hole"} | GROUND, R, {25: "C", 24: "E'"}),
    ("1.5", {"type": "bolted_joint", "bolting": "none"}, "D"),
    ("1.5", {"type": "bolted_joint", "bolting": "none", "filled_holes": True}, "C"),
    ("2.1", {"type": "bolted_joint", "bolting": "preloaded"}, "B"),
    ("2.3", {"type": "riveted_joint"}, "D"),
    ("2.4", {"type": "pin_plate"}, "E"),
    ("3.1", ALONG | {"penetration": "fillet"}, "B"),
    ("3.1", ALONG | {"penetration": "full"}, "B"),
    ("3.2", ALONG | {"penetration": "partial"}, "B'"),
    ("3.2", ALONG | {"penetration": "full", "welded_sides": 1, "backing": "permanent"}, "B'"),
    *across("3.3", ALONG | GROUND | {"cope_hole": True}, R, {25: "D", 24: "E'"}),
    ("3.4", {"type": "intermittent_weld"}, "E"),
    *across("3.5", COVER, T, {20: "E", 20.1: "E'"}),
    *across("3.6", WIDE, T, {20: "E", 20.1: "E'"}),
    *across("3.7", WIDE | {"end_weld": False}, T, {20: "E'"}),
    *across("4.1", SIDE_LAP, T, {13: "E", 13.1: "E'"}),
    ("5.1", FLUSH, "B"),
    ("5.2", FLUSH | {"taper": 0.4, "yield_strength": "619 MPa"}, "B"),
    ("5.2", FLUSH | {"taper": 0.4, "yield_strength": "620 MPa"}, "B'"),
    *across("5.3", FLUSH, R, {600: "B"}),
    ("5.4", BUTT | {"finish": "as_welded", "taper": 0.4}, "C"),
    ("5.4", TEE | {"penetration": "full"}, "C"),
    ("5.5", BACKED | {"backing_fillets": False}, "D"),
    ("5.5", BACKED | {"backing_fillets": True}, "E"),
    ("5.6", TEE | {"penetration": "partial"}, "C"),
    ("5.7", TEE, "C"),
    *across("5.8", STIFFENER, "attachment_thickness", {49: "C"}),
    *across("6.1", ROUNDED, R, FULL_BANDS),
    *across("6.2a", CROSSING | CAP_OFF, R, FULL_BANDS),
    *across("6.2b", CROSSING, R, FULL_BANDS | {600: "C"}),
    *across("6.3a", UNEQUAL | CAP_OFF, R, {600: "D", 51: "D", 50: "E"}),
    *across("6.3b", UNEQUAL, R, {600: "E"}),
    *across("6.4", ROUNDED | {"penetration": "fillet"}, R, {51: "D", 50: "E"}),
    *across("7.1", GUSSET | {"attachment_thickness": "5 mm"}, A, {49: "C", 50: "D", 60: "D"}),
    *across("7.1", GUSSET | {"attachment_thickness": "5 mm"}, A, {61: "E"}),
    *across("7.1", GUSSET | {"attachment_thickness": "20 mm"}, A, {100: "D", 101: "E"}),
    *across("7.1", GUSSET | {"attachment_thickness": "21 mm"}, A, {100: "D", 101: "E'"}),
    *across(
        "7.2",
        ROUNDED | {"type": "longitudinal_attachment", "penetration": "fillet"},
        R,
        {51: "D", 50: "E"},
    ),
    ("8.1", {"type": "stud"}, "C"),
    ("8.3", {"type": "plug_weld"}, "E"),
    ("8.5", {"type": "bolt"}, "G"),
]


def allowable(constant, cycles):
    return 6900 * (constant / cycles) ** 0.333


def at_zero(stress_range, cycles=1e6, **more):
    return load(stress_range, cycles, stress_ratio=0, **more)


@pytest.mark.parametrize(("case", "joint", "category"), TABLE)
def test_a_description_and_its_number_reach_the_same_category(case, joint, category):
    for facts in (joint, joint | {"detail": case, "type": None}):
        result = audited(BASE | facts)
        check = result.checks[0]
        assert (result.verdict, check.detail) == ("pass", case)
        assert check.fat_range_names == (category, category)


@pytest.mark.parametrize(
    "joint",
    [
        {"type": "reentrant_corner", R: "9 mm"},
        {"type": "plain", "edge": "hand_cut"},
        BUTT | {"ndt": False},
        BUTT | {"taper": 0.41},
        BUTT | {"thicker_plate": "30 mm"},
        FLUSH | {R: "599 mm"},
        TEE | {"welded_sides": 1},
        STIFFENER | {"environment": "marine_severe"},
        STIFFENER | {"temperature": "151 degC"},
    ],
)
def test_what_the_appendix_leaves_out_is_not_covered(joint):
    assert audited(BASE | joint).verdict == "not_covered"


@pytest.mark.parametrize(("thickness", "category"), [(50, "D"), (100, "D"), (101, "E'")])
def test_a_thick_stiffener_is_an_attachment(thickness, category):
    check = audited(STIFFENER, attachment_thickness=f"{thickness} mm").checks[0]
    assert (check.detail, check.fat_label) == ("7.1", category)


def test_a_wide_cover_on_a_thick_flange_needs_an_end_weld():
    result = checked(BASE | WIDE, end_weld=False, thickness="21 mm", loading=at_zero(1))
    assert (result.verdict, "not-permitted" in codes(result)) == ("fail", True)


@pytest.mark.parametrize(
    ("category", "constant", "threshold"),
    [
        ("A", 25, 170),
        ("B", 12, 110),
        ("B'", 6.1, 83),
        ("C", 4.4, 69),
        ("D", 2.2, 48),
        ("E", 1.1, 31),
        ("E'", 0.39, 18),
        ("G", 0.39, 48),
    ],
)
@pytest.mark.parametrize("cycles", [3e4, 2e6, 1e9])
def test_the_allowable_range(category, constant, threshold, cycles):
    check = checked(STEEL, assumed_fat=category, loading=at_zero(10, cycles)).checks[0]
    assert check.resistance == pytest.approx(max(allowable(constant, cycles), threshold))


def on(result, label):
    return next(check for check in result.checks if check.fat_label == label)


def test_fillets_are_checked_at_the_toe_the_root_and_the_throat():
    result = checked(BASE | TEE, leg="8 mm", loading=at_zero(10, 1e9))
    assert on(result, "C").resistance == 69
    root = (0.103 + 1.24 * 8 / 20) / 20**0.167 * allowable(4.4, 1e9)
    assert on(result, "C''").resistance == pytest.approx(root)
    assert on(result, "F").utilisation == pytest.approx(10 * 20 / (2 * 8 / 2**0.5) / 55)


@pytest.mark.parametrize(
    ("facts", "root_face", "leg"),
    [
        ({"unfused_length": "8 mm", "leg": "6 mm", "throat": "8 mm"}, 8, 6),
        ({"throat": "7 mm"}, 20, 7 * 2**0.5),
        ({"type": "transverse_butt", "throat": "7 mm"}, 6, 0),
    ],
)
def test_the_root_of_a_partial_penetration_weld(facts, root_face, leg):
    result = checked(BASE | TEE | facts, penetration="partial", loading=at_zero(10))
    factor = (1.12 - 1.01 * root_face / 20 + 1.24 * leg / 20) / 20**0.167
    assert on(result, "C'").resistance == pytest.approx(factor * allowable(4.4, 1e6))


def test_a_root_factor_of_one_brings_the_threshold_back():
    result = checked(BASE | TEE, thickness="6 mm", leg="6.5 mm", loading=at_zero(10, 1e9))
    assert {c.resistance for c in result.checks if c.detail == "5.7"} == {69}


def test_shear_is_folded_into_the_plate_and_checked_on_the_throat():
    joint = BASE | ALONG | {"penetration": "fillet", "throat": "5 mm"}
    result = checked(joint, loading=at_zero(60, shear_range="40 MPa"))
    assert on(result, "B").demand == pytest.approx(80)
    assert on(result, "F").utilisation == pytest.approx(80 / (690 * (1.5 / 1e6) ** 0.167))


def test_a_range_given_for_a_shear_case_is_taken_as_shear():
    result = checked(BASE, detail="8.2", throat="5 mm", loading=at_zero(20))
    assert (result.verdict, on(result, "F").demand, on(result, "B").demand) == ("pass", 40, 20)


def test_a_plug_weld_in_shear_is_category_f():
    result = checked(BASE, type="plug_weld", loading=at_zero(20, shear_range="40 MPa"))
    assert (on(result, "E").demand, on(result, "F").demand) == (20, 40)


@pytest.mark.parametrize(
    ("loading", "verdict"),
    [
        ({"stress_max": "227 MPa", "stress_min": "200 MPa", "cycles": 1e6}, "pass"),
        ({"stress_max": "228 MPa", "stress_min": "200 MPa", "cycles": 1e6}, "fail"),
        ({"stress_max": "0 MPa", "stress_min": "-200 MPa", "cycles": 1e8}, "pass"),
        ({"stress_max": "1 MPa", "stress_min": "-200 MPa", "cycles": 1e8}, "fail"),
        ({"stress_max": "0 MPa", "stress_min": "-228 MPa", "cycles": 1e8}, "fail"),
        (load(440, 20_000, stress_ratio=-1), "pass"),
        (load(440, 20_001, stress_ratio=-1), "fail"),
        (load(230, 3e4), "undecided"),
    ],
)
def test_the_peak_stress_and_the_exemptions(loading, verdict):
    assert checked(STIFFENER, loading=loading).verdict == verdict


def test_a_peak_that_is_not_known_draws_a_warning():
    result = checked(STIFFENER, loading=load(20))
    assert (result.verdict, result.checks[1].demand) == ("pass", pytest.approx(20))
    assert "stress_max" in result.findings[0].message


def test_a_spectrum_is_summed_with_no_cut_off_and_says_whose_rule_that_is():
    result = checked(STIFFENER, loading={"spectrum": [at_zero(100, 1e5), at_zero(20, 1e7)]})
    damage = sum(n * (s / 6900) ** (1 / 0.333) / 4.4 for s, n in [(100, 1e5), (20, 1e7)])
    assert (result.checks[0].damage, codes(result)) == (pytest.approx(damage), ["rule-caution"])
