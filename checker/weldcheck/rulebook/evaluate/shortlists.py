"""The rules that can still apply, once a joint's choices are known.

Joints differ in their dimensions, but share a few patterns of choices. The tests that choices
settle are therefore answered once for each pattern, and only the rest for each joint.
"""

from collections.abc import Mapping
from functools import cache
from typing import Any, Generic, NamedTuple, Protocol, TypeVar

from weldcheck.rulebook.format.conditions import ALWAYS, AllOf, Condition, Test
from weldcheck.rulebook.format.vocabulary import vocabulary

_MOST_PATTERNS = 5000


class Conditional(Protocol):
    @property
    def when(self) -> Condition: ...


R = TypeVar("R", bound=Conditional)


class Listed(NamedTuple, Generic[R]):
    """A rule and its rows, each with the tests that are left to answer."""

    rule: R
    when: Condition
    rows: tuple[tuple[Any, AllOf], ...]


class Shortlist(Generic[R]):
    """With ``surely``, a rule that asks about a missing fact is left out too."""

    def __init__(self, rules: tuple[R, ...], surely: bool) -> None:
        self._rules, self._surely = rules, surely
        clauses = [clause for rule in rules for clause in rule.when]
        clauses += [row.tests for rule in rules for row in getattr(rule, "rows", ())]
        tests = [test for clause in clauses for test in clause]
        names = {name for test in tests for name in test.names}
        self._settling = tuple(sorted(filter(_has_few_values, names)))
        self._stating = frozenset(names if surely else (t.key for t in tests if t.asks_if_stated))
        self._patterns: dict[object, tuple[Listed[R], ...]] = {}

    def given(self, known: Mapping[str, Any], stated: frozenset[str]) -> tuple[Listed[R], ...]:
        pattern = (stated & self._stating, *map(known.get, self._settling))
        listed = self._patterns.get(pattern)
        if listed is None:
            if len(self._patterns) > _MOST_PATTERNS:
                self._patterns.clear()
            listed = self._patterns[pattern] = self._listed(known, stated)
        return listed

    def _listed(self, known: Mapping[str, Any], stated: frozenset[str]) -> tuple[Listed[R], ...]:
        settling = set(self._settling)

        @cache
        def answer(test: Test) -> bool | None:
            if test.asks_if_stated:
                return bool(test.accepts(test.key in stated))
            given = [name in (known if name in settling else stated) for name in test.names]
            if test.key in settling and all(given):
                return bool(test.accepts(known[test.key]))
            return False if self._surely and not all(given) else None

        def left_of(clause: AllOf) -> AllOf | None:
            left = []
            for test in clause:
                if (answered := answer(test)) is None:
                    left.append(test)
                elif not answered:
                    return None
            return tuple(left)

        listed = []
        for rule in self._rules:
            when = tuple(left for left in map(left_of, rule.when) if left is not None)
            if when:
                all_rows = getattr(rule, "rows", ())
                rows = [(row, left) for row in all_rows if (left := left_of(row.tests)) is not None]
                listed.append(Listed(rule, ALWAYS if () in when else when, tuple(rows)))
        return tuple(listed)


def _has_few_values(name: str) -> bool:
    """Choices, and the numbers that are seldom other than a default or a class."""
    fact = vocabulary().get(name)
    if fact is None:
        return False
    return not fact.numeric or fact.default is not None or name == "fat"
