"""A stated fact loses the class that it contradicts, and a worse input is never kinder."""

import math

import pytest

from support import ALUMINIUM, STEEL, checked, load

IIW, EC3 = {"rules": "iiw-2008", **STEEL}, {"rules": "ec3-2005", **STEEL}
EC9 = {"rules": "ec9-2007", **ALUMINIUM, "alloy": 6082, "weld_quality": "B"}
SOUND = {"member": "plate", "thickness": "10 mm", "penetration": "full", "welded_sides": 2}
SOUND |= {"ndt": True, "finish": "as_welded", "backing": "none"}
FLUSH = {"finish": "ground_flush"}
BUTT = SOUND | {"type": "transverse_butt"}
SEAM = SOUND | {"type": "longitudinal_weld", "automatic": True, "stop_starts": False}
GIRDER, TUBE = {"member": "built_up_beam"}, {"member": "hollow_section", "hollow_shape": "circular"}
CROSSING = SOUND | FLUSH | {"type": "crossing_flanges", "transition_radius": "200 mm"}
CROSSING |= {"attachment_length": "300 mm"}
STRIP = {"welded_sides": 1, "backing": "permanent"}
REPAIR, COPE, STEP = {"repaired": True}, {"cope_hole": True}, {"thicker_plate": "25 mm"}


def cap(height):
    return {"cap_height": f"{height} mm", "cap_width": "10 mm"}


def fat(joint):
    result = checked(joint, loading=load(1))
    return result.checks[0].fat if result.verdict == "pass" else result.verdict


@pytest.mark.parametrize(
    ("joint", "sound", "fact", "lowered"),
    [
        (IIW | SEAM | FLUSH | {"ndt": False}, 125, STRIP, 90),
        (IIW | SEAM | FLUSH, 125, REPAIR, 90),
        (IIW | SEAM | GIRDER, 125, REPAIR, 90),
        (IIW | SEAM | GIRDER | {"penetration": "fillet"}, 100, REPAIR, 90),
        (IIW | SEAM | TUBE, 125, REPAIR, 90),
        (IIW | SEAM | TUBE, 125, {"penetration": "partial"}, 90),
        (EC9 | SEAM | FLUSH, 63, REPAIR, 56),
        (IIW | BUTT | FLUSH | GIRDER | cap(0), 100, COPE, 90),
        (IIW | BUTT | FLUSH | GIRDER | {"taper": 0.2}, 100, COPE, 90),
        (EC9 | BUTT | FLUSH | GIRDER, 40, COPE, "not_covered"),
        (IIW | CROSSING, 100, STEP, 71),
        (IIW | CROSSING, 100, STEP | {"taper": 0.5}, 90),
        (IIW | CROSSING, 100, {"backing": "permanent", "backing_clear_of_edge": False}, 63),
        (IIW | BUTT | FLUSH | {"member": "rolled_section"}, 80, {"welded_sides": 1}, 71),
        (IIW | ALUMINIUM | BUTT | TUBE | {"welded_sides": 1}, 28, STEP, 22),
        (IIW | ALUMINIUM | BUTT | {"welded_sides": 1}, 28, {"flank_angle": "60 deg"}, 25),
        (EC3 | CROSSING, 90, STEP, 71),
        (EC3 | CROSSING, 90, {"welded_sides": 1, "ndt": False}, 36),
        (EC3 | CROSSING, 90, STRIP | {"backing_clear_of_edge": False}, 50),
        (EC3 | SOUND | FLUSH | {"type": "deck_rib_splice"}, 112, STEP, 71),
        # Circular caps 10 mm wide, and 1.3 and 1.4 mm high, meet the plate at 29.1° and 31.3°.
        (EC9 | BUTT | cap(1.3), 50, cap(1.4), 36),
        (EC9 | BUTT | cap(1.3) | {"welded_sides": 1}, 45, cap(1.4), 40),
    ],
)
def test_an_adverse_fact_lowers_the_class(joint, sound, fact, lowered):
    assert (fat(joint), fat(joint | fact)) == (sound, lowered)


def test_a_flattened_tube_is_classed_only_with_a_butt_weld():
    joint = IIW | SOUND | TUBE | {"type": "flattened_tube", "diameter": "100 mm"}
    joint |= {"attachment_thickness": "10 mm"}
    assert (fat(joint), fat(joint | {"penetration": "fillet"})) == (62, "not_covered")


@pytest.mark.parametrize(
    ("joint", "plainest", "share"),
    [
        (BUTT, 80, 20),
        (BUTT | GIRDER, 80, 20),
        (BUTT | {"taper": 0.2}, 90, 10),
        (BUTT | COPE | {"member": "rolled_section"}, 80, 10),
        (BUTT | TUBE, 90, 10),
        (SOUND | {"type": "deck_rib_splice"}, 80, 20),
    ],
)
def test_a_cap_of_unstated_size_is_a_requirement(joint, plainest, share):
    result = checked(EC3 | joint, loading=load(plainest))
    assert (result.verdict, result.utilisation) == ("pass", pytest.approx(1))
    assert f"Cap no higher than {share} % of its width" in result.requirements
    assert fat(EC3 | joint | cap(share / 10 + 0.1)) == "not_covered"


HOT_SPOT = IIW | SOUND | {"approach": "hot_spot", "loading": load(50)}
HOT_SPOT |= {"local": {"hot_spot_stress": "100 MPa", "reference": "100 MPa"}}


def test_a_kink_comes_on_top_of_the_default_for_an_unstated_offset():
    kink = {"angular_misalignment": "0.2 deg", "half_span": "200 mm", "fixed_ends": True}
    k_m = 1 + 1.5 * math.radians(0.2) * 200 / 10
    joint = HOT_SPOT | kink | {"type": "cruciform"}
    assert checked(joint).utilisation == pytest.approx(0.5 * 1.4 * k_m)
    assert checked(joint, axial_misalignment="0 mm").utilisation == pytest.approx(0.5 * k_m / 1.05)


def test_an_offset_does_not_lift_the_default_for_the_kink_that_an_attachment_leaves():
    result = checked(HOT_SPOT, type="transverse_attachment", axial_misalignment="0.1 mm")
    assert result.utilisation == pytest.approx(0.5 * 1.2)


@pytest.mark.parametrize("as_tensor", [False, True])
@pytest.mark.parametrize(("shear", "at_root"), [(5, 45 / 36), (25, 45 / 36), (90, 1.428)])
def test_shear_never_helps_under_the_mwcm(as_tensor, shear, at_root):
    """At 90 MPa of shear, the plane has 92.77 MPa, and 80 - 62 × 22.5 / 92.77 are allowed."""
    joint = STEEL | {"rules": "local-stress", "approach": "mwcm", "type": "cruciform"}
    joint |= {"penetration": "fillet", "welded_sides": 2, "thickness": "16 mm", "throat": "8 mm"}
    joint["loading"] = load(45, shear_range=f"{shear} MPa", proportional=True)
    if as_tensor:
        tensor = {"xx": "45 MPa", "xy": f"{shear} MPa"}
        joint["local"] = {"stress_tensor": tensor, "stress_basis": "nominal", "reference": "45 MPa"}
        joint["loading"] = load(45)
    [root] = (check for check in checked(joint).checks if check.site == "root")
    assert root.utilisation == pytest.approx(at_root, rel=1e-3)
