"""The rules that can still apply to a pattern of facts, with the tests that are left to answer."""

from typing import Any, Generic, NamedTuple, Protocol, TypeVar

from weldcheck.rulebook.evaluate.facts import Pattern
from weldcheck.rulebook.format.conditions import ALWAYS, AllOf, Condition


class Conditional(Protocol):
    @property
    def when(self) -> Condition: ...


R = TypeVar("R", bound=Conditional)


class Listed(NamedTuple, Generic[R]):
    """A rule and its rows, each with the tests that are left to answer."""

    rule: R
    when: Condition
    rows: tuple[tuple[Any, AllOf], ...]


def shortlist(
    pattern: Pattern, rules: tuple[R, ...], surely: bool = False
) -> tuple[Listed[R], ...]:
    """With ``surely``, a rule that asks about a missing fact is left out too."""
    kept = pattern.sure if surely else pattern.listed
    listed: tuple[Listed[R], ...] | None = kept.get(id(rules))
    if listed is None and (listed := kept.get(rules)) is None:
        found = (_listed(pattern, rule, surely) for rule in rules)
        # Hashing many rules takes long. As a key they stay alive, so no others get their id.
        listed = kept[rules] = kept[id(rules)] = tuple(each for each in found if each is not None)
    return listed


def _listed(pattern: Pattern, rule: R, surely: bool) -> Listed[R] | None:
    alternatives = (_left_of(pattern, tests, surely) for tests in rule.when)
    when = tuple(left for left in alternatives if left is not None)
    if not when:
        return None
    rows = [(row, _left_of(pattern, row.tests, surely)) for row in getattr(rule, "rows", ())]
    possible = tuple((row, left) for row, left in rows if left is not None)
    return Listed(rule, ALWAYS if () in when else when, possible)


def _left_of(pattern: Pattern, tests: AllOf, surely: bool) -> AllOf | None:
    """The tests that the pattern does not answer; None if it fails one."""
    left = []
    for test in tests:
        if test.asks_if_stated:
            passed = test.accepts(test.key in pattern.stated)
        elif test.key in pattern.fixed:
            passed = test.accepts(pattern.fixed[test.key])
        else:
            passed = not surely or pattern.names.issuperset(test.names)
            left.append(test)
        if not passed:
            return None
    return tuple(left)
