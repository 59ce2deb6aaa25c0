"""Cycles against a class's curve: constant amplitude, or Miner's sum."""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from weldcheck.assessment.checks.load_corrections import Loaded, apply_loads
from weldcheck.assessment.ledger import Ledger, MissingFactError, WhatIf
from weldcheck.assessment.resistance.design_curves import DesignCurves, design_curves, plot_of
from weldcheck.assessment.resistance.site_classes import SiteClass
from weldcheck.assessment.results import HOLDS_UP_TO, Check, Share
from weldcheck.design.loads.loading import Loading
from weldcheck.mechanics.cycles import Array, Cycles, largest_occurring
from weldcheck.rulebook.format.errors import NotCoveredError
from weldcheck.units.numbers import format_number as shown

_SHARES_LISTED = 3


class Measure(NamedTuple):
    """The quantity of an approach. It grows as stress to the ``power``."""

    name: str = "stress range"
    unit: str = "MPa"
    power: float = 1


STRESS_RANGE = Measure()


def loading_of(trial: Ledger, needs_stress: bool = True) -> Loading:
    loading = trial.joint.loading
    if loading is None:
        raise MissingFactError("loading")
    if loading.needs:
        raise MissingFactError(*loading.needs)
    if needs_stress and not loading.has_stress:
        raise MissingFactError("stress_range")
    return loading


def life_factor(trial: Ledger, mean_curve: bool) -> float:
    """The factor on the required cycles. A mean curve can fail a joint without it, but not pass."""
    if "life_factor" in trial.world.known or "life_factor" in trial.rules.tables:
        return trial.constant("life_factor")
    if mean_curve:
        trial.needs["life_factor"] = None
    return 1.0


def verify(
    trial: Ledger, grade: SiteClass, cycles: Cycles, measure: Measure = STRESS_RANGE
) -> Check:
    """Check cycles, already in the approach's quantity, at the site that the trial is at."""
    loading = loading_of(trial, needs_stress=False)
    if trial.task.trying is not None:
        grade = _as_tried(grade, trial.task.trying)
    loaded = apply_loads(trial, cycles, measure.power)
    curves = design_curves(trial, grade, loaded.strength)
    spec = curves.shape.spec
    trial.cite(curves.shape)
    counts = cycles.counts
    if "damage_equivalent_factor" in loading.facts:
        counts = np.maximum(counts, spec.reference_cycles)
    factor = life_factor(trial, spec.mean)
    check = grade.check()
    check.unit = measure.unit
    if trial.explain:
        _explain_factors(trial, grade, cycles, loaded, factor, measure)
    verify_by = _by_damage_sum if loading.variable else _at_constant_amplitude
    verify_by(
        trial, check, curves, loaded.ranges, counts if factor == 1 else counts * factor, measure
    )
    if check.life is not None and loading.years:
        check.life_years = loading.years * check.life / float(counts.sum())
    if trial.explain:
        curve = (curves.variable if loading.variable else curves.constant).scaled(curves.factor)
        label = f"{measure.name[0].upper()}{measure.name[1:]} ({measure.unit})"
        check.plot = plot_of(curve, loaded.ranges, counts * factor, loading.variable, label)
    return trial.judge(
        check,
        "fatigue-exceeded",
        lambda: _exceeded(check, measure),
        mend="Lower the stress range, or choose a better detail.",
        clause=curves.shape.clause,
        fact="loading",
    )


def _as_tried(grade: SiteClass, trying: WhatIf) -> SiteClass:
    own, tried = grade.check(), trying.check
    if tried is None or (own.name, own.site, own.detail) != (tried.name, tried.site, tried.detail):
        return grade
    return replace(grade, fat=grade.fat._replace(strength=trying.fat))


