"""Where the samples stand in a table: their column, their unit and their first row."""

from itertools import filterfalse
from statistics import mode
from typing import NamedTuple

from weldcheck.design.files.samples.cells import (
    cell_at,
    heads_cases,
    is_datum,
    is_known_unit,
    is_labelled_units,
    is_stamp,
    is_time,
    label_of,
    names_a_clock,
    names_a_note,
    same_unit,
    starts_with_datum,
    unit_in,
    unit_in_header,
    unit_in_title,
)
from weldcheck.design.files.samples.headings import (
    Heading,
    first_sample,
    heading_of,
    is_setting,
)
from weldcheck.design.files.tabular.grids import Grid, Row
from weldcheck.design.files.tabular.header_rows import MOST_TITLE_ROWS
from weldcheck.design.files.tabular.headers import Names, cell_text, label_and_unit
from weldcheck.design.files.tabular.remarks import is_comment
from weldcheck.design.files.text import unreadable
from weldcheck.findings import InputError, Place, did_you_mean, finding_at, quoted

_NO_UNIT = ("", "-", "–", "1")
_HEAD = 2000


class Layout(NamedTuple):
    """The samples are in the column ``at``, from the line ``first``, in rows of ``width`` cells.

    ``unit`` is the file's own word, and ``place`` is where it is, or should be, given. ``clock``
    is another column of figures, in which a word labels a row that is no sample.
    """

    at: int
    name: str
    unit: str
    place: Place
    heading: Heading
    first: int
    width: int
    clock: int | None


def layout_of(grid: Grid, column: str | None) -> Layout:
    """``column`` is a header, or a number from 1. Raises ``InputError``."""
    if not grid.rows:
        raise unreadable(Place(grid.file), "the file is empty", "Check the file.")
    grid = Grid(grid.file, grid.rows[:_HEAD], grid.delimiter, grid.lines, grid.sheet)
    named, at = (_by_name(grid, column) if column else None) or (None, None)
    heading = heading_of(grid, named)
    below = grid.rows[len(heading.rows) :]
    samples = [row for row in below if starts_with_datum(row)] or below or grid.rows[-1:]
    top = _fitting_header(grid, heading, samples, named is not None)
    if at is None:
        at = _by_position(grid, heading, top, samples[0], column)
    _refuse_sample_in_heading(grid, heading, top, at, named is not None)
    unit, row = _unit_of(grid, heading, top, at)
    place = grid.place(row.line, at) if (row := top or row) else Place(grid.file)
    name = label_and_unit(cell_text(cell_at(top, at)))[0] if top else ""
    first = heading.rows[-1].line + 1 if heading.rows else samples[0].line
    width = len(samples[0].cells) if not top or grid.delimiter.startswith(" ") else len(top.cells)
    others = [n for n, cell in enumerate(samples[0].cells) if n != at and cell != ""]
    clocked = others and is_datum(samples[0].cells[others[0]]) and not heads_cases(top)
    clock = others[0] if clocked else None
    return Layout(at, name, unit, place, heading._replace(header=top), first, width, clock)


def _fitting_header(grid: Grid, heading: Heading, samples: list[Row], named: bool) -> Row | None:
    """The header, if its cells stand over those of the samples; None if it is a mere title."""
    top = heading.header
    if top and not named and is_setting(top) and any(map(is_datum, top.cells)):
        return None
    if top is None or not grid.delimiter:
        return top
    width, cells = len(top.cells), max(len(row.cells) for row in samples)
    filled = mode(max(n for n, c in enumerate(row.cells, 1) if c != "") for row in samples)
    unused = all(cell == "" or names_a_note(cell) for cell in top.cells[cells:])
    spaced = grid.delimiter.startswith(" ")
    if filled <= width and (unused or (names_a_clock(top.cells[0]) and not spaced)):
        return top
    if not named and (width == 1 or spaced or filled <= width):
        return None
    message = f"the rows have {max(filled, min(cells, width))} cells, but the header has {width}"
    mend = "Give each column one header, row numbers and times too."
    if grid.delimiter == "," and filled > width:
        mend += " With decimal commas, part the cells by semicolons."
    raise unreadable(grid.place(samples[0].line), message, mend)


def _refuse_sample_in_heading(
    grid: Grid, heading: Heading, top: Row | None, at: int, named: bool
) -> None:
    """A row that starts with a word is taken for heading, but the word may label a sample."""
    if top is None or heading.units:
        return
    under = [row for row in heading.rows if row.line > top.line]
    if not named and is_datum(cell_at(top, at)) and not any(map(names_a_clock, top.cells)):
        message = f"{quoted(cell_at(top, at))} may be the column's header, or a sample"
        mend = 'Head the column with a word, and give that as "column".'
        raise unreadable(grid.place(top.line, at), message, mend)
    # Where the first column labels the header or the units, it labels settings too.
    if any(map(is_labelled_units, under)) or (len(under) > 1 and is_setting(top)):
        return
    for row in filterfalse(is_setting, under):
        cell = cell_at(row, at)
        lone = len(top.cells) == 1 and not unit_in(cell) and named
        if (lone or (is_datum(cell) and not is_stamp(cell))) and not is_comment(
            row, grid.delimiter
        ):
            message = f"the row {quoted(label_of(row))} may be part of the header, or a sample"
            mend = "Remove the row, or give the sample its time."
            raise unreadable(grid.place(row.line, at), message, mend)


