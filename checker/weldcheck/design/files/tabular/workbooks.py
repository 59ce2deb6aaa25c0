"""The sheets of an .xlsx workbook, as their cells are shown."""

import io
import re
import warnings
import zipfile
from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from functools import lru_cache
from typing import Any

from weldcheck.design.files.object_reader import BadValue
from weldcheck.design.files.tabular.grids import Cell, Grid, Row, stripped
from weldcheck.design.files.tabular.number_formats import as_shown
from weldcheck.design.files.tabular.signatures import OLD_OFFICE, SAVE_AGAIN
from weldcheck.design.files.tabular.workbook_parts import (
    asks_to_be_calculated,
    mended,
    sheets_listed,
)
from weldcheck.design.files.text import unreadable
from weldcheck.findings import InputError, Place

LARGEST_UNPACKED = 2**30
MOST_ROWS = 1_048_576
MOST_CELLS = 50_000_000
# Real sheets pack about ten to one.
_TIGHTEST_PACKING, _ANY_PACKING_BELOW = 100, 2**25

_FORMULA = re.compile(rb"<(?:\w+:)?f[ >/]")
_MERGED = re.compile(rb"""mergeCell\s+ref=["']([A-Z]+[0-9]+:[A-Z]+[0-9]+)""")
_REFERENCE = re.compile(r"(?<![!\w$])\$?([A-Z]{1,3})\$?([0-9]+)\b(?!\()")


@lru_cache(maxsize=1)  # Joints may name many sheets or columns of one workbook.
def sheets_of(name: str, data: bytes) -> list[Grid]:
    """Every sheet. What is hidden is read like the rest, so that nothing escapes a check."""
    if data.startswith(OLD_OFFICE):
        message = "this is an old .xls workbook, or one with a password"
        raise unreadable(Place(name), message, SAVE_AGAIN)
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            _refuse_huge(name, archive, len(data))
            _refuse_other_formats(name, archive)
        data = mended(data)
        with zipfile.ZipFile(io.BytesIO(data)) as archive, warnings.catch_warnings(action="ignore"):
            return list(_sheets(name, data, archive))
    except InputError:
        raise
    except Exception:  # openpyxl lets out whatever a damaged part makes its parsers raise.
        message = "this is not an .xlsx workbook, or it is damaged"
        raise unreadable(Place(name), message, SAVE_AGAIN) from None


def _refuse_other_formats(name: str, archive: zipfile.ZipFile) -> None:
    for part, kind in (("content.xml", "an .ods"), ("xl/workbook.bin", "an .xlsb")):
        if part in archive.namelist():
            raise unreadable(Place(name), f"this is {kind} workbook, not .xlsx", SAVE_AGAIN)


def _refuse_huge(name: str, archive: zipfile.ZipFile, packed: int) -> None:
    # zipfile never yields more than the size that a part declares.
    unpacked = sum(part.file_size for part in archive.infolist())
    if unpacked > min(LARGEST_UNPACKED, max(_ANY_PACKING_BELOW, _TIGHTEST_PACKING * packed)):
        message = f"the workbook unpacks to {unpacked >> 20} MiB, which is too much"
        raise unreadable(Place(name), message, "Save the sheet as CSV.")


def _sheets(name: str, data: bytes, archive: zipfile.ZipFile) -> Iterator[Grid]:
    from openpyxl import load_workbook

    def opened(values: bool) -> Any:
        return load_workbook(io.BytesIO(data), read_only=True, data_only=values, keep_links=False)

    book, with_formulas = opened(values=True), None
    if lost := sheets_listed(archive) - len(book.sheetnames):
        message = f"the workbook is damaged: it has lost {lost} of its sheets"
        raise unreadable(Place(name), message, "Restore it from a copy.")
    stale_zeros = asks_to_be_calculated(archive)
    for sheet in book.worksheets:
        # openpyxl's streaming reader gives formulas or their values, and no merged ranges.
        source = archive.read(sheet._worksheet_path)
        formulas: dict[tuple[int, int], str] = {}
        if _FORMULA.search(source):
            with_formulas = with_formulas or opened(values=False)
            formulas = _formulas(name, with_formulas[sheet.title])
        merged = _MERGED.findall(source)
        del source
        rows = []
        for line, cells in _lines(name, sheet):
            shown = [_shown(cell) for cell in cells]
            for index, cell in enumerate(cells if formulas else ()):
                if (line, index) in formulas and _lacks_result(cell, stale_zeros):
                    shown[index] = _uncalculated(formulas[line, index])
            while shown and shown[-1] == "":
                shown.pop()
            if shown:
                rows.append(Row(line, shown))
        _doubt_zeros(rows, formulas)
        _fill_merged(rows, merged)
        yield Grid(name, rows, sheet=sheet.title)


