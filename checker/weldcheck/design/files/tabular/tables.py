"""The one reader of tables: CSV, TSV, text and XLSX, as people save them.

table = read_table("tests.csv", {"stress_range": "stress", "cycles": "count", "runout": "flag"})
table.header.allow_only(...)            # if unknown columns are faults
for row in table.rows:                  # each a Section
    row.positive("stress_range", "stress")
if table.faults:
    raise InputError(*table.faults)
"""

import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from itertools import islice, pairwise
from pathlib import Path

from weldcheck.design.files.json_source import Keys
from weldcheck.design.files.object_reader import ObjectReader, Origin, is_free
from weldcheck.design.files.tabular.cells import UNSTATED, converter, file_mark, marks_in
from weldcheck.design.files.tabular.grids import (
    Cell,
    Grid,
    Row,
    column_letters,
    text_grid,
)
from weldcheck.design.files.tabular.header_rows import (
    MOST_TITLE_ROWS,
    find_header,
    header_in_text,
    likely_header,
)
from weldcheck.design.files.tabular.headers import (
    ANY_KIND,
    Column,
    Header,
    Names,
    cell_text,
    unit_fault,
    with_units_of,
)
from weldcheck.design.files.tabular.remarks import is_comment, is_ruled, without_closing_rows
from weldcheck.design.files.tabular.signatures import is_workbook
from weldcheck.design.files.tabular.workbooks import sheets_of
from weldcheck.design.files.text import decode, read_bytes, unreadable
from weldcheck.findings import Finding, InputError, Place, finding_at, quoted
from weldcheck.units.quantities import KINDS

MOST_ROWS = 2_000_000
_FIGURE = re.compile(r"[-+]?[0-9][0-9., ]*(?:[eE][-+]?[0-9]+)?")
MOST_FAULTS = 20


class NoHeaderError(InputError):
    """A file can be read, but has none of the known columns."""


@dataclass(frozen=True)
class Table:
    """``header`` maps each column's name to its text; ``rows`` map names to values.

    An empty cell is absent from its row. A row's ``keys`` are ``(line,)``, and a value's place is
    its cell. The header and all rows report to ``faults``.
    """

    header: ObjectReader
    columns: dict[str, Column]
    rows: list[ObjectReader]
    faults: list[Finding]
    sheet: str | None


def read_table(
    name: str,
    known_columns: Mapping[str, str],
    aliases: Mapping[str, str] | None = None,
    sheet: str | None = None,
    suits: Callable[[set[str]], bool] | None = None,
) -> Table:
    """The one table in a file, which may have no rows. Raises ``InputError``.

    ``known_columns`` gives each column's kind: a key of ``KINDS``, whose cells get the header's
    unit and the file's decimal mark, or any other word, such as ``text``, whose cells stay as
    typed. ``aliases`` maps other headers to those names. An unknown column is kept, as text.
    In a workbook, ``suits`` says by its columns' names whether a sheet is the table.
    """
    headed = headed_grids(name, read_bytes(name), Names(known_columns, aliases), sheet)
    # A cover sheet may happen to hold one known word.
    found = [h for h in headed if (suits(h[1].names) if suits else h[1].known > 1)] or headed
    if len(found) > 1:
        raise several_sheets(name, [grid for grid, _ in found])
    return table_of(*found[0])


def several_sheets(name: str, grids: list[Grid]) -> InputError:
    message = f"several sheets may be meant: {', '.join(str(grid.sheet) for grid in grids)}"
    mend = f"Name one, as in {Path(name).name}#{grids[-1].sheet}, or save it alone."
    return unreadable(Place(name), message, mend)


def headed_grids(
    name: str, data: bytes, names: Names, sheet: str | None = None
) -> list[tuple[Grid, Header]]:
    """Each sheet that has known columns, with its header; at least one."""
    grids = _grids_of(name, data, names, sheet)
    found = [(grid, header) for grid in grids if (header := find_header(grid.rows, names))]
    if not found:
        raise NoHeaderError(_no_header(name, grids, names))
    return found


def _no_header(name: str, grids: list[Grid], names: Names) -> Finding:
    examples = ", ".join(islice(names.kinds, 4))
    for grid in grids:
        if row := likely_header(grid.rows):
            listed = ", ".join(quoted(cell, 30) for cell in row.cells[:6])
            message = f"none of these headers is known: {listed}"
            mend = f"Use headers such as {examples}."
            return finding_at(grid.place(row.line), "unknown-key", message, mend)
    message = "no row names the columns" if any(g.rows for g in grids) else "the file is empty"
    mend = f"Start with a row of headers such as {examples}."
    return finding_at(Place(name), "unreadable-file", message, mend)


