"""Test series held against curves: the paper's own, or the classes of rule sets."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from statistics import fmean, median, stdev
from typing import Literal, TypeVar

from weldcheck.experiments import probing
from weldcheck.experiments.fitted_series import fitted_series
from weldcheck.experiments.fitting import tolerance_width
from weldcheck.experiments.published import collection, is_flattering, published_series
from weldcheck.experiments.ranking import BothReadings, Ranking, both_readings, rankings
from weldcheck.experiments.rule_data import constant, named_rule_sets
from weldcheck.experiments.series import (
    LOCAL_APPROACHES,
    TestedSeries,
    holds_specimens,
    read_series_table,
    series_in,
)
from weldcheck.findings import Finding, InputError, Place, finding_at
from weldcheck.mechanics.scatter import band_width
from weldcheck.rulebook.compile.rules import RuleSet
from weldcheck.rulebook.library import Library

T = TypeVar("T")
K = TypeVar("K", bound=Hashable)

APPROACHES = ("nominal", *LOCAL_APPROACHES)
ALL = "all"


@dataclass(frozen=True, slots=True)
class Standing:
    """``ratio`` is one series' design strength over the curve's, at the reference life."""

    against: str
    approach: str
    geometry: str
    series: str
    stress_ratio: float | None
    load_type: str | None
    curve: str
    curve_slope: float | None
    ratio: float


@dataclass(frozen=True, slots=True)
class Group:
    """``severe`` counts the series tested neither at R < 0 nor in bending."""

    against: str
    approach: str
    geometry: str
    curves: tuple[str, ...]
    curve_slope: float | None
    series: int
    below: int
    share_below: float
    severe: int
    severe_below: int
    least_ratio: float
    median_ratio: float


@dataclass(frozen=True, slots=True)
class Spread:
    """``scatter_index`` is the mean as published; ``restated`` has a fit's band and basis."""

    geometry: str
    title: str | None
    series: int
    specimens: int
    mean_slope: float | None
    median_slope: float | None
    scatter_index: float | None
    scatter_deviation: float | None
    restated: float | None


@dataclass(frozen=True, slots=True)
class MeanStress:
    """The experimental f(R) of the series at one stress ratio, and what cases I and II grant."""

    against: str
    stress_ratio: float
    series: int
    least: float
    median: float
    case_i: float | None
    below_case_i: int | None
    case_ii: float | None
    below_case_ii: int | None


@dataclass(frozen=True, slots=True, kw_only=True)
class EvidenceReport:
    format: Literal[1] = 1
    source: str
    reference_cycles: float
    published_band: tuple[float, float]
    restated_band: tuple[float, float]
    groups: tuple[Group, ...]
    spread: tuple[Spread, ...]
    mean_stress: tuple[MeanStress, ...]
    rankings: tuple[Ranking, ...]
    other_life: tuple[BothReadings, ...]
    series: tuple[Standing, ...]
    findings: tuple[Finding, ...]


def weigh_evidence(
    file: str | None = None,
    rules: Sequence[str] = (),
    approaches: Sequence[str] = APPROACHES,
    sheet: str | None = None,
) -> EvidenceReport:
    """With no ``file``, the published series; with no ``rules``, the paper's curves.

    Raises ``InputError``, also where nothing can be compared and nothing was fitted.
    """
    tests, findings = collection(), list[Finding]()
    library, rule_sets = named_rule_sets(rules)
    series: Sequence[TestedSeries] = published_series()
    is_fitted = False
    if file is not None:
        table = read_series_table(file, sheet)
        is_fitted = holds_specimens(table)
        series = fitted_series(table, findings) if is_fitted else series_in(table)
    skipped: dict[tuple[str, str, str], list[str]] = defaultdict(list)
    standings = []
    for against, approach, one, reading in _readings(series, rule_sets, library, approaches):
        if isinstance(reading, str):
            skipped[against, approach, reading].append(one.name)
            continue
        standing = Standing(
            against=against,
            approach=approach,
            geometry=one.geometry,
            series=one.name,
            stress_ratio=one.facts.get("stress_ratio"),
            load_type=one.facts.get("load_type"),
            curve=reading.curve,
            curve_slope=reading.slope,
            ratio=reading.ratio,
        )
        standings.append(standing)
    findings += (_not_compared(file, *key, names) for key, names in skipped.items())
    if rule_sets and any(tests.geometry_named(one.geometry) for one in series):
        findings.append(Finding("series-presumed", "note", tests.presumption, file=file))
    if not standings:
        mend = "Name the paper's geometry of each series, or describe it and give --rules."
        place, message = Place(file or "--rules"), "no series can be compared with a curve"
        if not (is_fitted and series):
            raise InputError(*findings, finding_at(place, "not-compared", message, mend))
        findings.append(finding_at(place, "not-compared", message, mend, severity="warning"))
    judged = _grouped(standings, lambda s: (s.against, s.approach))
    ratios = {judge: {s.series: s.ratio for s in members} for judge, members in judged.items()}
    upper = constant("band_survival")
    band = (round(1 - upper, 9), upper)
    with_curves = [one for one in series if one.strengths]
    by_geometry = _grouped(with_curves, lambda one: one.geometry) | {ALL: with_curves}
    return EvidenceReport(
        source=file or tests.source,
        reference_cycles=tests.reference_cycles,
        published_band=(tests.band[0], tests.band[1]),
        restated_band=band,
        groups=tuple(_groups(standings)),
        spread=tuple(_spread(name, members, band) for name, members in by_geometry.items()),
        mean_stress=tuple(_mean_stress(standings, library, bool(rule_sets))),
        rankings=tuple(rankings(series, ratios, published=file is None)),
        other_life=tuple(both_readings(series)) if file is None and "nominal" in approaches else (),
        series=tuple(standings),
        findings=tuple(findings),
    )


