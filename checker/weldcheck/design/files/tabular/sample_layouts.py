"""Where the samples stand in a table: the delimiter, the column and the first row."""

import re
from itertools import pairwise
from typing import NamedTuple

from weldcheck.design.files.object_reader import BadValue
from weldcheck.design.files.tabular.grids import Cell, Grid, Row
from weldcheck.design.files.tabular.headers import (
    LONGEST_HEADER,
    Column,
    Names,
    cell_text,
    label_and_unit,
    unit_fault,
)
from weldcheck.design.files.tabular.tables import header_in_text, leading_rows
from weldcheck.design.files.text import unreadable
from weldcheck.findings import Place, did_you_mean, quoted
from weldcheck.units.numbers import tidy

_STRESS = r"[kmg]pa|[kp]si|(?:(?:da|[km])?n|kgf|kp|lbf|kips?)/(?:[cm]?m|in)\^?[2²]"
_NO_STRESS = r"[km]nm?|kips?|lbf|[µμu](?:m/m|ε|e|eps|strain)|micro ?strain"
_UNIT = re.compile(rf"(?i){_STRESS}|{_NO_STRESS}|pa|bar|nm?|m?v|mm|s|m(?:m/m|ε|e|eps|strain)")
_LAST_WORD_UNIT = re.compile(rf"(?i)([^ _,:]+)[ _,/:]+({_STRESS}|{_NO_STRESS})$")
# A number, a time stamp, or what stands for a lost sample.
_DATUM = re.compile(
    rf"(?i)(?:[-+] ?)?(?:[.,]?[0-9][-+0-9.,:/' etz]*(?:{_STRESS}|pa|s)?|nan|inf)|#?n/a|null"
)
_CLOCK = re.compile(
    r"(?i)(?:t|time|timestamp|date|seconds?|index|sample|step)(?:[ _,/]+(?:m?s|h))?"
)


class Layout(NamedTuple):
    """``header`` is None in a table of bare numbers. Samples start at the line ``first``."""

    column: Column
    header: Row | None
    first: int
    width: int


def is_datum(cell: Cell) -> bool:
    return not isinstance(cell, str) or type(cell) is BadValue or bool(_DATUM.fullmatch(tidy(cell)))


def delimiter_of(name: str, lines: list[str], column: str | None) -> str:
    if column and not column.isdecimal():
        delimiter, header = header_in_text(name, lines, Names({column: "stress"}))
        if header:
            return delimiter
    filled = [line.strip() for line in lines if line.strip()]
    data = [line for line in filled if _DATUM.match(tidy(line.lstrip('"')))][-50:]
    for delimiter in ("\t", ";", "|"):
        if data and all(delimiter in line for line in data):
            return delimiter
    if data and all(re.search(r"[0-9] +[-+.0-9]", line) and ", " not in line for line in data):
        stamped = any(re.search(r"[0-9] [0-9]{2}:.*,", line) for line in data)
        return "," if stamped else " "
    if not data or not all("," in line for line in data):
        return "\t"
    rows = list(leading_rows(name, lines, ","))
    top = _header_above(rows, _first_data(rows))
    if (top and len(top.cells) > 1) or any(re.search(r'[."]|,.*,|, |,-', line) for line in data):
        return ","
    starts = [line.partition(",")[0] for line in data]
    rising = all(s.isdecimal() for s in starts) and all(
        (len(a), a) < (len(b), b) for a, b in pairwise(starts)
    )
    if top and not rising:
        return "\t"
    if column == "2":
        return ","
    message = f"{quoted(data[0])} may be two columns, or one with a decimal comma"
    raise unreadable(Place(name), message, 'Give each column a header, and name one as "column".')


def layout_of(grid: Grid, column: str | None) -> Layout:
    """``column`` is a header, or a number from 1. Raises ``InputError``."""
    rows = grid.rows
    if not rows:
        raise unreadable(Place(grid.file), "the file is empty", "Check the file.")
    found: tuple[Row | None, Column] | None = _by_name(grid, column) if column else None
    if found is None:
        start = _first_data(rows)
        top = _header_above(rows, start)
        found = top, _by_position(grid, top, rows[min(start, len(rows) - 1)], column)
        _refuse_sample_as_header(grid, *found)
    top, chosen = found
    if not chosen.unit and top and chosen.at < len(top.cells):
        chosen = chosen._replace(unit=_last_word_unit(top.cells[chosen.at]))
    below = [row for row in rows[:400] if top is None or row.line > top.line]
    width = len((top or below[0]).cells)
    first = top.line + 1 if top else below[0].line
    # Loggers put units and other words between the header and the samples.
    for row in below[:4]:
        unit = _unit_in(row.cells[chosen.at]) if chosen.at < len(row.cells) else ""
        if any(map(is_datum, row.cells)) or (width == 1 and not unit):
            break
        chosen = chosen._replace(unit=chosen.unit or unit)
        first = row.line + 1
    return Layout(chosen, top, first, width)


