"""Conditions on facts: the ``when`` of an entry and the left side of a row."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from weldcheck.findings import did_you_mean
from weldcheck.rulebook.format.bands import Band, parse_band
from weldcheck.rulebook.format.errors import RuleError
from weldcheck.rulebook.format.formula import Formula
from weldcheck.rulebook.format.vocabulary import Fact, vocabulary
from weldcheck.units.quantities import KINDS


@dataclass(frozen=True, slots=True, eq=False)
class Test:
    """One question about a fact, a table's value, or a formula over them (``key`` is its text)."""

    key: str
    names: tuple[str, ...]
    wanted: str
    accepts: Callable[[Any], Any]
    band: Band | None = None
    choices: frozenset[Any] | None = None
    formula: Formula | None = None
    asks_if_stated: bool = False

    def __str__(self) -> str:
        return f"{self.key} {self.wanted}"


AllOf = tuple[Test, ...]
"""Tests that must all hold."""

Condition = tuple[AllOf, ...]
"""Clauses of which one must hold."""

ALWAYS: Condition = ((),)


def describe(condition: Condition) -> str:
    return "; or ".join(", ".join(map(str, clause)) for clause in condition)


def names_in(condition: Condition) -> frozenset[str]:
    return frozenset(name for clause in condition for test in clause for name in test.names)


class Reader:
    """Compiles the conditions and formulas of one rule set, and remembers each test it made."""

    def __init__(
        self, tables: Collection[str] = (), facts: Mapping[str, Fact] | None = None
    ) -> None:
        self._tables = tables
        self.facts = facts or vocabulary()
        self.tests: dict[tuple[str, str], Test] = {}

    def condition(self, written: Mapping[str, Any] | Sequence[Mapping[str, Any]]) -> Condition:
        alternatives = [written] if isinstance(written, Mapping) else written
        if not alternatives:
            raise RuleError("an empty list of alternatives can never hold")
        return tuple(self.clause(alternative) for alternative in alternatives)

    def clause(self, written: Mapping[str, Any]) -> AllOf:
        tests = []
        for key, whole in written.items():
            for wanted in self._parts(key, whole):
                identity = (key, repr(wanted))
                if identity not in self.tests:
                    self.tests[identity] = self._test(key, wanted)
                tests.append(self.tests[identity])
        return tuple(tests)

    def formula(self, written: str | float, extra: Collection[str] = ()) -> Formula:
        formula = Formula(written)
        for name in formula.names:
            fact = None if name in extra else self.fact(name)
            if fact and not (fact.numeric or all(type(v) is int for v in fact.options or [""])):
                raise RuleError(f"formula '{formula.text}': '{name}' is not a number")
        return formula

    def fact(self, name: str) -> Fact | None:
        """The fact of that name; None if it is only a table."""
        if name not in self.facts and name not in self._tables:
            hint = did_you_mean(name, [*self.facts, *self._tables]) or ""
            raise RuleError(f"'{name}' is neither a fact nor a table. {hint}".strip())
        return self.facts.get(name)

    def _parts(self, key: str, whole: Any) -> list[Any]:
        """``"stated, 1"`` is two tests. Within text, a choice such as 1 or true is text too."""
        if not (isinstance(whole, str) and whole.startswith("stated,")):
            return [whole]
        rest = whole.removeprefix("stated,").strip()
        fact = self.facts.get(key)
        choices = {fact.show(option): option for option in fact.options} if fact else {}
        return ["stated", choices.get(rest, rest)]

    def _test(self, key: str, wanted: Any) -> Test:
        if not key.isidentifier():
            formula = self.formula(key)
            band = parse_band(str(wanted))
            return Test(formula.text, formula.names, band.text, band.contains, band, None, formula)
        fact = self.fact(key)
        if wanted in ("stated", "unstated"):
            accepts = frozenset([wanted == "stated"]).__contains__
            return Test(key, (key,), f"is {wanted}", accepts, asks_if_stated=True)
        if fact is None or fact.numeric:
            band = parse_band(str(wanted))
            if fact and band.dimension != KINDS[fact.kind].dimension:
                raise RuleError(f"'{key}' is a {fact.kind}, but its band '{wanted}' is not")
            return Test(key, (key,), band.text, band.contains, band)
        return _choice_test(fact, wanted)


def _choice_test(fact: Fact, wanted: Any) -> Test:
    negated = isinstance(wanted, dict) and list(wanted) == ["not"]
    listed = wanted["not"] if negated else wanted
    listed = listed if isinstance(listed, list) else [listed]
    # Today's vocabulary may name a choice that the release of this rule set lacked.
    known = dict.fromkeys((*fact.options, *vocabulary().get(fact.name, fact).options))
    for value in listed:
        allowed = isinstance(value, str) if fact.kind == "text" else value in tuple(known)
        if not allowed:
            options = ", ".join(fact.show(option) for option in fact.options)
            raise RuleError(f"'{fact.name}' cannot be {value!r}; it is one of: {options}")
    values = frozenset(listed)
    text = f"is {'not ' * negated}{' or '.join(fact.show(value) for value in listed)}"
    if negated and fact.kind == "text":
        return Test(fact.name, (fact.name,), text, lambda value: value not in values)
    values = frozenset(known) - values if negated else values
    return Test(fact.name, (fact.name,), text, values.__contains__, choices=values)
