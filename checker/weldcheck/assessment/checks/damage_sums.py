"""Miner's sum on a design curve: block by block, or from a history's ranked cycles."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from weldcheck.assessment.resistance.design_curves import DesignCurves
from weldcheck.assessment.results import Share
from weldcheck.mechanics.cycles import Array, largest_occurring
from weldcheck.mechanics.ranked_cycles import BANDS, MANY, RankedCycles
from weldcheck.mechanics.weibull import miner_damages

_SHARES_LISTED = 3


class DamageSum(NamedTuple):
    """The blocks, or bands of them, and the damage of each if the spectrum is not ``harmless``.

    ``largest`` and ``smallest`` are ranges that occur, divided by the factor on the curve.
    """

    ranges: Array
    counts: Array
    damages: Array
    harmless: bool
    largest: float
    smallest: Callable[[], float]

    def shares(self) -> tuple[Share, ...]:
        """The blocks that do most damage. Thousands of cycles are told in bands of range."""
        ranges, counts, damages = self[:3]
        if len(ranges) > MANY and ranges.max() > 0:
            band = np.ceil(ranges / ranges.max() * BANDS).astype(int)
            counts, damages = (np.bincount(band, part).astype(float) for part in (counts, damages))
            ranges = np.arange(len(counts)) * ranges.max() / BANDS
        order = (-damages).argsort(kind="stable")[:_SHARES_LISTED].tolist()
        shares = [Share(ranges.item(i), counts.item(i), damages.item(i)) for i in order]
        return tuple([share for share in shares if share.damage])


def sum_of_blocks(
    curves: DesignCurves, ranges: Array, counts: Array, spreads: Array | None, power: float
) -> DamageSum:
    relative = ranges / curves.factor
    largest = largest_occurring(relative, counts)
    damages = miner_damages(curves.variable, relative, counts, spreads, power)
    harmless = largest < curves.constant.limit
    return DamageSum(ranges, counts, damages, harmless, largest, lambda: relative[counts > 0].min())


def sum_of_ranked(curves: DesignCurves, cycles: RankedCycles, life_factor: float) -> DamageSum:
    relative, (ranges, counts) = cycles.scaled(1 / curves.factor), cycles.in_bands()
    largest = cycles.summary.largest / curves.factor
    damages = relative.damages(curves.variable) * life_factor
    harmless = largest < curves.constant.limit
    return DamageSum(
        ranges, counts * life_factor, damages, harmless, largest, lambda: relative.smallest
    )
