"""The one form in which a local stress reaches a check: cycles, by station."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from weldcheck.mechanics.cycles import Cycles
from weldcheck.mechanics.section.pictures import SectionPicture


class Station(NamedTuple):
    """A place on a weld, with the cycles of an approach's quantity there.

    ``figures`` are for the report, such as the place's coordinates.
    """

    cycles: Cycles
    figures: Mapping[str, float | None] | None = None
    picture: SectionPicture | None = None


def scaled_to(nominal: Cycles, value: float, reference: float | None, power: float = 1) -> Cycles:
    """The cycles of a quantity that is ``value`` at the nominal stress ``reference``.

    Without a reference, ``value`` is the range of the one load. The quantity grows as stress to the
    ``power``. Each cycle keeps its stress ratio; a negative value at a reference turns tension into
    compression.
    """
    cycles = nominal if reference is None else nominal.scaled((-1 if value < 0 else 1) / reference)
    ranges = abs(value) * cycles.ranges**power
    growth = np.divide(ranges, cycles.ranges, out=np.ones_like(ranges), where=cycles.ranges > 0)
    return Cycles(ranges, cycles.means * growth, cycles.counts, None, cycles.spreads)
