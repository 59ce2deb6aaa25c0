"""Evaluation with facts missing.

A ``World`` answers questions about a joint. When the answer depends on a missing fact, it takes
one answer and leaves the other for a later run. ``explore`` repeats a calculation until every
answer has been taken, so the calculation itself is written as if all facts were known.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any, Generic, NamedTuple, TypeVar

from weldcheck.rulebook.compile.rules import Requirement, Row, Rule, RuleSet
from weldcheck.rulebook.evaluate.shortlists import Listed, R, Shortlist
from weldcheck.rulebook.format.conditions import ALWAYS, AllOf, Condition, Test
from weldcheck.rulebook.format.errors import NotCoveredError, RuleError
from weldcheck.rulebook.format.vocabulary import vocabulary

T = TypeVar("T")
Masks = dict[str, int]

MOST_SCENARIOS = 6000
# Tests that one joint may take in all. It keeps a user's rule set from stalling a run.
MOST_STEPS = 2_000_000


class Scenario:
    """``known`` holds the values in hand; ``stated`` names those that the design gave.

    ``sampled`` names the missing numbers that were calculated with, and not only tested.
    """

    __slots__ = (
        "_untried",
        "asked",
        "known",
        "masks",
        "on_table",
        "rules",
        "sampled",
        "stated",
        "steps",
    )

    def __init__(
        self,
        rules: RuleSet,
        known: dict[str, Any],
        stated: frozenset[str] = frozenset(),
        masks: Masks | None = None,
    ) -> None:
        self.rules, self.known, self.stated = rules, known, stated
        self.masks: Masks = masks or {}
        self.asked: dict[str, tuple[str, ...]] = {}
        self.on_table: Callable[[Rule, Row, float], None] | None = None
        self.sampled: tuple[str, ...] = ()
        self.steps = 0
        self._untried: list[Masks] = []

    def value(self, name: str) -> Any:
        """A fact or a table's value. A missing fact takes each of its candidates in turn."""
        value = self.known.get(name)
        if value is not None:
            return value
        if name in self.rules.tables:
            return self._from_table(self.rules.tables[name])
        value = self.choose(name, self.rules.candidates.values(name))
        if isinstance(value, float):
            self.sampled += (name,)
        return value

    def choose(self, key: str, options: Sequence[T], facts: tuple[str, ...] = ()) -> T:
        """Each of ``options`` in turn. ``facts`` would settle which; by default, ``key``."""
        mask = self.masks.get(key, (1 << len(options)) - 1)
        self._split(key, mask, mask & -mask, facts or (key,))
        return options[(mask & -mask).bit_length() - 1]

    def holds(self, condition: Condition) -> bool:
        if len(condition) == 1:
            return self.all_hold(condition[0])
        return self.peek(condition) or any(self.all_hold(clause) for clause in condition)

    def all_hold(self, clause: AllOf) -> bool:
        # Known facts go first, so that a rule which cannot apply opens no question.
        known, is_open = self.known, False
        self.steps += 1
        for test in clause:
            value = test.key in self.stated if test.asks_if_stated else known.get(test.key)
            if value is None:
                is_open = True
            elif not test.accepts(value):
                return False
        return not is_open or all(map(self._passes, clause))

    def peek(self, condition: Condition) -> bool | None:
        """The answer from the known facts alone, or None if they do not give one."""
        result: bool | None = False
        for clause in condition:
            answer: bool | None = True
            for test in clause:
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
        if test.asks_if_stated:
            return bool(test.accepts(test.key in self.stated))
        if test.formula is None:
            value = self.known.get(test.key)
            return None if value is None else bool(test.accepts(value))
        if not all(map(self.known.__contains__, test.names)):
            return None
        return bool(test.accepts(test.formula.scalar(self.known.__getitem__)))

    def clause_held(self, condition: Condition) -> AllOf:
        """The alternative by which a condition was found to hold. It asks nothing."""

        def doubts(clause: AllOf) -> tuple[int, int]:
            answers = [self._settled(test) for test in clause]
            return answers.count(False), answers.count(None)

        return min(condition, key=doubts)

    def _settled(self, test: Test) -> bool | None:
        if not self.is_open(test):
            return self.peek_test(test)
        mask = self._mask(test.key)
        passing = mask & self.rules.candidates.accepted(test)
        return passing == mask if passing in (0, mask) else None

    def contradicts(self, test: Test) -> bool:
        """Whether no value that is still possible passes the test."""
        if not self.is_open(test):
            return not self._passes(test)
        return not self._mask(test.key) & self.rules.candidates.accepted(test)

    def broken_requirement(self, row: Row) -> Requirement | None:
        """The first of a row's requirements that the known facts contradict."""
        for requirement in row.requires:
            if requirement.holds and self.peek(requirement.holds) is False:
                return requirement
        return None

    def presume(self, test: Test) -> None:
        """Rule out the values of a missing fact that fail a test, which is not contradicted."""
        if self.is_open(test):
            self.masks[test.key] = self._mask(test.key) & self.rules.candidates.accepted(test)

    def is_open(self, test: Test) -> bool:
        """Whether a test asks about a fact that is missing."""
        if test.asks_if_stated or test.key in self.known:
            return False
        return bool(self._missing(test.names))

    def row_of(self, rule: Rule) -> Row | None:
        """The one row of a table that applies, or None."""
        if not self.holds(rule.when):
            return None
        return _only([row for row in rule.rows if self.all_hold(row.tests)], rule)

    def shortlist(self, rules: tuple[R, ...], surely: bool = False) -> tuple[Listed[R], ...]:
        """Those of ``rules`` that the known choices do not rule out. It holds until one changes."""
        if not rules:
            return ()
        lists = self.rules.shortlists
        shortlist = lists.get((rules, surely))
        if shortlist is None:
            shortlist = lists[rules, surely] = Shortlist(rules, surely)
        return shortlist.given(self.known, self.stated)

    def applying(self, rules: tuple[R, ...]) -> Iterator[R]:
        """Each rule whose condition holds. Facts must not change on the way."""
        for rule, when, _ in self.shortlist(rules):
            if when is ALWAYS or self.holds(when):
                yield rule

    def surely_applying(self, rules: tuple[R, ...]) -> list[R]:
        """Each rule whose condition holds by the known facts alone."""
        listed = self.shortlist(rules, surely=True)
        return [rule for rule, when, _ in listed if when is ALWAYS or self.peek(when)]

    def row_among(self, listed: Listed[Any]) -> Row | None:
        """As ``row_of``, for a rule of a shortlist."""
        rule, when, rows = listed
        self.steps += 1
        if not rows or (when is not ALWAYS and not self.holds(when)):
            return None
        return _only([row for row, tests in rows if not tests or self.all_hold(tests)], rule)

    def _from_table(self, table: Rule) -> float:
        self.steps += 20
        if self.steps > MOST_STEPS // 10:
            raise RuleError("the rule set's tables need too many lookups for one joint")
        listed = self.shortlist((table,)) if len(table.rows) > 3 else None
        row = self.row_of(table) if listed is None else listed and self.row_among(listed[0])
        if not row or row.value is None:
            reason = (row.gap if row else None) or "no row applies to this joint"
            raise NotCoveredError(f"{table.title}: {reason}", clause=table.clause)
        value = row.value.number(self.value)
        fact = vocabulary().get(table.id)
        if fact is not None and fact.range is not None and not fact.range.contains(value):
            raise RuleError(f"table '{table.id}' gives {value:g}, but it must be {fact.range.text}")
        if self.on_table is not None:
            self.on_table(table, row, value)
        return value

    def _passes(self, test: Test) -> bool:
        if test.asks_if_stated:
            return bool(test.accepts(test.key in self.stated))
        if missing := self._missing(test.names):
            mask = self._mask(test.key)
            passing = mask & self.rules.candidates.accepted(test)
            if passing:
                self._split(test.key, mask, passing, missing)
            return bool(passing)
        value = test.formula.scalar(self.value) if test.formula else self.value(test.key)
        if value != value:
            raise RuleError(f"formula '{test.key}' has no value for this joint")
        return bool(test.accepts(value))

    def _missing(self, names: Iterable[str]) -> tuple[str, ...]:
        return tuple([n for n in names if n not in self.known and n not in self.rules.tables])

    def _mask(self, key: str) -> int:
        return self.masks.get(key) or self.rules.candidates.everything(key)

    def _split(self, key: str, mask: int, taken: int, facts: tuple[str, ...]) -> None:
        self.asked[key] = facts
        if taken != mask:
            self._untried.append(self.masks | {key: mask & ~taken})
        self.masks[key] = taken


