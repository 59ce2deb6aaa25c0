"""The working of a verification, line by line."""

from collections.abc import Iterator

import numpy as np

from weldcheck.assessment.checks.load_corrections import Loaded
from weldcheck.assessment.checks.measures import Measure
from weldcheck.assessment.resistance.design_curves import DesignCurves
from weldcheck.assessment.results import Check, Step
from weldcheck.assessment.working import step
from weldcheck.design.loads.loading import Loading
from weldcheck.mechanics.cycles import Array, Cycles
from weldcheck.units.numbers import format_number as shown

_BLOCKS_LISTED = 10


def of_loading(loading: Loading) -> Iterator[Step]:
    return (step(n.title, n.result, None, n.formula, n.substituted) for n in loading.working)


def of_factors(
    fat: float, cycles: Cycles, loaded: Loaded, life_factor: float, measure: Measure
) -> Iterator[Step]:
    strength, gamma_f, gamma_m = loaded.strength, loaded.gamma_f, loaded.gamma_m
    yield step(
        "Design strength at the reference life",
        f"{shown(fat * strength)} {measure.unit}",
        formula="class × factors on strength / gamma_m",
        substituted=f"{shown(fat, 5)} × {shown(strength * gamma_m, 5)} / {shown(gamma_m, 5)}",
    )
    index = int(np.argmax(loaded.ranges))
    raw, factored = float(cycles.ranges[index]), float(loaded.ranges[index])
    on_stress = factored / raw / gamma_f if raw else 1
    yield step(
        f"Design {measure.name}" + (", largest" if len(loaded.ranges) > 1 else ""),
        f"{shown(factored)} {measure.unit}",
        formula=f"{measure.name} × factors on stress × gamma_f",
        substituted=f"{shown(raw, 5)} × {shown(on_stress, 5)} × {shown(gamma_f, 5)}",
    )
    if life_factor != 1:
        yield step("Life factor", f"cycles × {life_factor:g}")


def of_strength(
    curves: DesignCurves, cycles: float, resistance: float, measure: Measure
) -> Iterator[Step]:
    """The reading of the curve for constant amplitude."""
    curve, shape = curves.constant.scaled(curves.factor), curves.shape
    piece = curve.piece_at(cycles)
    life, capped = min(cycles, piece.until), piece not in curve.pieces
    if capped and curves.constant.cap is not None:
        cap = curves.constant.cap.pieces[0].stress
        yield step(
            "The curve that no detail may exceed is the lower here",
            f"{shown(cap * curves.factor)} {measure.unit}",
            shape,
            "its class × the same factors",
            f"{shown(cap, 5)} × {shown(curves.factor, 5)}",
        )
    yield step(
        f"{'That curve' if capped else shape.title}, at {shown(cycles)} cycles",
        f"resistance = {shown(resistance)} {measure.unit}",
        shape,
        "S_ref × (N_ref / N)^(1/m)" + (f", level beyond N = {shown(life)}" * (life < cycles)),
        f"{shown(piece.stress, 5)} × ({shown(piece.cycles)} / {shown(life)})^(1/{piece.slope:g})",
    )


def of_utilisation(check: Check, power: float = 1) -> Step:
    """The last step of a check that holds a demand against a resistance."""
    ratio = "{}" if power == 1 else f"({{}})^(1/{power:g})"
    substituted = ratio.format(f"{shown(check.demand or 0, 5)} / {shown(check.resistance or 0, 5)}")
    result = f"utilisation = {check.utilisation:.3f}"
    return step("Utilisation", result, None, ratio.format("demand / resistance"), substituted)


def of_exemption(
    check: Check,
    curves: DesignCurves,
    largest: float,
    ranges: Array,
    counts: Array,
    damages: Array,
    measure: Measure,
) -> Iterator[Step]:
    """``damages`` are what the blocks would do, were they not all under the fatigue limit."""
    top, limit = (shown(each * curves.factor, 5) for each in (largest, curves.constant.limit))
    yield step(
        "Fatigue limit", "damage = 0", curves.shape, "largest range < limit", f"{top} < {limit}"
    )
    yield from _of_blocks(curves, ranges, counts, damages, measure)
    total, exponent = shown(float(damages.sum())), f"^(1/{curves.variable.slope:g})"
    yield step("Miner's sum, were the spectrum not exempt", total, None, "Σ n / N")
    least = f"min({{}} / {{}}, ({{}} / {{}}){exponent})"
    least += f"^(1/{measure.power:g})" * (measure.power != 1)
    yield step(
        "Utilisation",
        f"utilisation = {check.utilisation:.3f}",
        formula=least.format("largest range", "fatigue limit", "sum", "its limit"),
        substituted=least.format(top, limit, total, f"{check.damage_limit:g}"),
    )


def of_damage_sum(
    check: Check,
    curves: DesignCurves,
    ranges: Array,
    counts: Array,
    damages: Array,
    measure: Measure,
) -> Iterator[Step]:
    yield from _of_blocks(curves, ranges, counts, damages, measure)
    total, exponent = float(damages.sum()), f"^(1/{curves.variable.slope * measure.power:g})"
    yield step("Miner's sum", f"damage = {shown(total)}", None, "Σ n / N")
    yield step(
        "Utilisation",
        f"utilisation = {check.utilisation:.3f}",
        formula=f"(damage / limit){exponent}",
        substituted=f"({shown(total)} / {check.damage_limit:g}){exponent}",
    )


def _of_blocks(
    curves: DesignCurves, ranges: Array, counts: Array, damages: Array, measure: Measure
) -> Iterator[Step]:
    curve, unit, total = curves.variable.scaled(curves.factor), measure.unit, float(damages.sum())
    for piece in curve.pieces:
        reach = f"down to {shown(piece.floor)} {unit}" if piece.floor else "with no cut-off"
        formula = f"N = {shown(piece.cycles)} × ({shown(piece.stress, 5)} / S)^{piece.slope:g}"
        yield step(curves.shape.title, f"slope {piece.slope:g} {reach}", curves.shape, formula)
    listed = np.argsort(-damages, kind="stable")[:_BLOCKS_LISTED].tolist()
    for index in (index for index in listed if damages[index] > 0):
        count, damage = float(counts[index]), float(damages[index])
        title = f"{shown(count)} cycles of {shown(ranges[index])} {unit}"
        yield step(
            title, shown(damage), None, "n / N", f"{shown(count)} / {shown(count / damage, 5)}"
        )
    if (rest := int(np.count_nonzero(damages)) - len(listed)) > 0:
        yield step(f"{rest} more blocks", shown(float(total - damages[listed].sum())))
