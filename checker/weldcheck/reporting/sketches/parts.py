"""Welds and gussets, drawn as the joint's facts describe them."""

from weldcheck.reporting.sketches.sheet import Sheet, rectangle

# Each puts the first weld on the left of an upright plate, or on top of a level one.
_TOWARDS = {"up": "1 0 0 1", "down": "1 0 0 -1", "right": "0 1 -1 0", "left": "0 1 1 0"}
_FUSED = {"fillet": 0, "partial": 0.6, "full": 1}


def sides(s: Sheet, usual: int = 2) -> int:
    return int(s.facts.get("welded_sides", 1 if s.has("backing", "permanent") else usual))


def penetration(s: Sheet, usual: str = "fillet") -> str:
    return str(s.facts.get("penetration", usual))


def fillet(s: Sheet, x: float, y: float, along: float, up: float) -> None:
    """A fillet in section, from its root at ``x, y``."""
    with s.placed(x, y):
        s.draw("weld", f"M0 0H{along:g}{_face(s, along, 0, up)}Z")


def bead(s: Sheet, left: float, top: float, right: float, bottom: float) -> None:
    """A run of weld, seen from its side."""
    s.draw("weld", rectangle(left, top, right, bottom))


def tee_weld(
    s: Sheet,
    x: float,
    y: float,
    thickness: float,
    leg: float,
    towards: str = "up",
    usual: str = "fillet",
    usual_sides: int = 2,
) -> None:
    """In section, the welds of a plate that stands on a face at ``x, y``."""
    kind, both, half = penetration(s, usual), sides(s, usual_sides) == 2, thickness / 2
    depth = _FUSED[kind] * half * (1 if both else 2)
    bevel = min(depth * 0.9, leg * 0.8)
    weld = f"M{depth - half:g} 0H{-half - leg:g}{_face(s, -half - leg, -half, leg)}V{-bevel:g}Z"
    with s.placed(x, y, f"matrix({_TOWARDS[towards]} 0 0)"):
        if kind != "full":
            s.draw("void", rectangle(depth - half, -2.5, half - depth * both, 0))
        if both:
            with s.mirrored(x=0):
                s.draw("weld", weld)
        else:
            s.draw("weld", weld)
            if s.has("backing", "permanent"):
                s.plate(half, -leg, half + 6, 0)


def root_crack(s: Sheet, x: float, y: float, thickness: float, usual_sides: int = 2) -> None:
    """In the upper weld of a plate that runs right from a face; ``y`` is the plate's top."""
    share = _FUSED[penetration(s)] / sides(s, usual_sides)
    if share < 0.5 or sides(s, usual_sides) == 1:
        s.crack(x + 1, y + share * thickness, -150 if share < 0.5 else -165)


def butt_weld(
    s: Sheet,
    x: float,
    y: float,
    thickness: float,
    usual_sides: int = 2,
    offsets: tuple[float, float] = (0, 0),
) -> float:
    """In section, a weld between level plates, centred on ``x, y``. Gives half its cap's width.

    ``offsets`` are how far the right plate's two faces lie below the left one's.
    """
    half, toe, root = thickness / 2, round(thickness * 0.65), thickness / 9
    top, bottom = offsets[0] - half, offsets[1] + half
    cap = 0 if s.has("finish", "ground_flush") else thickness * 0.4
    over = f"M{-toe} {-half:g}Q0 {(top - half) / 2 - cap:g} {toe} {top:g}"
    back = 0 if s.has("cap_sides", 1) else cap
    under = f"{toe} {bottom:g}Q0 {(bottom + half) / 2 + back:g} {-toe} {half:g}"
    both, land = sides(s, usual_sides) == 2, half * 0.35
    with s.placed(x, y):
        if s.has("backing", "permanent", "removable"):
            strip = f"M{-toe} {half:g}H{-root:g}L{root:g} {bottom:g}H{toe}v9H{-toe}Z"
            s.draw("metal" if s.has("backing", "permanent") else "dashed", strip)
        if s.has("penetration", "partial"):
            s.draw("void", rectangle(-1.5, -land if both else land, 1.5, land if both else half))
            s.draw("weld", f"{over}L0 {-land if both else land:g}Z")
            if both:
                s.draw("weld", f"M{under}L0 {land:g}Z")
        elif both:
            s.draw("weld", f"{over}L{root:g} 0L{under}L{-root:g} 0Z")
        else:
            s.draw(
                "weld", f"{over}L{root:g} {bottom:g}Q0 {bottom + back / 2:g} {-root:g} {half:g}Z"
            )
    return toe


def fillet_sizes(s: Sheet, x: float, y: float, leg: float) -> None:
    """The throat and the leg of a fillet that lies to the left of its root at ``x, y``."""
    if s.has("throat") or (penetration(s) != "full" and not s.has("leg")):
        s.span("throat", (x, y), (x - leg / 2, y - leg / 2), (x - 46, y - 46))
    if s.has("leg"):
        s.pointer("leg", (x - leg * 0.8, y - leg * 0.2), (x - 56, y - 26))


def end_shape(s: Sheet) -> str:
    implied = "radiused" if s.has("transition_radius") else "tapered" * s.has("end_angle")
    return str(s.facts.get("end_shape", implied or "square"))


def gusset(s: Sheet, left: float, right: float, y: float, weld: float) -> None:
    """A plate that stands on the line ``y``, with its weld and the sizes of its ends."""
    shape, top = end_shape(s), y - 64
    outlines = {
        "square": f"M{left + weld} {y}V{top}H{right - weld}V{y}Z",
        "tapered": f"M{left + weld} {y}v{-weld}L{left + 80} {top}H{right - 80}"
        f"L{right - weld} {y - weld}V{y}Z",
        "radiused": f"M{left} {y}a56 56 0 0 0 56 -56V{top}H{right - 56}v8a56 56 0 0 0 56 56Z",
    }
    s.draw("metal", outlines[shape])
    if shape == "radiused":
        run = (56**2 - (56 - weld) ** 2) ** 0.5
        arc = f"A56 56 0 0 0 {left + run:.0f} {y - weld}H{right - run:.0f}A56 56 0 0 0 {right} {y}"
        s.draw("weld", f"M{left} {y}{arc}Z")
        s.pointer("transition_radius", (left + 40, y - 17), (left + 12, y - 44))
    else:
        s.draw("weld", f"M{left} {y}l{weld} {-weld}H{right - weld}L{right} {y}Z")
        tip = (left + weld, y - 40) if shape == "square" else (left + 44, y - 36)
        s.pointer("end_shape" if shape == "square" else "end_angle", tip, (left - 8, y - 56))
    s.upright("attachment_height", right + 14, y, top, right - 80)


def _face(s: Sheet, toe: float, x: float, up: float) -> str:
    """From the toe on the member to the one on the upright plate; hollow, if it is dressed."""
    dressed = s.has("finish", "toe_ground", "ground_flush")
    if dressed or s.has("improvement", "burr_grinding", "tig_dressing"):
        return f"Q{x + (toe - x) * 0.3:g} {-up * 0.3:g} {x:g} {-up:g}"
    return f"L{x:g} {-up:g}"
