"""Exact rainflow counting (ASTM E1049), unbinned and with means.

A cycle is closed where a range lies within both its neighbours (the four-point rule). That test is
local, so closed cycles are stripped many at a time, and a stack takes the few that are left.
"""

import math
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from weldcheck.mechanics.cycles import Array, Cycles, joined
from weldcheck.mechanics.ranked_cycles import ranked

# Samples worked on at a time, so that the passes run within the processor's cache.
_CHUNK = 2**16
_FEW = 64
_PASSES_KEPT = 2
# A pass costs about this share of what the stack does, point for point.
_WORTH_A_PASS = 0.02

_Ends = list[tuple[Array, Array]]


@dataclass(frozen=True)
class Counted:
    """One pass of a history: the cycles that it closes, and the turning points left open."""

    closed: Cycles
    residue: Array
    _kept: dict[int, Cycles] = field(default_factory=dict, repr=False, compare=False)

    def shared(self, passes: int) -> Cycles:
        """The passes laid end to end and ranked, and kept for the next joint that asks."""
        if passes not in self._kept:
            if len(self._kept) == _PASSES_KEPT:
                self._kept.clear()
            self._kept[passes] = ranked(self.laid_end_to_end(passes))
        return self._kept[passes]

    def laid_end_to_end(self, passes: int) -> Cycles:
        """The cycles of the history written out ``passes`` times; what stays open counts half."""
        if len(self.residue) == 1:
            return Cycles(np.zeros(1), self.residue, np.array([float(passes)]))
        parts = [self.closed.repeated(passes), _cycles(self.residue[:-1], self.residue[1:], 0.5)]
        if passes > 1:
            parts.append(self._closed_at_a_seam.repeated(passes - 1))
        return joined(parts)

    @cached_property
    def _closed_at_a_seam(self) -> Cycles:
        # Two residues in a row leave the same residue again, so every seam closes the same cycles.
        return count(np.concatenate([self.residue, self.residue])).closed


def whole_passes(repeats: float) -> int:
    """A part of a pass may hold its largest cycle, so it counts as a whole one."""
    return max(1, math.ceil(repeats * (1 - 1e-12)))


def count(samples: Array) -> Counted:
    """Count at least one finite sample."""
    ends: _Ends = []
    left = [
        _stripped(_turning_points(samples[start : start + _CHUNK]), ends, _CHUNK // 64)
        for start in range(0, len(samples), _CHUNK)
    ]
    residue = _stacked(_stripped(_turning_points(np.concatenate(left)), ends, _FEW), ends)
    total = sum(len(first) for first, _ in ends)
    ranges, means, at = np.empty(total), np.empty(total), 0
    for first, second in ends:
        part = slice(at, at := at + len(first))
        _measure(first, second, ranges[part], means[part])
    return Counted(Cycles(ranges, means, np.broadcast_to(1.0, total)), residue)


def count_closed(history: Array) -> Cycles:
    """The cycles of one round of a sequence that returns to its start."""
    if len(history) == 2:
        return Cycles(np.abs(np.diff(history)), history.mean(keepdims=True), np.ones(1))
    top = int(history.argmax())
    return count(np.concatenate([history[top:], history[: top + 1]])).laid_end_to_end(1)


def _cycles(first: Array, second: Array, each: float) -> Cycles:
    ranges, means = np.empty(len(first)), np.empty(len(first))
    _measure(first, second, ranges, means)
    return Cycles(ranges, means, np.full(len(first), each))


def _measure(first: Array, second: Array, ranges: Array, means: Array) -> None:
    np.abs(np.subtract(first, second, out=ranges), out=ranges)
    np.multiply(np.add(first, second, out=means), 0.5, out=means)


def _turning_points(samples: Array) -> Array:
    """Peaks and valleys in turn, with the first and the last sample."""
    keep = np.ones(len(samples), dtype=bool)
    np.not_equal(samples[1:], samples[:-1], out=keep[1:])
    if not keep.all():
        samples = samples.take(keep.nonzero()[0])
        keep = np.ones(len(samples), dtype=bool)
    rising = samples[1:] > samples[:-1]
    np.not_equal(rising[1:], rising[:-1], out=keep[1:-1])
    return samples.take(keep.nonzero()[0])


def _stripped(points: Array, ends: _Ends, few: int) -> Array:
    """The turning points without most of their closed cycles, which are added to ``ends``."""
    if len(points) <= few:
        return points
    is_valley = np.zeros(len(points), dtype=bool)
    is_valley[int(points[0] > points[1]) :: 2] = True
    while len(points) > few:
        # Whether the next range is the larger. A tie says yes at a peak and no at a valley, so
        # that equal cycles are all closed in one pass, and no two closed ones share a point.
        grows = (points[2:] >= points[:-2]) ^ is_valley[: len(points) - 2]
        closes = grows[1:] > grows[:-1]
        before = closes.nonzero()[0]
        if 2 * len(before) < _WORTH_A_PASS * len(points):
            break
        ends.append((points[1:].take(before), points[2:].take(before)))
        keep = np.ones(len(points), dtype=bool)
        np.logical_not(closes, out=keep[1:-2])
        keep[2:-1] &= ~closes
        points = points.take(keep.nonzero()[0])
    return points


def _stacked(points: Array, ends: _Ends) -> Array:
    """The residue, by one walk over the points. It is linear where passes close few cycles."""
    stack: list[float] = []
    closed: list[float] = []
    for start in range(0, len(points), _CHUNK):
        for point in points[start : start + _CHUNK].tolist():
            while len(stack) > 2:
                first, second = stack[-2], stack[-1]
                if first > second:
                    if point < first or stack[-3] > second:
                        break
                elif point > first or stack[-3] < second:
                    break
                closed += first, second
                del stack[-2:]
            stack.append(point)
    pairs = np.array(closed, dtype=float)
    ends.append((pairs[0::2], pairs[1::2]))
    return np.array(stack, dtype=float)
