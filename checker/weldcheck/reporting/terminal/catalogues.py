"""Details for people: a line each when there are many, and in full when there are few."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import groupby

from weldcheck.reporting.plain_text import printable
from weldcheck.reporting.terminal.styled_text import Line, fitted, wrapped
from weldcheck.rulebook.browse.catalogue import DetailShown, FactShown, RowShown
from weldcheck.rulebook.compile.rules import weakest
from weldcheck.units.numbers import format_number

MOST_IN_FULL = 3
MARK_STYLES = {"confirmed": "green", "indirect": "cyan", "recalled": "yellow"}
_MOST_CHOICES = 8
_WIDEST_LABEL = 22
_WIDEST_CLASS = 9


def detail_lines(details: Sequence[DetailShown], width: int) -> Iterator[Line]:
    if not details:
        told = "No detail matches. Try fewer words; `weldcheck rules list` names the rule sets."
        yield from wrapped(told, width)
    numbers = {(detail.rule_sets, detail.number) for detail in details}
    if len({number for _, number in numbers}) > 1 and len(numbers) > MOST_IN_FULL:
        yield from _listed(details, width)
        return
    for detail in details:
        yield from [[]] if detail is not details[0] else []
        yield from _in_full(detail, width)


def labelled(label: Line, text: str, width: int, style: str = "") -> Iterator[Line]:
    """A paragraph that hangs beside its label."""
    first, *rest = wrapped(text, width, sum(fitted(piece) for piece, _ in label), style)
    yield [*label, *first[1:]]
    yield from rest


def _listed(details: Sequence[DetailShown], width: int) -> Iterator[Line]:
    in_order = list(dict.fromkeys(detail.rule_sets for detail in details))
    ordered = sorted(details, key=lambda detail: in_order.index(detail.rule_sets))
    for sets, in_sets in groupby(ordered, key=lambda detail: detail.rule_sets):
        groups = [list(same) for _, same in groupby(in_sets, key=lambda detail: detail.number)]
        cells = [(printable(group[0].number), _classes(group)) for group in groups]
        widths = [min(max(fitted(row[i]) for row in cells), _WIDEST_LABEL) for i in (0, 1)]
        metals = {_metal(row): None for group in groups for each in group for row in each.rows}
        named = " / ".join(filter(None, metals))
        heading = ", ".join(sets) + (f" ({named})" if " / " in named else "")
        yield from wrapped(heading, width, 0, "bold underline")
        for (number, classes), group in zip(cells, groups, strict=True):
            if fitted(number) > widths[0]:
                yield from wrapped(number, width, 2, "bold")
                number = ""
            label = [(f"  {number:<{widths[0]}}  ", "bold"), (f"{classes:>{widths[1]}}  ", "cyan")]
            marks = {row.evidence for detail in group for row in detail.rows}
            partly = "partly " * (len(marks) > 1)
            doubt = f" [{partly}recalled]" if weakest(*marks) == "recalled" else ""
            yield from labelled(label, group[0].title + doubt, width)
        yield []
    count = len({(detail.rule_sets, detail.number) for detail in details})
    example = f"weldcheck details {details[0].rule_sets[0]} {details[0].number}"
    yield from wrapped(f"{count} details. To see one: {example}", width, 0, "dim")


def nominal_classes(details: Sequence[DetailShown]) -> str:
    """The span of a type's classes in normal stress, or else in shear; empty if it has none."""
    nominal = [detail for detail in details if detail.approach == "nominal"]
    nominal = [detail for detail in nominal if detail.stress == "normal"] or nominal
    span = _classes(nominal) if nominal else ""
    computed = any(row.fat and not row.strength for detail in nominal for row in detail.rows)
    return span + ", or by formula" * (computed and span != "formula")


def _classes(entries: Iterable[DetailShown]) -> str:
    """The lowest and the highest class. One metal's are never mixed with another's."""
    by_metal: dict[str, list[RowShown]] = {}
    for row in (row for detail in entries for row in detail.rows if row.fat):
        by_metal.setdefault(_metal(row), []).append(row)
    of_any = by_metal.pop("", [])
    return " / ".join(_span(rows + of_any) for rows in by_metal.values()) or _span(of_any)


