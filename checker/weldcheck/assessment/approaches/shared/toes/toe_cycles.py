"""The cycles at every station of a toe under a joint's loading, counted once."""

import hashlib
from collections.abc import Callable, Hashable, Sequence
from functools import cached_property, lru_cache, partial
from typing import NamedTuple

import numpy as np

from weldcheck.design.files.progress import progress
from weldcheck.design.loads.loading import Loading
from weldcheck.design.local.results.toe_stresses import ToeStresses
from weldcheck.design.local.results.toes import Toe
from weldcheck.mechanics.cycles import Array, Cycles, joined
from weldcheck.mechanics.read_out.directions import resolved, spread_of
from weldcheck.mechanics.read_out.superposition import (
    ByStation,
    Counter,
    Reading,
    read_stations,
    summarised,
)

_PARALLEL, _SHEAR = 1, 2
READINGS = (0, 1)
"""A station is read in the direction of its largest range, and in that of its most damage."""


class _LoadCase(NamedTuple):
    """``quickly`` counts as ``exactly`` does, but may give a summary."""

    cases: tuple[str, ...]
    factors: Array
    exactly: Counter
    quickly: Counter
    key: Hashable


class _Counted:
    """One load case, before its scale."""

    def __init__(self, case: _LoadCase, found: ToeStresses, limit: float) -> None:
        self.case, self.stresses = case, found.of(case.cases)
        with progress(f"{len(found.points)} stations", "Counting at") as tell:
            self.readings = read_stations(self.stresses, case.factors, case.quickly, limit, tell)
        self.cycles: Callable[[int, float], Cycles] = lru_cache(maxsize=16)(self._cycles)
        self.component: Callable[[int, int], Cycles] = lru_cache(maxsize=16)(self._component)

    def _cycles(self, station: int, angle: float) -> Cycles:
        return self.case.exactly(self.case.factors @ resolved(self.stresses[station], angle))

    def _component(self, station: int, component: int) -> Cycles:
        return self.case.exactly(self.case.factors @ self.stresses[station, :, component])

    @cached_property
    def most_stressed(self) -> list[int]:
        """For each component, the station where it varies most."""
        varying = np.linalg.norm(spread_of(self.case.factors) @ self.stresses, axis=1)
        return list(map(int, varying.argmax(axis=0)))


class ToeCycles(NamedTuple):
    """Each load case with its scale."""

    counted: Sequence[_Counted]
    scales: Sequence[float]

    def summary(self, reading: int) -> ByStation:
        each: list[Reading] = [counted.readings[reading] for counted in self.counted]
        scaled = [r.summary.cycles.scaled(s) for r, s in zip(each, self.scales, strict=True)]
        return ByStation(joined(scaled), np.concatenate([r.summary.stations for r in each]))

    def angles(self, reading: int, station: int) -> tuple[float, ...]:
        """For each load case."""
        return tuple(float(each.readings[reading].angles[station]) for each in self.counted)

    def at(self, station: int, angles: Sequence[float]) -> Cycles:
        each = zip(self.counted, angles, self.scales, strict=True)
        return joined([c.cycles(station, angle).scaled(scale) for c, angle, scale in each])

    def along_the_toe(self) -> list[tuple[int, Cycles]]:
        return self._where_largest(_PARALLEL)

    def in_shear(self) -> list[tuple[int, Cycles]]:
        return self._where_largest(_SHEAR)

    def _where_largest(self, component: int) -> list[tuple[int, Cycles]]:
        """The cycles of one component, at each station where a load case varies it most."""
        stations = sorted({each.most_stressed[component] for each in self.counted})
        each = list(zip(self.counted, self.scales, strict=True))
        return [
            (n, joined([c.component(n, component).scaled(s) for c, s in each])) for n in stations
        ]

    def scaled(self, factor: float) -> "ToeCycles":
        return self._replace(scales=[scale * factor for scale in self.scales])


def toe_cycles(
    toe: Toe, found: ToeStresses, loading: Loading, life_factor: float, limit: float
) -> ToeCycles:
    """``limit`` is the angle from the toe's normal within which a principal stress counts."""
    cases = _combined(loading, life_factor) or [_in_proportion(toe, loading.cycles)]
    key = (found, limit, *(case.key for case in cases))
    counted = toe.results.model().remembered(
        key, lambda: [_Counted(c, found, limit) for c in cases]
    )
    return ToeCycles(counted, [each.scale for each in loading.combinations] or [1.0])


def _combined(loading: Loading, life_factor: float) -> list[_LoadCase]:
    found = []
    for each in loading.combinations:
        counter = partial(each.counted, life_factor=life_factor)
        digest = hashlib.sha256(each.factors.tobytes()).digest()
        key = (each.cases, digest, each.repeats, each.closed, life_factor)
        found.append(_LoadCase(each.cases, each.factors, counter, counter, key))
    return found


def _in_proportion(toe: Toe, nominal: Cycles) -> _LoadCase:
    """One case, which follows the cycles of its nominal stress."""
    [(case, reference)] = toe.references.items()

    def scaled(cycles: Cycles, from_nil: Array) -> Cycles:
        return cycles.scaled(float(from_nil[1]))

    exactly, quickly = partial(scaled, nominal), partial(scaled, summarised(nominal))
    factors = np.array([[0], [1 / reference]])
    return _LoadCase((case,), factors, exactly, quickly, (case, reference, nominal))
