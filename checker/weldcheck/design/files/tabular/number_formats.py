"""A workbook's number as its format shows it: ``0 "ksi"`` and ``0%`` add a unit to it."""

import re
from functools import lru_cache
from typing import NamedTuple

from weldcheck.design.files.object_reader import BadValue
from weldcheck.design.files.tabular.grids import Cell
from weldcheck.units.dimensions import is_unit
from weldcheck.units.numbers import in_doubt

# Quoted text, an escaped sign, padding, a bracket, the figure, or any other sign.
_TOKEN = re.compile(r'"[^"]*"|\\.|[_*].|\[[^]]*\]|(?i:general)|[0#?][0#?,./]*(?:[eE][-+]0+)?|.')
_FIGURE = re.compile(r"(?i)general|[0#?]")
_CONDITION = re.compile(r"\[[<>=]")


class _Shown(NamedTuple):
    """The stored number is multiplied by ``factor``, and stands between two texts."""

    before: str = ""
    factor: float = 1.0
    unit: str = ""


def as_shown(value: float, number_format: str | None) -> Cell:
    sections = _sections(number_format or "")
    if _CONDITION.search(number_format or "") and len(set(sections)) > 1:
        message = "the cell's format shows a unit that depends on its value"
        return BadValue.of(f"{value:.15g}", message, "Type the unit in the cell or its header.")
    # A second section is for negative numbers. If it shows no unit, they still have the first's.
    shown = sections[1] if value < 0 and sections[1:] and sections[1].unit else sections[0]
    if not shown.unit and not shown.before:
        return value
    figure = f"{value * shown.factor:.15g}"
    return f"{shown.before}{figure}{'0' * in_doubt(figure)} {shown.unit}".strip()


@lru_cache(maxsize=256)
def _sections(number_format: str) -> list[_Shown]:
    sections: list[list[str]] = [[]]
    for token in _TOKEN.findall(number_format):
        if token == ";":
            sections.append([])
        else:
            sections[-1].append(token)
    return [_section(tokens) for tokens in sections]


def _section(tokens: list[str]) -> _Shown:
    figures = [at for at, token in enumerate(tokens) if _FIGURE.match(token)]
    if not figures:
        return _Shown()
    if "%" in tokens:
        return _Shown(factor=100, unit="%")
    before, after = _literal(tokens[: figures[0]]), _literal(tokens[figures[-1] + 1 :])
    unit = after.replace("%", "percent") if re.search(r'[^\W\d]|[°%"]', after) else ""
    # One letter before a number is a label, as in "S"00 for the id S01.
    if not unit and len(before) > 1 and is_unit(before):
        unit = before
    # Each comma that ends the figure shows it in thousands.
    commas = len(figure := tokens[figures[-1]]) - len(figure.rstrip(","))
    sign = before if before in (">", "≥") or before.endswith("^") else ""
    return _Shown(sign, 1e-3**commas if unit else 1.0, unit)


def _literal(tokens: list[str]) -> str:
    return "".join(map(_text_of, tokens)).strip()


def _text_of(token: str) -> str:
    if len(token) == 1:
        return "" if token in "()" else token
    if token.startswith("[$"):  # A currency, with its locale, is how some programs keep a unit.
        return re.sub("-[0-9A-Fa-f]+$", "", token[2:-1])
    return {'"': token[1:-1], "\\": token[1:]}.get(token[0], "")