def _refuse_sample_as_header(grid: Grid, top: Row | None, chosen: Column) -> None:
    """A row that starts with a word is taken for the header, but the word may label a sample."""
    if (
        top
        and chosen.name
        and is_datum(chosen.name)
        and not any(_names_a_clock(c) for c in top.cells)
    ):
        message = f"{quoted(chosen.name)} may be the column's header, or a sample"
        mend = 'Head the column with a word, and give that as "column".'
        raise unreadable(grid.place(top.line, chosen.at), message, mend)


def _names_a_clock(cell: Cell) -> bool:
    return bool(_CLOCK.fullmatch(label_and_unit(cell_text(cell))[0]))


def _last_word_unit(header: Cell) -> str:
    """The unit in ``stress_ksi``. In ``crane 50 kN`` the unit is the number's, not the column's."""
    ending = _LAST_WORD_UNIT.search(cell_text(header)[-LONGEST_HEADER:])
    if ending is None or (is_datum(ending[1]) and unit_fault(ending[2], "stress")):
        return ""
    return ending[2]


def _unit_in(cell: Cell) -> str:
    """The unit that a cell holds, if that is all it holds."""
    text = cell_text(cell)
    label, unit = label_and_unit(text)
    return unit if not label else text if _UNIT.fullmatch(text) else ""


def _first_data(rows: list[Row]) -> int:
    return next((n for n, row in enumerate(rows) if _starts_with_datum(row)), len(rows))


def _starts_with_datum(row: Row) -> bool:
    return is_datum(next(cell for cell in row.cells if cell != ""))


def _header_above(rows: list[Row], start: int) -> Row | None:
    """The row above the samples, or the one above that if this holds their units."""
    if start > 1 and any(_unit_in(cell) for cell in rows[start - 1].cells):
        same = len(rows[start - 2].cells) == len(rows[start - 1].cells)
        return rows[start - 2] if same else rows[start - 1]
    return rows[start - 1] if start else None


def _by_name(grid: Grid, name: str) -> tuple[Row, Column] | None:
    rows, names, found = grid.rows, Names({name: "stress"}), []
    limit = _first_data(rows) if name.isdecimal() else 200
    for position, row in enumerate(rows[:limit]):
        matches = [column for column in names.columns(row) if column.kind]
        exact = [c for c in matches if label_and_unit(cell_text(row.cells[c.at]))[0] == name]
        if matches:
            at, below = matches[0].at, rows[position + 1 : position + 3]
            heads_data = any(at < len(r.cells) and is_datum(r.cells[at]) for r in below)
            found.append((not heads_data, position, exact or matches))
    if not found:
        return None
    _, position, (column, *others) = min(found)
    whole = cell_text(rows[position].cells[column.at]) == name
    if others:
        place = grid.place(rows[position].line, others[0].at)
        raise unreadable(place, f"two columns are named {quoted(name)}", "Give the one's number.")
    if whole and not column.unit and unit_fault(unit := label_and_unit(name)[1], "stress") is None:
        column = column._replace(unit=unit)
    return rows[position], column


def _by_position(grid: Grid, top: Row | None, first: Row, column: str | None) -> Column:
    texts = [cell_text(cell) for cell in top.cells] if top else []
    width = len(first.cells)
    texts = (texts + [""] * width)[:width]
    columns = [Column(at, *label_and_unit(text), "stress") for at, text in enumerate(texts)]
    if column is None:
        filled = [c for c in columns if c.name or first.cells[c.at] != ""]
        gauges = [c for c in filled if not _CLOCK.fullmatch(c.name)]
        if len(gauges) == 1:
            return gauges[0]
        message = "the file has several columns, and none is named as the history"
    elif column.isdecimal() and len(column) < 10 and 1 <= int(column) <= width:
        chosen = columns[int(column) - 1]
        if not _CLOCK.fullmatch(chosen.name):
            return chosen
        message = f"column {column} is {quoted(chosen.name)}; columns count from 1"
    else:
        message = f"the file has no column {quoted(column)}"
    named = [c.name for c in columns if c.name]
    listed = f"one of: {', '.join(named[:12])}" if named else f"a number from 1 to {width}"
    mend = did_you_mean(column or "", named) or f'Give "column" as {listed}.'
    raise unreadable(grid.place((top or first).line), message, mend)
