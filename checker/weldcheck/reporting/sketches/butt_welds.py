"""Butt welds across the stress."""

from weldcheck.reporting.sketches.parts import bead, butt_weld, end_shape, sides
from weldcheck.reporting.sketches.sheet import Sheet


def transverse_butt(s: Sheet) -> None:
    if s.has("member", "hollow_section"):
        _tube_splice(s)
        return
    offset = 7 * s.has("axial_misalignment")
    thicker = s.facts.get("thicker_plate", 0) > s.facts.get("thickness", 0)
    step = 14 * (not s.has("taper") and (thicker or s.has("thickness_step")))
    top, bottom = 102 + offset - step, 138 + offset
    far_top = top - 18 * s.has("taper")
    s.plate(60, 102, 240, 138)
    s.draw("metal", f"M240 {max(top, 102)}L263 {top}H272L344 {far_top}H420V{bottom}H240Z")
    toe = butt_weld(s, 240, 120, 36, offsets=(offset - step, offset))
    s.pull(120)
    _cracks(s, 240, 120, 36, toe, 2)
    s.upright("thickness", 100, 102, 138)
    if not s.has("finish", "ground_flush"):
        s.across("cap_width", 240 - toe, 240 + toe, 100, 54)
        s.pointer("cap_height", (232, (top + 102) / 2 - 7), (196, 76))
    else:
        s.pointer("finish", (244, (top + 102) / 2), (244, 60))
    if s.has("backing", "permanent", "removable"):
        s.pointer("backing", (226, bottom + 9), (200, 194))
    if s.has("penetration", "partial"):
        s.span("throat", (250, 102), (250, 114 if sides(s) == 2 else 126), (250, 204))
    if s.has("taper"):
        s.pointer("taper", (310, far_top + 9), (326, 62))
    if far_top < 102 + offset:
        s.upright("thicker_plate", 390, far_top, bottom)
    if offset:
        s.span("axial_misalignment", (274, 138), (274, bottom), (290, 188))
    s.view("section along the stress")


def crossing_flanges(s: Sheet) -> None:
    radiused, tapered = end_shape(s) == "radiused", end_shape(s) == "tapered"
    reach = 34 * (radiused or tapered)
    s.plate(204, 32, 276, 208)
    with s.mirrored(x=240):
        corner = "a34 34 0 0 0 " if radiused else "l"
        outline = f"M60 90H{204 - reach}{corner}{reach} {-reach}V{150 + reach}"
        s.draw("metal", f"{outline}{corner}{-reach} {-reach}H60Z")
        bead(s, 199, 90 - reach, 208, 150 + reach)
    s.pull(120)
    s.crack(197 - reach * 0.6, 90 - reach * (0.1 if radiused else 0.2), 0, 1.3)
    s.upright("width", 96, 90, 150)
    s.across("attachment_length", 199, 281, 90, 24)
    s.pointer("thickness", (370, 136), (370, 176))
    if radiused:
        s.pointer("transition_radius", (286, 80), (316, 54))
    s.view("plan")


def three_plate_joint(s: Sheet) -> None:
    s.plate(60, 104, 420, 136)
    s.plate(229, 136, 251, 208)
    cap = 104 if s.has("finish", "ground_flush") else 90
    s.draw("weld", f"M212 104Q240 {cap} 268 104L248 136Q240 146 232 136Z")
    s.pull(120)
    s.crack(232, 136, 180)
    s.crack(268, 104)
    s.upright("thickness", 100, 104, 136)
    s.span("attachment_thickness", (229, 186), (251, 186), (276, 186))
    s.view("section along the stress")


def _tube_splice(s: Sheet) -> None:
    s.draw("beyond", "M60 70H420V170H60Z")
    with s.mirrored(y=120):
        s.plate(60, 60, 420, 80)
        toe = butt_weld(s, 240, 70, 20, usual_sides=1)
    s.draw("axis", "M60 120H420")
    s.pull(120)
    _cracks(s, 240, 70, 20, toe, 1)
    s.upright("thickness", 110, 160, 180)
    s.upright("width" if s.has("hollow_shape", "rectangular") else "diameter", 370, 60, 180)
    s.view("section along the tube")


def _cracks(s: Sheet, x: float, y: float, thickness: float, toe: float, usual_sides: int) -> None:
    half, one_sided = thickness / 2, sides(s, usual_sides) == 1
    s.crack(x - toe * (0.4 if s.has("finish", "ground_flush") else 1), y - half)
    if s.has("penetration", "partial"):
        s.crack(x, y + half * (0.35 if one_sided else -0.35), 180)
    elif one_sided:
        s.crack(x - thickness / 9, y + half, 180)
