import math

import numpy as np
import pytest
from scipy.integrate import quad

from weldcheck.mechanics.curves import Curve
from weldcheck.mechanics.cycles import Cycles, joined
from weldcheck.mechanics.weibull import miner_damages, weibull_bands

EUROCODE = [(3, 5e6), (5, 1e8)]
CURVES = {
    "one slope": Curve.through(90, 2e6, [(3, math.inf)]),
    "a cut-off": Curve.through(80, 2e6, EUROCODE),
    "four slopes": Curve.through(71, 2e6, [(2, 3e6), (3.5, 1e7), (5, 1e9), (22, math.inf)]),
    "a cap that crosses": Curve.through(
        140, 2e6, [(3, 1e7), (5, math.inf)], Curve.through(160, 2e6, [(5, 1e7), (9, 1e9)])
    ),
}


def by_quadrature(curve, largest, shape, among, total, power=1):
    scale = largest / math.log(among) ** (power / shape)

    def density(x):
        return math.exp(-x) * curve.damage_per_cycle(np.array([scale * x ** (power / shape)]))[0]

    floors = [p.floor for each in (curve, curve.cap or curve) for p in each.pieces if p.floor]
    knees = [x for floor in floors if (x := (floor / scale) ** (shape / power)) < 200]
    return total * quad(density, 0, 200, points=[*knees, 10], epsabs=0, epsrel=1e-9, limit=200)[0]


@pytest.mark.parametrize("name", CURVES)
@pytest.mark.parametrize(("shape", "among", "power"), [(0.5, 1e8, 1), (1, 1e4, 1), (2, 1e9, 2)])
def test_the_closed_form_is_the_integral_of_the_curve(name, shape, among, power):
    bands = weibull_bands(shape, among, 1e8)
    ranges = 400 * bands.ranges**power
    damage = miner_damages(CURVES[name], ranges, bands.counts, bands.spreads, power).sum()
    assert bands.counts.sum() == pytest.approx(1e8)
    assert damage == pytest.approx(by_quadrature(CURVES[name], 400, shape, among, 1e8, power))


def test_a_block_beside_a_distribution_keeps_its_own_damage():
    block = Cycles(np.array([90.0]), np.array([np.nan]), np.array([1e6]))
    both = joined([block, weibull_bands(1, 1e8, 1e8).scaled(200)])
    damages = miner_damages(CURVES["one slope"], both.ranges, both.counts, both.spreads)
    one_slope = 1e8 * (200 / math.log(1e8) / 90) ** 3 * math.gamma(4) / 2e6
    assert (damages[0], damages[1:].sum()) == pytest.approx((0.5, one_slope))
