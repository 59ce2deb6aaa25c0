"""What holds under every rule set: when a fact needs no rule, and where joints crack."""

from collections.abc import Mapping
from functools import cache
from typing import Any, Literal, NamedTuple

from weldcheck.rulebook.format.conditions import Condition, Reader
from weldcheck.rulebook.format.vocabulary import vocabulary

Standing = Literal["harmless", "irrelevant", "mild", "adverse"]
_KINDEST_FIRST: tuple[Standing, ...] = ("harmless", "irrelevant", "mild", "adverse")


class Declaration(NamedTuple):
    """``text`` is the reason, or for an adverse fact the remedy."""

    standing: Standing
    when: Condition
    text: str


class Cover(NamedTuple):
    when: Condition
    holds: Condition
    because: str


class DeclaredSite(NamedTuple):
    site: str
    crack: str
    stresses: tuple[str, ...]
    when: Condition
    sized_by: str | None
    covers: tuple[Cover, ...]


@cache
def declarations() -> Mapping[str, tuple[Declaration, ...]]:
    """Those of each fact that a design can state. The first that holds counts."""
    reader, found = Reader(), {}
    for fact in vocabulary().values():
        if fact.source in ("design", "loading"):
            written = list(fact.accounting)
            if fact.harmless is not None:
                written.append({"kind": "harmless", "when": {fact.name: fact.harmless}})
            found[fact.name] = tuple(
                Declaration(
                    standing, _when(reader, each), each.get("because", each.get("mend", ""))
                )
                for standing in _KINDEST_FIRST
                for each in written
                if each["kind"] == standing
            )
    return found


@cache
def declared_sites() -> tuple[DeclaredSite, ...]:
    reader = Reader()
    return tuple(
        DeclaredSite(
            each["site"],
            each["crack"],
            tuple(each["stress"]),
            _when(reader, each),
            each.get("sized_by"),
            tuple(
                Cover(_when(reader, cover), _when(reader, cover, "holds"), cover["because"])
                for cover in each.get("covered", ())
            ),
        )
        for each in vocabulary()["type"].accounting
        if each["kind"] == "crack_site"
    )


def _when(reader: Reader, written: Mapping[str, Any], key: str = "when") -> Condition:
    return reader.condition(written.get(key, {}))
