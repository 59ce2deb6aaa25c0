"""What a design states, as rows for a reader: in the code's words, with each value as typed."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from typing import Any, NamedTuple

from markupsafe import Markup

from weldcheck.design.files.object_reader import is_free
from weldcheck.reporting.html.notation import Notation, powers_of_ten, prose, spaced
from weldcheck.reporting.wording import LABELS
from weldcheck.rulebook.format.vocabulary import vocabulary
from weldcheck.units.numbers import QuantityError, format_number

_MOST_ITEMS, _DEEPEST = 40, 4
_TOLD_ELSEWHERE = ("id", "rules", *LABELS)


class Input(NamedTuple):
    words: str
    symbol: Markup | None
    value: str


def input_rows(inputs: Mapping[str, Any], notation: Notation, *left_out: str) -> list[Input]:
    """The keys that a user keeps for their own purposes are left out, but for ``note``."""
    shown = {k: v for k, v in inputs.items() if k not in (*_TOLD_ELSEWHERE, *left_out)}
    return list(_rows(shown, notation, "", 0))


def _rows(
    inputs: Mapping[str, Any], notation: Notation, within: str, depth: int
) -> Iterator[Input]:
    for name, value in _items(inputs):
        words = (
            f"assumed {notation.words('class')}" if name == "assumed_fat" else notation.words(name)
        )
        words = within + words
        if isinstance(value, Mapping) and depth < _DEEPEST:
            yield from _rows(value, notation, f"{words}: ", depth + 1)
        elif isinstance(value, list | tuple) and any(isinstance(v, Mapping) for v in value[:1]):
            for number, item in enumerate(value[:_MOST_ITEMS], 1):
                yield Input(f"{words} {number}", None, _inline(item, depth))
            if len(value) > _MOST_ITEMS:
                yield Input(words, None, f"and {len(value) - _MOST_ITEMS} more")
        else:
            yield Input(words, notation.symbol(name), _value(name, value, depth))


def _items(written: Mapping[str, Any]) -> Iterator[tuple[str, Any]]:
    for key, value in written.items():
        if value is not None and (key == "note" or not is_free(str(key))):
            yield str(key), value


def _value(name: str, written: object, depth: int) -> str:
    """As typed, and then as it was understood, where that is another word or unit."""
    typed, fact = _inline(written, depth), vocabulary().get(name)
    with suppress(QuantityError):
        if fact and fact.kind == "flag":
            return "yes" if fact.parse(written) else "no"
        if fact and (fact.kind == "choice" or (fact.numeric and isinstance(written, str))):
            read = fact.show(fact.parse(written))
            typed, read = spaced(typed), spaced(read)
            return prose(typed if typed.lower().startswith(read.lower()) else f"{typed} ({read})")
    return typed


def _inline(value: object, depth: int) -> str:
    if isinstance(value, Mapping | list | tuple) and depth > _DEEPEST:
        return "…"
    if isinstance(value, Mapping):
        pairs = (f"{spaced(k)}: {_inline(item, depth + 1)}" for k, item in _items(value))
        return ", ".join(pairs) or "none"
    if isinstance(value, list | tuple):
        more = f"; and {len(value) - _MOST_ITEMS} more" if len(value) > _MOST_ITEMS else ""
        return "; ".join(_inline(item, depth + 1) for item in value[:_MOST_ITEMS]) + more
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float) or (isinstance(value, int) and 1e5 <= value < 1e15):
        brief = format_number(value)
        return powers_of_ten(brief) if float(brief) == value else repr(value).removesuffix(".0")
    return "" if value is None else str(value)
