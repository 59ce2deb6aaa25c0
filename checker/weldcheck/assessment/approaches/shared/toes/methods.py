"""How the hot-spot and the nominal approach each read a toe."""

from collections.abc import Callable, Sequence
from functools import partial

import numpy as np

from weldcheck.assessment.approaches.shared.extrapolation import (
    EXTRAPOLATED,
    formula_of,
    read_out_points,
)
from weldcheck.assessment.approaches.shared.toes.toe_checks import (
    ANY_DIRECTION,
    Method,
    check_toe,
    knowing_the_load,
)
from weldcheck.assessment.checks.measures import STRESS_RANGE, Measure
from weldcheck.assessment.checks.unchecked_sites import account_for_sites
from weldcheck.assessment.resistance.classification import classify
from weldcheck.assessment.resistance.crack_sites import place_of, stress_factor
from weldcheck.assessment.resistance.site_classes import Classed
from weldcheck.assessment.site_view import SiteView
from weldcheck.assessment.stages import aside
from weldcheck.assessment.working import step
from weldcheck.design.local.results.toe_stresses import Scheme
from weldcheck.design.local.results.toes import Toe
from weldcheck.rulebook.compile.rules import Site
from weldcheck.rulebook.format.errors import NotCoveredError

# Without this table, the largest principal stress counts in any direction.
_ANGLE = "principal_angle"


def check_hot_spots(
    at: SiteView, classed_by: Callable[[SiteView], Classed], toe: Toe, measure: Measure
) -> Classed:
    """The scheme may depend on the class, and the class on the stresses, so it is found twice."""
    at = knowing_the_load(at, toe, lambda trial: _extrapolated(measure, classed_by(trial).at))
    classed = classed_by(at)
    check_toe(classed, toe, partial(_extrapolated, measure))
    return classed


def check_nominally(at: SiteView, sites: Sequence[Site], toe: Toe, distance: float) -> None:
    """The largest principal stress at one distance from the toe is the joint's nominal stress."""
    in_plate = Method(Scheme((distance,), (1.0,)), STRESS_RANGE)
    at = knowing_the_load(at, toe, lambda _: in_plate)

    def method(site: Site, at: SiteView) -> Method:
        return in_plate._replace(factor=stress_factor(at, site))

    def check(site: Site, at: SiteView) -> None:
        classed = classify(at, "nominal", place_of(site))
        check_toe(classed, toe, partial(method, site))
        if site is sites[0]:
            account_for_sites(classed.at, "normal")

    for site in sites:
        aside(at, partial(check, site))


def _extrapolated(measure: Measure, at: SiteView) -> Method:
    formula = formula_of(at, "Name one that it has.")
    points = sorted(read_out_points(at, formula), key=lambda point: point[1])
    names, distances, rows = zip(*points, strict=True) if points else ((), (), ())

    def value(stresses: Sequence[float]) -> float:
        given = dict(zip(names, stresses, strict=True))
        return formula.number(lambda name: given[name] if name in given else at.value(name))

    weights, trial = [value(row) for row in np.eye(len(names)).tolist()], [-3.0, 5.0, 7.0]
    trial = trial[: len(names)]
    if not names or min(distances) <= 0 or not np.isclose(value(trial), np.dot(weights, trial)):
        message = (
            f"the extrapolation of {at.rules.id} is no weighted sum of stresses ahead of the toe"
        )
        raise NotCoveredError(message, fact="local", mend="Give hot_spot_stress outright.")
    table = at.rules.tables[EXTRAPOLATED]
    at.cite(table, row := at.row_of(table))
    at.show(step, table.title, "of each stress component", row, formula.text)
    # Points on a plate's edge lie at fixed distances, and there the depth is no thickness.
    on_a_face = any(each and each.value and each.value.names for each in rows)
    angle = at.number(_ANGLE) if _ANGLE in at.rules.tables else ANY_DIRECTION
    return Method(Scheme(distances, tuple(weights)), measure, angle, on_a_face)