def _unit_of(grid: Grid, heading: Heading, top: Row | None, at: int) -> tuple[str, Row | None]:
    """The unit that the file gives a column, wherever it does so, and that row."""
    found = [(unit_in_header(cell_at(top, at)), top)] if top else []
    if heading.units:
        found.append((cell_text(cell_at(heading.units, at)), heading.units))
    else:
        found += [(_unit_in_row(row, top, at), row) for row in heading.rows if row is not top]
    found = [(unit, row) for unit, row in found if unit not in _NO_UNIT]
    if not found:
        found = [(unit, row) for row in heading.rows if (unit := unit_in_title(row))]
    if not found and not top and heading.header:
        # A header that is out of line with the samples may still say what they are in.
        units = {unit_in_header(cell) for cell in heading.header.cells}
        found = [(u, heading.header) for u in sorted(units) if is_known_unit(u) and not is_time(u)]
    # In "SG1 (top)" over "MPa", the bracket is part of the name.
    found = [pair for pair in found if is_known_unit(pair[0])] or found
    for unit, row in found[1:]:
        if not same_unit(unit, found[0][0]):
            message = f"the file gives the samples both {quoted(found[0][0])} and {quoted(unit)}"
            place = grid.place(row.line)
            raise InputError(finding_at(place, "invalid-value", message, "Keep the right one."))
    return found[0] if found else ("", None)


def _unit_in_row(row: Row, top: Row | None, at: int) -> str:
    cell = cell_at(row, at)
    under = top is None or row.line > top.line
    in_line = top is None or len(row.cells) >= len(top.cells) - 1
    if cell == "" or is_datum(cell) or not (under or in_line):
        return ""
    if is_labelled_units(row):
        return "" if cell is label_of(row) else unit_in(cell) or cell_text(cell)
    if any(map(is_datum, row.cells)) or (not under and is_time(unit_in(cell))):
        return ""
    # Beside other units, an unknown word is a unit too.
    of_units = under and top is not None and any(map(unit_in, row.cells))
    return unit_in(cell) or (cell_text(cell) if of_units or (under and cell == "strain") else "")


def _by_name(grid: Grid, name: str) -> tuple[Row, int] | None:
    """Of the rows that hold the name, the last one above the samples."""
    rows, names, found = grid.rows, Names({name: "stress"}), None
    limit = first_sample(rows) if name.isdecimal() else MOST_TITLE_ROWS
    for position, row in enumerate(rows[:MOST_TITLE_ROWS]):
        matches = [column.at for column in names.columns(row) if column.kind]
        if matches and position < limit:
            texts = {at: cell_text(row.cells[at]) for at in matches}
            exact = [at for at in matches if name in (texts[at], label_and_unit(texts[at])[0])]
            found = row, exact or matches
            limit = min(limit, first_sample(rows, position + 1))
    if found is None:
        return None
    row, (at, *others) = found
    if others:
        place = grid.place(row.line, others[0])
        raise unreadable(place, f"two columns are named {quoted(name)}", "Give the one's number.")
    return row, at


def _by_position(
    grid: Grid, heading: Heading, top: Row | None, first: Row, column: str | None
) -> int:
    width = len(first.cells)
    texts = [cell_text(cell_at(top, at)) if top else "" for at in range(width)]
    names = [label_and_unit(text)[0] for text in texts]
    clocks = [at for at in range(width) if names_a_clock(names[at]) or is_stamp(first.cells[at])]
    if column is None:
        gauges = [
            at
            for at in range(width)
            if (names[at] or first.cells[at] != "")
            and not (at in clocks or names_a_note(names[at]))
            and not (at == 0 and is_time(_unit_of(grid, heading, top, at)[0]))
        ]
        if len(gauges) == 1:
            return gauges[0]
        message = "the file has several columns, and none is named as the history"
        message = message if gauges else "the file has only times"
    elif column.isdecimal() and len(column) < 10 and 1 <= int(column) <= width:
        if (at := int(column) - 1) not in clocks:
            return at
        message = f"column {column} is {quoted(names[at] or 'the time')}; columns count from 1"
    else:
        message = f"the file has no column {quoted(column)}"
    named = [text if text.endswith(")") else n for n, text in zip(names, texts, strict=True) if n]
    listed = f"one of: {', '.join(named[:12])}" if named else f"a number from 1 to {width}"
    mend = did_you_mean(column or "", named) or f'Give "column" as {listed}.'
    raise unreadable(grid.place((top or first).line), message, mend)
