"""The working of a verification, line by line.

A name such as ``design_range`` is one for which a rule set may have a symbol.
"""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from weldcheck.assessment.checks.block_tables import damage_blocks
from weldcheck.assessment.checks.distribution_steps import of_distribution
from weldcheck.assessment.checks.load_corrections import Loaded
from weldcheck.assessment.checks.measures import STRESS_RANGE, Measure
from weldcheck.assessment.resistance.design_curves import DesignCurves
from weldcheck.assessment.results import Block, Check, Plot, Series, Step
from weldcheck.assessment.working import step
from weldcheck.mechanics.curves import Curve
from weldcheck.mechanics.cycles import Array, Cycles, largest_occurring
from weldcheck.units.numbers import format_number as shown


class Spectrum(NamedTuple):
    """A site's ``cycles``, with their factored ``ranges`` and ``counts``."""

    cycles: Cycles
    counted: bool
    ranges: Array
    counts: Array


def of_factors(
    fat: float, cycles: Cycles, loaded: Loaded, life_factor: float, measure: Measure
) -> Iterator[Step]:
    strength, gamma_f, gamma_m = loaded.strength, loaded.gamma_f, loaded.gamma_m
    power = f"^{measure.power:g}" * (measure.power != 1)
    formula, substituted = _product("class", fat, "strength_factor", strength * gamma_m)
    yield step(
        "Design strength at the reference life",
        f"design_strength = {shown(fat * strength, 5)} {measure.unit}",
        formula=f"{formula} / gamma_m{power}",
        substituted=f"{substituted} / {shown(gamma_m, 5)}",
    )
    index = int(np.argmax(loaded.ranges))
    raw, factored = float(cycles.ranges[index]), float(loaded.ranges[index])
    name = "stress_range" if measure == STRESS_RANGE else measure.name
    formula, substituted = _product(
        name, raw, "stress_factor", factored / raw / gamma_f if raw else 1
    )
    yield step(
        f"Design {measure.name}" + (", largest" if len(loaded.ranges) > 1 else ""),
        f"design_range = {shown(factored, 5)} {measure.unit}",
        formula=f"{formula} × gamma_f{power}",
        substituted=f"{substituted} × {shown(gamma_f, 5)}",
    )
    if life_factor != 1:
        yield step("Factor on the number of cycles", f"life_factor = {life_factor:g}")


def _product(name: str, value: float, factor_name: str, factor: float) -> tuple[str, str]:
    """In names and in numbers. A factor of 1 is left out."""
    if abs(factor - 1) < 1e-9:
        return name, shown(value, 5)
    return f"{name} × {factor_name}", f"{shown(value, 5)} × {shown(factor, 5)}"


def of_strength(
    curves: DesignCurves, cycles: float, resistance: float, measure: Measure
) -> Iterator[Step]:
    """The reading of the curve for constant amplitude."""
    curve, shape = curves.constant.scaled(curves.factor), curves.shape
    piece = curve.piece_at(cycles)
    life, capped = min(cycles, piece.until), piece not in curve.pieces
    if capped and curve.cap:
        curve = curve.cap
        yield _cap_step(curves, curve, measure)
    index = curve.pieces.index(piece) if piece in curve.pieces else 0
    yield from (_floor_step(curves, curve, each, measure, capped) for each in range(index))
    start, lives = _start_of(index, capped), f"{shown(piece.cycles)} / {shown(life, 5)}"
    yield step(
        f"{'That curve' if capped else shape.title}, at {shown(cycles)} cycles"
        + f"; it is level beyond {shown(life)}" * (life < cycles),
        f"resistance = {shown(resistance)} {measure.unit}",
        shape,
        f"{start} × ({shown(piece.cycles)} / cycles)^(1/slope)",
        f"{shown(piece.stress, 5)} × ({lives})^(1/{piece.slope:g})",
    )


def of_utilisation(check: Check, power: float = 1, formula: str = "demand / resistance") -> Step:
    """The last step of a check that holds a demand against a resistance."""
    ratio = "{}" if power == 1 else f"({{}})^(1/{power:g})"
    substituted = ratio.format(f"{shown(check.demand or 0, 5)} / {shown(check.resistance or 0, 5)}")
    result = f"utilisation = {check.utilisation:.3f}"
    return step("Utilisation", result, None, ratio.format(formula), substituted)


