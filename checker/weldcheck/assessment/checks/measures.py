"""The quantity in which an approach assesses a joint."""

from typing import NamedTuple


class Measure(NamedTuple):
    """It grows as stress to the ``power``."""

    name: str = "stress range"
    unit: str = "MPa"
    power: float = 1


STRESS_RANGE = Measure()
