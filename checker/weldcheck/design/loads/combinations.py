"""Loads that are made of the cases of a finite-element model, each with a factor over time."""

from collections.abc import Mapping
from typing import NamedTuple

from weldcheck.mechanics.cycles import Array, Cycles
from weldcheck.mechanics.rainflow import count, count_closed, whole_passes


class Combination(NamedTuple):
    """``factors`` has a row for each state or sample, and a column for each of ``cases``.

    States are ``closed``: the last leads back to the first. ``scale`` is on every stress.
    """

    cases: tuple[str, ...]
    factors: Array
    repeats: float
    closed: bool
    scale: float = 1.0

    def counted(self, history: Array, life_factor: float) -> Cycles:
        """The cycles of one design life, before the scale, of a stress that has these values."""
        if self.closed:
            return count_closed(history).repeated(self.repeats)
        passes = whole_passes(whole_passes(self.repeats) * life_factor)
        return count(history).laid_end_to_end(passes).repeated(1 / life_factor)

    def nominal(self, stresses: Mapping[str, float], life_factor: float) -> Cycles:
        """The cycles of a stress that is known for each case."""
        history = self.factors @ [stresses[case] for case in self.cases]
        return self.counted(history, life_factor).scaled(self.scale)
