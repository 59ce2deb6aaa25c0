"""Utilisation along a toe that was read from a result file."""

import math

from weldcheck.assessment.results import Check, Plot, Series
from weldcheck.reporting.html.svg_plots import plot_svg

_MOST_POINTS = 400


def toe_svg(check: Check) -> str:
    """A long toe is thinned to the worst station of each stretch, so that no peak is lost."""
    if check.stations is None:
        return ""
    points = list(zip(check.stations.along, check.stations.utilisation, strict=True))
    stride = math.ceil(len(points) / _MOST_POINTS)
    stretches = (points[start : start + stride] for start in range(0, len(points), stride))
    kept = tuple(max(stretch, key=lambda point: point[1]) for stretch in stretches)
    series = (
        Series("Stations", "line", kept),
        Series("Worst", "points", (max(kept, key=lambda point: point[1]),)),
        Series("Limit", "line", ((0, 1), (points[-1][0], 1))),
    )
    return plot_svg(Plot("Distance along the toe (mm)", "Utilisation", series, logarithmic=False))