def _at_constant_amplitude(
    trial: Ledger,
    check: Check,
    curves: DesignCurves,
    ranges: Array,
    counts: Array,
    measure: Measure,
) -> None:
    curve, shape = curves.constant.scaled(curves.factor), curves.shape
    demand, cycles = float(ranges[0]), float(counts[0])
    read_at = max(cycles, shape.spec.least_cycles or 0)
    if read_at > cycles and curve.strength(read_at) * HOLDS_UP_TO < demand <= curve.strength(
        cycles
    ):
        raise _too_few_cycles(curves)
    resistance, life = curve.strength(read_at), curve.life(demand)
    _cite_tail(trial, curves, read_at > curve.pieces[0].until)
    check.demand, check.resistance, check.cycles = demand, resistance, cycles
    check.life, check.damage = (life if math.isfinite(life) else None), cycles / life
    check.utilisation = (demand / resistance) ** (1 / measure.power)
    if trial.explain:
        piece = curve.piece_at(read_at)
        at = min(read_at, piece.until)
        capped = piece not in curve.pieces
        if capped and curves.constant.cap is not None:
            cap = curves.constant.cap.pieces[0].stress
            trial.step(
                "The curve that no detail may exceed is the lower here",
                f"{shown(cap * curves.factor)} {measure.unit}",
                shape,
                "its class × the same factors",
                f"{shown(cap, 5)} × {shown(curves.factor, 5)}",
            )
        trial.step(
            f"{'That curve' if capped else shape.title}, at {shown(read_at)} cycles",
            f"resistance = {shown(resistance)} {measure.unit}",
            shape,
            "S_ref × (N_ref / N)^(1/m)" + (f", level beyond N = {shown(at)}" * (at < read_at)),
            f"{shown(piece.stress, 5)} × ({shown(piece.cycles)} / {shown(at)})^(1/{piece.slope:g})",
        )
        explain_utilisation(trial, check, measure.power)


def explain_utilisation(trial: Ledger, check: Check, power: float = 1) -> None:
    """The last step of a check that holds a demand against a resistance."""
    ratio = "{}" if power == 1 else f"({{}})^(1/{power:g})"
    substituted = ratio.format(f"{shown(check.demand or 0, 5)} / {shown(check.resistance or 0, 5)}")
    result = f"utilisation = {check.utilisation:.3f}"
    trial.step("Utilisation", result, None, ratio.format("demand / resistance"), substituted)


def _by_damage_sum(
    trial: Ledger,
    check: Check,
    curves: DesignCurves,
    ranges: Array,
    counts: Array,
    measure: Measure,
) -> None:
    curve, shape, relative = curves.variable, curves.shape, ranges / curves.factor
    largest = largest_occurring(relative, counts)
    harmless = largest < curves.constant.limit
    damages = np.zeros(len(ranges)) if harmless else counts * curve.damage_per_cycle(relative)
    damage, limit = float(np.add.reduce(damages)), trial.constant("damage_limit")
    least = shape.spec.least_cycles
    if least and damage <= limit and largest > curve.strength(least):
        raise _too_few_cycles(curves)
    if shape.spec.tail_evidence:
        _cite_tail(
            trial, curves, harmless or float(relative[counts > 0].min()) < curve.pieces[0].floor
        )
    ratio = (damage / limit) ** (1 / curve.slope)
    check.cycles, check.resistance = (
        shape.spec.reference_cycles,
        curve.pieces[0].stress * curves.factor,
    )
    check.demand, check.utilisation = ratio * check.resistance, ratio ** (1 / measure.power)
    check.damage, check.damage_limit = damage, limit
    check.life = float(np.add.reduce(counts)) * limit / damage if damage > 1e-200 else None
    check.shares = _shares(ranges, counts, damages)
    if not trial.explain:
        return
    if harmless:
        comparison = (
            f"{shown(largest * curves.factor)} < {shown(curves.constant.limit * curves.factor)}"
        )
        trial.step("Fatigue limit", "damage = 0", shape, "largest range < limit", comparison)
        return
    _explain_sum(trial, curves, ranges, counts, damages, measure)
    exponent = f"^(1/{curve.slope * measure.power:g})"
    result, substituted = f"utilisation = {check.utilisation:.3f}", f"({shown(damage)} / {limit:g})"
    trial.step("Utilisation", result, None, f"(damage / limit){exponent}", substituted + exponent)


