"""Cycles at each station, from the stresses of some cases and the factors on them over time.

Only one station's history exists at a time. What is kept of it is a summary of its cycles.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from weldcheck.mechanics.cycles import Array, Cycles, joined
from weldcheck.mechanics.read_out.directions import best_of, likely_directions, resolved
from weldcheck.mechanics.read_out.meshes import Indices

KEPT_WHOLE = 64
"""A station with no more distinct cycles than this is not summarised."""

_BANDS_TO_AN_OCTAVE, _OCTAVES, _MEAN_BANDS = 8, 10, 4
_SEARCHED = np.arange(-90.0, 90.0, 5.0)
_LEAST_SEARCHED, _MOST_SEARCHED, _SAMPLES_SEARCHED = 5, 50, 200_000
# Directions this close differ in range by under 0.1 %.
_SAME_DIRECTION = 1.5


class ByStation(NamedTuple):
    """The cycles of many stations in one array. ``stations`` says whose each is."""

    cycles: Cycles
    stations: Indices

    @classmethod
    def of(cls, each: Sequence[Cycles]) -> "ByStation":
        return cls(joined(each), np.repeat(np.arange(len(each)), [len(c.ranges) for c in each]))

    def largest(self, values: Array) -> Array:
        """For each station, the largest of a value that each cycle has, among those that occur."""
        found = np.zeros(self.stations.max() + 1)
        occurring = (self.cycles.counts > 0) | (not self.cycles.summary.total)
        np.maximum.at(found, self.stations, np.where(occurring, values, 0))
        return found

    def total(self, values: Array) -> Array:
        return np.bincount(self.stations, values).astype(float)


class Reading(NamedTuple):
    """The direction in which each station was read, and the summary of its cycles."""

    angles: Array
    summary: ByStation


Counter = Callable[[Array], Cycles]


def read_stations(
    stresses: Array, factors: Array, counter: Counter, limit: float, tell: Callable[[float], None]
) -> tuple[Reading, Reading]:
    """In the direction of the largest range, and in that of the most damage.

    ``stresses`` are by station, case and component; ``factors`` by sample and case. Every direction
    is counted only at the worst stations. ``tell`` is given the share done.
    """
    by_range, by_variance = likely_directions(stresses, factors, limit)
    by_damage = by_range.copy()

    by_case = np.ascontiguousarray(factors.T)

    def counted(station: int, angle: float) -> Cycles:
        # A matrix product would wake threads, which cost more than this sum does.
        history = np.einsum("c,cs->s", resolved(stresses[station], angle), by_case)
        return summarised(counter(history))

    widest: list[Cycles] = []
    worst: list[Cycles] = []

    def try_direction(station: int, angle: float) -> None:
        if abs(angle - by_damage[station]) > _SAME_DIRECTION:
            other = counted(station, angle)
            if _harm(other) > _harm(worst[station]):
                worst[station], by_damage[station] = other, angle

    for station in range(len(stresses)):
        widest.append(counted(station, by_range[station]))
        worst.append(widest[-1])
        try_direction(station, by_variance[station])
        tell(station / len(stresses))
    if len(factors) > 2:
        searched = min(max(_SAMPLES_SEARCHED // len(factors), _LEAST_SEARCHED), _MOST_SEARCHED)
        for station in np.argsort([-_harm(cycles) for cycles in worst])[:searched].tolist():
            harm = np.array([[_harm(counted(station, angle)) for angle in _SEARCHED]])
            try_direction(station, float(best_of(_SEARCHED, harm, limit)[0]))
    return Reading(by_range, ByStation.of(widest)), Reading(by_damage, ByStation.of(worst))


def _harm(cycles: Cycles) -> float:
    """It only ranks directions, so the usual slope of a weld serves every curve."""
    return float(cycles.counts @ (cycles.ranges * cycles.ranges * cycles.ranges))


def summarised(cycles: Cycles) -> Cycles:
    """Narrow bands of range and mean that do the same damage. The extreme cycles stay whole."""
    ranges, means, counts = cycles.ranges, cycles.means, cycles.counts
    if len(ranges) <= KEPT_WHOLE or not cycles.summary.largest:
        return cycles
    occurring = counts > 0
    peaks = (ranges, means + ranges / 2, ranges / 2 - means)
    whole = np.unique([np.where(occurring, each, -np.inf).argmax() for each in peaks])
    relative = np.clip(ranges / cycles.summary.largest, 2.0**-_OCTAVES, 1).astype(np.float32)
    bands = (np.log2(relative) * -_BANDS_TO_AN_OCTAVE).astype(np.intp) * _MEAN_BANDS
    # Wholly in compression; mostly so; mostly in tension; wholly so.
    bands += (peaks[2] < ranges).astype(np.intp) + (means > 0) + (peaks[2] <= 0)
    rest = np.array(counts)
    rest[whole] = 0
    cubes = rest * ranges * ranges * ranges
    number, cube = np.bincount(bands, rest), np.bincount(bands, cubes)
    used = cube > 0
    mean = np.bincount(bands, cubes * means)[used] / cube[used]
    banded = Cycles(np.cbrt(cube[used] / number[used]), mean, number[used].astype(float))
    return joined([Cycles(ranges[whole], means[whole], counts[whole]), banded])
