"""A local result, found at one load, as the cycles of the joint's loading."""

import numpy as np

from weldcheck.assessment.checks.verification import loading_of
from weldcheck.assessment.ledger import Ledger
from weldcheck.mechanics.cycles import Cycles
from weldcheck.rulebook.format.errors import NotCoveredError
from weldcheck.units.numbers import format_number


def local_cycles(trial: Ledger, value: float, reference: float | None, power: float = 1) -> Cycles:
    """The cycles of a quantity that is ``value`` at the nominal stress ``reference``.

    Without a reference, ``value`` is the range of the one load. For a closed form, give the value
    for a reference of 1 MPa. The quantity grows as stress to the ``power``. Each cycle keeps its
    stress ratio; a negative value at a reference turns tension into compression.
    """
    nominal = loading_of(trial, needs_stress=reference is not None).cycles
    if nominal.shears is not None:
        raise NotCoveredError(
            "the local result holds no shear, but the loading has a shear_range",
            fact="shear_range",
            mend="Put the shear into the local result, or use an approach that treats it.",
        )
    if reference is None:
        return _raised(nominal, abs(value), power)
    if trial.explain and reference != 1:
        trial.step(
            "Scaled to the loading",
            f"{format_number(abs(value) / reference**power)} for 1 MPa",
            formula="result / reference" + (f"^{power:g}" if power != 1 else ""),
            substituted=f"{format_number(abs(value), 5)} / {format_number(reference**power, 5)}",
        )
    return _raised(nominal.scaled((-1 if value < 0 else 1) / reference), abs(value), power)


def _raised(cycles: Cycles, value: float, power: float) -> Cycles:
    ranges = value * cycles.ranges**power
    growth = np.divide(ranges, cycles.ranges, out=np.ones_like(ranges), where=cycles.ranges > 0)
    return Cycles(ranges, cycles.means * growth, cycles.counts)
