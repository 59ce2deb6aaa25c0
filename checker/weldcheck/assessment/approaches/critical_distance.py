"""Theory of critical distances: the stress at a point, or over a line, ahead of a sharp notch."""

from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from weldcheck.assessment.approaches.shared.local_checks import (
    Demand,
    assess_notch,
    scaled_demand,
)
from weldcheck.assessment.approaches.shared.notch_intensities import intensities
from weldcheck.assessment.approaches.shared.section_checks import Found, Quantity, assess_section
from weldcheck.assessment.checks.measures import Measure
from weldcheck.assessment.site_view import SiteView
from weldcheck.assessment.working import step
from weldcheck.design.local.given import Local
from weldcheck.design.local.paths import StressPath
from weldcheck.mechanics.notch_fields import (
    bisector_stress,
    mean_bisector_stress,
    singularity,
)
from weldcheck.units.numbers import format_number as shown

if TYPE_CHECKING:
    from weldcheck.mechanics.section.solutions import Reading


def assess(local: Local, at: SiteView) -> None:
    at = at.stating(distance_method=local.facts.get("distance_method", "point"))
    if local.has_section:
        measure = Measure(f"{at.get('distance_method')} stress range")
        assess_section(at, "critical_distance", Quantity(_modelled, lambda _: measure))
    else:
        assess_notch(at, "critical_distance", local.notch, partial(_demand, local))


def _demand(local: Local, at: SiteView) -> Demand:
    length, method = at.number("critical_distance"), at.get("distance_method")
    at_point, path, reference = method == "point", local.paths.get("bisector_path"), local.reference
    reach, formula, substituted = length / 2 if at_point else 2 * length, None, None
    if "point_stress" in local.values:
        stress = local.values["point_stress"]
    elif path is not None:
        stress = path.at(reach) if at_point else _mean_over(path, reach)
    else:
        found = intensities(at, local, "point_stress")
        field = bisector_stress if at_point else mean_bisector_stress
        nsif, power = found.by_mode[1], singularity(1, found.opening)
        stress, reference = field(nsif, found.opening, reach), found.reference
        formula = "N-SIF / (sqrt(2π) × distance^(1 − λ1))" + " / λ1" * (not at_point)
        substituted = f"{shown(nsif, 5)} / (2.5066 × {shown(reach)}^{shown(power)})"
        substituted += "" if at_point else f" / {shown(1 - power)}"
    title = f"{'Stress at' if at_point else 'Mean stress over'} {shown(reach)} mm from the tip"
    at.show(step, title, f"{shown(stress, 5)} MPa", None, formula, substituted)
    measure = Measure(f"{method} stress range")
    return scaled_demand(at, stress, reference, measure, {"critical_distance": length})


def _mean_over(path: StressPath, length: float) -> float:
    inside = path.distances[(path.distances > 0) & (path.distances < length)]
    distances = [0.0, *inside.tolist(), length]
    return float(np.trapezoid([path.at(distance) for distance in distances], distances)) / length


def _modelled(reading: "Reading", at: SiteView) -> Found:
    length, notch = at.number("critical_distance"), reading.notch
    if at.get("distance_method") == "point":
        return [(reading.point_stress(length / 2), notch.tip + notch.ahead * length / 2)]
    return [(reading.line_stress(2 * length), notch.tip)]
