"""Finding codes and facts, explained for the terminal."""

from collections.abc import Iterator

from weldcheck.reporting.explanations import explanations
from weldcheck.reporting.terminal.catalogues import labelled
from weldcheck.reporting.terminal.styled_text import Line, wrapped
from weldcheck.rulebook.format.vocabulary import Fact
from weldcheck.units.quantities import KINDS

_WORDS = {"flag": "true, false", "text": "text", "class": "a class"}
_GIVEN_BY = {
    "loading": "It comes from the joint's loading.",
    "detail": "A detail sets it; a design cannot.",
    "checker": "The checker works it out; it is no key of a joint.",
}


def code_list(width: int) -> Iterator[Line]:
    for code, told in explanations().items():
        yield from wrapped(code, width, 0, "bold")
        yield from wrapped(told.summary, width, 4)


def code_lines(code: str, width: int) -> Iterator[Line]:
    told = explanations()[code]
    yield from wrapped(f"{code}: {told.summary}", width, style="bold")
    yield from [[], *wrapped(told.meaning, width), [], *wrapped(f"Mend: {told.mend}", width)]


def fact_lines(fact: Fact, width: int) -> Iterator[Line]:
    yield from [*wrapped(f"{fact.name}: {fact.meaning}", width, style="bold"), []]
    room = max((len(str(choice)) for choice in fact.choices or ()), default=0)
    for choice, meaning in (fact.choices or {}).items():
        others = ", ".join(other_spellings(fact, choice))
        text = meaning + (f" (or {others})" if others else "")
        yield from labelled([(f"  {choice!s:<{room}}  ", "cyan")], text, width)
    remarks = [
        None if fact.choices else f"Values: {_values(fact)}",
        None if fact.default is None else f"Default: {fact.show(fact.default)}",
        fact.presumed and f"Presumed if it is not stated: {fact.presumed}",
        _GIVEN_BY.get(fact.source),
    ]
    yield from [[]] if fact.choices and any(remarks) else []
    for remark in filter(None, remarks):
        yield from wrapped(remark, width)


def other_spellings(fact: Fact, choice: object) -> list[str]:
    return [word for word, meant in (fact.spellings or {}).items() if meant == choice][1:]


def _values(fact: Fact) -> str:
    if not fact.numeric:
        return _WORDS[fact.kind]
    return KINDS[fact.kind].name + (f", {fact.range.text}" if fact.range else "")
