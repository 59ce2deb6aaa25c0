"""The search over missing facts.

A calculation is written as if every fact were known. When an answer depends on a missing fact, its
scenario takes one answer and leaves the others for later runs, until each has been taken.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from functools import lru_cache
from typing import TYPE_CHECKING, Any, TypeVar

from weldcheck.rulebook.evaluate.regions import NOWHERE, Region, deciding_keys, union, where
from weldcheck.rulebook.format.vocabulary import vocabulary

if TYPE_CHECKING:
    from weldcheck.rulebook.evaluate.memos import Probes

T = TypeVar("T")

MOST_SCENARIOS = 6000
# Tests that one joint may take in all. It keeps a user's rule set from stalling a run.
MOST_STEPS = 2_000_000


_is_unwanted: ContextVar[Callable[[], bool] | None] = ContextVar("is_unwanted", default=None)


class AbandonedError(Exception):
    """Nobody waits for the result of the search any more."""


@contextmanager
def abandoned_when(is_unwanted: Callable[[], bool]) -> Iterator[None]:
    """Within it, a search raises ``AbandonedError`` soon after that comes true."""
    token = _is_unwanted.set(is_unwanted)
    try:
        yield
    finally:
        _is_unwanted.reset(token)


class Search:
    """What all scenarios of one joint share.

    ``asked`` holds each question on missing facts, with the facts that would answer it.
    ``sampled`` names the missing numbers that were calculated with, and not only tested.
    ``bounded`` names those of which a bound may have ruled out some values.
    ``complete`` turns false if a limit cuts the search short. ``kept`` holds the outcomes of
    parts that several scenarios reach.
    """

    __slots__ = ("asked", "bounded", "complete", "kept", "reruns", "sampled", "steps")

    def __init__(self) -> None:
        self.asked: dict[str, tuple[str, ...]] = {}
        self.sampled: set[str] = set()
        self.bounded: set[str] = set()
        self.kept: dict[object, Any] = {}
        self.complete, self.reruns, self.steps = True, 0, 0

    def explore(self, region: Region, run: "Callable[[Scenario], T]") -> list[tuple[Region, T]]:
        """The result of ``run`` in each part of the region where it takes another course."""
        outcomes, untried = [], [region]
        is_unwanted = _is_unwanted.get()
        while True:
            if is_unwanted is not None and is_unwanted():
                raise AbandonedError
            scenario = Scenario(self, untried.pop(), region, untried)
            result = run(scenario)
            outcomes.append((scenario.region, result))
            if not untried:
                return outcomes
            self.reruns += 1
            if self.reruns >= MOST_SCENARIOS or self.steps >= MOST_STEPS:
                self.complete = False
                return outcomes

    def include(self, other: "Search") -> None:
        """Count a search that was made for a part of this one."""
        self.asked |= other.asked
        self.sampled |= other.sampled
        self.bounded |= other.bounded
        self.complete &= other.complete

    def facts_asked(self, keys: Iterable[str] | None = None) -> list[str]:
        """The missing facts behind some questions, as a design would state them."""
        names = [name for key in (self.asked if keys is None else keys) for name in self.asked[key]]
        facts = vocabulary()
        return list(dict.fromkeys((n in facts and facts[n].asks_for) or n for n in names))

    def deciding_facts(self, answers: Iterable[Region]) -> list[str]:
        """The missing facts of which a change alone can lead from one answer to another."""
        parts = list(filter(None, answers))
        if len(parts) < 2:
            return []
        whole = union(parts)
        keys = frozenset[str]().union(*(deciding_keys(part, whole) for part in parts))
        return self.facts_asked([key for key in self.asked if key in keys] or None)


class Scenario:
    """One run of a calculation. ``region`` shrinks from ``start`` with each answer taken."""

    __slots__ = ("_untried", "probes", "region", "search", "start")

    def __init__(self, search: Search, region: Region, start: Region, untried: list[Region]):
        self.search, self.region, self.start, self._untried = search, region, start, untried
        self.probes: Probes | None = None

    @classmethod
    def alone(cls, region: Region) -> "Scenario":
        """One that takes the first answer that the region allows, and no other."""
        return cls(Search(), region, region, [])

    def split(self, key: str, wanted: Region, facts: tuple[str, ...]) -> bool:
        """Take the part of the region that is ``wanted``, if there is one."""
        if not (taken := self.region & wanted):
            return False
        self.search.asked[key] = facts
        if rest := self.region - wanted:
            self._untried.append(rest)
        self.region = taken
        return True

    def choose(self, key: str, options: Sequence[T], facts: tuple[str, ...]) -> T:
        """Each of ``options`` in turn. ``facts`` would settle which."""
        possible = self.region.possible(key)
        first = possible & -possible
        self.split(key, where(key, first, len(options)), facts)
        return options[first.bit_length() - 1]

    def follow(self, parts: tuple[Region, ...]) -> int | None:
        """Each part of an earlier search in turn, by its index; None if none can happen here."""
        index, self.region, untried = _courses(self.region, parts)
        self._untried += untried
        return index


@lru_cache(maxsize=2**14)
def _courses(region: Region, parts: tuple[Region, ...]) -> tuple[int | None, Region, list[Region]]:
    """The first of the parts that meets the region, where it does, and where the others do."""
    live = []
    for index, part in enumerate(parts):
        if (shared := region & part) is region:
            return index, region, []
        if shared is not NOWHERE:
            live.append((index, shared))
    return (*live[0], [shared for _, shared in live[:0:-1]]) if live else (None, region, [])
