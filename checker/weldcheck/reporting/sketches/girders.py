"""The welds of web to flange."""

from weldcheck.reporting.sketches.parts import bead, butt_weld, fillet_sizes, penetration, tee_weld
from weldcheck.reporting.sketches.sheet import Sheet, rectangle


def longitudinal_weld(s: Sheet) -> None:
    seam = s.has("member", "plate") and s.has("penetration", "full", "partial")
    if seam or s.has("member", "hollow_section"):
        _seam(s)
        return
    _web_on_flange(s)
    bead(s, 50, 128, 270, 140)
    if _coped(s):
        s.draw("void", "M134 140a26 26 0 0 1 52 0Z")
        s.span("cope_hole_height", (160, 140), (160, 114), (160, 34))
        s.crack(184, 140)
    else:
        if not s.has("stop_starts", False):
            s.draw("line", "M156 128q-7 6 0 12M163 128q-7 6 0 12")
        s.pointer("stop_starts", (158, 128), (158, 34))
        s.crack(164, 132, 0, 1.4)


def intermittent_weld(s: Sheet) -> None:
    _web_on_flange(s)
    for left in (58, 138, 218):
        s.draw("weld", f"M{left} 140l5 -12h34l5 12Z")
    if _coped(s):
        s.draw("void", "M102 140a18 18 0 0 1 36 0Z", "M182 140a18 18 0 0 1 36 0Z")
    s.across("run_length", 138, 182, 126, 36)
    s.across("weld_gap", 182, 218, 142, 182)
    s.crack(138, 140)


def flange_kink(s: Sheet) -> None:
    s.draw("beyond", "M60 36H420V182L240 146L60 182Z")
    with s.mirrored(x=240):
        s.draw("metal", "M60 182L240 146V166L64 201Z")
        s.force((54, 193), (22, 200))
    s.plate(230, 36, 250, 148)
    tee_weld(s, 240, 149, 20, 18)
    s.crack(230, 130, -90)
    if penetration(s) != "full":
        s.crack(250, 148, -135, 0.9)
    s.force((240, 174), (240, 206))
    s.note("pull on the stiffener", 240, 222)
    s.span("thickness", (230, 64), (250, 64), (272, 64))
    fillet_sizes(s, 230, 149, 18)
    s.note("web", 380, 110)
    s.view("side view")


def curved_flange(s: Sheet) -> None:
    s.draw("beyond", "M50 50H270V168Q160 104 50 168Z")
    s.draw("metal", "M50 168Q160 104 270 168l-8 14Q160 122 58 182Z")
    s.draw("weld", "M50 168Q160 104 270 168v-12Q160 93 50 156Z")
    with s.mirrored(x=160):
        s.force((48, 179), (20, 196))
    s.draw("crack", "M140 125l10 -3 10 2 10 -2 10 3")
    s.force((160, 158), (160, 190))
    s.note("pull on the web", 160, 206)
    s.note("web", 160, 84)
    _cross_section(s, "thickness")
    s.crack(392, 124, -90, 0.9)
    s.view("side view and section")


def runway_web(s: Sheet) -> None:
    s.draw("beyond", "M204 18V56h-8v10h10V58h68v8h10V56h-8V18")
    s.draw("metal", "M222 58h36v12h-12v10l22 6v4H212v-4l22 -6V70H222Z")
    s.force((240, 12), (240, 50), "ΔF")
    s.note("wheel", 178, 40)
    s.plate(130, 90, 350, 112)
    if s.has("tee_flange"):
        s.draw("metal", _rolled(150))
        s.plate(230, 150, 250, 216)
        with s.placed(240, 150, "rotate(90)"):
            butt_weld(s, 0, 0, 20)
        s.crack(230, 163, -90)
    elif s.has("member", "rolled_section"):
        s.draw("metal", _rolled(216))
        s.crack(230, 128, -90)
    else:
        s.plate(230, 112, 250, 216)
        tee_weld(s, 240, 112, 20, 18, "down")
        s.crack(230, 130, -90)
        if penetration(s) != "full":
            s.crack(250, 113, -45, 0.9)
            s.span("throat", (230, 112), (221, 121), (186, 156))
    s.span("thickness", (230, 196), (250, 196), (276, 196))
    s.view("section across the girder")


def _rolled(bottom: float) -> str:
    return f"M130 90H350V112H266q-16 0 -16 16V{bottom}H230V128q0 -16 -16 -16H130Z"


def _coped(s: Sheet) -> bool:
    return s.has("cope_hole") or s.has("cope_hole_height")


def _web_on_flange(s: Sheet) -> None:
    s.draw("beyond", rectangle(50, 50, 270, 140))
    s.plate(50, 140, 270, 162)
    s.pull(151, 50, 270)
    s.note("web", 90, 84)
    _cross_section(s, "web_thickness")
    s.upright("thickness", 440, 140, 162)
    s.view("side view and section")


def _cross_section(s: Sheet, web: str) -> None:
    """``web`` is the fact that gives the web's thickness."""
    s.plate(336, 140, 464, 162)
    s.plate(392, 50, 408, 140)
    tee_weld(s, 400, 140, 16, 16)
    s.across(web, 392, 408, 50, 38)
    if s.has("leg"):
        s.span("leg", (392, 140), (392, 124), (376, 100))
    elif penetration(s) != "full":
        s.span("throat", (392, 140), (384, 132), (376, 100))


def _seam(s: Sheet) -> None:
    s.plate(50, 70, 270, 170)
    bead(s, 50, 113, 270, 127)
    s.pull(120, 50, 270)
    s.crack(160, 108, 0, 1.8)
    s.pointer("stop_starts", (150, 113), (150, 44))
    if tube := s.has("member", "hollow_section"):
        s.draw("beyond", "M336 132V184h128V132Z")
        s.draw("metal", "M336 132V196H464V132H446v46H354V132Z")
    s.plate(336, 110, 464, 130 + 2 * tube)
    butt_weld(s, 400, 120, 20, usual_sides=1 if tube else 2)
    s.upright("thickness", 440, 130, 110)
    s.view("plan and section")
