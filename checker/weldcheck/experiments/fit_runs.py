"""A table of tests in, a fit for each series out."""

from dataclasses import dataclass, replace
from typing import get_args

from weldcheck.experiments.class_support import ClassCurves, class_curves, with_support
from weldcheck.experiments.fitting import Settings, fit_sample
from weldcheck.experiments.results import Fit, Method
from weldcheck.experiments.rule_data import constant, named_rule_sets
from weldcheck.experiments.specimens import (
    QUANTITIES,
    Tests,
    samples_in,
    table_from,
    unused_columns,
)
from weldcheck.findings import InputError, Place, finding_at, quoted
from weldcheck.rulebook.compile.rules import RuleSet
from weldcheck.rulebook.format.models import LEAST_SLOPE, MOST_SLOPE
from weldcheck.units.numbers import QuantityError

_LEVELS = (0.5, 0.999999)


@dataclass(frozen=True, kw_only=True)
class FitOptions:
    """``survival`` and ``confidence`` are the method's own unless given."""

    method: str = "tolerance"
    slope: float | None = None
    stress_on_life: bool = False
    survival: float | None = None
    confidence: float | None = None
    quantity: str | None = None
    series: str | None = None
    sheet: str | None = None
    assumed_fat: float | str | None = None
    rules: tuple[str, ...] = ()


def fit_tests(tests: Tests, options: FitOptions) -> tuple[Fit, ...]:
    """Never empty: input that cannot be used gives one fit, which is ``invalid``."""
    try:
        return _fits(tests, options)
    except InputError as error:
        file = tests if isinstance(tests, str) else "<tests>"
        return (Fit(file=file, verdict="invalid", method=options.method, findings=error.findings),)


def settings_of(options: FitOptions) -> Settings:
    method, slope = options.method, options.slope
    for name, value, known in (
        ("method", method, get_args(Method)),
        ("quantity", options.quantity, QUANTITIES),
    ):
        if value is not None and value not in known:
            raise misuse(name, f"{quoted(value)} is not known", f"Use one of: {', '.join(known)}.")
    if slope is not None and not LEAST_SLOPE <= slope <= MOST_SLOPE:
        raise misuse("slope", f"{slope:g} is not a slope", "Give m of N = C / S^m, such as 3.")
    if options.stress_on_life and (slope is not None or method == "likelihood"):
        message = "stress can be regressed on life only by least squares, with a free slope"
        raise misuse("stress_on_life", message, "Leave out one of the options.")
    rule_sets = named_rule_sets(options.rules)[1]
    if len(rule_sets) > 1:
        mend = f"Name one of: {', '.join(rules.id for rules in rule_sets)}."
        raise misuse("rules", "a fit is held against one rule set", mend)
    return Settings(
        method=method,
        survival=_level("survival", options.survival, method),
        confidence=_level("confidence", options.confidence, method),
        slope=slope,
        stress_on_life=options.stress_on_life,
        rules=next(iter(rule_sets), None),
    )


def misuse(option: str, message: str, mend: str) -> InputError:
    place = Place(f"--{option.replace('_', '-')}")
    return InputError(finding_at(place, "invalid-value", message, mend))


def _fits(tests: Tests, options: FitOptions) -> tuple[Fit, ...]:
    settings = settings_of(options)
    claimed = _claimed(options.assumed_fat, settings.rules)
    table = table_from(tests, options.sheet)
    samples = samples_in(table, options.quantity, options.series)
    fits = [fit_sample(sample, settings) for sample in samples]
    if claimed is not None:
        if samples[0].quantity.approach != "nominal":
            message = f"a class is a nominal stress, but the tests give the {fits[0].quantity}"
            raise misuse("assumed_fat", message, "Give the nominal stress range of each test.")
        fits = [with_support(fit, claimed) for fit in fits]
    if unused := unused_columns(table):
        message = f"these columns are not used: {', '.join(unused)}"
        note = finding_at(samples[0].place, "column-not-used", message, severity="note")
        fits[0] = replace(fits[0], findings=(*fits[0].findings, note))
    return tuple(fits)


def _level(name: str, given: float | None, method: str) -> float:
    if given is None:
        return constant(f"{method}_{name}")
    if not _LEVELS[0] <= given <= _LEVELS[1]:
        message = f"the {name} level must be from 50 % to just under 100 %"
        raise misuse(name, message, "For 95 %, write 0.95.")
    return given


def _claimed(written: float | str | None, rules: RuleSet | None) -> ClassCurves | None:
    if written is None:
        return None
    if rules is None:
        message = "a class has no curve without its rule set"
        raise misuse("assumed_fat", message, "Name the rule set with --rules.")
    try:
        return class_curves(rules.class_written(written), rules)
    except QuantityError as error:
        raise misuse("assumed_fat", error.message, error.mend) from None
