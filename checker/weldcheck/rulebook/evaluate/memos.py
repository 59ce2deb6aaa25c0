"""Results that are kept, keyed on what their calculation read.

Two joints of one pattern differ only in their numbers. If those numbers give the same answers to
the tests that a calculation made, it would take the same course again, so it need not be repeated.
"""

from typing import Any, Generic, NamedTuple, TypeVar

from weldcheck.rulebook.evaluate.facts import Facts
from weldcheck.rulebook.format.conditions import Test

T = TypeVar("T")


class Bounded(NamedTuple):
    """What the bounds leave of a missing key: its candidates or, once it is sampled, its span."""

    key: str
    sampled: bool

    def answer(self, facts: Facts) -> Any:
        bounds = facts.bounds
        return bounds and (bounds.span(self.key) if self.sampled else bounds.mask(self.key))


Probe = Test | Bounded | str
"""A test that was answered, a bound that was read, or the name of a fact whose value was taken."""

# A value that is calculated with is seldom met twice.
_MOST_ANSWERS = 200


class Probes:
    """What a calculation has read of the facts that it started from, in order."""

    __slots__ = ("_start", "answers")

    def __init__(self, start: Facts) -> None:
        self._start = start
        self.answers: dict[Probe, Any] = {}

    def note_value(self, name: str) -> None:
        if name in self._start.known and name not in self._start.pattern.fixed:
            self.answers.setdefault(name, self._start.known[name])

    def note_bound(self, probe: Bounded) -> None:
        self.answers[probe] = probe.answer(self._start)

    def note_test(self, test: Test, facts: Facts) -> None:
        """``facts`` may hold more than the start did, such as the class so far."""
        start = self._start
        if test.asks_if_stated or test.key in start.pattern.fixed or test in self.answers:
            return
        if any(facts.known.get(name) is not start.known.get(name) for name in test.names):
            for name in test.names:
                self.note_value(name)
        elif start.pattern.names.issuperset(test.names):
            self.answers[test] = start.decide(test)


class Memo(Generic[T]):
    """A tree that asks a probe at each fork, and has results at its tips."""

    __slots__ = ("_by_answer", "_probe", "_result")

    def __init__(self) -> None:
        self._probe: Probe | None = None
        self._by_answer: dict[Any, Memo[T]] = {}
        self._result: T | None = None

    def recall(self, facts: Facts) -> T | None:
        memo: Memo[T] | None = self
        while memo is not None and (probe := memo._probe) is not None:
            if isinstance(probe, Test):
                answer: Any = facts.decide(probe)
            else:
                answer = facts.known[probe] if isinstance(probe, str) else probe.answer(facts)
            memo = memo._by_answer.get(answer)
        return None if memo is None else memo._result

    def keep(self, probes: Probes, result: T) -> None:
        memo = self
        for probe, answer in probes.answers.items():
            if memo._probe not in (None, probe) or len(memo._by_answer) > _MOST_ANSWERS:
                return
            memo._probe = probe
            memo = memo._by_answer.setdefault(answer, Memo())
        memo._result = result
