"""The working of a Weibull distribution's damage, in closed form."""

import math
from collections.abc import Iterator

import numpy as np

from weldcheck.assessment.checks.measures import Measure
from weldcheck.assessment.results import Step
from weldcheck.assessment.working import step
from weldcheck.mechanics.curves import Curve
from weldcheck.mechanics.cycles import Array
from weldcheck.mechanics.weibull import damages_by_stretch
from weldcheck.units.numbers import format_number as shown


def of_distribution(
    curve: Curve, ranges: Array, counts: Array, spreads: Array, measure: Measure
) -> Iterator[Step]:
    """The figures are put in where all bands have one shape and one factored scale."""
    banded = ~np.isnan(spreads[:, 0])
    shapes, total = spreads[banded, 0] / measure.power, shown(counts[banded].sum(), 5)
    scales = ranges[banded] / spreads[banded, 3] ** (1 / shapes)
    h, q = float(shapes[0]), float(scales[0])
    alike = q > 0 and not np.ptp(shapes) and np.ptp(scales) < 1e-9 * q
    for (piece, low, high), damages in damages_by_stretch(
        curve, ranges, counts, spreads, measure.power
    ):
        substituted = None
        if alike:
            ends = [(each / q) ** h for each in (low, high)]
            gammas = [f"Γ({shown(1 + piece.slope / h, 5)}, {shown(x, 5)})" for x in ends if x < 1e9]
            substituted = (
                f"{total} / {shown(piece.cycles, 5)} × ({shown(q, 5)} / {shown(piece.stress, 5)})"
                f"^{piece.slope:g} × [{' − '.join(gammas) or 0}]"
            )
        upper = f"to {shown(high)} {measure.unit}" if high < math.inf else f"{measure.unit} up"
        yield step(
            f"Weibull ranges from {shown(low)} {upper}",
            shown(float(damages.sum())),
            formula="n / N_ref × (q / S_ref)^m × [Γ(1 + m/h, x1) − Γ(1 + m/h, x2)], x = (S / q)^h",
            substituted=substituted,
        )
