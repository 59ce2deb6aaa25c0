"""One block of equal cycles: a range, perhaps its mean and a shear range, and a count.

Forces may stand in place of the stresses.
"""

import math
from collections.abc import Iterable, Mapping
from typing import NamedTuple

import numpy as np

from weldcheck.design.files.object_reader import ObjectReader
from weldcheck.mechanics.cycles import Cycles, mean_per_range
from weldcheck.units.numbers import format_number

STRESS_KEYS = ("stress_range", "stress_amplitude", "stress_min", "stress_max", "shear_range")
FORCE_KINDS = {
    "axial_force_range": "force",
    "moment_range": "moment",
    "shear_force_range": "force",
    "shear_flow_range": "shear flow",
    "wheel_load": "force",
}
NORMAL_FORCES = ("axial_force_range", "moment_range")
SHEAR_FORCES = ("shear_force_range", "shear_flow_range")
LOAD_KEYS = (*STRESS_KEYS, *FORCE_KINDS)
BLOCK_KINDS = {
    "stress_range": "stress",
    "cycles": "count",
    **dict.fromkeys((*STRESS_KEYS, "stress_mean"), "stress"),
    "stress_ratio": "number",
    **FORCE_KINDS,
}
BLOCK_KEYS = frozenset(BLOCK_KINDS)

# No metal bears this, so it is a slip of unit; the bound also keeps powers finite.
HIGHEST_STRESS = 1e6
MOST_CYCLES = 1e18
_AGREE = 5e-3


class Block(NamedTuple):
    """A mean that is not known is NaN. ``ratio`` is the stress ratio, where it is stated."""

    range: float
    mean: float
    cycles: float
    shear: float
    ratio: float | None
    forces: Mapping[str, float] = {}


class Blocks(NamedTuple):
    """``shear_ratio`` is the highest stress ratio of blocks of shear alone: no mean holds it."""

    cycles: Cycles
    shear_ratio: float | None = None

    def with_ratio(self, ratio: float) -> "Blocks":
        """These blocks, with a stress ratio for those that give no mean."""
        cycles, ratios = self.cycles, [self.shear_ratio]
        if (np.isnan(cycles.means) & (cycles.ranges == 0) & (cycles.shear_part().ranges > 0)).any():
            ratios.append(ratio)
        return Blocks(cycles.with_ratio(ratio), highest(ratios))


def read_block(reader: ObjectReader, count: float | None = None, unit_range: bool = False) -> Block:
    """``count`` stands in for absent cycles. With ``unit_range``, no stress means a range of 1.

    After a fault the result means nothing.
    """
    if count is None or "cycles" in reader:
        reader.require("cycles", "Say how often it occurs, such as 2e6.")
        count = reader.positive("cycles", "count", or_zero=True) or 0.0
        if count > MOST_CYCLES:
            reader.refuse("cycles", "cycles: the count is too large", "Check the number.")
    shear = reader.positive("shear_range", "stress", or_zero=True) or 0.0
    ratio = read_ratio(reader)
    stress_range, mean = _range_and_mean(reader, ratio)
    forces = {} if FORCE_KINDS.keys().isdisjoint(reader.values) else _forces(reader)
    if stress_range is None:
        if not unit_range and not any(key in reader for key in LOAD_KEYS):
            reader.require(
                "stress_range", "Give it, stress_amplitude, or stress_min and stress_max."
            )
        stress_range = 1.0 if unit_range and "shear_range" not in reader and not forces else 0.0
    if not forces.keys().isdisjoint(NORMAL_FORCES):
        given = reader.quantity("stress_mean", "stress")
        mean = math.nan if given is None else given
    elif ratio is not None:
        mean = _with_ratio(reader, stress_range, mean, ratio)
    if max(stress_range, shear, 0 if math.isnan(mean) else abs(mean) / 1e3) > HIGHEST_STRESS:
        reader.refuse(None, "a stress here is too large to be meant", "Check its unit.")
    return Block(stress_range, mean, count, shear, ratio, forces)