def _grids_of(name: str, data: bytes, names: Names, sheet: str | None = None) -> list[Grid]:
    if is_workbook(data):
        return chosen_sheets(name, sheets_of(name, data), sheet)
    text = decode(data, name)
    too_long = unreadable(Place(name), f"a table may have at most {MOST_ROWS} rows", "Split it.")
    if text.count("\n") > MOST_ROWS + MOST_TITLE_ROWS:
        raise too_long
    lines = text.split("\n")
    delimiter, header = header_in_text(name, lines, names)
    if header and len(lines) - lines.count("") - header.position - 1 > MOST_ROWS:
        raise too_long
    return [text_grid(name, lines, delimiter)]


def chosen_sheets(name: str, grids: list[Grid], sheet: str | None) -> list[Grid]:
    chosen = [grid for grid in grids if sheet is None or str(grid.sheet).lower() == sheet.lower()]
    if sheet is not None and not chosen:
        mend = f"Name one of: {', '.join(str(grid.sheet) for grid in grids)}."
        raise unreadable(Place(name), f"there is no sheet {quoted(sheet)}", mend)
    return chosen


def table_of(grid: Grid, header: Header) -> Table:
    top, columns, start = header.row, _notes_apart(header.columns), header.position + 1
    if start < len(grid.rows) and (with_units := with_units_of(grid.rows[start], columns)):
        columns, start = with_units, start + 1
    if start < len(grid.rows) and is_ruled(grid.rows[start]):
        start += 1
    heading = [row.cells for row in grid.rows[header.position + 1 - header.depth : start]]
    body = [
        row
        for row in grid.rows[start:]
        if row.cells not in heading and not is_comment(row, grid.delimiter)
    ]
    body = without_closing_rows(body, columns, grid.delimiter)
    faults = list(islice(_faults_of_shape(grid, top, columns, body), MOST_FAULTS))
    faults += _figures_above(grid, header)
    if faults:
        raise InputError(*faults)
    by_name = {column.name: column for column in columns}

    def locate(keys: Keys, on_key: bool) -> Place:
        column = by_name.get(str(keys[1])) if len(keys) > 1 else None
        line = keys[0] if keys and isinstance(keys[0], int) and not on_key else top.line
        return grid.place(line, column.at if column else None)

    origin = Origin(grid.file, Path(grid.file).parent, locate)
    rows = [
        ObjectReader(values, origin, (line,), faults)
        for line, values in _values(grid, columns, body)
        if not all(map(is_free, values))
    ]
    texts = {column.name: cell_text(top.cells[column.at]) for column in columns}
    return Table(
        ObjectReader(texts, origin, (top.line,), faults), by_name, rows, faults, grid.sheet
    )


def _notes_apart(columns: list[Column]) -> list[Column]:
    """Remarks and Comments are both notes, and neither may hide the other."""
    later = [column for column in columns if column.name == "note"][1:]
    return [c._replace(name=f"x_note_{c.at + 1}") if c in later else c for c in columns]


def _values(
    grid: Grid, columns: list[Column], body: list[Row]
) -> Iterator[tuple[int, dict[str, object]]]:
    marks = {
        column.at: marks_in(row.cells[column.at] for row in body if column.at < len(row.cells))
        for column in columns
        if column.kind in KINDS or column.kind == ANY_KIND
    }
    mark = file_mark(set().union(*marks.values()), grid.delimiter)
    readers = [
        (c.at, c.name, converter(c, mark, c.kind == "count" and not _has_fractions(c, body, mark)))
        for c in columns
    ]
    for line, cells in body:
        width = len(cells)
        yield (
            line,
            {
                name: convert(cells[at])
                for at, name, convert in readers
                if at < width and cells[at] not in UNSTATED
            },
        )


def _has_fractions(column: Column, body: list[Row], mark: str | None) -> bool:
    fraction = re.compile(rf"(?:0|[0-9]{{4,}})[{mark or '?'}][0-9]{{3}}")
    cells = (row.cells[column.at] for row in body if column.at < len(row.cells))
    return any(isinstance(cell, str) and fraction.fullmatch(cell) for cell in cells)


