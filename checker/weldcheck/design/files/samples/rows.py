"""Which rows under a logger's heading are samples. No row that may be one is passed over."""

import re
from collections.abc import Iterable, Iterator

from weldcheck.design.files.samples.cells import (
    cell_at,
    is_datum,
    is_labelled_units,
    label_of,
    starts_with_datum,
    unit_in,
)
from weldcheck.design.files.samples.headings import is_setting
from weldcheck.design.files.samples.layouts import Layout
from weldcheck.design.files.tabular.grids import MARKERS, Cell, Grid, Row
from weldcheck.design.files.tabular.headers import cell_text, squeezed
from weldcheck.design.files.tabular.remarks import (
    is_comment,
    is_ruled,
    is_sentence,
    statistic_in,
)
from weldcheck.design.files.text import unreadable
from weldcheck.findings import InputError, Place, finding_at, quoted

GAP_MEND = "Mend the record: a gap may hide the largest cycle."

_STARTS_WITH_A_WORD = re.compile(r'\n[ \t",;|]*[^-+.0-9\s",;|]')
_WORD = re.compile(r"[^\W\d]{3}")


class SampleRows:
    """Sorts a file's rows in order, part by part.

    ``peaks`` gathers the cells of rows labelled Max and Min, to be held against the samples.
    """

    def __init__(self, head: Grid, layout: Layout) -> None:
        self._layout, self._delimiter = layout, head.delimiter
        rows = [row for row in head.rows[:2000] if row.line >= layout.first]
        widths = [len(row.cells) for row in rows if starts_with_datum(row)]
        self.usual_width = min(widths, default=layout.width)
        # Rows may all end in a delimiter that the header lacks.
        self._width = max(layout.width, self.usual_width)
        self.last_line: int | None = None
        self.peaks: list[tuple[Place, Cell]] = []
        self._closed: InputError | None = None

    def are_plain(self, text: str, before: int) -> bool:
        """Whether lines that follow ``before`` others can only be samples."""
        clock = self._layout.clock
        labelled = _WORD.search(text) if clock else _STARTS_WITH_A_WORD.search(f"\n{text}")
        return not labelled and self._closed is None and self.last_line in (None, before)

    def cells(self, grid: Grid, rows: Iterable[Row]) -> Iterator[tuple[int, Cell]]:
        """The line and the cell of each sample."""
        for row in rows:
            line, after = row.line, self.last_line
            self.last_line = line
            if self._is_passed_over(grid, row):
                continue
            if self._closed:
                raise self._closed
            # In a table of one column, an empty row is an empty cell.
            if self._width == 1 and after is not None and line > after + 1:
                message, place = f"row {after + 1}: there is no sample", Place(grid.file, after + 1)
                raise InputError(finding_at(place, "invalid-value", message, GAP_MEND))
            if self._layout.clock == 0 and row.cells[0] == "" and line > (after or line) + 1:
                message = f"row {line} stands apart and has no time, so it may be a sum"
                raise unreadable(grid.place(line), message, "Remove the row, or give it a time.")
            surplus = any(cell != "" for cell in row.cells[self._width :])
            short = grid.delimiter.startswith(" ") and len(row.cells) < self._width
            if grid.delimiter and (surplus or short):
                message = (
                    f"row {line} has {len(row.cells)} cells, but the others have {self._width}"
                )
                raise unreadable(grid.place(line), message, "Check its delimiters.")
            yield line, cell_at(row, self._layout.at)

    def _is_passed_over(self, grid: Grid, row: Row) -> bool:
        at, clock = self._layout.at, self._layout.clock
        cell, time = cell_at(row, at), "" if clock is None else cell_at(row, clock)
        has_figure = is_datum(cell)
        if has_figure and starts_with_datum(row) and (time == "" or is_datum(time)):
            return False
        if is_comment(row, self._delimiter) or is_ruled(row) or self._repeats_heading(row):
            return True
        label = cell_text(time if time != "" and not is_datum(time) else label_of(row))
        statistic = statistic_in(label)
        fits = not self._delimiter.startswith(" ") or len(row.cells) == self._width
        if has_figure and fits and clock is None:
            # Where every row has a label, Max and Min are load cases.
            if statistic not in (None, "max", "min"):
                raise _in_doubt(grid, row, label)
            return False
        if statistic and any(map(is_datum, row.cells)):
            if has_figure and fits and statistic in ("max", "min"):
                self.peaks.append((grid.place(row.line, at), cell))
            return True
        if is_datum(label) or (clock is not None and clock > at and has_figure):
            return False
        in_words = not has_figure and self._width > 1 and (clock is not None or cell == "")
        # A few words beside a figure may label a sample, or be a sample gone wrong.
        has_date = len(label.split()) > 2 and any(map(str.isdigit, label))
        is_short = len(label.split()) == 2 and self._width == 1 and label[-1].isdigit()
        prose = is_sentence(row, self._delimiter) and not is_short
        prose = prose and (has_date or not (has_figure and fits))
        if in_words or prose or statistic or label.startswith(MARKERS) or is_setting(row):
            message = f"row {row.line}, {quoted(label)}, breaks the record: samples follow it"
            mend = "Remove the row if the record goes on, or give each record its own file."
            self._closed = self._closed or unreadable(grid.place(row.line), message, mend)
            return True
        if has_figure:
            raise _in_doubt(grid, row, label)
        return False

    def _repeats_heading(self, row: Row) -> bool:
        """A logger may write its heading again, with new dates, but not with other channels."""
        heading, at = self._layout.heading, self._layout.at
        texts = _squeezed(row)
        if any(texts == _squeezed(other) for other in heading.rows):
            return True
        if starts_with_datum(row) or is_labelled_units(row) or unit_in(cell_at(row, at)):
            return False
        label = squeezed(cell_text(label_of(row)))
        if heading.header and label == squeezed(cell_text(label_of(heading.header))):
            return False
        return any(label == squeezed(cell_text(label_of(other))) for other in heading.rows)


def _squeezed(row: Row) -> list[str]:
    return [text for cell in row.cells if (text := squeezed(cell_text(cell)))]


def _in_doubt(grid: Grid, row: Row, label: str) -> InputError:
    message = f"row {row.line}, labelled {quoted(label)}, may or may not be a sample"
    return unreadable(grid.place(row.line), message, "Remove the row, or give it a time.")