def _shares(ranges: Array, counts: Array, damages: Array) -> tuple[Share, ...]:
    """The blocks that do most damage. Thousands of counted cycles are told in bands of range."""
    if len(ranges) > 1000 and ranges.max() > 0:
        band = np.ceil(ranges / ranges.max() * 20).astype(int)
        counts, damages = (np.bincount(band, part).astype(float) for part in (counts, damages))
        ranges = np.arange(len(counts)) * ranges.max() / 20
    order = (-damages).argsort(kind="stable")[:_SHARES_LISTED].tolist()
    shares = [Share(ranges.item(i), counts.item(i), damages.item(i)) for i in order]
    return tuple([share for share in shares if share.damage])


def _cite_tail(trial: Ledger, curves: DesignCurves, past_knee: bool) -> None:
    if past_knee and curves.shape.spec.tail_evidence:
        trial.cite(curves.shape, evidence=curves.shape.spec.tail_evidence)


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


def _explain_factors(
    trial: Ledger,
    grade: SiteClass,
    cycles: Cycles,
    loaded: Loaded,
    factor: float,
    measure: Measure,
) -> None:
    ranges, strength, gamma_f, gamma_m = (
        loaded.ranges,
        loaded.strength,
        loaded.gamma_f,
        loaded.gamma_m,
    )
    fat, index = grade.fat.strength, int(np.argmax(ranges))
    trial.step(
        "Design strength at the reference life",
        f"{shown(fat * strength)} {measure.unit}",
        formula="class × factors on strength / gamma_m",
        substituted=f"{shown(fat, 5)} × {shown(strength * gamma_m, 5)} / {shown(gamma_m, 5)}",
    )
    raw, factored = float(cycles.ranges[index]), float(ranges[index])
    on_stress = factored / raw / gamma_f if raw else 1
    trial.step(
        f"Design {measure.name}" + (", largest" if len(ranges) > 1 else ""),
        f"{shown(factored)} {measure.unit}",
        formula=f"{measure.name} × factors on stress × gamma_f",
        substituted=f"{shown(raw, 5)} × {shown(on_stress, 5)} × {shown(gamma_f, 5)}",
    )
    if factor != 1:
        trial.step("Life factor", f"cycles × {factor:g}")


def _explain_sum(
    trial: Ledger,
    curves: DesignCurves,
    ranges: Array,
    counts: Array,
    damages: Array,
    measure: Measure,
) -> None:
    curve, unit = curves.variable.scaled(curves.factor), measure.unit
    for piece in curve.pieces:
        reach = f"down to {shown(piece.floor)} {unit}" if piece.floor else "with no cut-off"
        formula = f"N = {shown(piece.cycles)} × ({shown(piece.stress, 5)} / S)^{piece.slope:g}"
        trial.step(curves.shape.title, f"slope {piece.slope:g} {reach}", curves.shape, formula)
    listed = np.argsort(-damages, kind="stable")[:10].tolist()
    for index in (index for index in listed if damages[index] > 0):
        count, damage = float(counts[index]), float(damages[index])
        title = f"{shown(count)} cycles of {shown(ranges[index])} {unit}"
        trial.step(
            title, shown(damage), None, "n / N", f"{shown(count)} / {shown(count / damage, 5)}"
        )
    if (rest := int(np.count_nonzero(damages)) - len(listed)) > 0:
        trial.step(f"{rest} more blocks", shown(float(damages.sum() - damages[listed].sum())))
    trial.step("Miner's sum", f"damage = {shown(float(damages.sum()))}", None, "Σ n / N")