def _only(rows: list[Row], rule: Rule) -> Row | None:
    if len(rows) > 1:
        raise RuleError(f"two rows of '{rule.id}' apply to this joint")
    return rows[0] if rows else None


class Outcome(NamedTuple, Generic[T]):
    result: T
    world: Scenario


def explore(
    start: Scenario, calculate: Callable[[Scenario], T], enough: Callable[[T], bool] | None = None
) -> tuple[list[Outcome[T]], bool]:
    """Run ``calculate`` in every world that ``start`` allows, and say whether that was all.

    ``enough`` is shown each result that is not the last, and may end the search.
    """
    outcomes: list[Outcome[T]] = []
    untried = [dict(start.masks)]
    while untried and len(outcomes) < MOST_SCENARIOS and start.steps < MOST_STEPS:
        world = Scenario(start.rules, dict(start.known), start.stated, untried.pop())
        outcomes.append(Outcome(calculate(world), world))
        untried += world._untried
        start.steps += world.steps
        world.on_table = None  # It refers back to the calculation, which could then not be freed.
        if untried and enough is not None and enough(outcomes[-1].result):
            break
    return outcomes, not untried


def facts_asked(worlds: Iterable[Scenario], keys: Iterable[str] | None = None) -> list[str]:
    """The missing facts behind the questions that were asked, as a design would state them."""
    asked = {key: facts for world in worlds for key, facts in world.asked.items()}
    names = [name for key in (asked if keys is None else keys) for name in asked[key]]
    facts = vocabulary()
    return list(dict.fromkeys((name in facts and facts[name].asks_for) or name for name in names))


