"""Counted stress cycles."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]

# Stands for R = -∞, a cycle from zero into compression, so that formulas stay finite.
LOWEST_RATIO = -1e6


class Summary(NamedTuple):
    """The largest range that occurs, and the number of cycles."""

    largest: float
    total: float


@dataclass(eq=False)
class Cycles:
    """Blocks of equal cycles. A mean that is not known is NaN; ``shears`` are shear ranges.

    A block may be a band of a Weibull distribution. Its row of ``spreads`` then holds the shape,
    and x at the band's two ends and at its range; see ``weibull``. Any other row is NaN.
    """

    ranges: Array
    means: Array
    counts: Array
    shears: Array | None = None
    spreads: Array | None = None

    _summary: Summary | None = field(default=None, init=False, repr=False)

    @property
    def summary(self) -> Summary:
        if self._summary is None:
            self._summary = Summary(
                largest_occurring(self.ranges, self.counts),
                float(np.add.reduce(self.counts)),
            )
        return self._summary

    @property
    def extremes(self) -> "Cycles":
        """Cycles that include those with the highest and lowest range, peaks and ratio."""
        return self

    @property
    def lacks_a_mean(self) -> bool:
        return bool(np.isnan(self.means).any())

    def scaled(self, factor: float) -> "Cycles":
        """Every stress times ``factor``; a negative one turns tension into compression."""
        if factor == 1:
            return self
        shears = None if self.shears is None else self.shears * abs(factor)
        return Cycles(
            self.ranges * abs(factor), self.means * factor, self.counts, shears, self.spreads
        )

    def repeated(self, times: float) -> "Cycles":
        if times == 1:
            return self
        return Cycles(self.ranges, self.means, self.counts * times, self.shears, self.spreads)

    def where(self, chosen: NDArray[np.bool_]) -> "Cycles":
        optional = (None if each is None else each[chosen] for each in (self.shears, self.spreads))
        return Cycles(self.ranges[chosen], self.means[chosen], self.counts[chosen], *optional)

    def shear_part(self) -> "Cycles":
        """The shear ranges as cycles of their own."""
        ranges = np.zeros_like(self.ranges) if self.shears is None else self.shears
        return Cycles(ranges, np.full_like(ranges, np.nan), self.counts, None, self.spreads)

    def with_ratio(self, ratio: float) -> "Cycles":
        """These cycles, with the unknown means set by a stress ratio."""
        means = np.where(np.isnan(self.means), self.ranges * mean_per_range(ratio), self.means)
        return Cycles(self.ranges, means, self.counts, self.shears, self.spreads)

    @property
    def maxima(self) -> Array:
        return self.means + self.ranges / 2

    @property
    def minima(self) -> Array:
        return self.means - self.ranges / 2

    @property
    def ratios(self) -> Array:
        """R = minimum / maximum. It exceeds 1 for a cycle wholly in compression."""
        maxima = self.maxima
        lowest = np.full_like(maxima, LOWEST_RATIO)
        ratios = np.divide(self.minima, maxima, out=lowest, where=maxima != 0)
        return np.clip(ratios, LOWEST_RATIO, -LOWEST_RATIO)


def largest_occurring(ranges: Array, counts: Array) -> float:
    """Blocks of no cycles do not count, unless all are such."""
    index = ranges.argmax()
    if not counts.item(index) and counts.any():
        index = np.where(counts > 0, ranges, -1).argmax()
    return float(ranges.item(index))


def mean_per_range(ratio: float) -> float:
    """The mean stress of a cycle of unit range with this stress ratio, which is not 1."""
    return (1 + ratio) / (2 * (1 - ratio))


def joined(parts: Sequence[Cycles]) -> Cycles:
    """Several sets of cycles as one."""
    if len(parts) == 1:
        return parts[0]
    shears, spreads = None, None
    if any(part.spreads is not None for part in parts):
        spreads = np.concatenate([_spreads(part) for part in parts])
    if any(part.shears is not None for part in parts):
        shears = np.concatenate([part.shear_part().ranges for part in parts])
    return Cycles(
        np.concatenate([part.ranges for part in parts]),
        np.concatenate([part.means for part in parts]),
        np.concatenate([part.counts for part in parts]),
        shears,
        spreads,
    )


def paired_by_rank(normal: Cycles | None, shear: Cycles) -> Cycles:
    """Cycles that were counted apart, with the largest ranges of each acting together.

    Each keeps its own ranges and counts. No other pairing gives more damage by a principal range.
    """
    if normal is None:
        nothing = np.zeros_like(shear.ranges)
        return Cycles(nothing, np.full_like(nothing, np.nan), shear.counts, shear.ranges)
    orders = [np.argsort(-each.ranges, kind="stable") for each in (normal, shear)]
    reached = [np.cumsum(e.counts[order]) for e, order in zip((normal, shear), orders, strict=True)]
    ends = np.union1d(*reached)

    def in_step(values: Array, which: int, beyond: float) -> Array:
        return np.append(values[orders[which]], beyond)[reached[which].searchsorted(ends)]

    ranges, means = in_step(normal.ranges, 0, 0), in_step(normal.means, 0, np.nan)
    return Cycles(ranges, means, np.diff(ends, prepend=0), in_step(shear.ranges, 1, 0))


def _spreads(cycles: Cycles) -> Array:
    return np.full((len(cycles.ranges), 4), np.nan) if cycles.spreads is None else cycles.spreads