def of_damage_sum(
    check: Check, curves: DesignCurves, spectrum: Spectrum, exempt: bool, measure: Measure
) -> Iterator[Step]:
    """An ``exempt`` spectrum lies under the fatigue limit; its sum is what it would do if not."""
    curve = curves.variable.scaled(curves.factor)
    blocks = damage_blocks(*spectrum, curve, measure.power)
    yield from _of_curve(curves, curve, measure)
    if curve.cap and any(_is_capped(block, curve) for block in blocks):
        yield _cap_step(curves, curve.cap, measure)
        yield from _of_curve(curves, curve.cap, measure, capped=True)
    top = shown(largest_occurring(spectrum.ranges, spectrum.counts), 5)
    limit = shown(curves.constant.limit * curves.factor, 5)
    if curves.constant.limit and (lowering := curves.shape.threshold_factor):
        formula = f"threshold × {lowering.text} × design_strength / class"
        yield step(
            "Fatigue limit", f"fatigue_limit = {limit} {measure.unit}", curves.shape, formula
        )
    if curves.constant.limit:
        sign, result = ("<", "damage = 0") if exempt else ("≥", "the damage is summed")
        title = "Largest range against the fatigue limit"
        formula = f"design_range {sign} fatigue_limit"
        yield step(title, result, curves.shape, formula, f"{top} {sign} {limit}")
    if (spreads := spectrum.cycles.spreads) is not None:
        yield from of_distribution(curve, spectrum.ranges, spectrum.counts, spreads, measure)
    total = sum(block.damage or 0 for block in blocks)
    title = "Miner's sum" + ", were the spectrum not exempt" * exempt
    result = "damage = " * (not exempt) + shown(total)
    yield Step(title, result, formula="Σ cycles / endurance", blocks=blocks)
    names = f"(damage / damage_limit)^(1/{curve.slope:g})"
    numbers = f"({shown(total, 5)} / {check.damage_limit:g})^(1/{curve.slope:g})"
    if exempt:
        names = f"min(design_range / fatigue_limit, {names})"
        numbers = f"min({top} / {limit}, {numbers})"
    yield step(
        f"Equivalent range at {shown(check.cycles or 0)} cycles",
        f"equivalent_range = {shown(check.demand or 0)} {measure.unit}",
        formula=f"design_strength × {names}",
        substituted=f"{shown(check.resistance or 0, 5)} × {numbers}",
    )
    yield of_utilisation(check, measure.power, "equivalent_range / design_strength")


def with_equivalent_range(plot: Plot, check: Check, curve: Curve) -> Plot:
    """The plot of a spectrum, with a point that is above the curve just when the check fails."""
    if not (check.demand and check.resistance and check.cycles):
        return plot
    # A knee may come before the reference life; the range is then told at the knee.
    cycles = min(check.cycles, curve.pieces[0].until)
    point = cycles, curve.strength(cycles) * check.demand / check.resistance
    return replace(plot, series=(*plot.series, Series("Equivalent range", "points", (point,))))


def _of_curve(
    curves: DesignCurves, curve: Curve, measure: Measure, capped: bool = False
) -> Iterator[Step]:
    for index, piece in enumerate(curve.pieces):
        reach = f"down to {shown(piece.floor)} {measure.unit}" if piece.floor else "with no cut-off"
        line = f"{shown(piece.cycles)} × ({{}} / design_range)^{piece.slope:g}"
        yield step(
            "That curve" if capped else curves.shape.title,
            f"slope {piece.slope:g} {reach}",
            curves.shape,
            f"endurance = {line.format(_start_of(index, capped))}",
            line.format(shown(piece.stress, 5)),
        )
        if piece.floor:
            yield _floor_step(curves, curve, index, measure, capped)


def _floor_step(
    curves: DesignCurves, curve: Curve, index: int, measure: Measure, capped: bool
) -> Step:
    """Where a piece of the curve ends."""
    piece, is_last = curve.pieces[index], index == len(curve.pieces) - 1
    title, name = ("Cut-off", "cut_off_range") if is_last else ("Knee", "knee_range")
    fall = f" × ({shown(piece.cycles)} / {shown(piece.until)})^(1/{piece.slope:g})"
    return step(
        f"{title}{' of that curve' * capped} at {shown(piece.until)} cycles",
        f"{name} = {shown(piece.floor, 5)} {measure.unit}",
        curves.shape,
        _start_of(index, capped) + fall,
        shown(piece.stress, 5) + fall,
    )


def _start_of(index: int, capped: bool) -> str:
    return "knee_range" if index else "cap_strength" if capped else "design_strength"


def _is_capped(block: Block, curve: Curve) -> bool:
    return block.endurance is not None and curve.piece_at(block.endurance) not in curve.pieces


def _cap_step(curves: DesignCurves, cap: Curve, measure: Measure) -> Step:
    strength = cap.pieces[0].stress
    return step(
        "The curve that no detail may exceed, which holds where it is the lower",
        f"cap_strength = {shown(strength, 5)} {measure.unit}",
        curves.shape,
        "its own strength × the same factors",
        f"{shown(strength / curves.factor, 5)} × {shown(curves.factor, 5)}",
    )
