"""Ranges that follow a Weibull distribution: a share exp(-x) of them exceeds S, x = (S / q)^h."""

import math
from collections.abc import Iterator

import numpy as np

from weldcheck.mechanics.curves import Curve, Stretch
from weldcheck.mechanics.cycles import Array, Cycles

_BANDS = 1024


def weibull_scale(exceeded_once: float, among: float, shape: float) -> float:
    """q, from the range that is exceeded once among so many cycles."""
    return float(exceeded_once / math.log(among) ** (1 / shape))


def weibull_bands(shape: float, among: float, total: float) -> Cycles:
    """``total`` cycles in narrow bands, where a range of 1 is exceeded once in ``among``.

    The last band has no upper end. Its range is the one exceeded once in the longer of the two.
    """
    low = np.linspace(0, math.log(max(among, total)), _BANDS + 1)
    high = np.append(low[1:], math.inf)
    own = np.append((low[:-1] + low[1:]) / 2, low[-1])
    ranges = (own / math.log(among)) ** (1 / shape)
    spreads = np.column_stack([np.full_like(low, shape), low, high, own])
    return Cycles(ranges, np.full_like(low, np.nan), total * _share(low, high), None, spreads)


def damages_by_stretch(
    curve: Curve, ranges: Array, counts: Array, spreads: Array, power: float = 1
) -> Iterator[tuple[Stretch, Array]]:
    """The damage of each band on each straight stretch of a curve, in closed form.

    ``ranges`` may have been factored, and may grow as stress to the ``power``. A block that is no
    band does no damage here.
    """
    from scipy.special import gammainc, gammaincc, gammaln

    banded = ~np.isnan(spreads[:, 0]) & (ranges > 0) & (counts > 0)
    shape, low, high, own = spreads[banded].T
    shape, sizes = shape / power, ranges[banded]
    cycles = counts[banded] / _share(low, high)
    for stretch in curve.stretches:
        piece, damages = stretch.piece, np.zeros(len(ranges))
        ends = (stretch.low, stretch.high)
        start, end = (np.clip(own * (each / sizes) ** shape, low, high) for each in ends)
        order = 1 + piece.slope / shape
        # Each form loses its digits where it nears 1.
        part = np.where(
            start < order,
            gammainc(order, end) - gammainc(order, start),
            gammaincc(order, start) - gammaincc(order, end),
        )
        at_scale = piece.slope * (np.log(sizes / piece.stress) - np.log(own) / shape)
        with np.errstate(divide="ignore"):
            each = np.exp(at_scale + gammaln(order) + np.log(np.maximum(part, 0)))
        damages[banded] = cycles * each / piece.cycles
        yield stretch, damages


def miner_damages(
    curve: Curve, ranges: Array, counts: Array, spreads: Array | None, power: float = 1
) -> Array:
    """n / N of each block, and the integral over each band."""
    damages: Array = counts * curve.damage_per_cycle(ranges)
    if spreads is not None:
        damages[~np.isnan(spreads[:, 0])] = 0
        for _, on_stretch in damages_by_stretch(curve, ranges, counts, spreads, power):
            damages += on_stretch
    return damages


def _share(low: Array, high: Array) -> Array:
    share: Array = -np.exp(-low) * np.expm1(low - high)
    return share
