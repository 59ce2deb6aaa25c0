"""Cycles against a class's curve: constant amplitude, or Miner's sum."""

import math
from collections.abc import Iterable
from dataclasses import replace
from functools import lru_cache

import numpy as np

from weldcheck.assessment.checks import verification_steps as steps
from weldcheck.assessment.checks.damage_sums import DamageSum, sum_of_blocks, sum_of_ranked
from weldcheck.assessment.checks.equivalent_loads import apply_equivalents, as_one_block
from weldcheck.assessment.checks.load_cases import loading_steps
from weldcheck.assessment.checks.load_corrections import apply_loads
from weldcheck.assessment.checks.measures import STRESS_RANGE, Measure
from weldcheck.assessment.checks.safety_factors import possible_values
from weldcheck.assessment.checks.wheel_loads import cite_wheel_stresses
from weldcheck.assessment.ledger import MissingFactError
from weldcheck.assessment.request import WhatIf
from weldcheck.assessment.resistance.design_curves import DesignCurves, design_curves, plot_of
from weldcheck.assessment.resistance.named_classes import with_class
from weldcheck.assessment.resistance.site_classes import Classed, SiteClass
from weldcheck.assessment.results import HOLDS_UP_TO, Check
from weldcheck.assessment.site_view import SiteView
from weldcheck.design.loads.loading import Loading
from weldcheck.design.local.stations import Station
from weldcheck.mechanics.cycles import Array, Cycles
from weldcheck.mechanics.ranked_cycles import RankedCycles
from weldcheck.rulebook.compile.rules import RuleSet
from weldcheck.rulebook.format.classes import FatClass
from weldcheck.rulebook.format.errors import NotCoveredError
from weldcheck.units.numbers import format_number as shown


def loading_of(at: SiteView, needs_stress: bool = True) -> Loading:
    loading = at.request.joint.loading
    if loading is None:
        raise MissingFactError("loading")
    if loading.needs:
        raise MissingFactError(*loading.needs)
    if needs_stress and not loading.has_stress:
        raise MissingFactError("reference" if loading.combinations else "stress_range")
    if loading.wheel_loads is not None:
        at.show(loading_steps, loading)
        cite_wheel_stresses(at, loading, loading.wheel_loads)
    if loading.recount is None or at.knows("life_factor") or not _has_life_factor(at.rules):
        return loading
    return replace(loading, cycles=loading.cycles_for(longest_service(at)))


def longest_service(at: SiteView) -> float:
    """One count serves every site, so it is made for the highest factor on life that may apply."""
    if at.knows("life_factor") or not _has_life_factor(at.rules):
        return at.get("life_factor") or 1.0
    tabled = possible_values(at, "life_factor") if "life_factor" in at.rules.tables else ()
    longest = max((each.value for each in tabled), default=None)
    return longest or at.number("life_factor")


def life_factor(at: SiteView, mean_curve: bool) -> float:
    """The factor on the required cycles. A mean curve can fail a joint without it, but not pass."""
    if at.knows("life_factor") or _has_life_factor(at.rules):
        return at.number("life_factor")
    if mean_curve:
        at.list_under("missing", "life_factor")
    return 1.0


@lru_cache(maxsize=100)
def _has_life_factor(rules: RuleSet) -> bool:
    """Whether the rule set gives one, or bounds the one that a design leaves out."""
    return "life_factor" in rules.tables or any(b.fact == "life_factor" for b in rules.bounds)


def verify_stations(site: Classed, stations: Iterable[Station], measure: Measure) -> Station:
    """Check a site at each of its stations. The worst is reported, and is given back."""
    worst, *others = stations
    if others:
        worst = max(
            (worst, *others), key=lambda station: utilisation_of(site, station.cycles, measure)
        )
    check = verify(site, worst.cycles, measure)
    check.figures, check.section = worst.figures or None, worst.picture
    return worst


def utilisation_of(site: Classed, cycles: Cycles, measure: Measure) -> float:
    """What ``verify`` would find. No check is added."""
    return _rated(site.anew(), cycles, measure)[0].utilisation or 0.0


