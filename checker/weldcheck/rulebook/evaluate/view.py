"""A rule set against one site's facts, in one scenario."""

from collections.abc import Iterable, Iterator, Mapping, Set
from functools import lru_cache
from typing import Any, Self

import numpy as np

from weldcheck.rulebook.compile.rules import Requirement, Row, Rule, RuleSet
from weldcheck.rulebook.evaluate.facts import Facts
from weldcheck.rulebook.evaluate.memos import Bounded
from weldcheck.rulebook.evaluate.record import Citation, Record
from weldcheck.rulebook.evaluate.regions import EVERYWHERE, Region, where
from weldcheck.rulebook.evaluate.scenarios import MOST_STEPS, Scenario
from weldcheck.rulebook.evaluate.shortlists import Listed, R, shortlist
from weldcheck.rulebook.format.conditions import ALWAYS, AllOf, Condition, Test
from weldcheck.rulebook.format.errors import NotCoveredError, RuleError
from weldcheck.rulebook.format.formula import Lookup
from weldcheck.rulebook.format.models import Evidence
from weldcheck.rulebook.format.vocabulary import vocabulary


class View:
    """Answers questions about the facts, and notes in ``record`` what the answers rest on."""

    __slots__ = ("facts", "record", "rules", "scenario")

    def __init__(self, rules: RuleSet, facts: Facts, scenario: Scenario, record: Record) -> None:
        self.rules, self.facts, self.scenario, self.record = rules, facts, scenario, record

    @classmethod
    def of(cls, rules: RuleSet, facts: Facts, region: Region = EVERYWHERE) -> "View":
        """One for questions that need no search."""
        return View(rules, facts, Scenario.alone(region), Record())

    def given(self, more: Mapping[str, Any], stated: bool = False) -> Self:
        """A view that knows more. With ``stated``, rules are told that the design gave it."""
        facts = self.facts
        return self.with_facts(facts.given(more, frozenset(more)) if stated else facts.given(more))

    def with_facts(self, facts: Facts) -> Self:
        return type(self)(self.rules, facts, self.scenario, self.record)

    def knows(self, name: str) -> bool:
        return name in self.facts.known

    def get(self, name: str) -> Any:
        """A fact's value, or None if it is missing."""
        if self.scenario.probes is not None:
            self.scenario.probes.note_value(name)
        return self.facts.known.get(name)

    def value(self, name: str) -> Any:
        """A fact or a table's value. A missing fact takes each of its candidates in turn."""
        value = self.get(name)
        if value is not None:
            return value
        if name in self.rules.tables:
            return self._from_table(self.rules.tables[name])
        candidates = self.rules.candidates.values(name)
        if not isinstance(candidates[0], float):
            return self.scenario.choose(name, candidates, (name,))
        self.scenario.search.sampled.add(name)
        within = self._keep_to_bounds(name, (name,))
        value = self.scenario.choose(name, candidates, (name,))
        if not within:
            return value
        self.scenario.search.bounded.add(name)
        low, high = self._bounded(Bounded(name, sampled=True))
        return min(max(value, low), high)

    def cite(self, rule: Rule, row: Row | None = None, evidence: Evidence | None = None) -> None:
        """Record that the result rests on a rule."""
        self.record.read.append(Citation(rule, row, evidence or (row or rule).evidence))

    def holds(self, condition: Condition) -> bool:
        if len(condition) == 1:
            return self.all_hold(condition[0])
        return self.peek(condition) or any(map(self.all_hold, condition))

    def all_hold(self, tests: AllOf) -> bool:
        # Known facts go first, so that a rule which cannot apply opens no question.
        undecided = []
        for test in tests:
            if (answer := self.peek_test(test)) is None:
                undecided.append(test)
            elif not answer:
                return False
        return all(map(self._passes, undecided))

    def peek(self, condition: Condition) -> bool | None:
        """The answer from the known facts alone, or None if they do not give one."""
        result: bool | None = False
        for tests in condition:
            answer: bool | None = True
            for test in tests:
                passed = self.peek_test(test)
                if passed is None:
                    answer = None
                elif not passed:
                    answer = False
                    break
            if answer:
                return True
            if answer is None:
                result = None
        return result

    def peek_test(self, test: Test) -> bool | None:
        if self.scenario.probes is not None:
            self.scenario.probes.note_test(test, self.facts)
        return self.facts.decide(test)

    def alternative_held(self, condition: Condition) -> AllOf:
        """The alternative by which a condition was found to hold. It asks nothing."""

        def doubts(tests: AllOf) -> tuple[int, int]:
            answers = [self._settled(test) for test in tests]
            return answers.count(False), answers.count(None)

        return min(condition, key=doubts)

    def is_open(self, test: Test) -> bool:
        """Whether a test asks about a fact that is missing."""
        return self.peek_test(test) is None and bool(self._missing(test.names))

    def contradicts(self, test: Test) -> bool:
        """Whether no value that is still possible passes the test."""
        if self.is_open(test):
            return not self.scenario.region & self._passing(test)
        return not self.all_hold((test,))

    def presume(self, test: Test) -> None:
        """Rule out the values of a missing fact that fail a test, which is not contradicted."""
        if self.is_open(test):
            self.scenario.region &= self._passing(test)

    def broken_requirement(self, row: Row) -> Requirement | None:
        """The first of a row's requirements that the known facts contradict."""
        for requirement in row.requires:
            if requirement.holds and self.peek(requirement.holds) is False:
                return requirement
        return None

    def shortlist(self, rules: tuple[R, ...]) -> tuple[Listed[R], ...]:
        """Those of ``rules`` that the known choices do not rule out."""
        return shortlist(self.facts.pattern, rules)

    def applying(self, rules: tuple[R, ...]) -> Iterator[R]:
        """Each rule whose condition holds."""
        for rule, when, _ in self.shortlist(rules):
            if when is ALWAYS or self.holds(when):
                yield rule

    def surely_applying(self, rules: tuple[R, ...]) -> list[R]:
        """Each rule whose condition holds by the known facts alone."""
        listed = shortlist(self.facts.pattern, rules, surely=True)
        return [rule for rule, when, _ in listed if when is ALWAYS or self.peek(when)]

    def row_of(self, rule: "Rule | Listed[Any]", applies: bool = False) -> Row | None:
        """The one row of a table that applies, or None. ``applies`` spares the table's ``when``."""
        if applies and isinstance(rule, Rule):
            rule = Listed(rule, ALWAYS, tuple([(row, row.tests) for row in rule.rows]))
        found = self.rows_of(rule)
        return found[0][0] if found else None

    def rows_of(
        self,
        rule: "Rule | Listed[Any]",
        varying: Set[str] = frozenset(),
        values: Lookup | None = None,
    ) -> list[tuple[Row, Any]]:
        """The rows that apply, each with where it does: a mask, or True for everywhere.

        The names in ``varying`` have an array of ``values``, as for each cycle or each depth.
        """
        listed = next(iter(self.shortlist((rule,))), None) if isinstance(rule, Rule) else rule
        self.scenario.search.steps += 1 + len(listed.rows if listed else ())
        if not listed or not listed.rows or not (listed.when is ALWAYS or self.holds(listed.when)):
            return []
        found: list[tuple[Row, Any]] = []
        for row, tests in listed.rows:
            chosen: Any = True
            if values is None or varying.isdisjoint(row.names):
                chosen = not tests or self.all_hold(tests)
            else:
                chosen = self._where_held((*tests, *row.cycle_tests), varying, values)
            if chosen is True or (chosen is not False and np.any(chosen)):
                if any(np.any(chosen & other) for _, other in found):
                    raise RuleError(f"two rows of '{listed.rule.id}' apply to this joint")
                found.append((row, chosen))
        return found

    def looked_up(self, table: Rule, row: Row, value: float) -> None:
        """A table has given a value."""
        self.cite(table, row)

    def _where_held(self, tests: AllOf, varying: Set[str], values: Lookup) -> Any:
        by_value = [t for t in tests if not (t.asks_if_stated or varying.isdisjoint(t.names))]
        chosen: Any = self.all_hold(tuple(test for test in tests if test not in by_value))
        for test in by_value if chosen else ():
            value = test.formula.evaluate(values) if test.formula else values(test.key)
            chosen = chosen & test.accepts(value)
        return chosen

    def _from_table(self, table: Rule) -> float:
        self.scenario.search.steps += 20
        if self.scenario.search.steps > MOST_STEPS:
            raise RuleError("the rule set's tables need too many lookups for one joint")
        row = self.row_of(table)
        if row is None or row.value is None:
            reason = (row.gap if row else None) or "no row applies to this joint"
            raise NotCoveredError(f"{table.title}: {reason}", clause=table.clause)
        value = row.value.number(self.value)
        fact = vocabulary().get(table.id)
        if fact is not None and fact.range is not None and not fact.range.contains(value):
            raise RuleError(f"table '{table.id}' gives {value:g}, but it must be {fact.range.text}")
        self.looked_up(table, row, value)
        return value

    def _passes(self, test: Test) -> bool:
        """The answer to a test that the known facts do not give."""
        if missing := self._missing(test.names):
            if test.band is not None:
                self._keep_to_bounds(test.key, missing)
            return self.scenario.split(test.key, self._passing(test), missing)
        value = test.formula.scalar(self.value) if test.formula else self.value(test.key)
        if value != value:
            raise RuleError(f"formula '{test.key}' has no value for this joint")
        return bool(test.accepts(value))

    def _keep_to_bounds(self, key: str, missing: tuple[str, ...]) -> bool:
        """Rule out what cannot be built, unless a detail's number or the scope presumes it."""
        mask = self._bounded(Bounded(key, sampled=False))
        if mask in (None, -1):
            return mask is not None
        left = self.scenario.region & where(key, mask, len(self.rules.candidates.values(key)))
        if left:
            self.scenario.region = left
            self.scenario.search.bounded.update(missing)
        return bool(left)

    def _bounded(self, probe: Bounded) -> Any:
        if self.scenario.probes is not None:
            self.scenario.probes.note_bound(probe)
        return probe.answer(self.facts)

    def _settled(self, test: Test) -> bool | None:
        if not self.is_open(test):
            return self.peek_test(test)
        region, passing = self.scenario.region, self._passing(test)
        return None if region & passing and region - passing else bool(region & passing)

    def _passing(self, test: Test) -> Region:
        return _passing(self.rules, test)

    def _missing(self, names: Iterable[str]) -> tuple[str, ...]:
        known, tables = self.facts.known, self.rules.tables
        return tuple([name for name in names if name not in known and name not in tables])


@lru_cache(maxsize=2**14)
def _passing(rules: RuleSet, test: Test) -> Region:
    candidates = rules.candidates
    return where(test.key, candidates.accepted(test), len(candidates.values(test.key)))
