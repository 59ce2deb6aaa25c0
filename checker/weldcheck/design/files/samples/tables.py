"""One column of a table as an array of samples. A gap is an error that names its row."""

import re
import warnings
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from itertools import chain
from pathlib import Path
from typing import NamedTuple

import numpy as np

from weldcheck.design.files.named_files import NamedFile
from weldcheck.design.files.object_reader import BadValue
from weldcheck.design.files.progress import progress
from weldcheck.design.files.samples.cells import cell_at, is_datum, same_unit, starts_with_datum
from weldcheck.design.files.samples.delimiters import delimiter_of
from weldcheck.design.files.samples.layouts import Layout, layout_of
from weldcheck.design.files.samples.rows import GAP_MEND, SampleRows
from weldcheck.design.files.tabular.cells import file_mark, marks_in
from weldcheck.design.files.tabular.grids import Cell, Grid, Row, rows_of, text_grid
from weldcheck.design.files.tabular.headers import cell_text, unit_fault
from weldcheck.design.files.tabular.signatures import is_workbook
from weldcheck.design.files.tabular.tables import chosen_sheets, several_sheets
from weldcheck.design.files.tabular.workbooks import sheets_of
from weldcheck.design.files.text import decode_in_parts, read_bytes, unreadable
from weldcheck.findings import InputError, Place, finding_at, quoted
from weldcheck.mechanics.cycles import Array
from weldcheck.units.numbers import QuantityError, format_number, split_number
from weldcheck.units.quantities import unit_of_kind

MOST_SAMPLES = 200_000_000

_PART, _HEAD = 2**20, 2000
_BARE = re.compile(r"[-+]?[0-9]+[.,][0-9]+(?:[eE][-+]?[0-9]+)?")


class Samples(NamedTuple):
    """``unit`` is the file's own, as it is written there, and may be of any kind.

    ``place`` is where the unit is, or should be, given. ``name`` is the column's.
    """

    values: Array
    unit: str | None
    place: Place
    name: str = ""


def too_many(name: str) -> InputError:
    message = f"a history may have at most {MOST_SAMPLES} samples"
    return unreadable(Place(name), message, "Keep only its peaks and valleys.")


def samples_in_table(file: NamedFile, column: str | None, unit: str | None) -> Samples:
    """Raises ``InputError``. If the file has no unit, a cell with its own is turned to ``unit``."""
    name, data = file.path, read_bytes(file.path)
    if is_workbook(data):
        grid, layout = _sheet_with(chosen_sheets(name, sheets_of(name, data), file.sheet), column)
        reader = _Reader(grid, layout, unit)
        values = reader.by_cell(grid, (row for row in grid.rows if row.line >= layout.first))
        return reader.samples(values)
    parts = decode_in_parts(data, name, _PART)
    lines, share = next(parts, ([""], 1.0))
    head = text_grid(name, lines[:_HEAD], delimiter_of(name, lines[:_HEAD], column))
    reader = _Reader(head, layout_of(head, column), unit)
    if _line_count(data) - reader.layout.first + 1 > MOST_SAMPLES:
        raise too_many(name)
    with progress(Path(name).name) as show:
        arrays, before = [], 0
        for part, done in chain([(lines, share)], parts):
            skipped = max(0, reader.layout.first - 1 - before)
            arrays.append(reader.by_line(part[skipped:], before + skipped))
            before += len(part)
            show(done)
    return reader.samples(np.concatenate(arrays))


def _line_count(data: bytes) -> int:
    """Without the empty lines at the end."""
    tail = data[-_HEAD:]
    end = len(data) - len(tail) + len(tail.rstrip(b"\r\n\0 "))
    return (data.count(b"\n", 0, end) or data.count(b"\r", 0, end)) + 1


def _sheet_with(grids: list[Grid], column: str | None) -> tuple[Grid, Layout]:
    found, errors = [], []
    for grid in [grid for grid in grids if grid.rows] or grids:
        try:
            found.append((grid, layout_of(grid, column)))
        except InputError as error:
            errors.append(error)
    # A sheet of notes has a first column too, but no samples in it.
    found = [pair for pair in found if _has_samples(*pair)] or found[:1]
    if len(found) > 1:
        raise several_sheets(grids[0].file, [grid for grid, _ in found])
    if not found:
        raise errors[0]
    return found[0]


def _has_samples(grid: Grid, layout: Layout) -> bool:
    rows = (row for row in grid.rows if row.line >= layout.first)
    return any(is_datum(cell_at(row, layout.at)) for row in rows)


