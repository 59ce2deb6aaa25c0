"""The vocabulary as its files have it: what a hash covers of it, and what a release keeps."""

import hashlib
import json
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import Any

import tomli

from weldcheck.rulebook.format.errors import RuleError

WrittenFacts = Mapping[str, Mapping[str, Any]]
"""Each fact's fields, with the ``group`` that its file gives it."""

# Any other field counts in the hash. One that a release has can never be added here.
_PROSE = (
    "group",
    "meaning",
    "aliases",
    "words",
    "unlisted",
    "prefix",
    "remedy_limit",
    "remedy_moves",
    "remedy_unless",
)
_KEPT = ("kind", "choices", "range", "default")
_TOLD_WITH_DEFAULT = ("presumed", "presumed_for")


def read_facts(*paths: Path) -> WrittenFacts:
    """A table declares a fact. An array of tables accounts for facts, and is kept with each."""
    facts: dict[str, dict[str, Any]] = {}
    accounting: list[dict[str, Any]] = []
    for path in paths:
        for name, entry in _parsed(path.read_text(encoding="utf-8")).items():
            if isinstance(entry, list):
                accounting += [{"kind": name, **each} for each in entry]
            elif name in facts:
                raise RuleError(f"{path.name}: the fact '{name}' is declared twice")
            else:
                facts[name] = entry | {"group": path.stem}
    for entry in accounting:
        for name in entry.pop("facts", ["type"]):
            facts[name].setdefault("accounting", []).append(entry)
    return facts


def without_prose(entry: Mapping[str, Any]) -> dict[str, Any]:
    """What a fact contributes to a result."""
    fields = {key: value for key, value in entry.items() if key not in _PROSE}
    return fields | ({"choices": list(entry["choices"])} if "choices" in entry else {})


def facts_digest(facts: WrittenFacts) -> bytes:
    fields = {name: without_prose(entry) for name, entry in facts.items()}
    return hashlib.sha256(json.dumps(fields, sort_keys=True).encode()).digest()


def as_released(today: WrittenFacts, released: WrittenFacts) -> WrittenFacts:
    """Today's facts, with the default, range and choices that a release gave them, or none."""
    facts = dict(today)
    for name, old in released.items():
        new = today.get(name, old)
        kept = _KEPT if old.get("default") == new.get("default") else _KEPT + _TOLD_WITH_DEFAULT
        facts[name] = {key: value for key, value in new.items() if key not in kept} | {
            key: old[key] for key in kept if key in old
        }
    return facts


@cache
def _parsed(text: str) -> dict[str, Any]:
    return tomli.loads(text)
