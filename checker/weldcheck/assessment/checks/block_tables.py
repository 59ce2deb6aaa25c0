"""Cycles as a table that a reader can add up: each block, or bins where there are too many."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from weldcheck.assessment.results import Block
from weldcheck.mechanics.curves import Curve
from weldcheck.mechanics.cycles import Array, Cycles
from weldcheck.mechanics.weibull import miner_damages

MOST_BLOCKS = 200
_MOST_COUNTED = _MOST_BINS = 25

_Members = NDArray[np.intp]


def blocks_of(cycles: Cycles, counted: bool) -> tuple[Block, ...]:
    """``counted`` cycles are those of a history, whose order means nothing."""
    return tuple(_block(cycles, cycles.counts, each) for each in _groups(cycles, counted))


def damage_blocks(
    cycles: Cycles, counted: bool, ranges: Array, counts: Array, curve: Curve, power: float = 1
) -> tuple[Block, ...]:
    """``ranges``, ``counts`` and ``curve`` hold every factor. No bin spans a knee or a cut-off."""
    damages = miner_damages(curve, ranges, counts, cycles.spreads, power)
    floors = np.sort([piece.floor for piece in curve.pieces]) * (1 - 1e-12)

    def rated(members: _Members) -> Block:
        block, own = _block(cycles, counts, members), ranges[members]
        damage = float(damages[members].sum())
        rate = damage / block.cycles if block.cycles else float(curve.damage_per_cycle(own).mean())
        is_one_range = len(own) == 1 and cycles.spreads is None
        if rate < 1e-300:
            return replace(block, design_range=float(own.max()), damage=0.0)
        return replace(
            block,
            design_range=own.item(0) if is_one_range else curve.strength(1 / rate),
            slope=curve.piece_at((1 - 1e-9) / rate).slope,
            endurance=1 / rate,
            damage=damage,
        )

    return tuple(map(rated, _groups(cycles, counted, floors.searchsorted(ranges, side="right"))))


def _groups(cycles: Cycles, counted: bool, pieces: _Members | int = 0) -> Iterator[_Members]:
    """The blocks of each row. Bins have round edges, and are split between ``pieces``."""
    ranges, largest = cycles.ranges, cycles.summary.largest
    if len(ranges) <= (_MOST_COUNTED if counted else MOST_BLOCKS):
        order = np.argsort(-ranges, kind="stable") if counted else np.arange(len(ranges))
        yield from order.reshape(-1, 1)
        return
    power = 10.0 ** math.floor(math.log10(max(largest, 1e-100) / _MOST_BINS))
    width = next(d * power for d in (1, 2, 5, 10, 20) if d * power * _MOST_BINS >= largest)
    bins = np.maximum(np.ceil(ranges / width - 1e-9), 1) * (np.max(pieces) + 1) + pieces
    occurs = cycles.counts > 0
    for number in np.unique(bins[occurs])[::-1]:
        yield np.flatnonzero(occurs & (bins == number))


def _block(cycles: Cycles, counts: Array, members: _Members) -> Block:
    ranges, total = cycles.ranges[members], float(counts[members].sum())
    shear = None if cycles.shears is None else float(cycles.shears[members].max())
    if len(members) > 1:
        return Block(float(ranges.max()), total, float(ranges.min()), None, shear)
    mean = cycles.means.item(members.item(0))
    return Block(ranges.item(0), total, None, None if math.isnan(mean) else mean, shear)