def _readings(
    series: Sequence[TestedSeries],
    rule_sets: Sequence[RuleSet],
    library: Library,
    approaches: Sequence[str],
) -> Iterator[tuple[str, str, TestedSeries, probing.Reading | str]]:
    judges = [(r.id, a) for r in rule_sets for a in r.approaches]
    judges = judges or list({(curve.against, curve.approach): 0 for curve in collection().curve})
    for against, approach in (judge for judge in judges if judge[1] in approaches):
        for one in series:
            if not one.strengths and approach == "nominal":
                yield against, approach, one, "it has no design strength"
            elif approach not in one.strengths:
                continue
            elif rule_sets:
                yield against, approach, one, probing.reading_of(one, approach, against, library)
            else:
                yield against, approach, one, _paper_reading(one, against, approach)


def _paper_reading(series: TestedSeries, against: str, approach: str) -> probing.Reading | str:
    tests = collection()
    if tests.geometry_named(series.geometry) is None:
        return f"the geometry is none of {', '.join(geometry.id for geometry in tests.geometry)}"
    if series.facts.get("material", tests.presumed["material"]) != tests.presumed["material"]:
        return f"the paper's curves are for {tests.presumed['material']}"
    for curve in tests.curve:
        suits = (curve.against, curve.approach) == (against, approach)
        suits = suits and series.geometry in (curve.geometries or [series.geometry])
        if suits and series.strengths[approach].unit != curve.unit:
            return f"the paper's curve is in {curve.unit}"
        if suits and curve.applies(series.facts):
            lives = (curve.cycles or tests.reference_cycles) / tests.reference_cycles
            ratio = series.strengths[approach].value / (curve.strength * lives ** (1 / curve.slope))
            return probing.Reading(ratio, f"{curve.strength:g}", curve.slope)
    return "the paper has no curve for this geometry and thickness"


def _not_compared(
    file: str | None, against: str, approach: str, reason: str, names: list[str]
) -> Finding:
    more = f" and {len(names) - 3} more" if len(names) > 3 else ""
    message = f"{', '.join(names[:3])}{more}: not compared with {against} ({approach}); {reason}"
    return Finding("not-compared", "note", message, file=file)


def _groups(standings: Sequence[Standing]) -> Iterator[Group]:
    for judge, judged in _grouped(standings, lambda s: (s.against, s.approach)).items():
        for geometry, members in (_grouped(judged, lambda s: s.geometry) | {ALL: judged}).items():
            ratios = [member.ratio for member in members]
            severe = [member.ratio for member in members if not flatters(member)]
            slopes = {member.curve_slope for member in members}
            below = _below(ratios, 1)
            yield Group(
                *judge,
                geometry,
                curves=tuple({member.curve: 0 for member in members}),
                curve_slope=slopes.pop() if len(slopes) == 1 else None,
                series=len(ratios),
                below=below,
                share_below=below / len(ratios),
                severe=len(severe),
                severe_below=_below(severe, 1),
                least_ratio=min(ratios),
                median_ratio=median(ratios),
            )


def flatters(standing: Standing) -> bool:
    ratio = standing.stress_ratio or 0
    return is_flattering({"stress_ratio": ratio, "load_type": standing.load_type})


def _spread(geometry: str, members: Sequence[TestedSeries], band: tuple[float, float]) -> Spread:
    slopes = [one.slope for one in members if one.slope]
    indices = [one.scatter_index for one in members if one.scatter_index]
    restated = [
        one.scatter_index ** (band_width(band) / tolerance_width(one.specimens, collection().band))
        for one in members
        if one.scatter_index and one.specimens and one.specimens >= constant("least_failures")
    ]
    known = collection().geometry_named(geometry)
    return Spread(
        geometry,
        title=known.title if known else None,
        series=len(members),
        specimens=sum(one.specimens or 0 for one in members),
        mean_slope=fmean(slopes) if slopes else None,
        median_slope=median(slopes) if slopes else None,
        scatter_index=fmean(indices) if indices else None,
        scatter_deviation=stdev(indices) if len(indices) > 1 else None,
        restated=fmean(restated) if restated else None,
    )


def _mean_stress(
    standings: Sequence[Standing], library: Library, own_factors: bool
) -> Iterator[MeanStress]:
    nominal = [s for s in standings if s.approach == "nominal" and s.stress_ratio is not None]
    for against, judged in _grouped(nominal, lambda s: s.against).items():
        by_ratio = _grouped(judged, lambda s: s.stress_ratio or 0.0)
        levels, rules = sorted(by_ratio), against if own_factors else collection().mean_stress_rules
        cases = (probing.mean_stress_factors(levels, case, rules, library) for case in ("I", "II"))
        for level, first, second in zip(levels, *cases, strict=True):
            ratios = [standing.ratio for standing in by_ratio[level]]
            yield MeanStress(
                against,
                level,
                series=len(ratios),
                least=min(ratios),
                median=median(ratios),
                case_i=first,
                below_case_i=_below(ratios, first) if first else None,
                case_ii=second,
                below_case_ii=_below(ratios, second) if second else None,
            )


def _below(ratios: Iterable[float], level: float) -> int:
    return sum(ratio < level * (1 - 1e-9) for ratio in ratios)


def _grouped(items: Iterable[T], key: Callable[[T], K]) -> dict[K, list[T]]:
    groups: dict[K, list[T]] = {}
    for item in items:
        groups.setdefault(key(item), []).append(item)
    return groups
