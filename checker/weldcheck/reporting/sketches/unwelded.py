"""Parent metal, and bolts."""

from weldcheck.reporting.sketches.sheet import Sheet, circle, rectangle


def plain(s: Sheet) -> None:
    s.plate(60, 76, 420, 164)
    if s.has("member", "rolled_section", "built_up_beam"):
        s.draw("line", "M60 86H420M60 154H420")
        s.upright("thickness", 120, 154, 164)
        s.view("side view")
    elif s.has("member", "hollow_section"):
        s.draw("dashed", "M60 86H420M60 154H420")
        s.draw("axis", "M60 120H420")
        s.upright("thickness", 120, 154, 164)
        s.upright("diameter", 360, 76, 164)
        s.view("side view")
    else:
        s.upright("width", 120, 76, 164)
        s.pointer("thickness", (330, 140), (330, 182))
        s.view("plan")
    s.pointer("edge", (290, 76), (290, 44))
    s.pull(120)
    s.crack(230, 76, 0, 1.4)


def reentrant_corner(s: Sheet) -> None:
    s.draw("metal", "M60 116H210a30 30 0 0 0 30 -30V66H420V174H60Z")
    s.crack(231, 107, -45)
    s.pointer("transition_radius", (231, 107), (170, 70))
    s.pointer("edge", (110, 116), (110, 96))
    s.pull(145)
    s.view("side view")


def access_hole(s: Sheet) -> None:
    s.plate(60, 150, 420, 166)
    s.draw("metal", "M240 56H420V150H290a22 22 0 0 0 0 -44H240Z")
    s.draw("beyond", rectangle(60, 56, 234, 150))
    s.crack(296, 149)
    s.pointer("transition_radius", (306, 112), (340, 36))
    s.upright("thickness", 120, 150, 166)
    s.pull(158)
    s.view("side view")


def riveted_joint(s: Sheet) -> None:
    s.plate(60, 76, 420, 164)
    s.plate(170, 76, 420, 164)
    s.draw("dashed", "M310 76V164")
    s.draw("beyond", *(circle(x, y, 10) for x in (205, 275) for y in (102, 138)))
    s.crack(205, 92, 180)
    s.upright("width", 100, 76, 164)
    s.pull(120)
    s.view("plan")


def pin_plate(s: Sheet) -> None:
    s.draw("metal", "M60 96H275a60 60 0 1 1 0 48H60Z")
    s.draw("void", circle(330, 120, 24))
    s.crack(330, 96, 180, 1.4)
    s.upright("width", 120, 96, 144)
    s.pull(120, 60, 392)
    s.view("plan")


def bolted_joint(s: Sheet) -> None:
    """The plan, over the section."""
    spliced, single = not s.has("bolting", "none"), s.has("shear_planes", 1) or s.has("single_lap")
    bolts = (205, 275) if single or not spliced else (170, 210, 270, 310)
    s.plate(60, 34, 420, 114)
    s.plate(60, 164, 310 if spliced and single else 420, 180)
    if spliced and single:
        s.plate(170, 34, 420, 114)
        s.draw("dashed", "M310 34V114")
        s.plate(170, 148, 420, 164)
    elif spliced:
        s.plate(146, 34, 334, 114)
        s.draw("dashed", "M237 34V114M243 34V114")
        s.draw("void", rectangle(237, 164, 243, 180))
        with s.mirrored(y=172):
            s.plate(146, 154, 334, 164)
    top, bottom = (164, 180) if not spliced else (148, 180) if single else (154, 190)
    for x in bolts:
        s.draw("void", circle(x, 56, 7), circle(x, 92, 7), rectangle(x - 6, top, x + 6, bottom))
        if spliced:
            s.draw("beyond", rectangle(x - 5, top, x + 5, bottom + 13))
            s.draw("beyond", *(rectangle(x - 10, y, x + 10, y + 8) for y in (top - 8, bottom)))
    # A preloaded joint cracks by fretting ahead of the hole, and any other at the hole's edge.
    ahead = 16 * s.has("bolting", "preloaded")
    s.crack(bolts[0] - ahead, 49 + ahead, 180, 1 + ahead / 32)
    s.pull(74)
    s.upright("width", 100, 34, 114)
    s.upright("thickness", 100, 164, 180)
    s.pointer("bolting", (bolts[-1], 49), (bolts[-1], 22))
    s.view("plan and section")


def bolt(s: Sheet) -> None:
    s.draw("beyond", rectangle(190, 50, 230, 190), rectangle(230, 50, 270, 190))
    s.plate(166, 88, 190, 152)
    s.plate(190, 102, 340, 138)
    with s.mirrored(y=120):
        s.draw("line", "M252 102" + "l4 5 4 -5" * 11)
        s.plate(270, 88, 300, 102)
    s.draw("axis", "M156 120H350")
    s.pull(120, 156, 350)
    s.crack(272, 106)
    s.crack(191, 102, 0, 0.8)
    s.span("bolt_diameter", (212, 138), (212, 102), (212, 36))
    s.view("section")
