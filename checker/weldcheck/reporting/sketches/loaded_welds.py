"""Joints whose load passes through fillets or tee welds."""

from weldcheck.reporting.sketches.parts import bead, fillet, fillet_sizes, root_crack, tee_weld
from weldcheck.reporting.sketches.sheet import Sheet, circle, rectangle


def cruciform(s: Sheet) -> None:
    offset = 8 * s.has("axial_misalignment")
    s.plate(60, 102, 228, 132)
    s.plate(228, 46, 252, 180)
    tee_weld(s, 228, 117, 30, 24, "left")
    s.force((54, 117), (22, 117), "Δσ")
    if tee := s.has("flexible_panel") or s.has("attachment_sides", 1):
        with s.mirrored(y=113):
            s.force((258, 54), (290, 54))
    else:
        s.plate(252, 102 + offset, 420, 132 + offset)
        tee_weld(s, 252, 117 + offset, 30, 24, "right")
        s.force((426, 117 + offset), (458, 117 + offset), "Δσ")
    s.crack(204, 102)
    with s.placed(480, 0, "scale(-1 1)") if tee else s.placed(0, offset):
        root_crack(s, 252, 102, 30)
    s.upright("thickness", 100, 102, 132)
    s.across("attachment_length", 204, 252 if tee else 276, 134, 194)
    s.across("attachment_thickness", 228, 252, 46, 32)
    fillet_sizes(s, 228, 102, 24)
    if offset and not tee:
        s.span("axial_misalignment", (350, 110), (350, 102), (350, 80))
    s.view("section along the stress")


def lap(s: Sheet) -> None:
    if s.has("lap_welds", "longitudinal", "both"):
        _side_fillets(s)
        return
    if s.has("single_lap"):
        s.plate(60, 110, 310, 138)
        s.plate(170, 86, 420, 110)
        fillet(s, 170, 110, -22, 22)
        if not s.has("welded_sides", 1):
            fillet(s, 310, 110, 22, -22)
        s.force((54, 124), (22, 124), "Δσ")
        s.force((426, 98), (458, 98), "Δσ")
    else:
        with s.mirrored(y=124):
            s.plate(170, 86, 310, 110)
        with s.mirrored(x=240):
            s.plate(60, 110, 236, 138)
            with s.mirrored(y=124):
                fillet(s, 170, 110, -22, 22)
        s.pull(124)
        s.note("both laps together", 340, 72)
    s.crack(148, 110)
    s.crack(170, 110, 150)
    s.upright("thickness", 84, 110, 138)
    s.span("cover_thickness", (270, 110), (270, 86), (270, 56))
    s.across("attachment_length", 148, 332, 140, 186)
    fillet_sizes(s, 170, 110, 22)
    s.view("section along the stress")


def plug_weld(s: Sheet) -> None:
    s.plate(60, 120, 320, 148)
    s.plate(160, 92, 420, 120)
    s.draw("weld", "M214 92q26 6 52 0l-4 28q-22 9 -44 0Z")
    s.force((54, 134), (22, 134), "Δσ")
    s.force((426, 106), (458, 106), "Δσ")
    s.crack(218, 120)
    s.crack(262, 120, 90)
    s.upright("thickness", 100, 120, 148)
    s.across("diameter", 214, 266, 92, 66)
    s.view("section along the stress")


def cover_plate(s: Sheet) -> None:
    if s.has("attachment_sides", 2):
        s.plate(170, 140, 310, 164)
        with s.mirrored(x=240):
            fillet(s, 170, 140, -20, -20)
    elif not s.has("member", "plate"):
        s.draw("beyond", rectangle(60, 140, 420, 184))
    s.plate(60, 116, 420, 140)
    s.plate(170, 92, 310, 116)
    reach, height = (54, 24) if s.has("reinforced_end") else (20, 20)
    if s.has("end_weld", False):
        reach = 0
        bead(s, 170, 104, 310, 116)
    else:
        with s.mirrored(x=240):
            fillet(s, 170, 116, -reach, height)
        fillet_sizes(s, 170, 116, 20)
    s.pull(128)
    s.crack(170 - reach, 116)
    s.span("thickness", (90, 140), (90, 116), (90, 108))
    s.span("cover_thickness", (260, 116), (260, 92), (260, 60))
    s.across("attachment_length", 170 - reach, 310 + reach, 118, 196)
    s.view("section along the stress")


def reinforcement(s: Sheet) -> None:
    s.plate(60, 44, 420, 196)
    s.draw("weld", circle(240, 120, 64))
    s.draw("metal", circle(240, 120, 55))
    s.draw("void", circle(240, 120, 26))
    s.pull(120)
    s.crack(177, 107, 0, 2)
    s.pointer("thickness", (110, 176), (110, 206))
    s.pointer("cover_thickness", (262, 86), (262, 30))
    s.note("opening", 240, 124)
    s.view("plan")


def end_plate_splice(s: Sheet) -> None:
    open_section = s.has("member", "rolled_section", "built_up_beam", "plate")
    s.draw("beyond", rectangle(60, 80, 420, 160))
    with s.mirrored(x=240), s.mirrored(y=120):
        s.plate(60, 72, 228, 88)
        tee_weld(s, 228, 80, 16, 16, "left", usual_sides=1 + open_section)
    s.plate(228, 42, 252, 198)
    s.draw("axis", "M60 120H420")
    s.pull(120)
    s.crack(212, 72)
    root_crack(s, 252, 72, 16, 1 + open_section)
    s.upright("thickness", 110, 152, 168)
    s.span("attachment_thickness", (228, 50), (252, 50), (276, 42))
    fillet_sizes(s, 228, 72, 16)
    if s.has("diameter"):
        s.upright("diameter", 370, 72, 168)
    s.view("section along the member")


def _side_fillets(s: Sheet) -> None:
    s.plate(60, 62, 300, 178)
    s.plate(170, 88, 420, 152)
    s.draw("dashed", "M300 88V152")
    with s.mirrored(y=120):
        bead(s, 170, 78, 300, 88)
    if s.has("lap_welds", "both"):
        bead(s, 160, 78, 170, 162)
    s.pull(120)
    s.crack(160 if s.has("lap_welds", "both") else 169, 84, 180, 1.3)
    s.crack(301, 88, 0, 1.3)
    s.draw("crack", "M206 157l14 -2 14 3 14 -3 14 2")
    s.upright("width", 96, 62, 178)
    s.across("side_weld_length", 170, 300, 164, 196)
    s.pointer("thickness", (130, 80), (130, 44))
    s.pointer("leg" if s.has("leg") else "throat", (250, 82), (250, 44))
    s.pointer("cover_thickness", (380, 104), (380, 68))
    s.view("plan")
