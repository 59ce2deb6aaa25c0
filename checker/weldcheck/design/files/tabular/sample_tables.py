"""One column of a table as an array of samples. A gap is an error that names its row."""

import re
import warnings
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import chain
from pathlib import Path
from typing import NamedTuple

import numpy as np

from weldcheck.design.files.named_files import NamedFile
from weldcheck.design.files.object_reader import BadValue
from weldcheck.design.files.progress import progress
from weldcheck.design.files.tabular.cells import file_mark, marks_in
from weldcheck.design.files.tabular.grids import Cell, Grid, Row, rows_of, text_grid
from weldcheck.design.files.tabular.headers import cell_text, unit_fault
from weldcheck.design.files.tabular.sample_layouts import Layout, delimiter_of, layout_of
from weldcheck.design.files.tabular.tables import chosen_sheets
from weldcheck.design.files.tabular.workbooks import is_workbook, sheets_of
from weldcheck.design.files.text import decode_in_parts, read_bytes, unreadable
from weldcheck.findings import InputError, Place, finding_at, quoted
from weldcheck.mechanics.cycles import Array
from weldcheck.units.numbers import QuantityError, split_number
from weldcheck.units.quantities import unit_of_kind

MOST_SAMPLES = 200_000_000

_PART, _HEAD = 2**20, 2000
_BARE = re.compile(r"[-+]?[0-9]+[.,][0-9]+(?:[eE][-+]?[0-9]+)?")
_GAP_MEND = "Mend the record: a gap may hide the largest cycle."


class Samples(NamedTuple):
    """``place`` is where their unit is, or should be, given."""

    values: Array
    unit: str | None
    place: Place


def too_many(name: str) -> InputError:
    message = f"a history may have at most {MOST_SAMPLES} samples"
    return unreadable(Place(name), message, "Keep only its peaks and valleys.")


def samples_in_table(file: NamedFile, column: str | None, unit: str | None) -> Samples:
    """``unit`` is the design's word; the header's must agree with it. Raises ``InputError``."""
    name, data = file.path, read_bytes(file.path)
    if is_workbook(data):
        grid, layout = _sheet_with(chosen_sheets(name, sheets_of(name, data), file.sheet), column)
        reader = _Reader(grid, layout, unit)
        values = reader.by_cell(grid, (row for row in grid.rows if row.line >= layout.first))
        return Samples(values, reader.unit, reader.place)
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
    return Samples(np.concatenate(arrays), reader.unit, reader.place)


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
    if len(found) > 1:
        name, sheets = grids[0].file, [str(grid.sheet) for grid, _ in found]
        mend = f"Name one, as in {Path(name).name}#{sheets[-1]}."
        raise unreadable(Place(name), f"several sheets may be meant: {', '.join(sheets)}", mend)
    if not found:
        raise errors[0]
    return found[0]


