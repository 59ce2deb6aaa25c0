"""The reference of the facts, from the vocabulary."""

from collections.abc import Iterable, Iterator

from weldcheck.reporting.terminal.glossary import other_spellings
from weldcheck.rulebook.format.vocabulary import Fact, vocabulary
from weldcheck.units.quantities import KINDS

_INTRO = """\
# Facts

<!-- Generated from rules/vocabulary/ by tools/generate.py. -->

A fact that is left out takes its default, or else is [missing](designs.md#missing-facts).
`weldcheck explain FACT` shows one fact, and `weldcheck details` those that a detail needs.
"""
_PARTS = {
    "design": ("Facts of a joint", None),
    "loading": ("Facts of a loading", "Rules may ask about these. They come from `loading`."),
    "detail": ("Traits", "A detail sets these, for corrections to ask about. A design cannot."),
    "checker": ("What the checker knows", "Rules may ask about these. A design cannot state them."),
}
_FIRST = ("identity", "claims", "kind", "material", "geometry", "fabrication", "service", "safety")
_WORDS = {"flag": "`true`, `false`", "text": "text", "class": "a class"}
_MOST_IN_A_CELL = 3


def files() -> dict[str, str]:
    lines = [_INTRO]
    for source, (title, remark) in _PARTS.items():
        facts = [fact for fact in vocabulary().values() if fact.source == source]
        lines += [f"## {title}\n", *([f"{remark}\n"] if remark else [])]
        if source != "design":
            lines += _reference(facts)
            continue
        for group in dict.fromkeys([*_FIRST, *(fact.group for fact in facts)]):
            lines.append(f"### {group.replace('-', ' ').capitalize()}\n")
            lines += _reference([fact for fact in facts if fact.group == group])
    return {"docs/facts.md": "\n".join(lines).rstrip() + "\n"}


def _reference(facts: list[Fact]) -> Iterator[str]:
    yield "| Fact | Meaning | Values | Default |\n|---|---|---|---|"
    for fact in facts:
        default = "" if fact.default is None else f"`{fact.show(fact.default)}`"
        default = "; ".join(filter(None, [default, fact.presumed and f"presumed: {fact.presumed}"]))
        yield _row([f"`{fact.name}`", fact.meaning, _values(fact), default])
    yield ""
    for fact in facts:
        if len(fact.choices or ()) > _MOST_IN_A_CELL:
            yield f"| `{fact.name}` | Meaning |\n|---|---|"
            yield from (_row([_spelt(fact, c), text]) for c, text in (fact.choices or {}).items())
            yield ""


def _values(fact: Fact) -> str:
    if fact.numeric:
        return KINDS[fact.kind].name + (f", `{fact.range.text}`" if fact.range else "")
    if fact.choices is None:
        return _WORDS[fact.kind]
    if len(fact.choices) > _MOST_IN_A_CELL:
        return "see below"
    return "<br>".join(f"{_spelt(fact, choice)}: {text}" for choice, text in fact.choices.items())


def _spelt(fact: Fact, choice: object) -> str:
    others = [f"`{word}`" for word in other_spellings(fact, choice)]
    return f"`{choice}`" + (f" (or {', '.join(others)})" if others else "")


def _row(cells: Iterable[str]) -> str:
    return "| " + " | ".join(" ".join(c.split()).replace("|", "\\|") for c in cells) + " |"
