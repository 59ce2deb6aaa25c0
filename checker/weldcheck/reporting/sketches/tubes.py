"""The ends of tubes, and the nodes of lattice girders."""

from weldcheck.reporting.sketches.parts import (
    bead,
    butt_weld,
    fillet,
    fillet_sizes,
    penetration,
    sides,
    tee_weld,
)
from weldcheck.reporting.sketches.sheet import Sheet, rectangle


def tube_flange(s: Sheet) -> None:
    socket = penetration(s) == "fillet"
    _tube(s, 322 if socket else 300)
    with s.mirrored(y=120):
        s.plate(300, 30, 340, 76 if socket else 92)
        s.draw("void", rectangle(300, 40, 340, 50))
        if socket:
            fillet(s, 300, 76, -18, 18)
            if sides(s) == 2:
                fillet(s, 322, 76, 14, -14)
        else:
            tee_weld(s, 300, 84, 16, 18, "left", usual_sides=1)
        s.force((346, 45), (378, 45))
    s.crack(282, 76)
    s.note("bolts", 402, 49)
    fillet_sizes(s, 300, 76, 18)


def tube_to_bar(s: Sheet) -> None:
    _tube(s, 270)
    s.plate(270, 76, 420, 164)
    _end_weld(s)
    s.note("solid bar", 350, 124)


def tube_to_component(s: Sheet) -> None:
    _tube(s, 270)
    s.draw("beyond", rectangle(270, 84, 320, 156))
    s.draw("metal", "M270 76H320q24 0 24 -24V40H420V200H344V188q0 -24 -24 -24H270V148H316V92H270Z")
    if s.has("penetration", "fillet"):
        s.plate(270, 54, 344, 186)
        with s.mirrored(y=120):
            tee_weld(s, 270, 84, 16, 16, "left")
        s.force((426, 120), (458, 120), "Δσ")
        s.crack(254, 76)
    else:
        _end_weld(s)
    s.note("component", 382, 124)


def ring_on_tube(s: Sheet) -> None:
    _tube(s, 420)
    with s.mirrored(y=120):
        s.plate(272, 36, 288, 76)
        tee_weld(s, 280, 76, 16, 16)
    s.force((426, 120), (458, 120), "Δσ")
    s.crack(256, 76)
    s.span("attachment_thickness", (272, 194), (288, 194), (302, 194))
    s.across("attachment_length", 256, 304 if sides(s) == 2 else 288, 74, 26)


def flattened_tube(s: Sheet) -> None:
    s.draw("beyond", "M60 80H170L250 116V124L170 160H60Z")
    with s.mirrored(y=120):
        s.draw("metal", "M60 72H170C214 72 214 108 256 108H300V120H254C206 120 206 84 170 84H60Z")
    s.plate(300, 108, 420, 132)
    toe = butt_weld(s, 300, 120, 24)
    s.pull(120)
    s.crack(300 - toe, 108)
    s.upright("diameter", 100, 72, 168)
    s.upright("thickness", 150, 84, 72)
    s.upright("attachment_thickness", 380, 108, 132)
    s.view("section along the tube")


def slotted_tube(s: Sheet) -> None:
    """The plate is seen on its edge, where it stands in the slot."""
    s.plate(60, 76, 300, 164)
    s.draw("dashed", "M60 86H300M60 154H300")
    s.draw("weld", "M300 103H186a17 17 0 0 0 0 34H300Z")
    s.draw("beyond", rectangle(184, 112, 420, 128))
    s.pull(120)
    s.crack(169, 107, 0, 2)
    s.upright("diameter", 100, 76, 164)
    s.upright("thickness", 150, 86, 76)
    s.across("side_weld_length", 184, 300, 139, 186)
    s.upright("attachment_thickness", 390, 112, 128)
    s.pointer("throat", (260, 106), (260, 54))
    s.view("side view, with the plate on edge")


def lattice_node(s: Sheet) -> None:
    overlap = s.has("overlapping_braces") or s.has("brace_overlap")
    three, vertical = s.has("node_layout", "KT"), s.has("node_layout", "N")
    toe = -16 if overlap else 34 if three else 14
    if three:
        _brace(s, 220, 260, 0)
    _brace(s, (200 if vertical else 184) - toe, 240 - toe, 0 if vertical else -1)
    _brace(s, 240 + toe, 296 + toe, 1)
    if overlap:
        s.draw("weld", "M221 148l5 2 19 -18 -3 -4Z" if not vertical else "M221 148h7l30 -30v-7Z")
        s.pointer("brace_overlap", (240, 152), (240, 204))
    else:
        s.across("brace_gap", 260 if three else 240 - toe, 240 + toe, 152, 204)
    s.plate(60, 150, 420, 194)
    s.draw("dashed", "M60 157H420M60 187H420")
    s.pull(172)
    if s.has("node_member", "diagonal"):
        s.crack(256 + toe, 134, -45)
    elif s.has("node_member", "vertical"):
        s.crack(220 if three else 200 - toe, 142, -90)
    else:
        s.crack(300 + toe if overlap else 236 + toe, 150)
    depth = "chord_depth" if s.has("hollow_shape", "rectangular") else "chord_width"
    s.upright(depth, 100, 150, 194)
    s.upright("chord_thickness", 390, 187, 194)
    s.draw("line", f"M{326 + toe} 150a30 30 0 0 0 -9 -21")
    s.pointer("brace_angle", (324 + toe, 139), (338 + toe, 136))
    s.span("brace_width", (342 + toe, 104), (314 + toe, 76), (314 + toe, 24))
    s.pointer("brace_thickness", (204 - toe if vertical else 166 - toe, 76), (166 - toe, 30))
    s.view("side view")


def _brace(s: Sheet, left: float, right: float, lean: int) -> None:
    """It stands on the chord from ``left`` to ``right``, upright or at 45° to either side."""
    x = (left + right) / 2
    with s.placed(x, 150, f"rotate({45 * lean})"):
        cut = 20 * lean
        s.draw("metal", f"M-20 {cut}V{-96 - abs(cut) / 2:g}H20V{-cut}Z")
        near, far = (0, -102 - abs(cut) / 2), (0, -126 - abs(cut) / 2)
        # One diagonal pulls, and what stands beside it pushes.
        s.force(*((near, far) if lean > 0 else (far, near)))
    bead(s, left - 4, 144, right + 4, 150)


def _tube(s: Sheet, right: float) -> None:
    s.draw("beyond", rectangle(60, 84, right, 156))
    with s.mirrored(y=120):
        s.plate(60, 76, right, 92)
    s.draw("axis", f"M60 120H{right}")
    s.force((54, 120), (22, 120), "Δσ")
    s.upright("diameter", 90, 164, 76)
    s.upright("thickness", 150, 148, 164)
    s.view("section along the tube")


def _end_weld(s: Sheet) -> None:
    with s.mirrored(y=120):
        toe = butt_weld(s, 270, 84, 16, usual_sides=1)
    s.force((426, 120), (458, 120), "Δσ")
    s.crack(270 - toe, 76, 0, 0.8)
    s.crack(269, 92, 200, 0.8)
