"""Facts that cannot all be true are refused under every code, and their real neighbours are not."""

import pytest

from support import checked, codes, load

BUTT = {"type": "transverse_butt", "penetration": "partial", "thickness": "20 mm"}
FILLETS = {"type": "cruciform", "penetration": "fillet", "welded_sides": 2, "thickness": "20 mm"}
STIFFENER = FILLETS | {"type": "transverse_attachment", "attachment_thickness": "10 mm"}
LAP = {"type": "lap", "lap_welds": "longitudinal", "attachment_length": "100 mm"}
RUNWAY = {"type": "runway_web", "member": "rolled_section", "penetration": "fillet"}
TUBE = {"type": "slotted_tube", "member": "hollow_section", "thickness": "8 mm"}
ONE_SIDE = {"welded_sides": 1}


@pytest.mark.parametrize("rules", ["iiw-2016", "ec3-2005", "ec9-2007"])
@pytest.mark.parametrize(
    ("joint", "fact", "real", "impossible"),
    [
        (BUTT | {"welded_sides": 2}, "throat", "10 mm", "11 mm"),
        (BUTT | ONE_SIDE, "throat", "18 mm", "21 mm"),
        (FILLETS | {"leg": "6 mm"}, "throat", "6 mm", "7 mm"),
        (STIFFENER | {"leg": "8.5 mm"}, "attachment_length", "26 mm", "20 mm"),
        (STIFFENER | ONE_SIDE | {"leg": "8 mm"}, "attachment_length", "18 mm", "16 mm"),
        (STIFFENER | {"throat": "5 mm"}, "attachment_length", "22 mm", "10 mm"),
        (FILLETS | ONE_SIDE | {"throat": "10 mm"}, "throat_offset", "5 mm", "2 mm"),
        (LAP, "side_weld_length", "100 mm", "200 mm"),
        ({"weld_gap": "200 mm"}, "type", "intermittent_weld", "longitudinal_weld"),
        (RUNWAY, "tee_flange", True, None),
        (BUTT | {"thicker_plate": "30 mm"}, "thickness_step", True, False),
        (FILLETS | {"free_of_misalignment": True}, "axial_misalignment", "0 mm", "2 mm"),
        ({"type": "edge_gusset", "transition_radius": "60 mm"}, "end_shape", "radiused", "square"),
        (TUBE, "diameter", "20 mm", "15 mm"),
        (FILLETS, "undercut", "1 mm", "25 mm"),
    ],
)
def test_a_joint_that_cannot_be_built_is_invalid(rules, joint, fact, real, impossible):
    joint = joint | {"rules": rules, "gamma_m": 1, "loading": load(10)}
    assert checked(joint | {fact: real}).verdict != "invalid"
    assert codes(checked(joint | {fact: impossible})) == ["inconsistent-facts"]