def _lines(name: str, sheet: Any) -> Iterator[tuple[int, Any]]:
    sheet.reset_dimensions()  # Some programs state too small a size, which would drop rows.
    seen = 0
    for line, cells in enumerate(sheet.iter_rows(), 1):
        seen += len(cells)
        if line > MOST_ROWS or seen > MOST_CELLS:
            message = f"a sheet may have at most {MOST_ROWS} rows and {MOST_CELLS} cells"
            raise unreadable(Place(name), message, "Save the sheet as CSV.")
        yield line, cells


def _formulas(name: str, sheet: Any) -> dict[tuple[int, int], str]:
    return {
        (line, index): str(getattr(cell.value, "text", cell.value))
        for line, cells in _lines(name, sheet)
        for index, cell in enumerate(cells)
        if cell.data_type == "f"
    }


def _lacks_result(cell: Any, stale_zeros: bool) -> bool:
    if cell.value is None:
        return bool(cell.data_type != "str")
    return stale_zeros and cell.value == 0


def _doubt_zeros(rows: list[Row], formulas: dict[tuple[int, int], str]) -> None:
    """A program that saves such a workbook again may keep the zeros, and drop the request.

    So where every formula of a sheet gives 0, each must have a cause: a cell that is 0 or empty.
    """
    from openpyxl.utils import column_index_from_string as column_number

    by_line = dict(rows) if formulas else {}

    def stored(line: int, index: int) -> Cell:
        cell = next(iter(by_line.get(line, [])[index : index + 1]), "")
        return 0 if type(cell) is str and cell.startswith("0 ") else cell  # With a format's unit.

    if any(stored(*at) for at in formulas):
        return
    for (line, index), formula in formulas.items():
        cells = ((int(row), column_number(col) - 1) for col, row in _REFERENCE.findall(formula))
        has_cause = any(not stored(*at) for at in cells if at not in formulas)
        if type(stored(line, index)) in (int, float) and not has_cause:
            message = "every formula of the sheet gives 0, as if it was never calculated"
            mend = "Recalculate all of it (Ctrl+Shift+F9), and save it. If 0 is right, type 0."
            by_line[line][index] = BadValue.of(formula, message, mend)


def _uncalculated(formula: str) -> BadValue:
    mend = "Open the workbook in a spreadsheet program, let it calculate, and save it."
    return BadValue.of(formula, "the cell's formula has no stored result", mend)


def _shown(cell: Any) -> Cell:
    value = cell.value
    if value is None:
        return ""
    if cell.data_type == "e":
        return BadValue.of(value, f"the cell holds the error {value}", "Mend its formula.")
    if isinstance(value, str):
        return stripped(value)
    if isinstance(value, bool):
        return value
    if isinstance(value, int | float):
        return as_shown(value, cell.number_format)
    text = str(value).removesuffix(" 00:00:00")
    mend = "Format the column as text, and type the value again."
    return BadValue.of(text, f"the spreadsheet made this a date or time ({text})", mend)


def _fill_merged(rows: list[Row], merged: list[bytes]) -> None:
    """A cell that is merged downwards states its value for each of those rows."""
    from openpyxl.utils import range_boundaries

    lines = [row.line for row in rows]
    for reference in merged:
        left, top, _, bottom = (int(edge or 1) for edge in range_boundaries(reference.decode()))
        within = rows[bisect_left(lines, top) : bisect_right(lines, bottom)]
        if within and within[0].line == top and len(within[0].cells) >= left:
            for row in within[1:]:
                row.cells.extend([""] * (left - len(row.cells)))
                row.cells[left - 1] = within[0].cells[left - 1]
