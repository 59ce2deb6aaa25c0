"""Delimited text, or a sheet of a workbook, as rows of cells that know their place."""

import csv
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from weldcheck.design.files.text import LONGEST_EXCERPT, unreadable
from weldcheck.findings import Place

Cell = str | float | bool
"""Text is stripped, and an empty cell is ``""``. Only a workbook has numbers and booleans."""

# The comma comes after the others, which win a tie: it may be a decimal mark.
DELIMITERS = ("\t", ";", ",", "|", "  ", " ")
MOST_COLUMNS = 16_384
MARKERS = ("#", "##", "!", "%", "//")
"""What starts a comment, and so a header that other programs are to pass over."""

# A unit in brackets stays with the header before it.
_BLANKS = {"  ": re.compile(r"\s{2,}(?![\s\[(])"), " ": re.compile(r"\s+(?![\s\[(])")}
_BETWEEN_UNITS = re.compile(r"(?<=[])])\s+|\s+(?=[\[(])")
_FENCE = re.compile(r"`{3,} ?[a-zA-Z]*")
_SPACES = " \t\n\u00a0\u2007\u2009\u202f\u200b\ufeff\x1a"


class Row(NamedTuple):
    line: int
    cells: list[Cell]


@dataclass(frozen=True)
class Grid:
    """``rows`` leaves out the empty ones. A text file has a ``delimiter`` and ``lines``.

    Of a long file, ``lines`` may be a part, which follows ``lines_before`` others.
    """

    file: str
    rows: list[Row]
    delimiter: str = ""
    lines: list[str] = field(default_factory=list)
    sheet: str | None = None
    lines_before: int = 0

    def place(self, line: int, index: int | None = None) -> Place:
        """A cell by its line and its index from 0, or the whole row."""
        if self.sheet is not None:
            sheet = self.sheet if self.sheet.isidentifier() else f"'{self.sheet}'"
            cell = f"{sheet}!{column_letters(index or 0)}{line}"
            return Place(self.file, line, (index or 0) + 1, (index or 0) + 2, None, cell)
        text = self.lines[line - 1 - self.lines_before]
        span = None if index is None else _span(text, self.delimiter, index)
        start, end = span or (0, len(text))
        excerpt = text if len(text) <= LONGEST_EXCERPT else None
        return Place(self.file, line, start + 1, max(end, start + 1) + 1, excerpt)


def column_letters(index: int) -> str:
    """A spreadsheet's name for the column with this index from 0."""
    first, last = divmod(index, 26)
    return (column_letters(first - 1) if first else "") + chr(ord("A") + last)


def stripped(text: str) -> str:
    return text.strip(_SPACES)


def text_grid(file: str, lines: list[str], delimiter: str) -> Grid:
    return Grid(file, unmarked(list(rows_of(file, lines, delimiter)), delimiter), delimiter, lines)


def unmarked(rows: list[Row], delimiter: str) -> list[Row]:
    """The rows, with each leading ``# time stress`` made as wide as the table under it."""
    start = next((n for n, row in enumerate(rows[:400]) if _has_figures(row)), 0)
    for position, (line, (first, *others)) in enumerate(rows[:start]):
        if first in MARKERS and len(others) == len(rows[start].cells):
            # numpy.savetxt(header="time, stress") parts only its figures by blanks.
            cells = [str(cell).rstrip(",;" * (delimiter in _BLANKS)) for cell in others]
            rows[position] = Row(line, [f"{first}{cells[0]}", *cells[1:]])
    return rows


def _has_figures(row: Row) -> bool:
    figures = (re.fullmatch(r"[-+]?[.,0-9]+(?:[eE][-+]?[0-9]+)?", str(c)) for c in row.cells)
    return row.cells[0] not in MARKERS and 2 * sum(map(bool, figures)) >= min(len(row.cells), 4)


def rows_of(file: str, lines: list[str], delimiter: str, before: int = 0) -> Iterator[Row]:
    """The rows that hold something. Raises ``InputError`` where quotes do not pair up."""
    for line, texts in _records(file, lines, delimiter, before):
        cells: list[Cell] = [text.strip(_SPACES) for text in texts]
        if len(cells) > MOST_COLUMNS:
            message = f"a row may have at most {MOST_COLUMNS} cells"
            raise unreadable(Place(file, line), message, "Write one row a line.")
        if any(cells) and not _is_fence(cells):
            yield Row(line, cells)


def _is_fence(cells: list[Cell]) -> bool:
    """The line that opens or closes a table copied from Markdown."""
    first = str(cells[0])
    return first.startswith("```") and bool(_FENCE.fullmatch(first)) and not any(cells[1:])


def _records(
    file: str, lines: list[str], delimiter: str, before: int
) -> Iterator[tuple[int, list[str]]]:
    if delimiter in _BLANKS:
        split = _BLANKS[delimiter].split
        for number, line in enumerate(map(str.strip, lines), before + 1):
            of_units = line[:1] in ("(", "[") and line[-1] in ")]"
            yield number, _BETWEEN_UNITS.split(line) if of_units else split(line)
        return
    reader = csv.reader((f"{line}\n" for line in lines), delimiter=delimiter, skipinitialspace=True)
    done = 0
    try:
        for texts in reader:
            if reader.line_num > done + 1:
                _refuse_swallowed_rows(lines[done : reader.line_num], texts, delimiter)
            yield before + done + 1, texts
            done = reader.line_num
    except csv.Error:
        message = "a quote here is not closed, or a cell is too long"
        mend = 'Close it. A quote within a quoted cell is doubled: "".'
        raise unreadable(Place(file, before + done + 1), message, mend) from None


def _refuse_swallowed_rows(lines: list[str], texts: list[str], delimiter: str) -> None:
    """A cell may hold line breaks, but one stray quote must not take later rows into it."""
    list(csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True))
    inner = (line for text in texts for line in text.split("\n")[1:])
    if any(line.count(delimiter) >= max(len(texts) - 1, 1) for line in inner):
        raise csv.Error


def _span(text: str, delimiter: str, index: int) -> tuple[int, int] | None:
    if delimiter in _BLANKS:
        mark, start = _BLANKS[delimiter].pattern, len(text) - len(text.lstrip())
    else:
        mark, start = re.escape(delimiter), 0
    cell = re.compile(rf' *((?:"(?:[^"]|"")*")?.*?)(?:{mark}|$)')
    for at, match in enumerate(cell.finditer(text, start)):
        if at == index:
            return match.span(1)
    return None
