"""What a fit found. ``Fit`` is public, and the JSON mirrors it."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Literal

from weldcheck.experiments.specimens import Specimen
from weldcheck.findings import Finding
from weldcheck.rulebook.format.models import Evidence

Method = Literal["tolerance", "iiw", "likelihood"]
FitVerdict = Literal["fitted", "supported", "not_supported", "undecided", "invalid"]
Span = tuple[float, float]

_EXIT_CODES = {"fitted": 0, "supported": 0, "not_supported": 1, "undecided": 1, "invalid": 2}


@dataclass(frozen=True, slots=True)
class ScatterIndex:
    """The ratio of the strengths at the two survival probabilities of ``band``."""

    index: float
    band: Span
    basis: str


@dataclass(frozen=True, slots=True)
class ScatterComparison:
    """``tests`` is the fit's own index, restated in the band and basis of the published one."""

    title: str
    published: ScatterIndex
    tests: float
    clause: str
    evidence: Evidence


@dataclass(frozen=True, slots=True)
class ClassSupport:
    """``ratio`` is the design strength times ``factor``, over the class's, where it is least."""

    assumed_fat: str
    rules: str
    ratio: float
    cycles: float
    factor: float
    failures_below: int
    curve: tuple[Span, ...]


@dataclass(frozen=True, slots=True, kw_only=True)
class Fit:
    """The S-N curve of one series: N = reference_cycles * (strength / S)^slope.

    Strengths are ranges. ``deviation`` is that of log10 N, and the design curve lies ``factor`` of
    them under the mean. Where the verdict is ``invalid`` there is no curve; ``findings`` say why.
    Likelihood may give a mean curve and no design curve.
    """

    format: Literal[1] = 1
    file: str
    series: str | None = None
    verdict: FitVerdict
    method: str
    regression: Literal["life_on_stress", "stress_on_life"] = "life_on_stress"
    quantity: str | None = None
    unit: str | None = None
    failures: int = 0
    runouts: int = 0
    slope: float | None = None
    slope_fixed: bool = False
    reference_cycles: float | None = None
    mean_strength: float | None = None
    design_strength: float | None = None
    survival: float | None = None
    confidence: float | None = None
    deviation: float | None = None
    factor: float | None = None
    scatter: ScatterIndex | None = None
    intervals: Mapping[str, tuple[float | None, float | None]] | None = None
    published_scatter: tuple[ScatterComparison, ...] = ()
    support: ClassSupport | None = None
    clause: str | None = None
    evidence: Evidence | None = None
    findings: tuple[Finding, ...] = ()
    specimens: tuple[Specimen, ...] = ()

    def strength(self, cycles: float, design: bool = True) -> float:
        """The range that lasts ``cycles``, on the design curve or else the mean one."""
        strength = self.design_strength if design else self.mean_strength
        if strength is None or self.slope is None or self.reference_cycles is None:
            raise ValueError("these tests give no curve; the findings say why")
        return float(strength * (self.reference_cycles / cycles) ** (1 / self.slope))


def fit_for_design(fit: Fit) -> bool:
    """A curve that drew a warning describes its tests, but nothing may rest on it."""
    return fit.slope is not None and all(f.severity != "warning" for f in fit.findings)


def mildest_ratio(fit: Fit) -> float | None:
    """The lowest stress ratio that the tests state."""
    return min((s.stress_ratio for s in fit.specimens if s.stress_ratio is not None), default=None)


def exit_code(fits: Iterable[Fit]) -> int:
    return max(_EXIT_CODES[fit.verdict] for fit in fits)