def deciding_facts(worlds: Sequence[Scenario], answers: Sequence[object]) -> list[str]:
    """The missing facts that matter: a change of one alone can change the answer."""
    if len(set(answers)) == 1:
        return []
    keys = list(dict.fromkeys(key for world in worlds for key in world.asked))
    # Sets of worlds are bit masks too, which keeps thousands of worlds quick.
    agreeing = {key: _agreeing([world.masks.get(key, -1) for world in worlds]) for key in keys}
    alike: dict[object, int] = {}
    for index, answer in enumerate(answers):
        alike[answer] = alike.get(answer, 0) | 1 << index

    def matters(key: str) -> bool:
        for index, answer in enumerate(answers):
            others = ((1 << len(worlds)) - 1) & ~alike[answer]
            for other_key in keys:
                if other_key != key:
                    others &= agreeing[other_key][index]
            if others & ~agreeing[key][index]:
                return True
        return False

    return facts_asked(worlds, [key for key in keys if matters(key)] or None)


def _agreeing(masks: list[int]) -> list[int]:
    """For each world, the worlds that allow a value of this fact which it allows too."""
    holders: dict[int, int] = {}
    for index, mask in enumerate(masks):
        holders[mask] = holders.get(mask, 0) | 1 << index
    overlap = {a: sum(held for b, held in holders.items() if a & b) for a in holders}
    return [overlap[mask] for mask in masks]
