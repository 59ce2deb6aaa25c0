"""A site's class against every station of a toe. The worst station is the one reported."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from weldcheck.assessment.approaches.shared.local_checks import check_nominal_limits
from weldcheck.assessment.approaches.shared.toes import guards, root_guards, toe_steps
from weldcheck.assessment.approaches.shared.toes.toe_cycles import READINGS, ToeCycles, toe_cycles
from weldcheck.assessment.checks.limits import check_stress_limits
from weldcheck.assessment.checks.load_corrections import apply_loads
from weldcheck.assessment.checks.measures import Measure
from weldcheck.assessment.checks.verification import (
    life_factor,
    loading_of,
    longest_service,
    utilisation_of,
    verify,
)
from weldcheck.assessment.resistance.design_curves import design_curves
from weldcheck.assessment.resistance.site_classes import Classed
from weldcheck.assessment.results import HOLDS_UP_TO, Stations
from weldcheck.assessment.site_view import SiteView
from weldcheck.assessment.stages import aside
from weldcheck.design.local.results.toe_stresses import (
    Scheme,
    ToeStresses,
    point_text,
    stresses_along,
)
from weldcheck.design.local.results.toes import Toe
from weldcheck.mechanics.cycles import Array, Cycles, joined
from weldcheck.mechanics.read_out.superposition import ByStation
from weldcheck.rulebook.format.errors import NotCoveredError
from weldcheck.units.numbers import format_number as shown

ANY_DIRECTION = 90.0

# So many of the stations that look worst by their summaries are checked with all their cycles.
_CHECKED_WHOLE = 4


class Method(NamedTuple):
    """How an approach reads a toe. ``angle`` is that within which a principal stress counts.

    ``factor`` takes the stress that is read to that of the site.
    """

    scheme: Scheme
    measure: Measure
    angle: float = ANY_DIRECTION
    on_a_face: bool = True
    factor: float = 1.0


def knowing_the_load(at: SiteView, toe: Toe, method_of: Callable[[SiteView], Method]) -> SiteView:
    """A view with the most severe stresses of any station, for rules that choose a class by them.

    If the toe cannot be read, its check says why.
    """
    loading, trial = at.request.joint.loading, at.unrecorded()
    if loading and loading.combinations and not at.request.audit:
        with trial.attempt():
            _, cycles = _counted(trial, toe, method_of(trial))
            return at.given(_loading_facts([cycles.summary(n) for n in READINGS]), stated=True)
    return at


def check_toe(classed: Classed, toe: Toe, method_of: Callable[[SiteView], Method]) -> None:
    """If that cannot be done, the class is still reported."""

    def check(at: SiteView) -> None:
        is_done = False
        with at.attempt():
            _check(Classed(at, classed.site_class), toe, method_of(at))
            is_done = True
        if not is_done:
            at.add(classed.site_class.check())

    if classed.at.request.audit:
        classed.report_class()
    else:
        aside(classed.at, check)


def _check(site: Classed, toe: Toe, method: Method) -> None:
    at, approach = site.at, site.site_class.approach
    found, cycles = _counted(at, toe, method)
    summaries = [cycles.summary(reading) for reading in READINGS]
    everywhere = joined([summary.cycles for summary in summaries])
    lengthwise = cycles.along_the_toe() if method.angle < ANY_DIRECTION else []
    largest = max(each.summary.largest for each in (everywhere, *(c for _, c in lengthwise)))
    guards.guard_stress_unit(at, found, largest)
    used = _verify(site, found, cycles, summaries, method)
    for station, along in lengthwise:
        _guard_lengthwise(site, found.points[station], along, used, method.measure)
    root_guards.guard_root(at, toe, found, cycles, everywhere.summary.largest)
    check_stress_limits(at, approach, everywhere)
    if approach != "nominal":
        check_nominal_limits(at, approach)


def _counted(at: SiteView, toe: Toe, method: Method) -> tuple[ToeStresses, ToeCycles]:
    loading = loading_of(at, needs_stress=False)
    if loading.cycles.shears is not None:
        mend = 'Solve the shear as a case, and combine the cases by "states".'
        raise NotCoveredError("the model gives the shear itself", fact="shear_range", mend=mend)
    found = _read(at, toe, method, loading.cases or tuple(toe.references))
    service = longest_service(at) if any(not c.closed for c in loading.combinations) else 1.0
    return found, toe_cycles(toe, found, loading, service, method.angle).scaled(method.factor)


def _read(at: SiteView, toe: Toe, method: Method, cases: tuple[str, ...]) -> ToeStresses:
    [thickness] = at.required("thickness")
    found = stresses_along(toe, thickness, method.scheme, cases)
    if method.on_a_face:
        guards.guard_thickness(at, found, thickness)
    else:
        guards.guard_edge(at, found, thickness)
        at.list_under("presumed", "the plate whose edge is read has the stated thickness")
    if toe.extrapolation:
        guards.guard_mesh(at, found)
        guards.guard_toe(at, found, thickness)
    guards.guard_model(at, toe, found)
    at.list_under("presumed", "the toe that is named holds the worst part of this weld")
    return found


def _loading_facts(summaries: list[ByStation]) -> dict[str, float]:
    cycles = joined([summary.cycles for summary in summaries])
    return {
        "stress_range": cycles.summary.largest,
        "stress_ratio": float(cycles.ratios.max()),
        "stress_max": float(cycles.maxima.max()),
        "stress_min": float(cycles.minima.min()),
        "cycles": max(float(each.total(each.cycles.counts).max()) for each in summaries),
    }


def _verify(
    site: Classed, found: ToeStresses, cycles: ToeCycles, summaries: list[ByStation], method: Method
) -> float:
    """Gives the worst station's utilisation."""
    estimates = np.array([_utilisations(site, summary) for summary in summaries])
    ranges = summaries[0].largest(summaries[0].cycles.ranges)
    chosen = {(int(ranges.argmax()), cycles.angles(0, int(ranges.argmax())))}
    for reading, each in enumerate(estimates):
        worst = np.argsort(-each, kind="stable")[:_CHECKED_WHOLE].tolist()
        chosen |= {(station, cycles.angles(reading, station)) for station in worst}
    exact = {one: utilisation_of(site, cycles.at(*one), method.measure) for one in sorted(chosen)}
    station, angles = max(exact, key=exact.__getitem__)
    own = cycles.at(station, angles)
    site.at.show(toe_steps.of_toe, found, method.on_a_face)
    site.at.show(toe_steps.of_station, found, station, method.scheme, angles, method.angle)
    place = toe_steps.place_of(found, station)
    site.at.note("worst-station", f"the worst of {len(ranges)} stations is {place}", fact="local")
    check = verify(site, own, method.measure)
    check.figures = toe_steps.figures(found, station, angles) | {
        "largest_range": own.summary.largest
    }
    if site.at.request.what_if is None:
        used, most = estimates.max(axis=0), check.utilisation or 0.0
        # The estimates leave out what is the same at every station, such as lambda factors.
        used = np.minimum(used * most / used[station], most) if used[station] else used
        columns = (found.along, *found.points.T, ranges, used)
        check.stations = Stations(*(tuple(column.tolist()) for column in columns))
    return exact[station, angles]


