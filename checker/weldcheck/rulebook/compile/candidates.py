"""The values that stand for everything a missing fact could be.

A choice has its options. A number has the ends of its range and both sides of every edge at
which some rule of the set changes its answer. A subset of them is a bit mask.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Mapping
from typing import Any

from weldcheck.rulebook.format.bands import Band, beside
from weldcheck.rulebook.format.conditions import Test
from weldcheck.rulebook.format.errors import RuleError
from weldcheck.rulebook.format.formula import Formula
from weldcheck.rulebook.format.vocabulary import Fact


class Candidates:
    def __init__(self, tests: Iterable[Test], facts: Mapping[str, Fact]) -> None:
        self._facts = facts
        self._bands: dict[str, list[Band]] = {}
        self.formulas: dict[str, Formula] = {}
        for test in tests:
            if test.formula is not None:
                self.formulas[test.key] = test.formula
            if test.band is not None:
                self._bands.setdefault(test.key, []).append(test.band)
        self._values: dict[str, tuple[Any, ...]] = {}
        self._masks: dict[Test, int] = {}

    def values(self, key: str) -> tuple[Any, ...]:
        """The candidates of a fact, or of a formula that a condition bands."""
        if key not in self._values:
            self._values[key] = self._find(key)
            if not self._values[key]:
                raise RuleError(f"a rule asks for '{key}' where it has no value")
        return self._values[key]

    def everything(self, key: str) -> int:
        return (1 << len(self.values(key))) - 1

    def accepted(self, test: Test) -> int:
        """The candidates that pass a test."""
        if test not in self._masks:
            values = self.values(test.key)
            self._masks[test] = sum(1 << i for i, value in enumerate(values) if test.accepts(value))
        return self._masks[test]

    def within(self, key: str, low: float, high: float) -> int:
        """The candidates that stand for a span, with the nearest beyond each end; -1 for all."""
        values = self.values(key)
        first = max(bisect_right(values, low) - 1, 0)
        last = min(bisect_left(values, high), len(values) - 1)
        mask = (2 << last) - (1 << first)
        return -1 if mask == self.everything(key) else mask

    def _find(self, key: str) -> tuple[Any, ...]:
        fact = self._facts.get(key)
        if fact is not None and not fact.numeric:
            return fact.options
        bands = self._bands.get(key, [])
        points = sides_of_edges(bands, every_side=fact is None)
        if fact is None:
            signed = any(edge < 0 for band in bands for edge in band.edges) or "-" in key
            return tuple(point for point in points if signed or point >= 0)
        if fact.range is None:
            return ()
        ends = {point for edge in fact.range.edges for point in sides_of(edge, [fact.range])}
        return tuple(sorted(p for p in {*points, *ends} if fact.range.contains(p)))


def sides_of_edges(bands: list[Band], every_side: bool = False) -> list[float]:
    """Each edge, and each neighbour that some band treats differently from it."""
    edges = {edge for band in bands for edge in band.edges}
    if every_side:
        return sorted({point for edge in edges for point in (edge, *beside(edge))})
    return sorted({point for edge in edges for point in sides_of(edge, bands)})


def sides_of(edge: float, bands: list[Band]) -> list[float]:
    differing = [
        point
        for point in beside(edge)
        if any(band.contains(point) != band.contains(edge) for band in bands)
    ]
    return [edge, *differing]
