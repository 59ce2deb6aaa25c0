"""What the two approaches that follow a crack share. They have no class and no S-N curve."""

import math
from typing import Any

import numpy as np

from weldcheck.assessment.checks.verification import loading_of
from weldcheck.assessment.checks.verification_steps import of_utilisation
from weldcheck.assessment.resistance.classification import unclassified
from weldcheck.assessment.results import Check, Plot, Series, Step
from weldcheck.assessment.scope import enforce_scope
from weldcheck.assessment.site_view import SiteView
from weldcheck.assessment.working import step
from weldcheck.design.loads.loading import Loading
from weldcheck.mechanics.cycles import Array
from weldcheck.rulebook.compile.rules import Row
from weldcheck.rulebook.format.errors import NotCoveredError, RuleError
from weldcheck.units.numbers import format_number as shown

_MOST_PLOTTED = 80


def start_at_toe(at: SiteView) -> tuple[SiteView, Loading]:
    """The view of an unclassified toe. The loading must be real cycles of normal stress."""
    at = unclassified(at)
    enforce_scope(at, classified=True)
    loading = loading_of(at)
    if loading.cycles.shears is not None:
        raise NotCoveredError("this approach treats normal stress alone", fact="shear_range")
    if "damage_equivalent_factor" in loading.facts:
        raise NotCoveredError("lambda factors belong to an S-N curve", fact="lambda")
    return at, loading


def table_by_depth(at: SiteView, name: str, depths: Array) -> Array:
    """A table that asks about ``crack_depth``, for all depths at once."""
    table = at.rules.tables.get(name)
    if table is None:
        raise RuleError(f"{at.rules.id} lacks the table '{name}', which this check needs")

    def lookup(name: str) -> Any:
        return depths if name == "crack_depth" else at.value(name)

    def row_step(row: Row, formula: str, chosen: Any) -> Step:
        ends = np.flatnonzero(chosen | np.zeros(len(depths), dtype=bool))[[0, -1]]
        told = [f"{shown(values[i])} at {shown(depths[i])} mm" for i in ends]
        return step(table.title, " to ".join(told), row, formula)

    values = np.full(len(depths), np.nan)
    for row, chosen in at.rows_of(table, {"crack_depth"}, lookup):
        if row.value is not None:
            values = np.where(chosen, row.value.evaluate(lookup), values)
            at.cite(table, row)
            at.show(row_step, row, row.value.text, chosen)
    if not (values > 0).all() or not np.isfinite(values).all():
        raise NotCoveredError(f"{table.title}: it has no value at some depth", clause=table.clause)
    return values


def close(at: SiteView, check: Check, required: float, cycles: Array, depths: Array) -> None:
    """Judge a check whose life is known. ``cycles`` are those that reach each of ``depths``."""
    loading, life = loading_of(at), float(cycles[-1])
    check.cycles, check.unit, check.damage = required, "MPa", required / life
    check.life = life if math.isfinite(life) else None
    if check.life is not None and loading.years:
        check.life_years = loading.years * life / loading.cycles.summary.total
    if at.record.steps is not None:
        check.plot = _plot(cycles, depths, required)
    at.show(of_utilisation, check)
    at.judge(
        check,
        "fatigue-exceeded",
        lambda: (
            f"the crack reaches {shown(depths[-1])} mm after {shown(life)} cycles, "
            f"and {shown(required)} are needed"
        ),
        mend="Lower the stress range, repair the joint, or shorten the time to its inspection.",
        fact="loading",
    )


def _plot(cycles: Array, depths: Array, required: float) -> Plot:
    if not math.isfinite(cycles[-1]):
        cycles, depths = np.array([0, required]), depths[[0, 0]]
    kept = np.unique(np.linspace(0, len(depths) - 1, _MOST_PLOTTED).round().astype(int))
    growth = tuple(zip(cycles[kept].tolist(), depths[kept].tolist(), strict=True))
    reached = ((required, float(np.interp(required, cycles, depths))),)
    series = (Series("Crack", "line", growth), Series("Required life", "points", reached))
    return Plot("Cycles", "Crack size (mm)", series, logarithmic=False)
