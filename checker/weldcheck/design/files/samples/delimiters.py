"""The delimiter of a table of samples, which may have no header to tell it by."""

import re
from itertools import groupby, pairwise

from weldcheck.design.files.samples.cells import (
    is_datum,
    line_starts_with_datum,
    starts_with_datum,
)
from weldcheck.design.files.tabular.grids import Row, unmarked
from weldcheck.design.files.tabular.header_rows import header_in_text, leading_rows
from weldcheck.design.files.tabular.headers import Names
from weldcheck.design.files.text import unreadable
from weldcheck.findings import Place, quoted


def delimiter_of(name: str, lines: list[str], column: str | None) -> str:
    filled = [line for line in lines if line.strip()]
    # A title may start with a date, so the longest run of figures decides.
    runs = groupby(filled, lambda line: line_starts_with_datum(line.strip()))
    data = max(reversed([list(run) for is_data, run in runs if is_data]), key=len, default=[])[-50:]
    if column and not column.isdecimal():
        delimiter, header = header_in_text(name, lines, Names({column: "stress"}))
        # "F [kN],M [N*m]" is two headers, though it could pass for one with an odd unit.
        cells = header.row.cells if header else ()
        is_alone = len(cells) == 1 and not re.search(r"[\])] *[,;] *\w", str(cells[0]))
        parts_data = not data or delimiter in data[-1] or is_alone
        if header and parts_data and not delimiter.startswith(" "):
            return delimiter
    for delimiter in ("\t", ";", "|"):
        if data and all(delimiter in line for line in data):
            return delimiter
    if data and all(re.search(r"[0-9.] +[-+.0-9]", line) and ", " not in line for line in data):
        stamped = any(re.search(r"[0-9] [0-9]{1,2}:.*,", line) for line in data)
        return "," if stamped else _blanks(name, lines)
    if not data:
        return _of_labelled_rows(name, lines, filled)
    return _comma_or_none(name, lines, data, column) if all("," in line for line in data) else "\t"


def _of_labelled_rows(name: str, lines: list[str], filled: list[str]) -> str:
    last = filled[-1].strip() if filled else ""
    found = next((delimiter for delimiter in "\t;|," if delimiter in last), None)
    return found or (_blanks(name, lines) if " " in last else "\t")


def _blanks(name: str, lines: list[str]) -> str:
    """Two blanks where they part the header as they do the figures: names may hold one."""
    rows = unmarked(list(leading_rows(name, lines, "  ")), "  ")
    top, first = _around_first_sample(rows)
    if not top or not first or not all(map(is_datum, first.cells)):
        return " "
    # A minus sign may take the place of one of the two blanks.
    figures = [row for row in rows if row.line >= first.line and starts_with_datum(row)]
    apart = not any(
        re.search(r"[0-9.] -?[0-9.]+(?![0-9:])", str(c)) for r in figures for c in r.cells
    )
    spaced = any(" " in re.sub(r" +[\[(].*", "", str(cell)) for cell in top.cells + first.cells)
    return "  " if apart and spaced and len(top.cells) == len(first.cells) > 1 else " "


def _around_first_sample(rows: list[Row]) -> tuple[Row | None, Row | None]:
    start = next((n for n, row in enumerate(rows) if starts_with_datum(row)), None)
    widest = max(reversed(rows[:start][-2:]), key=lambda row: len(row.cells), default=None)
    return widest, None if start is None else rows[start]


def _comma_or_none(name: str, lines: list[str], data: list[str], column: str | None) -> str:
    top, _ = _around_first_sample(list(leading_rows(name, lines, ",")))
    if (top and len(top.cells) > 1) or any(re.search(r'[."]|,.*,|, |,-', line) for line in data):
        return ","
    starts = [line.strip().partition(",")[0] for line in data]
    rising = all(s.isdecimal() for s in starts) and all(
        (len(a), a) < (len(b), b) for a, b in pairwise(starts)
    )
    if top and not rising:
        return "\t"
    if column == "2":
        return ","
    message = f"{quoted(data[0])} may be two columns, or one with a decimal comma"
    raise unreadable(Place(name), message, 'Give each column a header, and name one as "column".')