def verify(site: Classed, cycles: Cycles, measure: Measure = STRESS_RANGE) -> Check:
    """Check cycles that are already in the approach's quantity."""
    check, curves = _rated(site, cycles, measure)
    return site.at.judge(
        check,
        "fatigue-exceeded",
        lambda: _exceeded(check, measure),
        mend="Lower the stress range, or choose a better detail.",
        clause=curves.shape.clause,
        fact="loading",
    )


def _rated(site: Classed, cycles: Cycles, measure: Measure) -> tuple[Check, DesignCurves]:
    at, site_class = site
    loading = loading_of(at, needs_stress=False)
    if at.request.what_if is not None:
        site_class = _as_tried(at, site_class, at.request.what_if)
        at = at.given(dict(site_class.facts)) if site_class.fat.name else at
    at.show(loading_steps, loading)
    if loading.equivalents:
        loaded = apply_equivalents(at, loading, site_class, cycles, measure.power)
    else:
        loaded = apply_loads(at, cycles, measure.power)
    curves = design_curves(at, site_class, loaded.strength)
    spec = curves.shape.spec
    at.cite(curves.shape)
    factor = life_factor(at, spec.mean)
    check = site_class.check()
    check.unit = measure.unit
    at.show(steps.of_factors, site_class.fat.strength, cycles, loaded, factor, measure)
    if isinstance(loaded.factored, RankedCycles) and at.record.steps is None:
        _by_damage_sum(at, check, curves, sum_of_ranked(curves, loaded.factored, factor), measure)
        return _with_years(check, loading, cycles.summary.total), curves
    ranges, counts, variable = loaded.ranges, cycles.counts, loading.variable
    if loading.equivalents:
        (curves, ranges, counts), variable = (
            as_one_block(at, curves, ranges, counts, measure),
            False,
        )
    required = counts if factor == 1 else counts * factor
    if variable:
        summed = sum_of_blocks(curves, ranges, required, cycles.spreads, measure.power)
        _by_damage_sum(at, check, curves, summed, measure)
        spectrum = steps.Spectrum(cycles, loading.recount is not None, ranges, required)
        at.show(steps.of_damage_sum, check, curves, spectrum, summed.harmless, measure)
        if at.rules.interactions and at.knows("shear_range") and required.any():
            check.figures = _as_blocks(curves, ranges, required)
    else:
        _at_constant_amplitude(at, check, curves, ranges, required, measure)
    if at.record.steps is not None:
        curve = (curves.variable if variable else curves.constant).scaled(curves.factor)
        label = f"{measure.name[0].upper()}{measure.name[1:]} ({measure.unit})"
        check.plot = plot_of(curve, ranges, required, variable, label)
        if variable:
            check.plot = steps.with_equivalent_range(check.plot, check, curve)
    return (_with_years(check, loading, float(counts.sum())) if loading.years else check), curves


def _with_years(check: Check, loading: Loading, cycles: float) -> Check:
    if check.life is not None and loading.years:
        check.life_years = loading.years * check.life / cycles
    return check


def _as_tried(at: SiteView, site_class: SiteClass, what_if: WhatIf) -> SiteClass:
    own, tried = site_class.check(), what_if.check
    if tried is None or (own.name, own.site, own.detail) != (tried.name, tried.site, tried.detail):
        return site_class
    fat = what_if.fat
    return with_class(
        at, site_class, fat if isinstance(fat, FatClass) else site_class.fat.moved_to(fat)
    )


def _at_constant_amplitude(
    at: SiteView, check: Check, curves: DesignCurves, ranges: Array, counts: Array, measure: Measure
) -> None:
    curve, factor = curves.constant, curves.factor
    demand, cycles = ranges.item(0), counts.item(0)
    read_at = max(cycles, curves.shape.spec.least_cycles or 0)
    resistance, life = curve.strength(read_at) * factor, curve.life(demand / factor)
    if read_at > cycles and resistance * HOLDS_UP_TO < demand <= curve.strength(cycles) * factor:
        raise _too_few_cycles(curves)
    _cite_tail(at, curves, read_at > curve.pieces[0].until)
    _cite_threshold(at, curves, read_at > curve.pieces[-1].until or math.isinf(life))
    check.demand, check.resistance, check.cycles = demand, resistance, cycles
    check.life, check.damage = (life if math.isfinite(life) else None), cycles / life
    check.utilisation = (demand / resistance) ** (1 / measure.power)
    at.show(steps.of_strength, curves, read_at, resistance, measure)
    at.show(steps.of_utilisation, check, measure.power, "design_range / resistance")


