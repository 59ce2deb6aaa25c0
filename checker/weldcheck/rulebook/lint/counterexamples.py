"""The search for a joint that meets some conditions and fails others.

It is exact for choices and bands. Where a condition is on a formula, real values of its facts are
looked for, so that a joint which is shown is one that could be drawn.
"""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import Any, NamedTuple

from weldcheck.rulebook.compile.rules import RuleSet
from weldcheck.rulebook.format.conditions import AllOf, Condition, Test
from weldcheck.rulebook.format.formula import Formula
from weldcheck.rulebook.format.vocabulary import vocabulary
from weldcheck.rulebook.lint.formula_roots import Goal, Values, realise, typical
from weldcheck.rulebook.lint.spans import Spans
from weldcheck.units.quantities import KINDS

STEPS_FOR_AN_ENTRY = 2_000_000
STEPS_FOR_A_SET = 10_000_000
_STEPS_TO_REALISE = 2000
SET_TOO_HARD = "the search gave up here, so this entry and those after it are not checked"
_TOO_HARD = "it has too many cases to be proved free of overlaps and gaps"
_STATED, _ROW = "stated ", "row of "
_ANY_OTHER = "any other"
_POSITIVE = Spans(((0.0, math.inf),))
_OF_A_CYCLE = {
    "stress_range": Formula("stress_max - stress_min"),
    "stress_ratio": Formula("stress_min / stress_max"),
}
_CYCLE = frozenset({*_OF_A_CYCLE, "stress_max", "stress_min"})


class Literal(NamedTuple):
    """That ``key`` is among ``values``, or that it is not."""

    key: str
    values: Values
    truth: bool = True


Demand = tuple[tuple[Literal, ...], ...]
"""Alternatives, of which one must hold whole."""

State = dict[str, Values]


class TooHardError(Exception):
    """The search was given up, so nothing is known."""