def _utilisations(site: Classed, summary: ByStation) -> Array:
    """Those of all stations at once, as ``verify`` finds that of one."""
    at = site.anew().at
    loaded = apply_loads(at, summary.cycles)
    curves = design_curves(at, site.site_class, loaded.strength)
    relative, spec = loaded.ranges / curves.factor, curves.shape.spec
    counts, largest = summary.cycles.counts * life_factor(at, spec.mean), summary.largest(relative)
    loading = loading_of(at, needs_stress=False)
    if loading.equivalents:
        return largest
    if not loading.variable:
        return largest / curves.constant.strength(max(counts.item(0), spec.least_cycles or 0))
    damages = summary.total(counts * curves.variable.damage_per_cycle(relative))
    used = (damages / at.number("damage_limit")) ** (1 / curves.variable.slope)
    limit = curves.constant.limit
    return np.where(largest < limit, np.minimum(used, largest / (limit or 1)), used)


def _guard_lengthwise(
    site: Classed, point: Array, along: Cycles, checked: float, measure: Measure
) -> None:
    """Stress along a weld cracks it at its ripples, which have a class of their own."""
    if (used := utilisation_of(site, along, measure)) <= checked:
        return
    message = (
        f"at {point_text(point)}, a range of {shown(along.summary.largest, 3)} MPa runs along the "
        "weld; it does more harm than any that is checked at the toe"
    )
    mend = "Check it by nominal stress, as a longitudinal_weld of its own."
    if used > HOLDS_UP_TO:
        site.at.stop(
            "site-not-checked", message, mend=f"{mend} Then waive this finding.", fact="local"
        )
    else:
        site.at.warn("site-not-checked", message, mend=mend, fact="local")
