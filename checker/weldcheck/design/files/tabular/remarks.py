"""Rows that speak of a table and are no part of it: comments, sums and closing sentences."""

import math
import re
from collections.abc import Callable
from statistics import fmean, median

from weldcheck.design.files.tabular.grids import MARKERS, Row
from weldcheck.design.files.tabular.headers import ANY_KIND, Column, cell_text, label_and_unit
from weldcheck.units.numbers import QuantityError, split_number
from weldcheck.units.quantities import KINDS

STATISTICS = {
    spelling: name
    for name, spellings in {
        "max": "max maximum maxima",
        "min": "min minimum minima",
        "sum": "sum total totals grandtotal summe σ",
        "mean": "mean average avg ave mittelwert",
        "median": "median",
        "other": "range peaktopeak pp rms std stdev stddev sd standarddeviation variance count"
        " absmax maxabs",
    }.items()
    for spelling in spellings.split()
}
_WORKED_OUT: dict[str, Callable[[list[float]], float]] = {
    "max": max,
    "min": min,
    "sum": sum,
    "mean": fmean,
    "median": median,
}
_RULED = re.compile(r"(?::?[-=_*]{2,}:?)?")
_WORD = re.compile(r"[^\W\d_]{2,}")
_OPENS_A_NOTE = re.compile(r"(?i)\*|(?:notes?|sources?|remarks?|nb) ?:|end of |eof$|end$")


def statistic_in(label: str) -> str | None:
    """Which statistic a row's label names, as ``Max.`` and ``Mean value [MPa]`` do."""
    word = re.sub(r"[\W_]+", "", label_and_unit(label)[0].lower())
    return STATISTICS.get(re.sub("(?:value|stress)$", "", word))


def is_ruled(row: Row) -> bool:
    return all(_RULED.fullmatch(str(cell)) for cell in row.cells)


def is_comment(row: Row, delimiter: str) -> bool:
    first, *others = row.cells
    if delimiter.startswith(" ") and first in MARKERS:
        return True
    return type(first) is str and first.startswith("# ") and all(cell == "" for cell in others)


def is_sentence(row: Row, delimiter: str) -> bool:
    """Whether a row is prose, which a delimiter may have cut at its commas or blanks."""
    texts = [cell_text(cell) for cell in row.cells if cell != ""]
    if delimiter.startswith(" ") or (delimiter == "," and len(_WORD.findall(texts[0])) > 2):
        texts = [" ".join(texts)]
    if len(texts) > 1:
        return False
    starts_in_words = re.match(r"[(\[]?[^\W\d]", texts[0])
    return bool(_OPENS_A_NOTE.match(texts[0]) or (starts_in_words and " " in texts[0]))


def without_closing_rows(body: list[Row], columns: list[Column], delimiter: str) -> list[Row]:
    """The rows above the sentences and the statistics that end a table."""
    end = len(body)
    while end > 1 and _closes(body[end - 1], body[end - 2], columns, delimiter):
        end -= 1
    start = end
    while start > 1 and (_statistic_of(body[start - 1]) or is_ruled(body[start - 1])):
        start -= 1
    # A load case named Total has stresses of its own.
    own = [row for row in body[start:end] if not _follows_from(row, body[:start], columns)]
    return body[:start] + own


def _closes(row: Row, above: Row, columns: list[Column], delimiter: str) -> bool:
    """A name alone may be a joint that lacks its facts, so prose must show that it is prose."""
    if is_ruled(row):
        return True
    filled = [at for at, cell in enumerate(row.cells) if cell != ""]
    spaced = delimiter.startswith(" ")
    text = " ".join(cell_text(row.cells[at]) for at in filled)
    looks_like_row = len(filled) > 1 and len(filled) >= len(columns) and not text.endswith(".")
    if not is_sentence(row, delimiter) or (looks_like_row and len(filled) == len(above.cells)):
        return False
    if len(filled) > 1 and not spaced and not all(" " in str(row.cells[at]) for at in filled[:2]):
        return False
    of_numbers = any(column.at == filled[0] and column.kind in KINDS for column in columns)
    is_whole = text.endswith(".") and len(_WORD.findall(text)) > 2
    return bool(_OPENS_A_NOTE.match(text)) or is_whole or (of_numbers and len(filled) == 1)


def _statistic_of(row: Row) -> str | None:
    words = [cell for cell in row.cells if isinstance(cell, str) and cell[:1].isalpha()]
    return statistic_in(words[0]) if len(words) == 1 else None


def _follows_from(row: Row, above: list[Row], columns: list[Column]) -> bool:
    name = _statistic_of(row)
    if name not in _WORKED_OUT or (name != "sum" and len(above) < 2):
        return name is None
    return all(
        not (own := _figure(row, c.at))
        or math.isclose(own, _WORKED_OUT[name]([_figure(r, c.at) for r in above]), rel_tol=5e-3)
        for c in columns
        if c.kind == ANY_KIND or (c.kind in KINDS and (c.kind != "count" or name != "sum"))
    )


def _figure(row: Row, at: int) -> float:
    try:
        return split_number(cell_text(row.cells[at]))[0]
    except (IndexError, QuantityError):
        return 0.0