class Search:
    """Finds joints that a rule set's scope, conflicts and implied facts allow."""

    def __init__(self, rules: RuleSet) -> None:
        self._rules, self._facts = rules, rules.vocabulary
        self._formulas: dict[str, Formula] = {}
        self._whole: State = {}
        self._last: State = {}
        self._given: set[str] = set()
        self._realised: dict[object, dict[str, Any] | None] = {}
        self._spent = self._limit = 0
        self._by_cycle = False

    def begin_entry(self) -> None:
        """Allow the next entry its own share of the effort."""
        self._limit = min(self._spent + STEPS_FOR_AN_ENTRY, STEPS_FOR_A_SET)
        self._given = set()

    def holds(self, condition: Condition) -> Demand:
        return tuple(tuple(map(self._literal, clause)) for clause in condition)

    def fails(self, clause: AllOf) -> Demand:
        return tuple((self._literal(test)._replace(truth=False),) for test in clause)

    def being(self, **choices: str) -> Demand:
        """What an entry says of itself, which a joint in words need not repeat."""
        self._given = set(choices)
        return (tuple(Literal(name, frozenset([value])) for name, value in choices.items()),)

    def find(self, demands: Sequence[Demand], by_cycle: bool = False) -> str | None:
        """A joint that meets every demand, in words; None if there is none.

        With ``by_cycle``, the stresses and their ratio are those of one cycle.
        """
        if not self.may_find(demands, by_cycle):
            return None
        asked = self._names(demands)
        if (found := self._solve([*demands, *self._bearing_on(asked)])) is None:
            return None
        self._last = found[0]
        return self._in_words(*found, asked)

    def may_find(self, demands: Sequence[Demand], by_cycle: bool = False) -> bool:
        """Whether the demands agree among themselves, whatever the rule set allows."""
        self._by_cycle = by_cycle
        self.spend(len(demands))
        return self._solve(demands) is not None

    def elsewhere(self, demands: Sequence[Demand]) -> Demand:
        """That a joint lies outside the stretch last found, in what ``demands`` ask about."""
        keys = {literal.key for demand in demands for each in demand for literal in each}
        stretch = {key: self._last[key] for key in sorted(keys & self._last.keys())}
        for key, values in stretch.items():
            if isinstance(values, Spans) and key in self._facts:
                shown = _plain(key, values)
                part = next(part for part in values.parts if part[0] <= shown <= part[1])
                stretch[key] = Spans((part,))
        return tuple((Literal(key, values, False),) for key, values in stretch.items())

    @cached_property
    def _background(self) -> list[tuple[Demand, set[str]]]:
        return [(demand, self._names([demand])) for demand in self._always()]

    def _always(self) -> Iterator[Demand]:
        for scope in self._rules.scope:
            for clause in () if scope.unstated else scope.when:
                yield self.fails(clause) + self.holds((scope.holds,))
        for conflict in self._rules.conflicts:
            yield from map(self.fails, conflict.when)
        for implied in self._rules.implied:
            # A presumption or a formula only fills in, and a design may state otherwise.
            if not implied.presumed and not isinstance(implied.value, Formula):
                for clause in implied.when:
                    yield (*self.fails(clause), (self._equal(implied.fact, implied.value),))

    def _bearing_on(self, asked: set[str]) -> list[Demand]:
        names, chosen, waiting = set(asked), list[Demand](), self._background
        while linked := [item for item in waiting if item[1] & names]:
            self.spend(len(waiting))
            waiting = [item for item in waiting if not item[1] & names]
            chosen += [demand for demand, _ in linked]
            names.update(*(read for _, read in linked))
        for name in sorted(names & self._facts.keys() - self._rules.tables.keys()):
            fact = self._facts[name]
            if fact.default is not None and _STATED + name in self._whole:
                stated = Literal(_STATED + name, frozenset([True]))
                chosen.append(((stated,), (self._equal(name, fact.default),)))
        return chosen

    def _equal(self, name: str, value: Any) -> Literal:
        if not self._facts[name].numeric:
            return self._choice(name, frozenset([value]))
        slack = 1e-12 * max(abs(value), 1e-3)
        return Literal(name, Spans(((value - slack, value + slack),)))

    def _literal(self, test: Test) -> Literal:
        self.spend(1)
        if test.asks_if_stated:
            return self._choice(_STATED + test.key, frozenset([bool(test.accepts(True))]))
        if test.band is not None:
            if test.key not in self._facts and test.key not in self._formulas:
                self._formulas[test.key] = test.formula or Formula(test.key)
            return Literal(test.key, Spans.of(test.band))
        if test.choices is not None:
            return self._choice(test.key, test.choices)
        excluded = frozenset(test.wanted.removeprefix("is not ").split(" or "))
        self._choice(test.key, excluded)
        return Literal(test.key, _AllBut(excluded))

    def _choice(self, key: str, values: frozenset[Any]) -> Literal:
        fact = self._facts.get(key)
        options = (fact.options or [_ANY_OTHER]) if fact else (False, True)
        # A test may name choices that the release of this rule set lacks.
        values = values.intersection(options) if fact and fact.options else values
        self._whole[key] = self._whole.get(key, frozenset(options)) | values
        return Literal(key, values)

    def _domain(self, state: State, key: str) -> Values:
        if key in state:
            return state[key]
        if self._by_cycle and key == "stress_ratio":
            return Spans()  # A cycle wholly in compression has a ratio above 1.
        if key not in self._whole:
            fact = self._facts.get(key)
            if fact is not None and fact.options:
                self._whole[key] = frozenset(fact.options)
            elif fact is not None and fact.range is None and fact.source == "checker":
                self._whole[key] = _POSITIVE
            else:
                self._whole[key] = Spans.of(fact.range) if fact and fact.range else Spans()
        return self._whole[key]

    def _solve(self, demands: Sequence[Demand]) -> tuple[State, dict[str, Any]] | None:
        stack: list[tuple[State, list[Demand]]] = [({}, list(demands))]
        while stack:
            state, waiting = stack.pop()
            left = self._propagated(state, waiting)
            if left is None or (numbers := self._numbers(state)) is None:
                continue
            if left:
                first = min(left, key=len)
                rest = [demand for demand in left if demand is not first]
                stack += reversed(list(self._branches(state, first, rest)))
            elif table := next(self._unread_tables(state), None):
                stack.append((state, self._lookup(table)))
            else:
                return state, numbers
        return None

    def _branches(
        self, state: State, demand: Demand, rest: list[Demand]
    ) -> Iterator[tuple[State, list[Demand]]]:
        """The first alternative holds, or else another does. A lone test is not tried twice."""
        first, *others = demand
        yield dict(state), [(first,), *rest]
        denied = [((first[0]._replace(truth=not first[0].truth),),)] if len(first) == 1 else []
        yield state, [*denied, tuple(others), *rest]

    def _propagated(self, state: State, demands: list[Demand]) -> list[Demand] | None:
        """Narrow ``state`` by what has no alternative. Gives what is left, or None at a clash."""
        while True:
            left, narrowed = [], False
            for demand in demands:
                alternatives = [a for each in demand if (a := self._open(state, each)) is not None]
                if not alternatives:
                    return None
                if () in alternatives:
                    continue
                if len(alternatives) > 1:
                    left.append(tuple(alternatives))
                    continue
                for literal in alternatives[0]:
                    state[literal.key] = _narrowed(self._domain(state, literal.key), literal)
                    if not state[literal.key]:
                        return None
                narrowed = True
            if not narrowed:
                return left
            demands = left

    def _open(self, state: State, literals: Iterable[Literal]) -> tuple[Literal, ...] | None:
        """Those not yet settled; None if one cannot hold."""
        unsettled = []
        for literal in literals:
            self.spend(1)
            domain = self._domain(state, literal.key)
            kept = _narrowed(domain, literal)
            if not kept:
                return None
            if kept != domain:
                unsettled.append(literal)
        return tuple(unsettled)

    def _lookup(self, name: str) -> list[Demand]:
        table, key = self._rules.tables[name], _ROW + name
        self._whole[key] = frozenset(range(-1, len(table.rows)))
        rows = tuple(
            (Literal(key, frozenset([index])), *self.holds((row.tests,))[0])
            for index, row in enumerate(table.rows)
            if row.value is not None
        )
        return [self.holds(table.when), rows]

    def _defined(self, state: State) -> dict[str, Formula]:
        """The formula of each table whose row is settled, and what ties a cycle's stresses."""
        defined = {}
        for key, rows in state.items():
            if key.startswith(_ROW) and len(rows) == 1:
                name = key.removeprefix(_ROW)
                if formula := self._rules.tables[name].rows[min(rows)].value:
                    defined[name] = formula
        if self._by_cycle and len(_CYCLE & self._read(state, defined)) > 1:
            defined |= _OF_A_CYCLE
        return defined

    def _read(self, keys: Iterable[str], defined: Mapping[str, Formula]) -> set[str]:
        """The names that are read, in the end, to find the values of ``keys``."""
        names, waiting = set[str](), list(keys)
        while waiting:
            key = waiting.pop()
            formula = defined.get(key) or self._formulas.get(key)
            if formula is None or formula.text == key in formula.names:
                names.add(key)
            else:
                waiting += formula.names
        return names

    def _unread_tables(self, state: State) -> Iterator[str]:
        names = self._read(state, self._defined(state))
        return iter(sorted(names & self._rules.tables.keys() - self._facts.keys()))

    def _numbers(self, state: State) -> dict[str, Any] | None:
        """Values for the facts in formulas, found group by group; None if there are none."""
        defined = self._defined(state)
        wanted = {key: state[key] for key in state if key in self._formulas or key in defined}
        if "stress_range" in defined:
            wanted["stress_range"] = self._domain(state, "stress_range") & _POSITIVE
        groups: list[tuple[set[str], list[str]]] = []
        for key in wanted:
            names = self._read([key], defined)
            if names <= self._facts.keys():
                joined = [group for group in groups if group[0] & names]
                groups = [group for group in groups if not group[0] & names]
                keys = [key, *(other for group in joined for other in group[1])]
                groups.append((names.union(*(group[0] for group in joined)), keys))
        self.spend(len(wanted) * (1 + len(groups)))
        numbers: dict[str, Any] = {}
        for names, keys in groups:
            domains = {name: self._domain(state, name) for name in sorted(names)}
            goals = [(defined.get(k) or self._formulas[k], wanted[k]) for k in sorted(keys)]
            if (found := self._realise(domains, goals, defined)) is None:
                return None
            numbers |= found
        return numbers

    def _realise(
        self, domains: State, goals: list[Goal], defined: dict[str, Formula]
    ) -> dict[str, Any] | None:
        asked = (*domains.items(), *goals, *defined.items())
        if asked not in self._realised:
            formulas = [*(formula for formula, _ in goals), *defined.values()]
            self.spend(_STEPS_TO_REALISE * sum(1 + len(f.text) // 50 for f in formulas))
            possible = all(wanted for _, wanted in goals)
            self._realised[asked] = realise(domains, goals, defined) if possible else None
        return self._realised[asked]

    def _names(self, demands: Iterable[Demand]) -> set[str]:
        keys = {literal.key for demand in demands for each in demand for literal in each}
        names = {name.removeprefix(_STATED) for name in self._read(keys, {})}
        tables = [self._rules.tables[n] for n in names - self._facts.keys()]
        while tables:
            table = tables.pop()
            read = table.names.union(*(row.names for row in table.rows)) - names
            names |= read
            tables += [self._rules.tables[n] for n in read - self._facts.keys()]
        return names

    def _in_words(self, state: State, numbers: dict[str, Any], asked: set[str]) -> str:
        told = []
        shown_facts = (asked - self._given - self._defined(state).keys()) & self._facts.keys()
        for name in sorted(shown_facts, key=lambda name: (name != "type", name)):
            fact, stated = self._facts[name], state.get(_STATED + name)
            if stated == {False}:
                told.append(f"{name} unstated")
            elif name in numbers or name in state:
                value = numbers[name] if name in numbers else _plain(name, state[name])
                unit = KINDS[fact.kind].unit if fact.numeric else ""
                shown = f"{value:.10g} {unit}".strip() if fact.numeric else fact.show(value)
                told.append(f"{name} = {shown}")
            elif stated == {True}:
                told.append(f"{name} stated")
        return ", ".join(told) or "any joint"

    def spend(self, steps: int) -> None:
        self._spent += steps
        if self._spent > self._limit:
            raise TooHardError(SET_TOO_HARD if self._limit == STEPS_FOR_A_SET else _TOO_HARD)


class _AllBut(NamedTuple):
    """Every text but these."""

    excluded: frozenset[str]


def _narrowed(domain: Values, literal: Literal) -> Values:
    values, truth = literal.values, literal.truth
    if isinstance(values, _AllBut):
        values, truth = values.excluded, not truth
    return domain & values if truth else domain - values


def _plain(name: str, values: Values) -> Any:
    if isinstance(values, Spans):
        return values.plain_value(typical(name))
    options = vocabulary()[name].options
    return next((option for option in options if option in values), min(values, key=str))
