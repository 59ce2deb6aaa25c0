"""Flanges, pipes and nozzles in a stressed plate."""

from weldcheck.reporting.sketches.parts import fillet_sizes, root_crack, tee_weld
from weldcheck.reporting.sketches.sheet import Sheet, rectangle


def block_flange(s: Sheet) -> None:
    s.draw("beyond", rectangle(200, 78, 280, 162))
    with s.mirrored(x=240):
        s.plate(160, 78, 212, 162)
        s.draw("void", rectangle(180, 78, 192, 108))
    _plate_round(s, 160)
    s.view("section through the opening")


def pipe_penetration(s: Sheet) -> None:
    s.draw("beyond", rectangle(190, 48, 290, 192))
    with s.mirrored(x=240):
        s.plate(190, 48, 204, 192)
    _plate_round(s, 190)
    s.across("diameter", 190, 290, 48, 28)
    s.span("attachment_thickness", (276, 176), (290, 176), (308, 176))
    s.view("section through the pipe")


def nozzle(s: Sheet) -> None:
    on_pipe = s.has("member", "hollow_section")
    s.draw("beyond", rectangle(190, 48, 290, 152))
    if on_pipe:
        s.draw("beyond", rectangle(60, 152, 420, 200))
        s.plate(60, 196, 420, 218)
    with s.mirrored(x=240):
        s.plate(60, 130, 206, 152)
        s.plate(190, 48, 206, 130)
        tee_weld(s, 198, 130, 16, 18, usual="full", usual_sides=1)
    s.draw("axis", "M240 40V160")
    s.pull(174 if on_pipe else 141)
    s.crack(172, 130)
    s.upright("thickness", 100, 152, 130)
    s.across("diameter", 190, 290, 48, 28)
    s.span("attachment_thickness", (274, 80), (290, 80), (308, 80))
    s.view("section through the nozzle")


def _plate_round(s: Sheet, edge: float) -> None:
    with s.mirrored(x=240):
        s.plate(60, 108, edge, 132)
        tee_weld(s, edge, 120, 24, 18, "left")
    s.draw("axis", "M240 40V200")
    s.pull(120)
    s.crack(edge - 18, 108)
    root_crack(s, 480 - edge, 108, 24)
    s.upright("thickness", 80, 108, 132)
    fillet_sizes(s, edge, 108, 18)
