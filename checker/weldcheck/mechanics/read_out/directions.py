"""In which direction, near the normal to a toe, a varying plane stress does most harm.

A direction counts if the range has a peak there, as it has along a principal stress. The normal
always counts. Angles are in degrees from the normal.
"""

import numpy as np

from weldcheck.mechanics.cycles import Array

_ANGLES = np.arange(-90.0, 90.0, 0.5)
_PROBES, _VALUES_AT_A_TIME = 64, 2_000_000


def resolved(stresses: Array, angles: Array | float) -> Array:
    """The direct stress at an angle. The last axis holds the normal, parallel and shear stress."""
    cos, sin = np.cos(np.radians(angles)), np.sin(np.radians(angles))
    normal, parallel, shear = np.moveaxis(stresses, -1, 0)
    found: Array = normal * cos**2 + parallel * sin**2 + 2 * shear * sin * cos
    return found


def best_of(angles: Array, harm: Array, limit: float) -> Array:
    """For each row of ``harm``, which runs once round ``angles``, the worst that counts."""
    is_peak = (harm >= np.roll(harm, 1, axis=1)) & (harm >= np.roll(harm, -1, axis=1))
    counts = (is_peak & (np.abs(angles) <= limit)) | (angles == 0)
    # The normal wins a tie.
    found: Array = angles[np.where(counts, harm * (1 + 1e-12 * (angles == 0)), -1).argmax(axis=1)]
    return found


def likely_directions(stresses: Array, factors: Array, limit: float) -> tuple[Array, Array]:
    """For each station, that of the largest range and that of the largest variance.

    ``stresses`` are by station, case and component; ``factors`` by sample and case. No history is
    formed. Under proportional load, both are the principal direction.
    """
    spread = spread_of(factors)
    extremes = _extremes(factors, spread)
    basis = resolved(np.eye(3)[:, None], _ANGLES)
    size = max(1, _VALUES_AT_A_TIME // (len(_ANGLES) * len(extremes)))
    by_range, by_variance = [], []
    for start in range(0, len(stresses), size):
        part = stresses[start : start + size]
        by_range.append(best_of(_ANGLES, np.ptp(extremes @ part @ basis, axis=1), limit))
        by_variance.append(best_of(_ANGLES, ((spread @ part @ basis) ** 2).sum(axis=1), limit))
    return np.concatenate(by_range), np.concatenate(by_variance)


def spread_of(factors: Array) -> Array:
    """A few rows that give any sum of the cases the same variance as all the samples do."""
    return np.asarray(np.linalg.qr(factors - factors.mean(axis=0), mode="r"))


def _extremes(factors: Array, spread: Array) -> Array:
    """The samples that lie furthest out, in many directions of the space of the factors."""
    if len(factors) <= 2 * _PROBES:
        return factors
    probes = np.random.default_rng(0).normal(size=(_PROBES, len(spread)))
    found = set()
    for probe in np.vstack([probes @ np.linalg.pinv(spread).T, np.eye(factors.shape[1])]):
        history = factors @ probe
        found |= {int(history.argmin()), int(history.argmax())}
    return factors[sorted(found)]
