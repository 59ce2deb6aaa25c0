"""What is welded onto a stressed member, and takes little or none of its load."""

from weldcheck.reporting.sketches.parts import fillet, fillet_sizes, gusset, sides, tee_weld
from weldcheck.reporting.sketches.sheet import Sheet, circle, rectangle


def transverse_attachment(s: Sheet) -> None:
    if s.has("member", "rolled_section", "built_up_beam"):
        s.draw("beyond", rectangle(60, 48, 420, 136))
        s.note("web", 380, 90)
    _member(s)
    s.plate(228, 48, 252, 136)
    tee_weld(s, 240, 136, 24, 24)
    if s.has("attachment_sides", 2):
        s.plate(228, 164, 252, 196)
        tee_weld(s, 240, 164, 24, 24, "down")
    s.crack(204, 136)
    s.across("attachment_length", 204, 276 if sides(s) == 2 else 252, 138, 202)
    s.across("attachment_thickness", 228, 252, 48, 34)
    fillet_sizes(s, 228, 136, 24)
    s.view("section along the stress")


def longitudinal_attachment(s: Sheet) -> None:
    _member(s)
    gusset(s, 140, 340, 136, 11)
    s.pointer("attachment_thickness", (240, 90), (240, 36))
    _footprint(s, 140, 340)
    s.view("side view")


def edge_gusset(s: Sheet) -> None:
    s.plate(60, 104, 420, 176)
    gusset(s, 140, 340, 104, 7)
    s.pull(140)
    s.crack(140, 104, 0, 1.3)
    s.upright("width", 80, 104, 176)
    s.pointer("thickness", (404, 160), (404, 184))
    s.across("attachment_length", 140, 340, 106, 196)
    s.view("plan")


def lapped_gusset(s: Sheet) -> None:
    s.plate(60, 112, 420, 172)
    if s.has("lapped_onto", "angle", "bulb_flat"):
        s.plate(60, 160, 420, 172)
    gusset(s, 140, 340, 140, 7)
    s.draw("dashed", "M160 112H320")
    s.pull(142)
    s.crack(140, 138, 0, 1.3)
    s.pointer("lapped_onto", (80, 172), (80, 216))
    s.across("attachment_length", 140, 340, 142, 192)
    s.view("side view")


def stud(s: Sheet) -> None:
    _member(s)
    _stud(s)
    _footprint(s, 218, 262)
    s.view("section along the stress")


def stud_connector(s: Sheet) -> None:
    s.draw("beyond", rectangle(60, 34, 420, 136))
    s.note("concrete slab", 130, 66)
    s.plate(60, 136, 420, 164)
    _stud(s)
    s.force((130, 108), (200, 108), "Δτ in the stud")
    s.force((290, 188), (220, 188))
    s.crack(228, 126, -90, 1.3)
    s.span("diameter", (228, 96), (252, 96), (280, 96))
    s.pointer("concrete_density", (380, 50), (380, 22))
    s.upright("thickness", 100, 136, 164)
    s.view("section along the beam")


def pad(s: Sheet) -> None:
    _member(s)
    s.plate(200, 118, 280, 136)
    with s.mirrored(x=240):
        fillet(s, 200, 136, -15, 15)
    s.draw("weld", rectangle(185, 26, 295, 94))
    s.plate(200, 38, 280, 82)
    s.draw("crack", "M184 46l-2 8 3 7 -3 7 2 7")
    s.span("attachment_thickness", (260, 136), (260, 118), (302, 106))
    _footprint(s, 185, 295)
    s.view("plan and section")


def hollow_attachment(s: Sheet) -> None:
    _member(s)
    s.draw("beyond", rectangle(200, 46, 280, 136))
    with s.mirrored(x=240):
        s.plate(200, 46, 212, 136)
        tee_weld(s, 206, 136, 12, 16, usual_sides=1)
    s.draw("axis", "M240 38V140")
    if s.has("hollow_shape", "rectangular"):
        s.plate(350, 50, 406, 106)
        s.draw("void", rectangle(357, 57, 399, 99))
    else:
        s.draw("metal", circle(378, 78, 28))
        s.draw("void", circle(378, 78, 21))
    s.span("attachment_thickness", (212, 70), (200, 70), (180, 70))
    _footprint(s, 184, 296)
    s.view("section along the stress")


def _member(s: Sheet) -> None:
    s.plate(60, 136, 420, 164)
    s.pull(150)
    s.upright("thickness", 80, 136, 164)


def _footprint(s: Sheet, left: float, right: float) -> None:
    s.crack(left, 136)
    s.across("attachment_length", left, right, 138, 192)


def _stud(s: Sheet) -> None:
    s.draw("metal", "M228 136V66H218V52h44V66H252V136Z")
    s.draw("weld", "M218 136q0 -10 10 -10h24q10 0 10 10Z")
