"""S-N curves: straight pieces on log-log axes, joined end to end."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise, product
from typing import NamedTuple

import numpy as np

from weldcheck.mechanics.cycles import Array

# A range within rounding of a knee or of the cut-off is taken to be on it.
ON_THE_EDGE = 1 - 1e-12
# From so many ranges on, it pays to pass over those that a piece does not concern.
_PIECE_BY_PIECE = 2000


class Piece(NamedTuple):
    """N = cycles * (stress / S)^slope, for lives up to ``until`` and ranges down to ``floor``."""

    slope: float
    cycles: float
    stress: float
    until: float
    floor: float


class Stretch(NamedTuple):
    """The ranges between which one piece gives the life."""

    piece: Piece
    low: float
    high: float


@dataclass(frozen=True, eq=False)
class Curve:
    """Below the last piece's floor a range does no damage. ``cap`` is a curve never exceeded."""

    pieces: tuple[Piece, ...]
    cap: "Curve | None" = None

    @classmethod
    def through(
        cls,
        stress: float,
        cycles: float,
        slopes: Sequence[tuple[float, float]],
        cap: "Curve | None" = None,
    ) -> "Curve":
        """The curve whose first piece passes through a point; ``slopes`` holds (slope, until)."""
        pieces = []
        for slope, until in slopes:
            floor = stress * (cycles / until) ** (1 / slope)
            pieces.append(Piece(slope, cycles, stress, until, floor))
            stress, cycles = floor, until
        return cls(tuple(pieces), cap)

    @property
    def slope(self) -> float:
        return self.pieces[0].slope

    def scaled(self, factor: float) -> "Curve":
        """This curve with every strength times ``factor``."""
        pieces = (p._replace(stress=p.stress * factor, floor=p.floor * factor) for p in self.pieces)
        return Curve(tuple(pieces), self.cap and self.cap.scaled(factor))

    def level_at(self, limit: float) -> "Curve":
        """This curve, cut short or carried on so that it and its cap end at a fatigue limit."""
        kept = [piece for piece in self.pieces[:-1] if piece.floor > limit]
        last = self.pieces[len(kept)]
        until = last.cycles * (last.stress / limit) ** last.slope
        cap = self.cap.level_at(limit) if self.cap and self.cap.limit < limit else self.cap
        return Curve((*kept, last._replace(until=until, floor=limit)), cap)

    @cached_property
    def limit(self) -> float:
        """The range under which life is unlimited; 0 if there is none."""
        own = self.pieces[-1].floor
        return own if self.cap is None else min(own, self.cap.limit)

    @cached_property
    def first_slope(self) -> "Curve":
        """The first piece carried on, with no knee and no limit."""
        piece = self.pieces[0]._replace(until=math.inf, floor=0.0)
        return Curve((piece,), self.cap and self.cap.first_slope)

    @cached_property
    def stretches(self) -> tuple[Stretch, ...]:
        """The curve with its cap as straight lines, from the highest ranges to the cut-off."""
        tops = (math.inf, *(piece.floor for piece in self.pieces[:-1]))
        own = [Stretch(p, p.floor, top) for p, top in zip(self.pieces, tops, strict=True)]
        if self.cap is None:
            return tuple(own)
        both = [*own, *self.cap.stretches]
        edges = {edge for each in both for edge in (each.low, each.high)}
        pairs = product(self.pieces, (each.piece for each in self.cap.stretches))
        edges |= {_crossing(one, other) for one, other in pairs if one.slope != other.slope}
        found: list[Stretch] = []
        for high, low in pairwise(sorted(edges, reverse=True)):
            within = min((low + high) / 2, 2 * low + 1)
            held = [each.piece for each in both if each.low <= low and high <= each.high]
            piece = max(held, key=lambda each: _log_damage(each, within), default=None)
            if piece is not None:
                joins = bool(found) and found[-1].piece == piece
                found.append(Stretch(piece, low, found.pop().high if joins else high))
        return tuple(found)

    def piece_at(self, cycles: float) -> Piece:
        """The piece, of this curve or its cap, that sets the strength at a life."""
        for own in self.pieces:
            if cycles <= own.until:
                break
        if self.cap is None:
            return own
        return min(own, self.cap.piece_at(cycles), key=lambda piece: _strength(piece, cycles))

    def strength(self, cycles: float) -> float:
        """The range that lasts ``cycles``."""
        return _strength(self.piece_at(cycles), cycles)

    def strengths(self, lives: Array) -> Array:
        """The range that lasts each of many lives."""
        found: Array = np.full(len(lives), self.pieces[-1].floor)
        for piece in reversed(self.pieces):
            sloping = piece.stress * (piece.cycles / lives) ** (1 / piece.slope)
            found = np.where(lives <= piece.until, sloping, found)
        return found if self.cap is None else np.minimum(found, self.cap.strengths(lives))

    def life(self, stress: float) -> float:
        """Cycles to failure at one range; infinite at or under the limit."""
        if stress <= self.limit:
            return math.inf
        damage = self._damage_of(stress)
        return 1 / damage if damage > 1e-300 else math.inf

    def _damage_of(self, stress: float) -> float:
        damage = 0.0
        for slope, cycles, strength, _, floor in self.pieces:
            if stress >= floor * ON_THE_EDGE:
                try:
                    damage = (stress / strength) ** slope / cycles
                except OverflowError:
                    damage = math.inf
                break
        return damage if self.cap is None else max(damage, self.cap._damage_of(stress))

    def damage_per_cycle(self, ranges: Array) -> Array:
        """1 / N for each range. A range exactly on the cut-off still counts."""
        if len(ranges) < _PIECE_BY_PIECE:
            floors, slopes, stresses, cycles = self._columns
            piece = floors.searchsorted(ranges, side="right")
            damage: Array = (ranges / stresses[piece]) ** slopes[piece] / cycles[piece]
        else:
            damage = np.zeros(len(ranges))
            for each in reversed(self.pieces):
                reach = np.flatnonzero(~(ranges < each.floor * ON_THE_EDGE))  # A NaN stays one.
                damage[reach] = (ranges[reach] / each.stress) ** each.slope / each.cycles
        if self.cap is not None:
            damage = np.maximum(damage, self.cap.damage_per_cycle(ranges))
        return damage

    @cached_property
    def _columns(self) -> tuple[Array, Array, Array, Array]:
        """The pieces from the lowest up, after one for the ranges that do no damage."""
        harmless = Piece(slope=1, cycles=math.inf, stress=1, until=math.inf, floor=0)
        slopes, cycles, stresses, _, floors = np.array([harmless, *self.pieces[::-1]]).T.copy()
        return floors[1:] * ON_THE_EDGE, slopes, stresses, cycles


def _strength(piece: Piece, cycles: float) -> float:
    return float(piece.stress * (piece.cycles / min(cycles, piece.until)) ** (1 / piece.slope))


def _log_damage(piece: Piece, stress: float) -> float:
    return piece.slope * math.log(stress / piece.stress) - math.log(piece.cycles)


def _crossing(one: Piece, other: Piece) -> float:
    """The range at which two lines of different slope meet. Far off, it does not matter where."""
    exponent = (_log_damage(other, 1) - _log_damage(one, 1)) / (one.slope - other.slope)
    return math.exp(min(max(exponent, -100), 100))
