"""Real values of facts that put formulas over them where a search wants them."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np

from weldcheck.rulebook.format.formula import Formula
from weldcheck.rulebook.format.vocabulary import vocabulary
from weldcheck.rulebook.lint.spans import Spans

Values = Any
"""What a fact may still be: ``Spans``, or a frozenset of choices."""

Goal = tuple[Formula, Spans]

_SAMPLES = 400
_ROUNDS = 4
_SECANT_STEPS = 10
_TYPICAL = {"length": 20.0, "stress": 100.0, "angle": 20.0, "temperature": 20.0, "count": 2e6}
_SCALES = np.array([m * 10.0**e for e in range(-3, 5) for m in (1, 1.5, 2, 2.5, 3, 4, 5, 6, 8)])


def typical(name: str) -> float:
    """An everyday size for a fact, so that an example looks like a joint."""
    fact = vocabulary().get(name)
    return _TYPICAL.get(fact.kind, 1.0) if fact else 1.0


def realise(
    domains: Mapping[str, Values], goals: Sequence[Goal], defined: Mapping[str, Formula]
) -> dict[str, Any] | None:
    """Values from ``domains`` that meet every goal. ``defined`` names follow from the others.

    Round values are tried first. Those that miss are then moved, one fact at a time, on to the
    nearest edge of the goal, which finds even a goal that is one point wide.
    """
    random = np.random.default_rng(0)
    samples = {name: _sampled(name, values, random) for name, values in domains.items()}
    movable = [name for name, values in domains.items() if isinstance(values, Spans)]

    def lookup(name: str) -> Any:
        return defined[name].evaluate(lookup) if name in defined else samples[name]

    def meeting() -> Any:
        met = np.ones(_SAMPLES, dtype=bool)
        for formula, wanted in goals:
            met &= _within(formula.evaluate(lookup), wanted)
        for name in movable:
            met &= _within(samples[name], domains[name])
        return met

    def plainest() -> dict[str, Any]:
        exact = dict(samples)
        for decimals in (0, 1, 2, 3, 6):
            samples.update({name: np.round(values, decimals) for name, values in exact.items()})
            if (met := meeting()).any():
                return _most_usual(samples, met, movable)
        samples.update(exact)
        return _most_usual(samples, meeting(), movable)

    with np.errstate(all="ignore"):
        for _ in range(_ROUNDS):
            if meeting().any():
                return plainest()
            for goal in goals if movable else ():
                moved = random.integers(len(movable), size=_SAMPLES)
                _move(
                    samples, {n: moved == i for i, n in enumerate(movable)}, domains, goal, lookup
                )
    return None


def _sampled(name: str, values: Values, random: np.random.Generator) -> Any:
    if not isinstance(values, Spans):
        return random.choice(np.array(sorted(values), dtype=float), _SAMPLES)
    usual = typical(name)
    pool = np.concatenate([[0.0], usual * _SCALES, -usual * _SCALES])
    ends = [end for part in values.parts for end in part if np.isfinite(end)]
    inset = [
        low + share * (high - low)
        for low, high in values.parts
        for share in (1e-6, 0.25, 0.5, 0.75, 1 - 1e-6)
    ]
    special = np.array([*(values.plain_value(near) for near in (usual, *ends)), *inset])
    plain, special = pool[_within(pool, values)], special[_within(special, values)]
    drawn = random.choice(special, _SAMPLES)
    if not len(plain):
        return drawn
    return np.where(random.random(_SAMPLES) < 0.3, drawn, random.choice(plain, _SAMPLES))


def _within(numbers: Any, spans: Spans) -> Any:
    inside = np.zeros(np.shape(numbers), dtype=bool)
    for low, high in spans.parts:
        inside |= (numbers > low) & (numbers < high)
    return inside


def _move(
    samples: dict[str, Any],
    moving: Mapping[str, Any],
    domains: Mapping[str, Values],
    goal: Goal,
    lookup: Callable[[str], Any],
) -> None:
    """Shift each sample's one moving fact towards the goal, by the secant method."""
    formula, wanted = goal
    start, found = dict(samples), formula.evaluate(lookup) + np.zeros(_SAMPLES)
    ends = [end for part in wanted.parts for end in part if np.isfinite(end)] or [0.0]
    targets = np.array([_just_inside(end, wanted) for end in ends])
    target = targets[np.argmin(np.abs(found[:, None] - targets), axis=1)]

    def miss_at(shift: Any) -> Any:
        for name, chosen in moving.items():
            samples[name] = start[name] + chosen * shift * np.maximum(np.abs(start[name]), 1e-3)
        return formula.evaluate(lookup) - target

    earlier, missed, shift = np.zeros(_SAMPLES), found - target, np.full(_SAMPLES, 1e-3)
    for _ in range(_SECANT_STEPS):
        miss = miss_at(shift)
        step = np.nan_to_num(miss * (earlier - shift) / (miss - missed), posinf=0, neginf=0)
        earlier, missed, shift = shift, miss, shift + step
    kept = ~_within(found, wanted) & _within(miss_at(shift) + target, wanted)
    for name in moving:
        kept &= _within(samples[name], domains[name])
    samples.update({name: np.where(kept, samples[name], start[name]) for name in moving})


def _just_inside(end: float, spans: Spans) -> float:
    low, high = next((part for part in spans.parts if end in part), (-1.0, 1.0))
    step = min((high - low) / 2, 1e-9 * max(abs(end), 1e-3))
    return end + step if end == low else end - step


def _most_usual(samples: Mapping[str, Any], met: Any, movable: Sequence[str]) -> dict[str, Any]:
    """Of the samples that meet the goals, the one with the shortest and most usual values."""

    def oddness(index: int) -> float:
        return sum(
            len(f"{value:.12g}".strip("-0.")) + abs(np.log10(abs(value) / typical(name) + 1e-2))
            for name in movable
            for value in [float(samples[name][index])]
        )

    best = min(np.flatnonzero(met)[:60].tolist(), key=oddness)
    return {
        name: float(values[best]) if name in movable else int(values[best])
        for name, values in samples.items()
    }
