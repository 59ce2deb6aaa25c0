"""What one scenario of a calculation found: its checks, and what must be said of them."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from weldcheck.assessment.results import Check, Verdict
from weldcheck.findings import Severity
from weldcheck.rulebook.evaluate.facts import Facts
from weldcheck.rulebook.evaluate.regions import Region
from weldcheck.rulebook.format.errors import Wording, worded

SiteKey = tuple[str, str, str]
"""An approach, a site and a stress."""


class MissingFactError(Exception):
    """The calculation cannot go on without these facts, whatever values they have."""

    def __init__(self, *names: str) -> None:
        super().__init__(", ".join(names))
        self.names = names


class Remark(NamedTuple):
    """A finding that is not yet placed in the file. ``verdict`` is what it does to the joint.

    Most scenarios are never reported, so ``message`` and ``mend`` may be functions.
    ``figure`` is the class that it speaks of.
    """

    code: str
    severity: Severity
    message: Wording
    mend: Wording | None = None
    clause: str | None = None
    fact: str | None = None
    verdict: Verdict = "pass"
    figure: float = 0.0

    def worded(self) -> "Remark":
        return self._replace(message=worded(self.message), mend=self.mend and worded(self.mend))


class Listing(NamedTuple):
    """An item of one of a joint's lists: ``missing``, ``requirements``, and so on."""

    heading: str
    text: str


class Parts(NamedTuple):
    """A part of the calculation that was searched by itself: a ledger for each of its courses."""

    outcomes: "list[tuple[Region, Ledger]]"


Entry = Check | Remark | Listing | Parts


class Classified(NamedTuple):
    """Each ``SiteClass`` that a site was found to have, with where. None is for no class."""

    facts: Facts
    regions: dict[Any, Region]


class Ledger:
    """``classes`` is shared with the ledger's parts."""

    __slots__ = ("classes", "entries")

    def __init__(self, classes: dict[SiteKey, Classified] | None = None) -> None:
        self.entries: list[Entry] = []
        self.classes = {} if classes is None else classes

    def entries_in(self, region: Region) -> Iterator[Entry]:
        """Its entries with those of its parts, for a region in which each takes one course."""
        for entry in self.entries:
            if type(entry) is Parts:
                part = next((part for where, part in entry.outcomes if where & region), None)
                yield from part.entries_in(region) if part else ()
            else:
                yield entry

    def holds_back(self) -> bool:
        """Whether one of its own entries stands in the way of a pass."""
        return any(
            (type(entry) is Remark and entry.verdict != "pass")
            or (type(entry) is Listing and entry.heading == "missing")
            for entry in self.entries
        )