def read_ratio(reader: ObjectReader) -> float | None:
    ratio = reader.quantity("stress_ratio", "number")
    if ratio == 1:
        reader.refuse("stress_ratio", "stress_ratio: 1 is a steady stress", "Check the ratio.")
        return None
    return ratio


def together(blocks: list[Block]) -> Blocks:
    ranges, means, counts, shears = np.array([b[:4] for b in blocks], dtype=float).reshape(-1, 4).T
    if not shears.any():
        return Blocks(Cycles(ranges, means, counts))
    ratio = highest(block.ratio for block in blocks if block.shear and not block.range)
    return Blocks(Cycles(ranges, means, counts, shears), ratio)


def highest(values: Iterable[float | None]) -> float | None:
    return max((value for value in values if value is not None), default=None)


def _forces(reader: ObjectReader) -> dict[str, float]:
    given = [key for key in FORCE_KINDS if key in reader]
    normal = next((key for key in NORMAL_FORCES if key in reader), "")
    for keys, what in (
        ((*STRESS_KEYS[:-1], normal), "normal stress"),
        (("shear_range", *SHEAR_FORCES), "shear"),
    ):
        twice = [key for key in keys if key in reader]
        if len(twice) > 1 and twice[-1] in given:
            message = f"both {twice[0]} and {twice[-1]} give the {what}"
            reader.refuse(twice[-1], message, "Keep one.")
    if normal and "stress_mean" in reader and "stress_ratio" in reader:
        message = "both stress_mean and stress_ratio give the mean"
        reader.refuse("stress_ratio", message, "Keep one.")
    return {key: reader.positive(key, FORCE_KINDS[key], or_zero=True) or 0.0 for key in given}


def _range_and_mean(reader: ObjectReader, ratio: float | None) -> tuple[float | None, float]:
    ranges: dict[str, float] = {}
    for key, times in (("stress_range", 1), ("stress_amplitude", 2)):
        if (value := reader.positive(key, "stress", or_zero=True)) is not None:
            ranges[key] = times * value
    low, high = reader.quantity("stress_min", "stress"), reader.quantity("stress_max", "stress")
    mean = reader.quantity("stress_mean", "stress")
    if low is not None and high is not None:
        if low > high:
            reader.refuse("stress_min", "stress_min is above stress_max", "Swap them.")
        ranges["stress_max"] = high - low
    elif not ranges and high and ratio is not None and "stress_min" not in reader:
        if (high > 0) != (ratio < 1):
            message = "stress_ratio puts the lowest stress above stress_max"
            reader.refuse("stress_ratio", message, "Check the signs.")
            return None, math.nan
        ranges["stress_max"] = high * (1 - ratio)
    elif not ranges and ("stress_min" in reader or "stress_max" in reader):
        for key in ("stress_min", "stress_max"):
            reader.require(key, "Give stress_min and stress_max together.")
    if not ranges:
        return None, math.nan
    stress_range = max(ranges.values())
    if stress_range - min(ranges.values()) > _AGREE * stress_range:
        told = " and ".join(f"{format_number(value)} MPa by {key}" for key, value in ranges.items())
        reader.refuse(list(ranges)[-1], f"the range is {told}", "Give it once.")
    means = [
        value + side * stress_range
        for value, side in ((mean, 0.0), (high, -0.5), (low, 0.5))
        if value is not None
    ]
    if means and max(means) - min(means) > _AGREE * stress_range:
        reader.refuse("stress_mean", "stress_mean disagrees with the peaks", "Give it once.")
    return stress_range, max(means, default=math.nan)


def _with_ratio(reader: ObjectReader, stress_range: float, mean: float, ratio: float) -> float:
    if math.isnan(mean):
        return stress_range * mean_per_range(ratio)
    low, high = mean - stress_range / 2, mean + stress_range / 2
    if abs(low - ratio * high) > 4 * _AGREE * max(abs(low), abs(high)):
        message = "stress_ratio disagrees with the stresses given"
        reader.refuse("stress_ratio", message, "Leave it out; it follows from them.")
    return mean


def unless_forces(blocks: list[Block]) -> Blocks | list[Block]:
    return blocks if any(block.forces for block in blocks) else together(blocks)
