"""Corrections under load: size, mean stress, misalignment, temperature, and the partial factors."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np

from weldcheck.assessment.ledger import Ledger
from weldcheck.assessment.resistance.class_corrections import applies
from weldcheck.mechanics.cycles import Array, Cycles
from weldcheck.rulebook.compile.rules import CYCLE_NAMES, MEAN_NAMES, Row, Rule
from weldcheck.rulebook.evaluate.scenarios import Scenario
from weldcheck.rulebook.format.conditions import AllOf
from weldcheck.rulebook.format.errors import RuleError
from weldcheck.rulebook.format.formula import Formula
from weldcheck.units.numbers import format_number

_CYCLE_FIELDS = {
    "stress_range": "ranges",
    "stress_max": "maxima",
    "stress_min": "minima",
    "stress_ratio": "ratios",
}


class CycleValues:
    """Answers a formula's names: arrays for those that differ from cycle to cycle."""

    def __init__(self, trial: Ledger, cycles: Cycles) -> None:
        self._world, self._cycles = trial.world, cycles

    def __call__(self, name: str) -> Any:
        if name not in CYCLE_NAMES:
            return float(self._world.value(name))
        if name == "shear_range":
            return self._cycles.shear_part().ranges
        if name in MEAN_NAMES and np.isnan(self._cycles.means).any():
            ratio = self._world.value("stress_ratio")
            self._cycles = self._cycles.with_ratio(ratio if ratio != 1 else 1 - 1e-6)
        return getattr(self._cycles, _CYCLE_FIELDS[name])

    def substituted(self, formula: Formula, index: int) -> str:
        """The formula with the values of one cycle."""
        return formula.substituted(lambda name: at(self(name), index))


def at(value: Any, index: int) -> float:
    """One cycle's value of something that may be the same for all."""
    return float(value if isinstance(value, float) else value[index])


@dataclass(slots=True)
class Loaded:
    """Factored ranges, and the factor on the curve's strength.

    A factor on strength that differs from cycle to cycle divides the ranges instead.
    Both hold their partial factor already.
    """

    ranges: Array
    strength: float
    gamma_f: float
    gamma_m: float


def apply_loads(trial: Ledger, cycles: Cycles, power: float = 1) -> Loaded:
    """``power`` is that of stress in the demand: 2 for an energy. Factors are given on stress."""
    world, values = trial.world, CycleValues(trial, cycles)
    ranges, strength = cycles.ranges, 1.0
    stress: Any = 1.0
    for rule, when, rows in world.shortlist(trial.rules.load_corrections):
        if not rows or not world.holds(when):
            continue
        for row, chosen in _rows_by_cycle(world, rule, rows, values):
            if not applies(trial, rule, row):
                continue
            for name, formula in row.effects.items():
                value = _evaluated(trial, rule, row, name, formula, values, chosen)
                if name == "range":
                    ranges = np.where(chosen, value, ranges)
                    continue
                factor = value if chosen is True else np.where(chosen, value, 1.0)
                if name == "stress_factor":
                    stress = stress * factor
                elif isinstance(factor, float) or np.ptp(factor) <= 1e-12:
                    strength *= at(factor, 0)
                else:
                    stress = stress / factor
    gamma_f, gamma_m = partial_factors(trial)
    stress = (stress * gamma_f) ** power
    unchanged = isinstance(stress, float) and stress == 1
    ranges = ranges if unchanged else ranges * stress
    return Loaded(ranges, (strength / gamma_m) ** power, gamma_f**power, gamma_m**power)


def partial_factors(trial: Ledger) -> tuple[float, float]:
    """On the load, and on the strength. A set with no table of its own asks for ``gamma_m``."""
    world, table = trial.world, trial.rules.tables.get("gamma_m")
    if "gamma_m" not in world.known and table is None:
        trial.needs["gamma_m"] = None
        return trial.constant("gamma_f"), 1.0
    gamma_f, gamma_m = trial.constant("gamma_f"), trial.constant("gamma_m")
    if trial.explain:
        for name, value in (("gamma_f", gamma_f), ("gamma_m", gamma_m)):
            if name in world.stated:
                trial.step("Partial factor, as stated", f"{name} = {format_number(value)}")
    if table is not None and "gamma_m" in world.stated:
        for row in table.rows:
            tabled = row.value.constant if row.value else None
            if row.tests and tabled and gamma_m < tabled and world.peek((row.tests,)):
                trial.warn(
                    "partial-factor-low",
                    f"gamma_m is {gamma_m:g}, but the table gives {tabled:g} for this design",
                    mend="Remove gamma_m, unless a national annex or a contract sets it.",
                    clause=row.clause,
                    fact="gamma_m",
                )
    return gamma_f, gamma_m


def _rows_by_cycle(
    world: Scenario, rule: Rule, rows: Iterable[tuple[Row, AllOf]], values: CycleValues
) -> list[tuple[Row, Any]]:
    """The rows that apply, each with the cycles that it is for: a mask, or True for all."""
    found: list[tuple[Row, Any]] = []
    for row in (row for row, tests in rows if world.all_hold(tests)):
        chosen: Any = True
        for test in row.cycle_tests:
            value = test.formula.evaluate(values) if test.formula else values(test.key)
            chosen = chosen & test.accepts(value)
        if chosen is True or np.any(chosen):
            if any(np.any(chosen & other) for _, other in found):
                raise RuleError(f"two rows of '{rule.id}' apply to this joint")
            found.append((row, chosen))
    return found


def _evaluated(
    trial: Ledger,
    rule: Rule,
    row: Row,
    name: str,
    formula: Formula,
    values: CycleValues,
    chosen: Any,
) -> Any:
    by_cycle = not CYCLE_NAMES.isdisjoint(formula.names)
    value = formula.evaluate(values) if by_cycle else formula.scalar(values)
    used = None if isinstance(value, float) else value[chosen]
    least, most = (value, value) if used is None else (used.min(), used.max())
    if not (most < math.inf and (least >= 0 if name == "range" else least > 0)):
        raise RuleError(f"'{rule.id}' gives no usable {name} for this joint: {formula.text}")
    if trial.explain:
        index = int(np.argmax(np.where(chosen, values("stress_range"), -1)))
        shown = format_number(at(value, index))
        result = f"range = {shown}" if name == "range" else f"{name.split('_')[0]} × {shown}"
        result += " for the largest such cycle; each has its own" if np.size(value) > 1 else ""
        text = formula.text if formula.constant is None else ", ".join(map(str, row.cycle_tests))
        substituted = values.substituted(formula, index) if formula.constant is None else None
        trial.step(rule.title, result, row, text, substituted)
    return value
