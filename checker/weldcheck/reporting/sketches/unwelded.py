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
    s.draw("beyond", "M60 50H270V76a24 24 0 0 0 24 24H420V190H60Z")
    s.plate(60, 50, 270, 60)
    s.plate(60, 180, 420, 190)
    s.pull(120)
    s.crack(277, 93, 40, 1.5)
    s.pointer("transition_radius", (280, 95), (310, 66))
    s.pointer("edge", (380, 100), (380, 92))
    s.pointer("thickness", (150, 110), (150, 34))
    s.view("side view of a coped beam")


def access_hole(s: Sheet) -> None:
    s.draw("beyond", rectangle(60, 50, 420, 150))
    s.plate(60, 150, 420, 176)
    s.draw("void", "M200 150a20 20 0 0 1 0 -40h80a20 20 0 0 1 0 40Z")
    s.draw("weld", "M224 150h32l-12 26h-8Z")
    s.pull(163)
    s.crack(192, 149, 0, 1.2)
    s.pointer("transition_radius", (294, 116), (316, 84))
    s.pointer("edge", (220, 110), (220, 84))
    s.upright("thickness", 100, 150, 176)
    s.note("web", 100, 84)
    s.view("side view")


def pin_plate(s: Sheet) -> None:
    s.draw("metal", "M60 88H200Q240 88 262 66A72 72 0 1 1 262 174Q240 152 200 152H60Z")
    s.draw("void", circle(310, 120, 28))
    s.force((54, 120), (22, 120), "Δσ")
    s.force((310, 120), (420, 120))
    with s.mirrored(y=120):
        s.crack(310, 92, 180, 1.4)
    s.upright("width", 100, 88, 152)
    s.pointer("thickness", (170, 104), (170, 64))
    s.note("pin", 410, 110)
    s.view("plan")


def riveted_joint(s: Sheet) -> None:
    bolted_joint(s)


def bolted_joint(s: Sheet) -> None:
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
        if s.has("type", "riveted_joint"):
            rivet = f"M{x - 11} {top}a12 12 0 0 1 22 0h-5V{bottom}h5a12 12 0 0 1 -22 0h5V{top}Z"
            s.draw("beyond", rivet)
        elif spliced:
            s.draw("beyond", rectangle(x - 5, top, x + 5, bottom + 13))
            s.draw("beyond", *(rectangle(x - 10, y, x + 10, y + 8) for y in (top - 8, bottom)))
    # A preloaded joint cracks by fretting ahead of the hole, and any other at the hole's edge.
    ahead = 16 * s.has("bolting", "preloaded")
    s.crack(bolts[0] - ahead, 49 + ahead, 180, 1 + ahead / 32)
    s.pull(74)
    s.upright("width", 100, 34, 114)
    s.upright("thickness", 80, 164, 180)
    if s.has("type", "bolted_joint"):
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
