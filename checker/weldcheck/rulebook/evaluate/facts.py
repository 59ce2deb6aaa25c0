"""The facts in hand. They never change: a site that knows more has facts of its own."""

from collections.abc import Mapping
from functools import cache, lru_cache
from typing import Any

from weldcheck.rulebook.compile.rules import RuleSet
from weldcheck.rulebook.evaluate.bounds import Bounds
from weldcheck.rulebook.format.conditions import Test
from weldcheck.rulebook.format.vocabulary import vocabulary

_MOST_PATTERNS = 1000
_NONE = frozenset[str]()

Pairs = tuple[tuple[str, Any], ...]


class Pattern:
    """What many joints share: which facts they know and state, and the values of their choices.

    Joints differ in their dimensions, but have few patterns. So whatever follows from a pattern
    alone is worked out once, and kept in ``found``. Its shortlists are ``listed`` and ``sure``.
    """

    __slots__ = ("_derived", "fixed", "found", "listed", "names", "stated", "sure")

    def __init__(self, fixed: Mapping[str, Any], names: frozenset[str], stated: frozenset[str]):
        self.fixed, self.names, self.stated = fixed, names, stated
        self.found: dict[object, Any] = {}
        self.listed: dict[object, Any] = {}
        self.sure: dict[object, Any] = {}
        self._derived: dict[object, Pattern] = {}

    def given(self, more: Mapping[str, Any], stated: frozenset[str]) -> "Pattern":
        choices, usual = _few_valued()
        values = [v if n in choices or v == usual.get(n) else None for n, v in more.items()]
        key = (stated, *more, *values)
        pattern = self._derived.get(key)
        if pattern is None:
            if len(self._derived) > _MOST_PATTERNS:
                self._derived.clear()
            fixed = {**self.fixed, **dict(zip(more, values, strict=True))}
            fixed = {name: value for name, value in fixed.items() if value is not None}
            pattern = Pattern(fixed, self.names.union(more), self.stated | stated)
            self._derived[key] = pattern
        return pattern

    def with_pairs(self, pairs: Pairs) -> "Pattern":
        """The same as ``given``, and quicker for many facts that come again and again."""
        pattern = self._derived.get(pairs)
        if pattern is None:
            pattern = self.given(dict(pairs), _NONE)
            if len(self._derived) < _MOST_PATTERNS // 2:
                self._derived[pairs] = pattern
        return pattern


class Facts:
    """``known`` holds the values; ``stated`` names those that the design gives or implies.

    ``bounds`` says what the missing numbers can be.
    """

    __slots__ = ("bounds", "known", "pattern", "stated")

    def __init__(
        self, known: Mapping[str, Any], pattern: Pattern, bounds: Bounds | None = None
    ) -> None:
        self.known, self.pattern, self.stated, self.bounds = known, pattern, pattern.stated, bounds

    @classmethod
    def of(
        cls, rules: RuleSet, known: Mapping[str, Any], stated: frozenset[str] = _NONE
    ) -> "Facts":
        return cls(known, _blank(rules).given(known, stated))

    def given(self, more: Mapping[str, Any], stated: frozenset[str] = _NONE) -> "Facts":
        return Facts({**self.known, **more}, self.pattern.given(more, stated), self.bounds)

    def with_pairs(self, pairs: Pairs) -> "Facts":
        known = dict(self.known)
        known.update(pairs)
        return Facts(known, self.pattern.with_pairs(pairs), self.bounds)

    def bounded_by(self, bounds: Bounds) -> "Facts":
        return Facts(self.known, self.pattern, bounds)

    def decide(self, test: Test) -> bool | None:
        """The answer to a test, or None if these facts do not give one."""
        if test.asks_if_stated:
            return bool(test.accepts(test.key in self.stated))
        if test.formula is None:
            value = self.known.get(test.key)
        elif self.pattern.names.issuperset(test.names):
            value = test.formula.scalar(self.known.__getitem__)
        else:
            return None
        return None if value is None or value != value else bool(test.accepts(value))


@lru_cache(maxsize=100)
def _blank(rules: RuleSet) -> Pattern:
    return Pattern({}, _NONE, _NONE)


@cache
def _few_valued() -> tuple[frozenset[str], dict[str, Any]]:
    """The facts whose every value makes a pattern, and the numbers whose default does."""
    facts = vocabulary().values()
    choices = [f.name for f in facts if f.options or f.source == "detail" or _names_a_rule(f.name)]
    return frozenset(choices), {f.name: f.default for f in facts if f.default is not None}


def _names_a_rule(name: str) -> bool:
    fact = vocabulary()[name]
    return fact.kind == "text" and fact.source == "checker"
