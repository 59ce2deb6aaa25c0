"""Compiles named classes: each row becomes the figures of one curve."""

import math
from collections.abc import Sequence

from weldcheck.rulebook.compile.rules import CurveShape
from weldcheck.rulebook.format import models
from weldcheck.rulebook.format.classes import FatClass, parse_class
from weldcheck.rulebook.format.errors import RuleError
from weldcheck.rulebook.format.formula import Formula
from weldcheck.units.dimensions import NONE, STRESS

# Printed constants are rounded, so two branches meet only near the printed knee.
_KNEE_TOLERANCE = 0.05


def class_in(name: str, row: models.ClassRow, shapes: Sequence[CurveShape]) -> FatClass:
    """``shapes`` are the curves of the name that the row gives."""
    if (row.strength is None) == (row.log_a is None):
        raise RuleError("each row needs one of strength, log_a and gap")
    if row.slope is None:
        slope = _shared([shape.spec.slope for shape in shapes], "slope")
    else:
        slope = _constant(row.slope, "slope")
    if not 1 <= slope <= 50:
        raise RuleError(f"its slope is {slope:g}, and must be from 1 to 50")
    first, *second = row.log_a if isinstance(row.log_a, list) else [row.log_a]
    if first is None:
        strength = _constant(row.strength or 0, "strength")
    else:
        cycles = _shared([shape.spec.reference_cycles for shape in shapes], "reference_cycles")
        strength = 10 ** ((first - math.log10(cycles)) / slope)
    return FatClass(
        parse_class(strength).strength,
        slope,
        name=name,
        threshold=None if row.threshold is None else _constant(row.threshold, "threshold"),
        knee=_knee(first, second[0], slope, shapes) if first and second and second[0] else None,
    )


def _knee(first: float, second: float, slope: float, shapes: Sequence[CurveShape]) -> float:
    """The life at which the branches of the two values of log a meet."""
    forms = [form for shape in shapes for form in (shape.constant, shape.variable) if form]
    printed = _shared([form[0][1] for form in forms], "first knee")
    tails = [form[1][0].number({"m": slope}.__getitem__) for form in forms if len(form) > 1]
    tail = _shared(tails, "second slope")
    log_knee = first - slope * (second - first) / (tail - slope) if tail != slope else math.inf
    if not abs(log_knee - math.log10(printed)) <= math.log10(1 + _KNEE_TOLERANCE):
        raise RuleError(
            f"the branches of log_a {first:g} and {second:g}, with slopes {slope:g} and {tail:g}, "
            f"do not meet at the curve's knee of {printed:g} cycles"
        )
    return float(10**log_knee)


def _shared(values: Sequence[float | None], what: str) -> float:
    if len(set(values)) != 1 or values[0] is None:
        raise RuleError(f"its curve must have one {what}, whatever the joint")
    return values[0]


def _constant(written: models.Expression, key: str) -> float:
    formula = Formula(written)
    allowed = (NONE,) if key == "slope" else (NONE, STRESS)
    if any(dimension not in allowed for _, dimension in formula.literals.values()):
        raise RuleError(f"its {key} '{formula.text}' has the wrong unit")
    if formula.constant is None or formula.constant <= 0:
        raise RuleError(f"its {key} must be a constant above zero, but is '{formula.text}'")
    return formula.constant
