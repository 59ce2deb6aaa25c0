"""The local stresses under a crane's wheel, which the rule set finds from its load."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np

from weldcheck.assessment.results import Step
from weldcheck.assessment.site_view import SiteView
from weldcheck.assessment.working import step
from weldcheck.design.loads.loading import Loading
from weldcheck.mechanics.cycles import Array
from weldcheck.rulebook.evaluate.view import View
from weldcheck.rulebook.format.errors import NotCoveredError
from weldcheck.units.numbers import format_number as shown

_TABLES = ("wheel_range", "wheel_shear")


def with_wheel_stresses(loading: Loading, loads: Array, view: View) -> Loading:
    """The loading with its wheels' stresses added, or with the facts that they need.

    Where the rule set gives none, the check itself says so.
    """
    if not all(name in view.rules.tables for name in _TABLES):
        return loading
    found = None
    with suppress(NotCoveredError):
        found = [
            [view.given(facts, stated=True).value(name) if facts else 0.0 for name in _TABLES]
            for facts in _wheels(loading, loads)
        ]
    if missing := view.scenario.search.facts_asked():
        # A choice decides which numbers are needed, so it is asked for first.
        choices = [name for name in missing if view.rules.vocabulary[name].options]
        return replace(loading, needs=(*loading.needs, *(choices or missing)))
    if found is None:
        return loading
    cycles, (normal, shear) = loading.cycles, np.array(found).T
    ranges, shears = cycles.ranges + normal, cycles.shear_part().ranges + shear
    # A mean that was found from a stress ratio did not know of these ranges.
    means = np.where(loads > 0, np.nan, cycles.means)
    return replace(loading, cycles=replace(cycles, ranges=ranges, shears=shears, means=means))


def cite_wheel_stresses(at: SiteView, loading: Loading, loads: Array) -> None:
    """Look the stresses up once more, for the working and the evidence."""
    if not all(name in at.rules.tables for name in _TABLES):
        message = f"{at.rules.id} has no rule for the stress under a wheel_load"
        mend = "Give the local stress_range and shear_range, or use another rule set."
        raise NotCoveredError(message, fact="wheel_load", mend=mend)
    for facts in filter(None, _wheels(loading, loads)):
        for name in _TABLES:
            at.given(facts, stated=True).number(name)
    at.show(_sum_steps, loading)


def _wheels(loading: Loading, loads: Array) -> Iterator[dict[str, Any]]:
    """The facts of each block's wheel; none for a block that has no wheel."""
    for index, load in enumerate(loads.tolist()):
        crane = loading.equivalents[index].facts if loading.equivalents else {}
        yield {**crane, "wheel_load": load} if load else {}


def _sum_steps(loading: Loading) -> Iterator[Step]:
    cycles = loading.cycles
    for name, table, ranges in (
        ("stress_range", "wheel_range", cycles.ranges),
        ("shear_range", "wheel_shear", cycles.shear_part().ranges),
    ):
        title = f"The {name.replace('_', ' ')} with the wheel's" + ", largest" * (len(ranges) > 1)
        yield step(title, f"{shown(ranges.max())} MPa", formula=f"{name} + {table}")
