"""The rows above a logger's samples: titles, the header, units and the channels' settings."""

import re
from typing import NamedTuple

from weldcheck.design.files.samples.cells import (
    heads_cases,
    is_datum,
    is_labelled_units,
    is_stamp,
    label_of,
    names_a_clock,
    starts_with_datum,
    unit_in,
)
from weldcheck.design.files.tabular.grids import Grid, Row
from weldcheck.design.files.tabular.headers import cell_text, label_and_unit
from weldcheck.design.files.tabular.remarks import is_comment, is_ruled, statistic_in

_SETTING = re.compile(
    r"(?i).*(?:rate|freq|interval|gain|factor|offset|scal|sensitiv|serial|filter|resolution"
    r"|calibrat|excitation|samples|points|length|delta|[:=]$).*|\W*(?:dt|fs|channels?|ch)\W*"
)


class Heading(NamedTuple):
    """``rows`` are all those above the samples. ``units`` is where a format keeps its units."""

    rows: list[Row]
    header: Row | None
    units: Row | None = None


def heading_of(grid: Grid, named: Row | None) -> Heading:
    """``named`` is the row that holds the name of the wanted column, if it was given by name."""
    rows = grid.rows
    signature = cell_text(label_of(rows[0]))
    if signature == "TOA5" and len(rows) > 3:  # Campbell Scientific.
        return Heading(rows[:4], rows[1], rows[2])
    if signature.startswith("HBM_CATMAN") and (heading := _of_catman(rows)):
        return heading
    start = first_sample(rows, rows.index(named) + 1 if named else 0, heads_cases(named))
    width = len(rows[start].cells) if start < len(rows) else 0
    return Heading(rows[:start], named or _header_among(rows[:start], width, grid.delimiter))


def _of_catman(rows: list[Row]) -> Heading | None:
    """Names and units follow MAXLINES. The settings, some of them bare figures, end at a gap."""
    labels = [cell_text(label_of(row)) for row in rows[:20]]
    top = next((n + 1 for n, label in enumerate(labels) if label.startswith("MAXLINES")), len(rows))
    if top + 2 > len(rows):
        return None
    near = range(top + 2, min(top + 60, len(rows)))
    worded = max((n for n in near if _is_worded(rows, n)), default=top + 1)
    gaps = (n for n in near if n > worded and rows[n].line > rows[n - 1].line + 1)
    return Heading(rows[: next(gaps, worded + 1)], rows[top], rows[top + 1])


def _is_worded(rows: list[Row], position: int) -> bool:
    """Whether a row is of words throughout, and has samples somewhere under it."""
    words = not any(is_datum(cell) and not is_stamp(cell) for cell in rows[position].cells)
    return words and any(starts_with_datum(row) for row in rows[position + 1 : position + 60])


def first_sample(rows: list[Row], start: int = 0, labelled: bool = False) -> int:
    """The position of the first row of samples from ``start``, or the number of rows."""
    later = range(start, len(rows))
    figures = [n for n in later if any(map(is_datum, rows[n].cells))]
    clocked = [n for n in figures if starts_with_datum(rows[n])]
    if labelled or not clocked or (len(figures) > 400 > 2 * len(clocked)):
        # Each row has a label, as a list of load cases does.
        return figures[0] if figures else len(rows)
    return next((n for n in clocked if not _is_title(rows, n)), clocked[0])


def _is_title(rows: list[Row], position: int) -> bool:
    """Whether a row is a lone date or number above a header that is still to come."""
    if sum(cell != "" for cell in rows[position].cells) > 1 and not all(
        is_stamp(cell) for cell in rows[position].cells if cell != ""
    ):
        return False
    for row in rows[position + 1 : position + 30]:
        if sum(cell != "" for cell in row.cells) > 1:
            if not any(map(is_datum, row.cells)):
                return any(map(starts_with_datum, rows[rows.index(row) :][:30]))
            if starts_with_datum(row):
                break
    return False


def _header_among(rows: list[Row], width: int, delimiter: str) -> Row | None:
    """The nearest row that names a clock; failing that, the nearest that holds only names."""
    rows = [row for row in rows[-60:] if not is_ruled(row)]
    run = []
    for row in reversed(rows):
        if abs(len(row.cells) - width) > 1 and delimiter:
            break
        run.append(row)
    names = [
        row
        for row in run
        if not any(map(is_datum, row.cells))
        and not is_labelled_units(row)
        and not all(unit_in(cell) or cell in ("", "-", "[-]", "(-)") for cell in row.cells)
        and (width == 1 or not is_comment(row, delimiter))
    ]
    wide = [row for row in names if sum(cell != "" for cell in row.cells) >= min(width - 1, 2)]
    clocked = [row for row in wide if width > 1 and any(map(names_a_clock, row.cells))]
    plain = [row for row in wide if not any(map(unit_in, row.cells)) and len(row.cells) >= width]
    return next(iter(clocked or plain or wide or rows[-1:]), None)


def is_setting(row: Row) -> bool:
    """Whether a row's label says that it describes the channels."""
    label = cell_text(label_of(row))
    known = _SETTING.fullmatch(label_and_unit(label[:120])[0]) or statistic_in(label)
    return bool(known) or is_labelled_units(row)
