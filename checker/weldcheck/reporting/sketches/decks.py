"""Orthotropic decks."""

from weldcheck.reporting.sketches.parts import bead, butt_weld, penetration, sides, tee_weld
from weldcheck.reporting.sketches.sheet import Sheet, rectangle


def deck_rib(s: Sheet) -> None:
    """The rib from its side, and in section where it meets the web."""
    cut_out = s.has("rib_crossing", "cut_out") or s.has("rib_shape", "open")
    s.plate(50, 60, 260, 70)
    s.plate(50, 70, 260, 140)
    bead(s, 143, 70, 167, 118 if cut_out else 140)
    s.plate(150, 70, 160, 200)
    if cut_out:
        s.draw("beyond", rectangle(150, 118, 160, 156))
    elif not s.has("rib_crossing", "fitted"):
        s.draw("dashed", "M150 140h10")
    s.pull(128, 50, 260)
    s.crack(142, 124 if cut_out else 140, 180, 1.4)
    s.note("rib", 90, 104)
    s.note("deck plate", 90, 52)
    s.note("cross girder", 390, 192)
    s.span("attachment_thickness", (150, 186), (160, 186), (172, 212))
    s.draw("beyond", rectangle(314, 70, 466, 200))
    _rib(s, 390, cut_out)
    s.plate(314, 60, 466, 70)
    s.pointer("thickness", (220, 110), (220, 40))
    s.pointer("rib_shape", (390, 100), (390, 40))
    s.view("side view and section")


def deck_rib_splice(s: Sheet) -> None:
    s.plate(60, 30, 420, 40)
    s.plate(60, 40, 420, 100)
    bead(s, 235, 40, 245, 100)
    s.note("deck plate", 110, 22)
    s.note("rib", 110, 74)
    s.pull(84)
    s.crack(233, 100, 180, 1.4)
    s.plate(140, 150, 340, 176)
    toe = butt_weld(s, 240, 163, 26)
    s.crack(*((237, 176, 180) if sides(s) == 1 else (240 - toe, 150, 0)))
    s.upright("thickness", 164, 150, 176)
    if not s.has("finish", "ground_flush"):
        s.pointer("cap_height", (244, 145), (270, 126))
    if s.has("backing", "permanent"):
        s.pointer("backing", (252, 185), (274, 202))
    s.view("side view, and section of the rib's wall")


def deck_cross_girder(s: Sheet) -> None:
    s.draw("beyond", rectangle(60, 70, 420, 196))
    s.plate(60, 196, 420, 206)
    for x in (160, 320):
        _rib(s, x, cut_out=True)
    s.plate(60, 60, 420, 70)
    s.pull(170)
    s.force((218, 100), (262, 100), "Δτ")
    edge = 20 if s.has("rib_shape", "open") else 44
    s.crack(160 + edge, 140, -80, 1.3)
    s.crack(320 - edge, 140, 100, 1.3)
    s.note("web of the cross girder", 240, 184)
    s.pointer("rib_shape", (160, 100), (160, 40))
    s.pointer("thickness", (396, 110), (396, 40))
    s.view("view along the ribs")


def rib_to_deck(s: Sheet) -> None:
    s.draw("metal", "M220 84h22l36 120H256Z")
    with s.placed(231, 84, "skewX(16.7)"):
        tee_weld(s, 0, 0, 22, 22, "down", "partial", usual_sides=1)
    s.plate(60, 56, 420, 84)
    s.force((330, 14), (330, 50), "wheel")
    s.force((272, 180), (308, 180))
    s.note("bending of the wall", 366, 184)
    s.note("inside the rib", 340, 124)
    s.crack(198, 84, 180)
    s.crack(227, 106, -100)
    if penetration(s, "partial") != "full":
        s.crack(220 if s.has("penetration", "fillet") else 233, 85, 50, 0.9)
    s.span("thickness", (264, 157), (244, 163), (212, 172))
    s.pointer("throat", (211, 94), (178, 122))
    s.note("deck plate", 110, 48)
    s.view("section across the rib")


def _rib(s: Sheet, x: float, cut_out: bool) -> None:
    with s.placed(x, 70):
        if s.has("rib_shape", "open"):
            s.draw("void", "M-5 48a21 21 0 1 0 10 0Z")
            s.draw("weld", rectangle(-9, 0, 9, 48))
            s.plate(-4, 0, 4, 70)
            return
        if cut_out:
            s.draw("void", "M-32 48C-52 48 -50 86 -22 86H22C50 86 52 48 32 48Z")
        s.draw("weld", "M-50 0L-35 48H35L50 0Z" if cut_out else "M-50 0L-27 75H27L50 0Z")
        s.draw("metal", "M-45 0L-23 70H23L45 0Z")
        s.draw("void", "M-39 0L-19 64H19L39 0Z")
