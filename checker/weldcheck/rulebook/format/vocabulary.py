"""The facts that describe a joint, shared by every rule set."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache
from typing import Any, Literal

from weldcheck.findings import did_you_mean, quoted
from weldcheck.resources import shipped
from weldcheck.rulebook.format.bands import Band, parse_band
from weldcheck.rulebook.format.classes import read_class
from weldcheck.rulebook.format.written_facts import WrittenFacts, read_facts
from weldcheck.units.numbers import QuantityError
from weldcheck.units.quantities import KINDS, parse_quantity

_TRUTH = dict.fromkeys(("true", "yes", "y", "1"), True) | dict.fromkeys(
    ("false", "no", "n", "0"), False
)


@dataclass(frozen=True, slots=True)
class Fact:
    """One name that a design may state or a rule may ask about."""

    name: str
    group: str
    meaning: str
    kind: str
    source: Literal["design", "loading", "detail", "checker"] = "design"
    choices: dict[Any, str] | None = None
    spellings: dict[str, Any] | None = None
    words: Mapping[str, Sequence[str]] | None = None
    unlisted: Sequence[Mapping[str, Any]] = ()
    range: Band | None = None
    default: Any = None
    presumed: str | None = None
    presumed_for: dict[str, Any] | None = None
    harmless: Any = None
    designations: Sequence[Mapping[str, Any]] = ()
    prefix: str = ""
    accounting: Sequence[Mapping[str, Any]] = ()
    asks_for: str | None = None
    remedy: Literal["other", "more", "less"] | None = None
    remedy_limit: str | None = None
    remedy_moves: dict[str, float] | None = None
    remedy_unless: dict[str, list[Any]] | None = None

    @property
    def numeric(self) -> bool:
        return self.kind in KINDS

    @property
    def options(self) -> tuple[Any, ...]:
        """Every value of a choice or a flag."""
        return (False, True) if self.kind == "flag" else tuple(self.choices or ())

    def parse(self, written: object) -> Any:
        """The value of this fact, from what a design wrote."""
        if self.kind == "choice":
            return self._choice(written)
        if self.kind in KINDS:
            value = parse_quantity(written, self.kind)
            if self.range is not None and not self.range.low < value < self.range.high:
                raise QuantityError(
                    f"{quoted(written)} is outside what can be meant ({self.range.text})",
                    "Check the number, its sign and its unit.",
                )
            return value
        if self.kind == "flag":
            if (truth := _TRUTH.get(str(written).strip().lower())) is None:
                raise QuantityError(f"{quoted(written)} is not yes or no", "Write true or false.")
            return truth
        if self.kind == "class":
            return read_class(written)
        if isinstance(written, int) and not isinstance(written, bool):
            return str(written)
        if not isinstance(written, str) or not written.strip():
            raise QuantityError(f"{quoted(written)} is not text", "Write it as text, in quotes.")
        return written.strip().encode(errors="replace").decode()

    def show(self, value: Any) -> str:
        if self.kind in KINDS:
            return KINDS[self.kind].show(value)
        return str(value).lower() if self.kind == "flag" else str(value)

    def _choice(self, written: object) -> Any:
        spellings = self.spellings or {}
        if isinstance(written, str) and written in spellings:
            return spellings[written]
        word = as_word(f"{written:g}" if isinstance(written, float) else str(written))
        word = re.sub(f"^(?:{self.prefix})", "", word)
        if word in spellings:
            return spellings[word]
        names = [str(option) for option in self.options]
        raise QuantityError(
            f"{quoted(written)} is not one of its choices",
            advice_for(f"{self.name} {word}")
            or self._called(word)
            or did_you_mean(word, names)
            or f"Use one of: {', '.join(names)}.",
        )

    def _called(self, word: str) -> str | None:
        words = {name: [*map(as_word, own)] for name, own in (self.words or {}).items()}
        places = {name: own.index(word) for name, own in words.items() if word in own}
        names = sorted((name for name in self.options if name in places), key=places.__getitem__)
        return f"Did you mean {' or '.join(map(repr, names))}?" if names else None


def advice_for(description: str) -> str | None:
    """What would serve a joint that no type describes, if the words name one."""
    words = set(re.findall(r"[^\W_]+", description.lower()))
    words |= {word.removesuffix("s") for word in words}
    for entry in vocabulary()["type"].unlisted:
        if any(words.issuperset(phrase.split()) for phrase in entry["words"]):
            return str(entry["advice"])
    return None


def as_word(text: str) -> str:
    """A header or a choice in any letter case and spacing, as the vocabulary writes it."""
    return re.sub(r"[\s_\-]+", "_", text.strip().lower())


@cache
def vocabulary() -> dict[str, Fact]:
    """Every fact of today, by name. A rule set has the vocabulary of its own release."""
    return parse_facts(read_facts(*sorted((shipped("rules") / "vocabulary").glob("*.toml"))))


def parse_facts(written: WrittenFacts) -> dict[str, Fact]:
    return {name: _fact(name, dict(entry)) for name, entry in written.items()}


@cache
def design_facts() -> dict[str, Fact]:
    """The facts that a joint may state."""
    return {name: fact for name, fact in vocabulary().items() if fact.source == "design"}


def _fact(name: str, entry: dict[str, Any]) -> Fact:
    aliases = entry.pop("aliases", {})
    if "choices" in entry:
        choices = {int(k) if k.isdigit() else k: v for k, v in entry["choices"].items()}
        spellings = {as_word(str(choice)): choice for choice in choices} | aliases
        entry |= {"kind": "choice", "choices": choices, "spellings": spellings}
    if "range" in entry:
        entry["range"] = parse_band(entry["range"])
    fact = Fact(name, **entry)
    return fact if fact.default is None else replace(fact, default=fact.parse(fact.default))
