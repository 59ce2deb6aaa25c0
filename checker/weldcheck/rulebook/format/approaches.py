"""What each approach needs of a design and of a rule set, as rules/approaches.toml declares it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache, cached_property
from typing import Any, NamedTuple

import tomli

from weldcheck.resources import shipped


class Companion(NamedTuple):
    """A key of ``local`` without which those in ``of`` mean nothing."""

    key: str
    of: list[str]
    mend: str


@dataclass(frozen=True)
class Needs:
    """The file's own head says what each field holds."""

    results: list[str] = field(default_factory=list)
    qualifiers: list[str] = field(default_factory=list)
    beside_model: list[str] = field(default_factory=list)
    companions: Sequence[Companion] = ()
    alternatives: Sequence[list[list[str]]] = ()
    read_out: str | None = None
    classes: bool = True
    classes_from: str | None = None
    tables: Mapping[str, str] = field(default_factory=dict)
    optional_tables: Mapping[str, str] = field(default_factory=dict)

    @cached_property
    def keys(self) -> tuple[str, ...]:
        """Every key of ``local`` that the approach reads."""
        return (*self.results, *self.qualifiers, "reference") if self.results else ()


@cache
def approaches() -> Mapping[str, Needs]:
    """By name. The entry ``static`` is for the static checks, which go with any approach."""
    found = {}
    for name, entry in _declared()["approach"].items():
        companions = [Companion(**each) for each in entry.get("companions", ())]
        found[name] = Needs(**{**entry, "companions": companions})
    return found


def local_keys() -> Mapping[str, str]:
    """The keys of all approaches, each with its kind."""
    keys: Mapping[str, str] = _declared()["local"]
    return keys


@cache
def _declared() -> dict[str, Any]:
    return tomli.loads((shipped("rules") / "approaches.toml").read_text(encoding="utf-8"))
