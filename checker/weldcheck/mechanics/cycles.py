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
    """Blocks of equal cycles. A mean that is not known is NaN; ``shears`` are shear ranges."""

    ranges: Array
    means: Array
    counts: Array
    shears: Array | None = None

    _summary: Summary | None = field(default=None, init=False, repr=False)

    @property
    def summary(self) -> Summary:
        if self._summary is None:
            self._summary = Summary(
                largest_occurring(self.ranges, self.counts),
                float(np.add.reduce(self.counts)),
            )
        return self._summary

    def scaled(self, factor: float) -> "Cycles":
        """Every stress times ``factor``; a negative one turns tension into compression."""
        if factor == 1:
            return self
        shears = None if self.shears is None else self.shears * abs(factor)
        return Cycles(self.ranges * abs(factor), self.means * factor, self.counts, shears)

    def repeated(self, times: float) -> "Cycles":
        if times == 1:
            return self
        return Cycles(self.ranges, self.means, self.counts * times, self.shears)

    def where(self, chosen: NDArray[np.bool_]) -> "Cycles":
        shears = None if self.shears is None else self.shears[chosen]
        return Cycles(self.ranges[chosen], self.means[chosen], self.counts[chosen], shears)

    def shear_part(self) -> "Cycles":
        """The shear ranges as cycles of their own."""
        ranges = np.zeros_like(self.ranges) if self.shears is None else self.shears
        return Cycles(ranges, np.full_like(ranges, np.nan), self.counts)

    def with_ratio(self, ratio: float) -> "Cycles":
        """These cycles, with the unknown means set by a stress ratio."""
        means = np.where(np.isnan(self.means), self.ranges * mean_per_range(ratio), self.means)
        return Cycles(self.ranges, means, self.counts, self.shears)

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
    shears = None
    if any(part.shears is not None for part in parts):
        shears = np.concatenate([part.shear_part().ranges for part in parts])
    return Cycles(
        np.concatenate([part.ranges for part in parts]),
        np.concatenate([part.means for part in parts]),
        np.concatenate([part.counts for part in parts]),
        shears,
    )
