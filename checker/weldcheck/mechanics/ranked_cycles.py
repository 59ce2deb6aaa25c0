"""The many cycles of a history, sorted once for all the joints that scale them.

A damage sum is then a difference of cumulative powers for each straight stretch of the curve.
"""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from weldcheck.mechanics.curves import ON_THE_EDGE, Curve
from weldcheck.mechanics.cycles import Array, Cycles, Summary

MANY = 1000
"""More cycles than this are ranked, and their damage is told in so many ``BANDS`` of range."""
BANDS = 20
_SLOPES_KEPT = 6


class _Peaks(Cycles):
    """Cycles that keep their peaks and ratios."""

    @cached_property
    def maxima(self) -> Array:
        return super().maxima

    @cached_property
    def minima(self) -> Array:
        return super().minima

    @cached_property
    def ratios(self) -> Array:
        return super().ratios


@dataclass(eq=False)
class _Ranking:
    """What is the same at every scale."""

    cycles: Cycles
    _powers: dict[float, Array] = field(default_factory=dict)

    @cached_property
    def rising(self) -> tuple[Array, Array]:
        """The ranges in order, as shares of the largest, and their counts."""
        order = self.cycles.ranges.argsort()
        return self.cycles.ranges[order] / self.cycles.summary.largest, self.cycles.counts[order]

    @cached_property
    def bands(self) -> tuple[NDArray[np.intp], Array]:
        """The rank at which each band starts and the last ends, and the cycles in each."""
        sizes, counts = self.rising
        band = np.ceil(sizes * BANDS).astype(int)
        return band.searchsorted(np.arange(BANDS + 2)), np.bincount(band, counts).astype(float)

    @cached_property
    def upright(self) -> _Peaks:
        return _Peaks(self.cycles.ranges, self.cycles.means, self.cycles.counts)

    @cached_property
    def turned(self) -> _Peaks:
        return _Peaks(self.cycles.ranges, -self.cycles.means, self.cycles.counts)

    @cached_property
    def extremes(self) -> "_Ranking":
        cycles, turned = self.cycles, self.cycles.scaled(-1)
        chosen = np.zeros(len(cycles.ranges), bool)
        for values in (cycles.ranges, cycles.maxima, cycles.minima, cycles.ratios, turned.ratios):
            chosen[[values.argmin(), values.argmax()]] = True
        return _Ranking(cycles.where(chosen))

    def powers(self, slope: float) -> Array:
        """For each rank, the sum of count * size^slope from there up."""
        if slope not in self._powers:
            if len(self._powers) == _SLOPES_KEPT:
                self._powers.clear()
            sizes, counts = self.rising
            self._powers[slope] = np.append((counts * sizes**slope)[::-1].cumsum()[::-1], 0)
        return self._powers[slope]


class RankedCycles(Cycles):
    """Cycles that all occur and have a mean. Their arrays are scaled only if they are asked for."""

    def __init__(self, ranking: _Ranking, factor: float) -> None:
        self._ranking, self._factor, self.counts = ranking, factor, ranking.cycles.counts
        largest, total = ranking.cycles.summary
        self._summary = Summary(largest * abs(factor), total)

    @cached_property
    def ranges(self) -> Array:  # type: ignore[override]
        return self._ranking.cycles.ranges * abs(self._factor)

    @cached_property
    def means(self) -> Array:  # type: ignore[override]
        return self._ranking.cycles.means * self._factor

    @cached_property
    def maxima(self) -> Array:
        return self._unscaled.maxima * abs(self._factor)

    @cached_property
    def minima(self) -> Array:
        return self._unscaled.minima * abs(self._factor)

    @property
    def ratios(self) -> Array:
        return self._unscaled.ratios

    @property
    def lacks_a_mean(self) -> bool:
        return False

    @property
    def extremes(self) -> Cycles:
        return RankedCycles(self._ranking.extremes, self._factor)

    @property
    def _unscaled(self) -> _Peaks:
        return self._ranking.turned if self._factor < 0 else self._ranking.upright

    @property
    def smallest(self) -> float:
        return float(self._ranking.rising[0].item(0)) * self.summary.largest

    def scaled(self, factor: float) -> "RankedCycles":
        return self if factor == 1 else RankedCycles(self._ranking, self._factor * factor)

    def repeated(self, times: float) -> "RankedCycles":
        if times == 1:
            return self
        return RankedCycles(_Ranking(self._ranking.cycles.repeated(times)), self._factor)

    def in_bands(self) -> tuple[Array, Array]:
        """The upper end of each band of range, and its cycles."""
        return np.arange(BANDS + 1) * self.summary.largest / BANDS, self._ranking.bands[1]

    def damages(self, curve: Curve) -> Array:
        """Miner's sum of each band."""
        ranking, largest, found = self._ranking, self.summary.largest, np.zeros(BANDS + 1)
        sizes, starts = ranking.rising[0], ranking.bands[0]
        for piece, low, high in curve.stretches if largest else ():
            first = sizes.searchsorted(low * ON_THE_EDGE / largest)
            end = sizes.searchsorted(high * ON_THE_EDGE / largest)
            if first < end:
                sums = ranking.powers(piece.slope)[np.minimum(np.maximum(starts, first), end)]
                of_largest = np.float64(largest / piece.stress) ** piece.slope / piece.cycles
                found += (sums[:-1] - sums[1:]) * of_largest
        return found


def ranked(counted: Cycles) -> Cycles:
    """Cycles from a rainflow count, in the form that is quickest to check again and again."""
    return RankedCycles(_Ranking(counted), 1.0) if len(counted.ranges) > MANY else counted
