"""Corrections under load: size, mean stress, misalignment, temperature, and the partial factors."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from weldcheck.assessment.checks.safety_factors import partial_factors
from weldcheck.assessment.resistance.class_corrections import applies
from weldcheck.assessment.results import Step
from weldcheck.assessment.site_view import SiteView
from weldcheck.assessment.stages import settle
from weldcheck.assessment.working import step
from weldcheck.mechanics.cycles import Array, Cycles
from weldcheck.mechanics.ranked_cycles import RankedCycles
from weldcheck.rulebook.compile.rules import CYCLE_NAMES, MEAN_NAMES, Row, Rule
from weldcheck.rulebook.evaluate.view import View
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

    def __init__(self, view: View, cycles: Cycles) -> None:
        self._view, self._cycles = view, cycles

    def __call__(self, name: str) -> Any:
        if name not in CYCLE_NAMES:
            return float(self._view.value(name))
        if name == "shear_range":
            return self._cycles.shear_part().ranges
        if name in MEAN_NAMES and self._cycles.lacks_a_mean:
            ratio = self._view.value("stress_ratio")
            self._cycles = self._cycles.with_ratio(ratio if ratio != 1 else 1 - 1e-6)
        return getattr(self._cycles, _CYCLE_FIELDS[name])

    def substituted(self, formula: Formula, index: int) -> str:
        """The formula with the values of one cycle."""
        return formula.substituted(lambda name: of_cycle(self(name), index))


def of_cycle(value: Any, index: int) -> float:
    """One cycle's value of something that may be the same for all."""
    return float(value if isinstance(value, float) else value[index])


@dataclass(slots=True)
class Loaded:
    """Factored ranges, and the factor on the curve's strength.

    A factor on strength that differs from cycle to cycle divides the ranges instead.
    Both hold their partial factor already.
    """

    factored: Array | RankedCycles
    strength: float
    gamma_f: float
    gamma_m: float

    @property
    def ranges(self) -> Array:
        return self.factored.ranges if isinstance(self.factored, RankedCycles) else self.factored


def apply_loads(at: SiteView, cycles: Cycles, power: float = 1) -> Loaded:
    """``power`` is that of stress in the demand: 2 for an energy. Factors are given on stress."""
    values, strength = CycleValues(at, cycles), 1.0
    ranges: Array | None = None
    stress: Any = 1.0
    for listed in at.shortlist(at.rules.load_corrections):
        for row, chosen in at.rows_of(listed, CYCLE_NAMES, values):
            if not applies(at, listed.rule, row):
                continue
            for name in row.effects:
                value = _evaluated(listed.rule, row, name, values, chosen)
                at.show(_effect_step, listed.rule, row, name, values, chosen, value)
                if name == "range":
                    ranges = np.where(chosen, value, cycles.ranges if ranges is None else ranges)
                    continue
                factor = value if chosen is True else np.where(chosen, value, 1.0)
                if name == "stress_factor":
                    stress = stress * factor
                elif isinstance(factor, float) or np.ptp(factor) <= 1e-12:
                    strength *= of_cycle(factor, 0)
                else:
                    stress = stress / factor
    gamma_f, gamma_m = settle(at, partial_factors)
    stress = (stress * _tabled_misalignment(at) * gamma_f) ** power
    factors = (strength / gamma_m) ** power, gamma_f**power, gamma_m**power
    if isinstance(cycles, RankedCycles) and ranges is None and isinstance(stress, float):
        return Loaded(cycles.scaled(stress), *factors)
    ranges = cycles.ranges if ranges is None else ranges
    unchanged = isinstance(stress, float) and stress == 1
    return Loaded(ranges if unchanged else ranges * stress, *factors)


def _tabled_misalignment(at: SiteView) -> float:
    """A company's table of k_m, which the codes' corrections pass over as not stated."""
    table = at.rules.tables.get("misalignment_factor")
    if table is None or at.knows(table.id) or at.get("stress") == "shear":
        return 1.0
    if any(not isinstance(each, str) and each.rule is table for each in at.record.read):
        return 1.0
    return at.number(table.id)


def _evaluated(rule: Rule, row: Row, name: str, values: CycleValues, chosen: Any) -> Any:
    formula = row.effects[name]
    by_cycle = not CYCLE_NAMES.isdisjoint(formula.names)
    value = formula.evaluate(values) if by_cycle else formula.scalar(values)
    used = None if isinstance(value, float) else value[chosen]
    least, most = (value, value) if used is None else (used.min(), used.max())
    if not (most < math.inf and (least >= 0 if name == "range" else least > 0)):
        raise RuleError(f"'{rule.id}' gives no usable {name} for this joint: {formula.text}")
    return value


def _effect_step(
    rule: Rule, row: Row, name: str, values: CycleValues, chosen: Any, value: Any
) -> Step:
    formula, index = row.effects[name], int(np.argmax(np.where(chosen, values("stress_range"), -1)))
    shown = format_number(of_cycle(value, index))
    result = f"range = {shown}" if name == "range" else f"{name.split('_')[0]} × {shown}"
    result += " for the largest such cycle; each has its own" if np.size(value) > 1 else ""
    if formula.constant is not None:
        return step(rule.title, result, row, ", ".join(map(str, row.cycle_tests)))
    return step(rule.title, result, row, formula.text, values.substituted(formula, index))
