"""One series of specimens to its S-N curve, or to the reason why it has none."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from weldcheck.experiments import rule_data
from weldcheck.experiments.results import Fit, ScatterComparison, ScatterIndex
from weldcheck.experiments.rule_data import constant
from weldcheck.experiments.specimens import Sample
from weldcheck.findings import Finding, InputError, Severity, finding_at
from weldcheck.mechanics import regression, scatter
from weldcheck.mechanics.cycles import Array
from weldcheck.mechanics.regression import Line
from weldcheck.rulebook.compile.rules import RuleSet
from weldcheck.rulebook.format.models import LEAST_SLOPE, MOST_SLOPE, Scatter
from weldcheck.units.numbers import format_number as shown

# Loads this close, in decades, are one level. Lives this close to the line were not measured.
_SAME_LEVEL = 1e-3
_NO_SCATTER = 1e-3
# A design strength this many decades under the mean is no strength.
_WIDEST_SCATTER = 6
_FACTORS = {"tolerance": scatter.tolerance_factor, "iiw": scatter.separate_bounds_factor}
_FIX_SLOPE = "Fix the slope with --slope, or test at more and wider-spaced levels."


@dataclass(frozen=True, kw_only=True)
class Settings:
    method: str
    survival: float
    confidence: float
    slope: float | None = None
    stress_on_life: bool = False
    rules: RuleSet | None = None


class _Estimate(NamedTuple):
    """``factor`` deviations lie between the mean line and the design line, if there is one."""

    line: Line
    factor: float | None
    intervals: dict[str, tuple[float | None, float | None]] | None = None


def fit_sample(sample: Sample, settings: Settings) -> Fit:
    runouts = sum(specimen.runout for specimen in sample.specimens)
    source = rule_data.method_table(f"{settings.method}_survival")
    fit = Fit(
        file=sample.place.file,
        series=sample.name,
        verdict="invalid",
        method=settings.method,
        regression="stress_on_life" if settings.stress_on_life else "life_on_stress",
        quantity=sample.quantity.name,
        unit=sample.quantity.unit,
        failures=len(sample.specimens) - runouts,
        runouts=runouts,
        slope_fixed=settings.slope is not None,
        reference_cycles=constant("reference_cycles"),
        survival=settings.survival,
        confidence=settings.confidence,
        clause=source.clause,
        evidence=source.evidence,
        specimens=tuple(sample.specimens),
    )
    try:
        return _Fitter(sample, settings).completed(fit)
    except InputError as error:
        return replace(fit, findings=error.findings)


class _Fitter:
    def __init__(self, sample: Sample, settings: Settings) -> None:
        self.sample, self.settings = sample, settings
        self.loads: Array = np.log10([specimen.load for specimen in sample.specimens])
        self.lives: Array = np.log10([specimen.cycles for specimen in sample.specimens])
        self.runout = np.array([specimen.runout for specimen in sample.specimens], dtype=np.bool_)
        self.failed = self.loads[~self.runout], self.lives[~self.runout]
        self.count = len(self.failed[0])
        self.reference = math.log10(constant("reference_cycles"))

    def completed(self, fit: Fit) -> Fit:
        line, factor, intervals = estimate = self._estimate()
        if max(factor or 1, 1) * line.deviation / line.slope > _WIDEST_SCATTER:
            raise self._refusal("the lives scatter too widely for so small a slope", _FIX_SLOPE)
        upper = constant("band_survival")
        band = (round(1 - upper, 9), upper)
        index = _index(line, scatter.band_width(band))
        published = rule_data.scatter_for(self.sample.quantity.approach, self.settings.rules)
        return replace(
            fit,
            verdict="fitted",
            slope=line.slope,
            mean_strength=10 ** line.strength(self.reference),
            design_strength=None if factor is None else 10 ** line.strength(self.reference, factor),
            deviation=line.deviation,
            factor=factor,
            scatter=ScatterIndex(index, band, rule_data.DEVIATION_BASIS),
            intervals=intervals,
            published_scatter=tuple(self._compared(line, entry) for entry in published),
            findings=(*self._doubts(line), *self._doubts_of_slope(estimate), *self._remarks()),
        )

    def _estimate(self) -> _Estimate:
        settings = self.settings
        self._refuse_too_few()
        line = regression.least_squares(*self.failed, settings.slope)
        if settings.method == "likelihood":
            return self._most_likely(line)
        self._checked(line)
        if settings.stress_on_life:
            slope = regression.reverse_slope(*self.failed)
            line = self._checked(regression.least_squares(*self.failed, slope))
        factor = _FACTORS[settings.method](self.count, settings.survival, settings.confidence)
        return _Estimate(line, factor)

    def _refuse_too_few(self) -> None:
        least = constant("least_failures")
        if not self.count:
            message = "every test is a run-out, so there is no life to fit a curve to"
            raise self._refusal(message, "Test at higher loads, or check the column 'runout'.")
        if self.count < least:
            message = f"too few failures: a curve needs {least:g}, and there are {self.count}"
            raise self._refusal(message, "Test more specimens to failure.")
        if self.settings.slope is None and self._one_level():
            message = "all failures are at one stress level, which gives no slope"
            raise self._refusal(message, _FIX_SLOPE)

    def _one_level(self) -> bool:
        return float(np.ptp(self.failed[0])) < _SAME_LEVEL

    def _checked(self, line: Line) -> Line:
        if line.slope < 0:
            message = f"the curve rises: life grows with load, at a slope of {shown(line.slope, 3)}"
            raise self._refusal(message, f"Check the columns and the series. {_FIX_SLOPE}")
        if not LEAST_SLOPE <= line.slope <= MOST_SLOPE:
            message = f"the slope comes out as {shown(abs(line.slope), 3)}, which no S-N curve has"
            raise self._refusal(message, _FIX_SLOPE)
        return line

    def _most_likely(self, start: Line) -> _Estimate:
        settings, reference = self.settings, self.reference
        try:
            if start.deviation < _NO_SCATTER:
                raise regression.NoMaximumError
            found = regression.most_likely(self.loads, self.lives, self.runout, settings.slope)
        except regression.NoMaximumError:
            message = "the likelihood has no maximum: the failures show next to no scatter"
            raise self._refusal(message, "Use --method tolerance.") from None
        line = self._checked(found.line)
        design = found.strength_bound(reference, settings.survival, settings.confidence)
        sides = ((1 + settings.confidence) / 2, (1 - settings.confidence) / 2)
        low, high = (found.strength_bound(reference, 0.5, side) for side in sides)
        intervals = {
            "mean_strength": (_unlogged(low), _unlogged(high)),
            "deviation": (found.deviation_bound(sides[0]), found.deviation_bound(sides[1])),
        }
        if settings.slope is None:
            intervals["slope"] = (found.slope_bound(sides[0]), found.slope_bound(sides[1]))
        if design is None:
            return _Estimate(line, None, intervals)
        factor = (line.strength(reference) - design) * line.slope / line.deviation
        return _Estimate(line, factor, intervals)

    def _compared(self, line: Line, entry: Scatter) -> ScatterComparison:
        width = scatter.band_width(entry.band)
        if entry.basis == rule_data.TOLERANCE_BASIS:
            width = tolerance_width(self.count, entry.band)
        published = ScatterIndex(entry.index, (entry.band[0], entry.band[1]), entry.basis)
        return ScatterComparison(
            entry.title, published, _index(line, width), entry.clause, entry.evidence
        )

    def _doubts(self, line: Line) -> Iterator[Finding]:
        """What keeps the curve from use in design, apart from its slope."""
        settings = self.settings
        if line.deviation < _NO_SCATTER:
            message = "the lives lie on one line, so the design curve allows for no scatter"
            yield self._finding("no-scatter", message, "Give measured lives.")
        longest = self.lives.max()
        if not self.sample.flagged and (at_end := self.failed[1] == longest).sum() > 1:
            message = f"{at_end.sum()} tests end at {shown(10**longest)} cycles, as run-outs would"
            yield self._finding("runouts-not-marked", message, "Mark them in a column 'runout'.")
        if settings.stress_on_life:
            message = (
                "stress is regressed on life, which gives a flatter curve than the usual way, "
                "and higher strengths at long lives"
            )
            yield self._finding("not-a-design-curve", message, "Use it to reproduce a source.")
        least = constant("least_survival"), constant("least_confidence")
        if settings.survival < least[0] or settings.confidence < least[1]:
            message = f"a design curve needs {least[0]:.0%} survival at {least[1]:.0%} confidence"
            clause = rule_data.method_table("least_survival").clause
            yield self._finding("not-a-design-curve", message, "Raise the levels.", clause=clause)

    def _doubts_of_slope(self, estimate: _Estimate) -> Iterator[Finding]:
        free, enough = self.settings.slope is None, rule_data.method_table("failures_for_slope")
        if free and self.count < constant(enough.id):
            message = f"a slope for design needs {enough.value:g} failures; there are {self.count}"
            yield self._finding("few-failures", message, _FIX_SLOPE, clause=enough.clause)
        if estimate.factor is None:
            message = "the tests are too few or too close together to bound a design strength"
            yield self._finding("slope-uncertain", message, _FIX_SLOPE)
        if estimate.factor is None or self._one_level():
            return
        own, slope = regression.least_squares(*self.failed).slope, estimate.line.slope
        margin = regression.slope_margin(*self.failed, constant("tolerance_confidence"))
        low, high = (estimate.intervals or {}).get("slope", (own - margin, own + margin))
        span = f"the tests allow slopes from {low:.1f} to {high:.1f}"
        if free and (low or 0) <= 0:
            message = f"{span}, so they do not show that life falls with load"
            yield self._finding("slope-uncertain", message, _FIX_SLOPE)
        elif not free and abs(slope - own) > margin + _NO_SCATTER:
            # A slope fixed too low errs on the safe side at long lives.
            severity: Severity = "warning" if slope > own else "note"
            message = f"the slope is fixed at {slope:g}, but {span}"
            yield self._finding("slope-contradicted", message, None, severity)

    def _remarks(self) -> Iterator[Finding]:
        if (longest := self.lives.max()) < self.reference:
            message = (
                f"no test lasted beyond {shown(10**longest, 3)} cycles, so the strengths at "
                f"{shown(10**self.reference)} are extrapolated"
            )
            yield self._finding("strength-extrapolated", message, None, "note")
        ratios = {s.stress_ratio for s in self.sample.specimens if s.stress_ratio is not None}
        if len(ratios) > 1:
            message = f"the series pools stress ratios from {min(ratios):g} to {max(ratios):g}"
            yield self._finding("ratios-pooled", message, "Make a series of each.", "note")

    def _finding(
        self,
        code: str,
        message: str,
        mend: str | None,
        severity: Severity = "warning",
        clause: str | None = None,
    ) -> Finding:
        return finding_at(self.sample.place, code, message, mend, severity=severity, clause=clause)

    def _refusal(self, message: str, mend: str) -> InputError:
        return InputError(self._finding("no-curve", message, mend, "error"))


def tolerance_width(count: int, band: list[float] | tuple[float, float]) -> float:
    """Sample deviations between the tolerance limits at the ends of a band."""
    confidence = constant("tolerance_confidence")
    return sum(scatter.tolerance_factor(count, p, confidence) for p in (1 - band[0], band[1]))


def _index(line: Line, deviations: float) -> float:
    return float(10 ** (deviations * line.deviation / line.slope))


def _unlogged(value: float | None) -> float | None:
    return None if value is None else 10**value
