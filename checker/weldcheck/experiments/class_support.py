"""Whether a series of tests supports a class of a rule set."""

from dataclasses import replace
from typing import NamedTuple

from weldcheck.assessment.resistance.design_curves import curves_through
from weldcheck.experiments.results import (
    ClassSupport,
    Fit,
    FitVerdict,
    fit_for_design,
    mildest_ratio,
)
from weldcheck.experiments.rule_data import constant, method_table
from weldcheck.findings import Finding, Place, Severity, finding_at
from weldcheck.mechanics.curves import Curve
from weldcheck.rulebook.compile.rules import RuleSet
from weldcheck.rulebook.format.classes import FatClass
from weldcheck.units.numbers import QuantityError
from weldcheck.units.numbers import format_number as shown


class ClassCurves(NamedTuple):
    """Every ordinary curve that a class has in a rule set; the tests must clear the highest."""

    fat: FatClass
    rules: str
    curves: tuple[Curve, ...]

    def strength(self, cycles: float) -> float:
        return max(curve.strength(cycles) for curve in self.curves)


def class_curves(fat: FatClass, rules: RuleSet) -> ClassCurves:
    """Raises ``QuantityError`` where the class names no curve of the set."""
    if fat.name is not None:
        named = (
            curves_through(shape, own.strength, own.slope, None, own.knee, own.threshold).constant
            for row in rules.named_classes[fat.name].rows
            if (own := row.fat) and own.slope
            for shape in rules.curves[row.curve or ""]
        )
        return ClassCurves(fat, rules.id, tuple(named))
    shapes = rules.curves.get("normal", ())
    if not shapes:
        raise QuantityError(f"{rules.id} has no ordinary curve", "Name another rule set.")
    slopes = rules.manifest.assumed_slopes
    if slopes and fat.slope is None:
        mend = f'Write it with its slope, as "{fat}-{slopes[0]:g}".'
        raise QuantityError(f"a class of {rules.id} has a slope of its own", mend)
    curves = tuple(
        curves_through(shape, fat.strength, slope).constant
        for shape in shapes
        if (slope := fat.slope or shape.spec.slope)
    )
    if not curves:
        raise QuantityError(f"{rules.id} gives class {fat} no slope", f'Write it as "{fat}-3".')
    return ClassCurves(fat, rules.id, curves)


def with_support(fit: Fit, claimed: ClassCurves) -> Fit:
    """The fit with its verdict on the class, over the lives tested and at the reference life."""
    if fit.reference_cycles is None or fit.slope is None:
        return fit
    name = f"class {claimed.fat}"
    if fit.design_strength is None:
        return _judged(fit, "undecided", f"tests with no design strength cannot support {name}")
    failures = [specimen for specimen in fit.specimens if not specimen.runout]
    tested = [*(specimen.cycles for specimen in failures), fit.reference_cycles]
    knees = {piece.until for curve in claimed.curves for piece in curve.pieces}
    lives = sorted({min(tested), max(tested), *(n for n in knees if min(tested) < n < max(tested))})
    lowest = mildest_ratio(fit)
    is_mild = lowest is not None and lowest < constant("severe_stress_ratio")
    factor = constant("low_ratio_factor") if is_mild else 1.0
    ratio, cycles = min((fit.strength(n) * factor / claimed.strength(n), n) for n in lives)
    support = ClassSupport(
        assumed_fat=str(claimed.fat),
        rules=claimed.rules,
        ratio=ratio,
        cycles=cycles,
        factor=factor,
        failures_below=sum(s.load < claimed.strength(s.cycles) for s in failures),
        curve=tuple((n, claimed.strength(n)) for n in lives),
    )
    fit = replace(fit, support=support, findings=(*fit.findings, *_on_mean_stress(fit, lowest)))
    if ratio < 1:
        message = (
            f"the tests do not support {name}: at {shown(cycles, 3)} cycles they give "
            f"{shown(fit.strength(cycles) * factor)} {fit.unit}, and the class "
            f"{shown(claimed.strength(cycles))} {fit.unit}"
        )
        return _judged(fit, "not_supported", message)
    if not fit_for_design(fit):
        return _judged(fit, "undecided", f"a curve with warnings cannot support {name}")
    return replace(fit, verdict="supported")


def _judged(fit: Fit, verdict: FitVerdict, message: str) -> Fit:
    mend = "Assume a lower class, or test more specimens."
    mend = "Mend what the warnings name." if verdict == "undecided" else mend
    found = finding_at(Place(fit.file), "class-not-supported", message, mend)
    return replace(fit, verdict=verdict, findings=(*fit.findings, found))


def _on_mean_stress(fit: Fit, lowest: float | None) -> list[Finding]:
    """A class allows for high residual stress, which small specimens lack."""
    severe, least = constant("severe_stress_ratio"), constant("least_stress_ratio")
    loss = f"{100 * (1 - constant('low_ratio_factor')):.0f} %"
    severity: Severity = "note"
    mend = None
    if lowest is None:
        message = f"the tests are presumed to be at R >= {severe:g}, or of full-size parts"
        mend = f"Add a column 'stress ratio'; below {severe:g} the strength is lowered by {loss}."
    elif lowest < least:
        message = "tests with compression flatter a class, which allows for high residual stress"
        severity, mend = "warning", f"Test at {least:g} <= R < 1."
    elif lowest < severe:
        message = f"tests at R = {lowest:g} are below {severe:g}, so their strength loses {loss}"
    else:
        return []
    place, clause = Place(fit.file), method_table("low_ratio_factor").clause
    return [finding_at(place, "mild-stress-ratio", message, mend, severity=severity, clause=clause)]