def _by_damage_sum(
    at: SiteView, check: Check, curves: DesignCurves, summed: DamageSum, measure: Measure
) -> None:
    curve, shape, largest, harmless = curves.variable, curves.shape, summed.largest, summed.harmless
    would_do = float(np.add.reduce(summed.damages))
    damage, limit = 0.0 if harmless else would_do, at.number("damage_limit")
    least = shape.spec.least_cycles
    if least and damage <= limit and largest > curve.strength(least):
        raise _too_few_cycles(curves)
    _cite_threshold(at, curves, harmless)
    if shape.spec.tail_evidence:
        _cite_tail(at, curves, harmless or summed.smallest() < curve.pieces[0].floor)
    ratio = (would_do / limit) ** (1 / curve.slope)
    if harmless:
        ratio = min(ratio, largest / curves.constant.limit)
    check.cycles = shape.spec.reference_cycles
    check.resistance = curve.pieces[0].stress * curves.factor
    check.demand, check.utilisation = ratio * check.resistance, ratio ** (1 / measure.power)
    check.damage, check.damage_limit = damage, limit
    check.life = float(np.add.reduce(summed.counts)) * limit / damage if damage > 1e-200 else None
    check.shares = () if harmless else summed.shares()


def _as_blocks(curves: DesignCurves, ranges: Array, counts: Array) -> dict[str, float]:
    """What an interaction needs to treat a spectrum no more kindly than the blocks in it.

    The cycles that reach a range are at least as harmful as a block of that many at that range.
    """
    order = np.argsort(-ranges, kind="stable")
    order = order[counts[order] > 0]
    falling, reaching, slope = ranges[order], np.cumsum(counts[order]), curves.variable.slope
    lives = np.maximum(reaching, curves.shape.spec.least_cycles or 0)
    strengths = curves.constant.strengths(lives) * curves.factor
    return {
        "equivalent_range": float(counts[order] @ falling**slope / reaching[-1]) ** (1 / slope),
        "block_utilisation": float((falling / strengths).max()),
    }


def _cite_tail(at: SiteView, curves: DesignCurves, past_knee: bool) -> None:
    if past_knee and curves.shape.spec.tail_evidence:
        at.cite(curves.shape, evidence=curves.shape.spec.tail_evidence)


def _cite_threshold(at: SiteView, curves: DesignCurves, counted_on: bool) -> None:
    if counted_on and curves.constant.limit and curves.shape.spec.threshold_evidence:
        at.cite(curves.shape, evidence=curves.shape.spec.threshold_evidence)


def _too_few_cycles(curves: DesignCurves) -> NotCoveredError:
    start = shown(curves.shape.spec.least_cycles or 0)
    return NotCoveredError(
        f"{curves.shape.title} starts at {start} cycles, and a range lies above its start",
        clause=curves.shape.clause,
        fact="loading",
        mend="Lower the range, or assess low-cycle fatigue by other means.",
    )


def _exceeded(check: Check, measure: Measure) -> str:
    where = f"at the {check.site.replace('_', ' ')}"
    name = "shear range" if check.name == "shear" else measure.name
    if check.damage_limit is not None:
        top = check.shares[0]
        share = top.damage / (check.damage or 1)
        return (
            f"the damage sum {where} is {shown(check.damage or 0, 3)}, and at most "
            f"{check.damage_limit:g} is allowed; {share:.0%} of it comes "
            f"from {shown(top.cycles)} cycles of {shown(top.range)} {measure.unit}"
        )
    return (
        f"the {name} {where} is {shown(check.demand or 0)} {measure.unit}, and at most "
        f"{shown(check.resistance or 0)} {measure.unit} is allowed for "
        f"{shown(check.cycles or 0)} cycles"
    )
