"""The figures of a check's sheet."""

from collections.abc import Callable, Iterator

from markupsafe import Markup

from weldcheck.assessment.results import Check
from weldcheck.reporting.html.section_figure import section_figure
from weldcheck.reporting.html.svg_plots import damage_svg, plot_svg
from weldcheck.reporting.html.toe_plots import toe_svg

Drawer = Callable[[Check], str | None]
"""Gives the content of a ``<figure>``, safely escaped; nothing where it does not apply."""

DRAWERS: tuple[Drawer, ...] = (
    section_figure,
    lambda check: plot_svg(check.plot) if check.plot else None,
    damage_svg,
    toe_svg,
)


def figures_of(check: Check) -> Iterator[Markup]:
    return (Markup(drawn) for draw in DRAWERS if (drawn := draw(check)))
