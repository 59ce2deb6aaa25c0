"""Finding codes, facts and choices, explained for the terminal."""

from collections.abc import Iterable, Iterator
from itertools import groupby

from weldcheck.reporting.explanations import explanations
from weldcheck.reporting.terminal.catalogues import labelled
from weldcheck.reporting.terminal.styled_text import Line, wrapped
from weldcheck.rulebook.compile.accounting import declarations
from weldcheck.rulebook.format.conditions import ALWAYS, describe
from weldcheck.rulebook.format.vocabulary import Fact
from weldcheck.units.quantities import KINDS

_WORDS = {"flag": "true, false", "text": "text", "class": "a class"}
_STANDINGS = {
    "harmless": "harmless",
    "irrelevant": "irrelevant",
    "mild": "a warning",
    "adverse": "no pass",
}
_LONGEST_CONDITION = 120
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
    yield from [[], *wrapped(told.meaning, width), [], *wrapped(f"help: {told.mend}", width)]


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
    yield from _accounting(fact, width)


def choice_lines(word: str, facts: Iterable[Fact], width: int) -> Iterator[Line]:
    """What a word means as a choice of each of the facts."""
    for fact in facts:
        choice = fact.parse(word)
        yield from wrapped(
            f"{fact.name} = {choice}: {(fact.choices or {})[choice]}", width, 0, "bold"
        )
        others = ", ".join(str(other) for other in fact.options if other != choice)
        yield from wrapped(f"{fact.meaning}. Its other choices: {others}.", width, 2)


def other_spellings(fact: Fact, choice: object) -> list[str]:
    return [word for word, meant in (fact.spellings or {}).items() if meant == choice][1:]


def _accounting(fact: Fact, width: int) -> Iterator[Line]:
    """What becomes of the fact where no rule reads it, with the plainest case of each kind."""
    if not (cases := declarations().get(fact.name)):
        return
    yield from [[], [("If it is stated, and no rule reads it", "bold")]]
    for standing, of_kind in groupby(cases, key=lambda case: case.standing):
        case, *others = sorted(of_kind, key=lambda case: len(describe(case.when)))
        where = describe(case.when)
        if not where:
            where = "anywhere" if standing == cases[0].standing else "anywhere else"
        elif len(where) > _LONGEST_CONDITION:
            where = "in some joints"
        else:
            where = "in several cases, as " * bool(others) + f"where {where}"
        label = [(f"  {_STANDINGS[standing]:<12}", "cyan")]
        yield from labelled(label, f"{where}. {case.text}".strip(), width)
        if case.when == ALWAYS:
            break


def _values(fact: Fact) -> str:
    if not fact.numeric:
        return _WORDS[fact.kind]
    return KINDS[fact.kind].name + (f", {fact.range.text}" if fact.range else "")
