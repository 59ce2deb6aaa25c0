"""Annex J of EN 1999-1-3: each type by its number and from a description."""

import pytest

from support import ALUMINIUM, audited, checked, codes, load

EC9 = {"rules": "ec9-2007", **ALUMINIUM}

PLAIN = {"type": "plain", "member": "plate", "edge": "rolled", "alloy": 6082}
MACHINED = PLAIN | {"edge": "machined"}
ON_FACE = {"type": "transverse_attachment", "member": "plate", "clear_of_edge": True}
AT_CORNER = ON_FACE | {"clear_of_edge": False}
GUSSET = {"type": "edge_gusset", "finish": "toe_ground"}
SEAM = {"type": "longitudinal_weld", "penetration": "full", "finish": "ground_flush"}
BEST_SEAM = SEAM | {"automatic": True, "stop_starts": False, "weld_quality": "B"}
FILLET = {"type": "longitudinal_weld", "penetration": "fillet"}
BUTT = {
    "type": "transverse_butt",
    "member": "plate",
    "penetration": "full",
    "welded_sides": 2,
    "finish": "as_welded",
    "weld_quality": "B",
}
FLUSH = BUTT | {"finish": "ground_flush"}
BACKED = BUTT | {"welded_sides": 1, "backing": "permanent"}
UNBACKED = BACKED | {"backing": "none"}
CROSS = {"type": "cruciform", "member": "plate", "penetration": "fillet", "welded_sides": 2}
SECTION, TUBE, BEAM = ({"member": m} for m in ("rolled_section", "hollow_section", "built_up_beam"))
LEVEL_C = {"weld_quality": "C"}


def mm(**lengths):
    return {name: f"{value} mm" for name, value in lengths.items()}


ROWS = [
    ("1.1", "125-7", MACHINED | {"alloy": 7020}),
    ("1.2", "90-7", MACHINED),
    ("1.3", "80-7", PLAIN | {"alloy": 7020}),
    ("1.3", "80-7", PLAIN | {"alloy": 7020, "stress_concentration": 1.74}),
    ("1.4", "71-7", PLAIN),
    ("1.4", "71-7", MACHINED | TUBE),
    ("1.4", "71-7", PLAIN | {"stress_concentration": 1.4}),
    ("1.5", "140-7", PLAIN | {"alloy": 7020, "stress_concentration": 1.75}),
    ("1.6", "100-7", PLAIN | {"stress_concentration": 1.41}),
    ("3.1", "32-3.4", ON_FACE | mm(attachment_length=20, thickness=30)),
    ("3.2", "25-3.4", ON_FACE | mm(attachment_length=20.1, thickness=4)),
    ("3.2", "23-3.4", ON_FACE | mm(attachment_length=20.1, thickness=4.1)),
    ("3.2", "23-3.4", ON_FACE | mm(attachment_length=20.1, thickness=10)),
    ("3.2", "20-3.4", ON_FACE | mm(attachment_length=20.1, thickness=10.1)),
    ("3.2", "20-3.4", ON_FACE | mm(attachment_length=500, thickness=15)),
    ("3.3", "28-3.4", AT_CORNER | mm(attachment_length=20)),
    ("3.4", "23-3.4", AT_CORNER | mm(attachment_length=20.1, thickness=4)),
    ("3.4", "20-3.4", AT_CORNER | mm(attachment_length=20.1, thickness=4.1)),
    ("3.4", "20-3.4", AT_CORNER | mm(attachment_length=20.1, thickness=10)),
    ("3.4", "18-3.4", AT_CORNER | mm(attachment_length=20.1, thickness=10.1)),
    ("3.4", "18-3.4", AT_CORNER | mm(attachment_length=20.1, thickness=15)),
    ("3.5", "18-3.4", {"type": "edge_gusset", "end_shape": "square"}),
    ("3.5", "18-3.4", GUSSET | mm(transition_radius=49.9)),
    ("3.5", "18-3.4", GUSSET | mm(transition_radius=50) | {"finish": "as_welded"}),
    ("3.6", "36-3.4", GUSSET | mm(transition_radius=50)),
    ("5.1", "63-4.3", BEST_SEAM),
    ("5.2", "56-4.3", BEST_SEAM | LEVEL_C),
    ("5.2", "56-4.3", BEST_SEAM | {"stop_starts": True}),
    ("5.2", "56-4.3", BEST_SEAM | {"automatic": False}),
    ("5.3", "45-4.3", SEAM | {"finish": "as_welded"}),
    ("5.3", "45-4.3", BEST_SEAM | {"backing": "permanent"}),
    ("5.4", "45-4.3", FILLET | {"weld_quality": "B"}),
    ("5.5", "40-4.3", FILLET | LEVEL_C),
    ("5.7", "28-4.3", FILLET | mm(cope_hole_height=25)),
    ("7.1.1", "56-7", FLUSH),
    ("7.1.2", "45-7", FLUSH | SECTION),
    ("7.1.2", "45-7", FLUSH | LEVEL_C),
    ("7.2.1", "50-4.3", BUTT | {"flank_angle": "30 deg", "taper": 0.24}),
    ("7.2.3", "36-3.4", BUTT | {"flank_angle": "31 deg"}),
    ("7.2.3", "36-3.4", BUTT | SECTION),
    ("7.3.1", "40-4.3", BACKED),
    ("7.3.2", "32-3.4", BACKED | SECTION),
    ("7.3.2", "32-3.4", BACKED | TUBE),
    ("7.4.1", "45-4.3", UNBACKED),
    ("7.4.2", "40-4.3", UNBACKED | LEVEL_C),
    ("7.4.3", "32-3.4", UNBACKED | TUBE),
    ("7.5", "18-3.4", BUTT | {"penetration": "partial", "weld_quality": "D"}),
    ("7.6", "36-3.4", CROSS | {"penetration": "full"}),
    ("9.1", "28-3.4", CROSS),
    ("9.2", "25-3.4", CROSS),
    ("9.2", "25-3.4", CROSS | TUBE | {"welded_sides": 1}),
    ("9.3", "12-3.4", CROSS | {"welded_sides": 1}),
    ("11.1", "40-3.4", FLUSH | BEAM),
    ("11.3", "36-3.4", BUTT | BEAM),
    ("11.4", "32-3.4", UNBACKED | BEAM),
    ("13.1", "23-3.4", ON_FACE | BEAM | mm(attachment_thickness=19.9)),
    ("13.2", "18-3.4", {"type": "longitudinal_attachment"} | BEAM | mm(attachment_length=100)),
    ("13.3", "32-4.3", CROSS | BEAM | {"penetration": "full"}),
    ("13.4", "25-4.3", CROSS | BEAM),
    ("13.5", "20-4.3", {"type": "cover_plate"} | BEAM | mm(attachment_length=100)),
    ("15.1", "56-4", {"type": "bolted_joint", "bolting": "preloaded"}),
    ("15.2", "56-4", {"type": "bolted_joint", "bolting": "fitted"}),
]
SUPPORTED_BY_ONE_SOURCE = {"1.2", "1.4", "7.6", "9.2"}


