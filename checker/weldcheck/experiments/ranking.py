"""Which approach comes closest to the tests, and which scatters least."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from statistics import geometric_mean, stdev
from typing import Literal

from weldcheck.experiments.published import collection, modelled_factors
from weldcheck.experiments.series import TestedSeries

Ratios = Mapping[tuple[str, str], Mapping[str, float]]
"""Each series' design strength over the curve's, by the curves' owner and their approach."""

Values = Literal["printed", "model"]
Life = Literal["printed", "moved"]
_FEWEST_SERIES = 3


@dataclass(frozen=True, slots=True)
class Score:
    """Of the series' ratios: their geometric mean, and the deviation of their log10."""

    against: str
    approach: str
    mean_ratio: float
    deviation: float
    below: int


@dataclass(frozen=True, slots=True)
class Ranking:
    """The approaches on the same series. ``closest`` and ``least_scatter`` are among ``scores``.

    ``values`` says where the local strengths come from. With ``life`` moved, the nominal strengths
    that seem to be at another life are moved to the reference life.
    """

    values: Values
    life: Life
    series: int
    scores: tuple[Score, ...]
    closest: Score
    least_scatter: Score


@dataclass(frozen=True, slots=True)
class BothReadings:
    """A nominal design strength as printed, and at the reference life if it is at ``cycles``."""

    series: str
    cycles: float
    slope: float
    printed: float
    moved: float
    hot_spot: float


def both_readings(series: Sequence[TestedSeries]) -> list[BothReadings]:
    """Of the published series."""
    doubted, found = collection().other_life, []
    for one in series:
        if one.name in doubted.series and one.slope:
            printed, hot_spot = (one.strengths[name].value for name in ("nominal", "hot_spot"))
            moved = printed * (doubted.cycles / collection().reference_cycles) ** (1 / one.slope)
            found.append(
                BothReadings(one.name, doubted.cycles, one.slope, printed, moved, hot_spot)
            )
    return found


def rankings(series: Sequence[TestedSeries], ratios: Ratios, published: bool) -> Iterator[Ranking]:
    """Only the ``published`` series have been modelled, and have a second reading."""
    complete = [
        one
        for one in series
        if one.has_every_quantity and all(one.name in judged for judged in ratios.values())
    ]
    if len(complete) < _FEWEST_SERIES or len({approach for _, approach in ratios}) < 2:
        return
    yield _ranking("printed", "printed", complete, ratios)
    if published:
        yield _ranking("model", "printed", complete, ratios)
        yield _ranking("printed", "moved", complete, ratios)
        yield _ranking("model", "moved", complete, ratios)


def _ranking(values: Values, life: Life, series: Sequence[TestedSeries], ratios: Ratios) -> Ranking:
    doubted = both_readings(series) if life == "moved" else []
    moved = {one.series: one.moved for one in doubted}
    factors = modelled_factors() if values == "model" else {}

    def strength(one: TestedSeries, approach: str) -> float:
        nominal = moved.get(one.name, one.strengths["nominal"].value)
        if approach == "nominal":
            return nominal
        return nominal * factors[one.name][approach] if factors else one.strengths[approach].value

    scores = []
    for (against, approach), judged in ratios.items():
        found = [
            judged[s.name] * strength(s, approach) / s.strengths[approach].value for s in series
        ]
        deviation, below = stdev(map(math.log10, found)), sum(ratio < 1 - 1e-9 for ratio in found)
        scores.append(Score(against, approach, geometric_mean(found), deviation, below))
    return Ranking(
        values,
        life,
        len(series),
        tuple(scores),
        closest=min(scores, key=lambda score: abs(math.log(score.mean_ratio))),
        least_scatter=min(scores, key=lambda score: score.deviation),
    )