class _Reader:
    """Reads the samples in order, part by part."""

    def __init__(self, head: Grid, layout: Layout, unit: str | None) -> None:
        self._head, self.layout = head, layout
        at = layout.column.at
        self.place = head.place(layout.header.line, at) if layout.header else Place(head.file)
        self.unit = self._agreed_unit(unit)
        rows = [row.cells for row in head.rows[:_HEAD] if row.line >= layout.first]
        marks = marks_in(cells[at] for cells in rows if at < len(cells))
        others = (cell for cells in rows for cell in cells if _BARE.fullmatch(str(cell)))
        self._marks = marks or marks_in(others)
        # Rows may all end in a delimiter that the header lacks.
        self._width = max(layout.width, min(map(len, rows), default=0))
        self._last_line: int | None = None

    def _agreed_unit(self, stated: str | None) -> str | None:
        own = self.layout.column.unit
        if not own:
            return stated
        if error := unit_fault(own, "stress"):
            message = f"the samples are in {quoted(own)}, which is no unit of stress"
            mend = "Convert them to stress, and give the unit in the header."
            raise _invalid(self.place, message, error.mend if "pa" in own.lower() else mend)
        ratio = unit_of_kind(own, "stress").factor / unit_of_kind(stated or own, "stress").factor
        if abs(ratio - 1) > 1e-9:
            message = f"the header says {quoted(own)}, but the design says {quoted(stated)}"
            raise _invalid(self.place, message, "Make the two agree.")
        return own

    def by_line(self, lines: list[str], before: int) -> Array:
        """The samples in lines of text that follow ``before`` others."""
        while lines and not lines[-1].strip():
            lines.pop()
        follows_on = self._last_line in (None, before)
        if lines and follows_on and (values := self._at_once(lines)) is not None:
            self._last_line = before + len(lines)
            return values
        grid = replace(self._head, lines=lines, lines_before=before)
        return self.by_cell(grid, rows_of(grid.file, lines, grid.delimiter, before))

    def _at_once(self, lines: list[str]) -> Array | None:
        """The fast way, for lines that are all alike and hold only plain numbers."""
        delimiter, text = self._head.delimiter, "\n".join(lines)
        mark = file_mark(self._marks, delimiter)
        if delimiter.startswith(" "):
            alike = all(len(line.split()) == self._width for line in lines)
        else:
            alike = text.count(delimiter) == (self._width - 1) * len(lines)
        if not alike or (mark == "," == delimiter):
            return None
        if mark in (",", "?"):
            lines = text.replace(".", "!").replace(mark, ".").split("\n")
        try:
            with warnings.catch_warnings(action="ignore"):
                values = np.loadtxt(
                    lines,
                    delimiter=delimiter.strip(" ") or None,
                    usecols=self.layout.column.at,
                    comments=None,
                    quotechar='"',
                    ndmin=1,
                )
        except ValueError:
            return None
        return values if len(values) == len(lines) and np.isfinite(values).all() else None

    def by_cell(self, grid: Grid, rows: Iterable[Row]) -> Array:
        at, cells = self.layout.column.at, list(self._cells(grid, rows))
        self._marks |= marks_in(cell for _, cell in cells)
        mark, values = file_mark(self._marks, grid.delimiter), []
        for line, cell in cells:
            try:
                values.append(self._number(cell, mark))
            except QuantityError as error:
                message = f"row {line}: {error.message}"
                raise _invalid(grid.place(line, at), message, error.mend) from None
        return np.array(values, dtype=float)

    def _cells(self, grid: Grid, rows: Iterable[Row]) -> Iterator[tuple[int, Cell]]:
        at, width = self.layout.column.at, self._width
        for line, cells in rows:
            # In a table of one column, an empty row is an empty cell.
            if width == 1 and self._last_line is not None and line > self._last_line + 1:
                gap = self._last_line + 1
                raise _invalid(Place(grid.file, gap), f"row {gap}: there is no sample", _GAP_MEND)
            self._last_line = line
            surplus = any(cell != "" for cell in cells[width:])
            if grid.delimiter and (surplus or (grid.delimiter[0] == " " and len(cells) < width)):
                message = f"row {line} has {len(cells)} cells, but the others have {width}"
                raise unreadable(grid.place(line), message, "Check its delimiters.")
            yield line, cells[at] if at < len(cells) else ""

    def _number(self, cell: Cell, mark: str | None) -> float:
        if type(cell) is BadValue:
            raise QuantityError(cell.message, cell.mend)
        text = cell_text(cell)
        if text.lower().lstrip("+-") in ("", "nan", "inf", "na", "n/a", "#n/a", "null"):
            told = f"{quoted(text)} is not a sample" if text else "there is no sample"
            raise QuantityError(told, _GAP_MEND)
        if isinstance(cell, float):
            return cell
        number, own = split_number(text, mark)
        if not own:
            return number
        factor = unit_of_kind(own, "stress").factor
        if self.unit is None:
            raise QuantityError(f"{quoted(text)} has its unit in the cell", 'Give "unit" too.')
        return number * factor / unit_of_kind(self.unit, "stress").factor


def _invalid(place: Place, message: str, mend: str) -> InputError:
    return InputError(finding_at(place, "invalid-value", message, mend))