class _Reader:
    """Reads the samples in order, part by part."""

    def __init__(self, head: Grid, layout: Layout, unit: str | None) -> None:
        self._head, self.layout, self._unit = head, layout, layout.unit or unit
        self._rows = SampleRows(head, layout)
        rows = [row for row in head.rows[:_HEAD] if row.line >= layout.first]
        rows = [row for row in rows if starts_with_datum(row)]
        others = (cell for row in rows for cell in row.cells if _BARE.fullmatch(str(cell)))
        self._marks = marks_in(cell_at(row, layout.at) for row in rows) or marks_in(others)

    def samples(self, values: Array) -> Samples:
        """All that was read, unless the file itself tells of a peak that it lacks."""
        low, high = (values.min(), values.max()) if len(values) and self._rows.peaks else (0, 0)
        for place, cell in self._rows.peaks:
            with suppress(QuantityError):
                peak = self._number(cell, file_mark(self._marks, self._head.delimiter))
                if max(peak - high, low - peak) > 0.01 * (high - low):
                    told = f"{format_number(low)} to {format_number(high)}"
                    message = (
                        f"the file gives a peak of {quoted(cell)}, but its samples span {told}"
                    )
                    raise _invalid(place, message, "Export every sample, or remove the row.")
        return Samples(values, self.layout.unit or None, self.layout.place, self.layout.name)

    def by_line(self, lines: list[str], before: int) -> Array:
        """The samples in lines of text that follow ``before`` others."""
        while lines and not lines[-1].strip():
            lines.pop()
        if lines and (values := self._at_once(lines, before)) is not None:
            self._rows.last_line = before + len(lines)
            return values
        grid = replace(self._head, lines=lines, lines_before=before)
        return self.by_cell(grid, rows_of(grid.file, lines, grid.delimiter, before))

    def _at_once(self, lines: list[str], before: int) -> Array | None:
        """The fast way, for lines that are all alike and hold only plain numbers."""
        delimiter, text = self._head.delimiter, "\n".join(lines)
        mark, width = file_mark(self._marks, delimiter), self._rows.usual_width
        if delimiter.startswith(" "):
            alike = all(len(line.split()) == width for line in lines)
        else:
            alike = text.count(delimiter) == (width - 1) * len(lines)
        if not alike or (mark == "," == delimiter) or not self._rows.are_plain(text, before):
            return None
        if mark in (",", "?"):
            lines = text.replace(".", "!").replace(mark, ".").split("\n")
        try:
            with warnings.catch_warnings(action="ignore"):
                values = np.loadtxt(
                    lines,
                    delimiter=delimiter.strip(" ") or None,
                    usecols=self.layout.at,
                    comments=None,
                    quotechar='"',
                    ndmin=1,
                )
        except ValueError:
            return None
        return values if len(values) == len(lines) and np.isfinite(values).all() else None

    def by_cell(self, grid: Grid, rows: Iterable[Row]) -> Array:
        at, cells = self.layout.at, list(self._rows.cells(grid, rows))
        self._marks |= marks_in(cell for _, cell in cells)
        mark, values = file_mark(self._marks, grid.delimiter), []
        for line, cell in cells:
            try:
                values.append(self._number(cell, mark))
            except QuantityError as error:
                message = f"row {line}: {error.message}"
                raise _invalid(grid.place(line, at), message, error.mend) from None
        return np.array(values, dtype=float)

    def _number(self, cell: Cell, mark: str | None) -> float:
        if type(cell) is BadValue:
            raise QuantityError(cell.message, cell.mend)
        text = cell_text(cell)
        if text.lower().lstrip("+-") in ("", "nan", "inf", "na", "n/a", "#n/a", "null"):
            told = f"{quoted(text)} is not a sample" if text else "there is no sample"
            raise QuantityError(told, GAP_MEND)
        if isinstance(cell, float):
            return cell
        number, own = split_number(text, mark)
        if not own or (self._unit and same_unit(own, self._unit)):
            return number
        factor = unit_of_kind(own, "stress").factor
        if self._unit is None:
            raise QuantityError(f"{quoted(text)} has its unit in the cell", 'Give "unit" too.')
        if unit_fault(self._unit, "stress"):
            raise QuantityError(f"{quoted(text)} is not in {self._unit}", "Keep to one unit.")
        return number * factor / unit_of_kind(self._unit, "stress").factor


def _invalid(place: Place, message: str, mend: str) -> InputError:
    return InputError(finding_at(place, "invalid-value", message, mend))