def classes(result):
    return {check.detail: check.fat_label for check in result.checks}


@pytest.mark.parametrize(("number", "category", "facts"), ROWS)
def test_a_description_reaches_its_type(number, category, facts):
    result = audited(EC9 | facts)
    assert (result.verdict, classes(result).get(number)) == ("pass", category)


@pytest.mark.parametrize(("number", "category", "facts"), ROWS)
def test_a_number_gives_its_category_and_its_mark(number, category, facts):
    result = audited(EC9, detail=number, thickness=facts.get("thickness"))
    [check] = result.checks
    assert (check.detail, check.fat_label) == (number, category)
    assert check.evidence == ("indirect" if number in SUPPORTED_BY_ONE_SOURCE else "recalled")


@pytest.mark.parametrize(
    "facts",
    [
        PLAIN | {"edge": "hand_cut"},
        PLAIN | {"edge": "hand_cut", "stress_concentration": 2},
        BUTT | {"backing": "permanent"},
        FLUSH | {"backing": "permanent"},
        FLUSH | BEAM | {"backing": "permanent"},
        ON_FACE | mm(attachment_length=20.1, thickness=15.1),
        AT_CORNER | mm(attachment_length=20.1, thickness=15.1),
        ON_FACE | mm(attachment_length=20) | {"weld_quality": "D"},
        FILLET | mm(cope_hole_height=25.1),
        {"type": "intermittent_weld"},
        BUTT | {"taper": 0.25},
        BUTT | mm(thickness=8, thicker_plate=12),
        BUTT | {"thickness_step": True},
        BUTT | {"run_off_plates": False},
        BUTT | BEAM | LEVEL_C,
        ON_FACE | BEAM | mm(attachment_thickness=20),
        {"type": "longitudinal_attachment"} | BEAM | mm(attachment_length=99.9),
        {"type": "cover_plate"} | BEAM | mm(attachment_length=99.9),
        {"type": "bolted_joint", "bolting": "none"},
    ],
)
def test_past_a_row_the_joint_is_not_covered(facts):
    assert audited(EC9 | facts).verdict == "not_covered"


@pytest.mark.parametrize("number", ["3.7", "3.8", "5.6", "7.2.2", "9.4", "9.5", "11.2"])
def test_uncertain_types_are_left_out(number):
    assert codes(audited(EC9, detail=number)) == ["unknown-detail"]


@pytest.mark.parametrize(
    ("facts", "span"),
    [(BUTT | {"weld_quality": None}, (36, 50)), (PLAIN | {"alloy": None}, (71, 80))],
)
def test_a_missing_quality_or_alloy_gives_a_range(facts, span):
    result = audited(EC9 | facts)
    assert (result.verdict, result.checks[0].fat_range) == ("pass", span)


@pytest.mark.parametrize(("throat", "root"), [(4, 1.0), (7, 4 / 7)])
def test_a_fillet_cruciform_is_checked_at_toe_and_root(throat, root):
    result = checked(EC9 | CROSS | mm(thickness=10, throat=throat), loading=load(20))
    found = {check.site: check.utilisation for check in result.checks}
    assert found == pytest.approx({"toe": 20 / 28, "root": root})


@pytest.mark.parametrize(("stress", "verdict"), [(13, "not_covered"), (15, "fail")])
def test_a_lap_joint_can_fail_in_the_weld_but_cannot_pass(stress, verdict):
    lap = {"type": "lap", "lap_welds": "transverse", "welded_sides": 2} | mm(thickness=8, throat=4)
    result = checked(EC9 | lap, loading=load(stress))
    assert (result.verdict, classes(result)) == (verdict, {"9.6": "14-3.4"})


def test_a_number_does_not_grind_a_stated_cap_away():
    assert "detail-mismatch" in codes(audited(EC9, detail="7.1.1", cap_height="2 mm"))


@pytest.mark.parametrize("named", [{"detail": "7.5"}, BUTT | {"penetration": "partial"}])
@pytest.mark.parametrize(("throat", "verdict"), [(5, "pass"), (5.1, "invalid")])
def test_the_throats_of_a_partial_weld_fit_in_the_plate(named, throat, verdict):
    joint = EC9 | named | mm(thickness=10, throat=throat)
    assert checked(joint, welded_sides=2, loading=load(10)).verdict == verdict