def _metal(row: RowShown) -> str:
    named = (re.fullmatch(r"material is (\w+)", condition) for condition in row.conditions)
    return next((match[1] for match in named if match), "")


def _span(rows: list[RowShown]) -> str:
    found = {(row.strength, row.fat or "") for row in rows if row.strength}
    # Of two names for one strength, such as C and C', the one with a mark is the lower.
    classes = sorted(found, key=lambda each: (each[0], -len(each[1]), each[1]))
    if len(classes) < 2:
        return classes[0][1] if classes else "formula" if rows else "none"
    ends = classes[0], classes[-1]
    labels = (fat if fat[0].isalpha() else format_number(strength, 3) for strength, fat in ends)
    return "..".join(dict.fromkeys(labels))


def _in_full(detail: DetailShown, width: int) -> Iterator[Line]:
    yield from wrapped(f"{detail.number}  {detail.title}", width, 0, "bold", 2)
    place = f"{detail.approach} approach, {detail.stress} stress in the {detail.site}"
    source = f"{', '.join(detail.rule_sets)}: {detail.clause}; {place.replace('_', ' ')}"
    entry = f"; entry {detail.id}" if detail.id != detail.number else ""
    yield from wrapped(source + entry, width, 2, "dim")
    if detail.note:
        yield from wrapped(detail.note, width, 2)
    if detail.when:
        yield from [[], [("  Describes a joint where", "bold")]]
    for index, alternative in enumerate(detail.when):
        yield from wrapped("or " * (index > 0) + alternative, width, 4, hanging=3)
    if detail.overrides:
        yield from wrapped(f"It takes the place of {', '.join(detail.overrides)}.", width, 4)
    yield from [[], [("  Row  Class      Evidence   Where", "bold")]]
    for row in printed_rows(detail):
        yield from _row(detail, row, width)
    if detail.facts:
        yield from [[], [("  Deciding facts", "bold")]]
    room = min(max((len(fact.name) for fact in detail.facts), default=0), _WIDEST_LABEL)
    for fact in detail.facts:
        yield from labelled([(f"    {fact.name:<{room}}  ", "cyan")], values_text(fact), width)
    if detail.requirements:
        yield from [[], [("  Must be on the drawing", "bold")]]
    for text in detail.requirements:
        yield from wrapped(f"- {text}", width, 4, hanging=2)


def printed_rows(detail: DetailShown) -> list[RowShown]:
    written = groupby(detail.rows, key=lambda row: (row.number, row.evidence))
    return [_as_printed(list(by_metal)) for _, by_metal in written]


def _as_printed(by_metal: list[RowShown]) -> RowShown:
    """One line for a written row that has a class for each metal."""
    first = by_metal[0]
    if len(by_metal) == 1:
        return first
    metals = " / ".join(map(_metal, by_metal))
    fats = " / ".join(str(row.fat) for row in by_metal)
    return replace(first, fat=fats, conditions=(metals, *first.conditions[1:]))


def _row(detail: DetailShown, row: RowShown, width: int) -> Iterator[Line]:
    fat = row.fat or "none"
    in_column = len(fat) <= _WIDEST_CLASS
    label = [
        (f"  {row.number:>3}  ", "dim"),
        (f"{printable(fat) if in_column else 'see below':<{_WIDEST_CLASS}}  ", "bold"),
        (f"{row.evidence:<11}", MARK_STYLES[row.evidence]),
    ]
    yield from labelled(label, "; ".join(row.conditions) or "always", width)
    remarks = [
        None if in_column else f"class = {fat}",
        row.gap and f"not covered: {row.gap}",
        row.clause if row.clause != detail.clause else None,
        f"on the curve {row.curve}" if row.curve not in (None, detail.stress) else None,
        *(f"requires: {text}" for text in row.requirements),
        row.warning and f"caution: {row.warning}",
        row.note,
    ]
    for remark in filter(None, remarks):
        yield from wrapped(remark, width, sum(len(text) for text, _ in label), "dim", 2)


def values_text(fact: FactShown) -> str:
    values = fact.unit or (len(fact.choices) <= _MOST_CHOICES and ", ".join(fact.choices))
    return fact.meaning + (f" ({values})" if values else "")
