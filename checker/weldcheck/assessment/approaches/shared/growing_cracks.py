"""What the two approaches that follow a crack share. They have no class and no S-N curve."""

import math
from typing import Any

import numpy as np

from weldcheck.assessment.checks.verification import explain_utilisation, loading_of
from weldcheck.assessment.ledger import Ledger
from weldcheck.assessment.resistance.scope import enforce_scope
from weldcheck.assessment.results import Check, Plot, Series
from weldcheck.design.loads.loading import Loading
from weldcheck.mechanics.cycles import Array
from weldcheck.rulebook.format.errors import NotCoveredError, RuleError
from weldcheck.units.numbers import format_number

_MOST_PLOTTED = 80


def start_at_toe(trial: Ledger) -> Loading:
    """Put the trial at an unclassified toe. The loading must be real cycles of normal stress."""
    trial.enter_unclassified("plate", "normal", "toe")
    enforce_scope(trial, classified=True)
    loading = loading_of(trial)
    if loading.cycles.shears is not None:
        raise NotCoveredError("this approach treats normal stress alone", fact="shear_range")
    if "damage_equivalent_factor" in loading.facts:
        raise NotCoveredError("lambda factors belong to an S-N curve", fact="lambda")
    trial.presumed["only this crack is assessed; any other site needs a joint of its own"] = None
    return loading


def table_by_depth(trial: Ledger, name: str, depths: Array) -> Array:
    """A table that asks about ``crack_depth``, for all depths at once."""
    world, table = trial.world, trial.rules.tables.get(name)
    if table is None:
        raise RuleError(f"this approach needs the table '{name}'")

    def lookup(name: str) -> Any:
        return depths if name == "crack_depth" else world.value(name)

    values = np.full(len(depths), np.nan)
    for row in table.rows:
        by_depth = [test for test in row.tests if "crack_depth" in test.names]
        if row.value is None or not world.all_hold(
            tuple(t for t in row.tests if t not in by_depth)
        ):
            continue
        chosen = np.ones(len(depths), dtype=bool)
        for test in by_depth:
            chosen &= test.accepts(test.formula.evaluate(lookup) if test.formula else depths)
        if chosen.any():
            values = np.where(chosen, row.value.evaluate(lookup), values)
            trial.cite(table, row)
            if trial.explain:
                ends = np.flatnonzero(chosen)[[0, -1]]
                told = [
                    f"{format_number(values[i])} at {format_number(depths[i])} mm" for i in ends
                ]
                trial.step(table.title, " to ".join(told), row, row.value.text)
    if not (values > 0).all() or not np.isfinite(values).all():
        raise NotCoveredError(f"{table.title}: it has no value at some depth", clause=table.clause)
    return values


def close(trial: Ledger, check: Check, required: float, cycles: Array, depths: Array) -> None:
    """Judge a check whose life is known. ``cycles`` are those that reach each of ``depths``."""
    loading, life = loading_of(trial), float(cycles[-1])
    check.cycles, check.unit, check.damage = required, "MPa", required / life
    check.life = life if math.isfinite(life) else None
    if check.life is not None and loading.years:
        check.life_years = loading.years * life / loading.cycles.summary.total
    if trial.explain:
        check.plot = _plot(cycles, depths, required)
        explain_utilisation(trial, check)
    trial.judge(
        check,
        "fatigue-exceeded",
        lambda: (
            f"the crack reaches {format_number(depths[-1])} mm after {format_number(life)} cycles, "
            f"and {format_number(required)} are needed"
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