def _faults_of_shape(
    grid: Grid, top: Row, columns: list[Column], body: list[Row]
) -> Iterator[Finding]:
    seen: set[str] = set()
    for column in columns:
        place, text = grid.place(top.line, column.at), quoted(top.cells[column.at])
        if column.name in seen and column.kind:
            message = f"the column {quoted(column.name)} is given twice"
            yield finding_at(place, "duplicate-key", message, "Keep one.", fact=column.name)
        seen.add(column.name)
        measures = column.kind in KINDS or column.kind == "class"
        if measures and column.unit and (error := unit_fault(column.unit, str(column.kind))):
            message = f"the header {text}: {error.message}"
            yield finding_at(place, "invalid-value", message, error.mend, fact=column.name)
    yield from _other_headers(grid, top, columns, body)
    yield from _stray_cells(grid, top, columns, body)


def _figures_above(grid: Grid, header: Header) -> Iterator[Finding]:
    """A title states nothing, so a block that was sorted above its header would be lost."""
    for line, cells in grid.rows[: header.position + 1 - header.depth]:
        texts = [cell_text(cell).strip() for cell in cells if cell != ""]
        numbering = [str(number) for number in range(1, len(texts) + 1)]
        is_full = len(texts) == len(header.columns) > 1 and texts != numbering
        if is_full and all(map(_FIGURE.fullmatch, texts)):
            message = f"a row of figures stands above the header in row {header.row.line}"
            mend = "Move it under the header, or remove it."
            yield finding_at(grid.place(line), "unreadable-file", message, mend)


def _other_headers(
    grid: Grid, top: Row, columns: list[Column], body: list[Row]
) -> Iterator[Finding]:
    """The rows under a second header would be read with the first one's columns and units."""
    headers = {top.cells[column.at] for column in columns if column.kind}
    for line, cells in body:
        if not headers.isdisjoint(cells) and len(headers.intersection(cells)) > 1:
            message = f"this header differs from the one in row {top.line}"
            mend = "Give each table its own file or sheet."
            yield finding_at(grid.place(line), "unreadable-file", message, mend)


def _stray_cells(grid: Grid, top: Row, columns: list[Column], body: list[Row]) -> Iterator[Finding]:
    """Cells under no header. They show that a row has slipped, so that its values are misplaced."""
    headed = {column.at for column in columns}
    if all(cell_text(row.cells[0]).isdigit() for row in body):
        headed = headed | {0}  # Row numbers need no header.
    width, unheaded = len(top.cells), [at for at in range(len(top.cells)) if at not in headed]
    usual = max(width, min((len(row.cells) for row in body), default=0))
    mend = "Give the column a header; one that starts with x_ is free."
    if grid.delimiter == ",":
        mend = "Put a value that holds a comma in quotes, or give the column a header."
    # With a trailing delimiter and row numbers, nothing shows which of the two has no header.
    firsts = [cell_text(row.cells[0]) for row in body[:9]]
    counted = any(firsts == [str(n + start) for n in range(len(firsts))] for start in (0, 1))
    measured = any(column.at == 0 and column.kind in KINDS for column in columns)
    if usual > width and len(firsts) > 2 and counted and measured:
        message = "each row has a cell more than the header, and starts with its number"
        mend = "Give the column of row numbers a header, or remove it."
        yield finding_at(grid.place(body[0].line, 0), "unreadable-file", message, mend)
        return
    for line, cells in body:
        stray = [at for at in (*unheaded, *range(width, len(cells))) if cells[at : at + 1] != [""]]
        if stray and stray[0] < len(cells):
            message = f"{quoted(cells[stray[0]])} is in column {column_letters(stray[0])}"
            message += ", which has no header"
            yield finding_at(grid.place(line, stray[0]), "unreadable-file", message, mend)
        elif _has_slipped(grid.delimiter, cells, width, usual):
            message = f"the row has {len(cells)} cells, but the header has {width}"
            advice = mend if grid.delimiter == "," else "Separate the cells with semicolons."
            yield finding_at(grid.place(line), "unreadable-file", message, advice)


def _has_slipped(delimiter: str, cells: list[Cell], width: int, usual: int) -> bool:
    if delimiter == "," and len(cells) > usual:
        return any(str(a)[-1:].isdigit() and str(b)[:1].isdigit() for a, b in pairwise(cells))
    # Blanks cannot show which cell is the empty one.
    return delimiter.startswith(" ") and len(cells) != width
