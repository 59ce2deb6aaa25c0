"""The starter workbook: a schedule of common joints, a spectrum, and a guide to the columns."""

import io
import re
from collections.abc import Iterator, Mapping
from itertools import cycle
from typing import Any, NamedTuple

import tomli
from openpyxl import Workbook
from openpyxl.comments import Comment
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.worksheet import Worksheet

from weldcheck.design.files.tabular.grids import column_letters
from weldcheck.design.schedules import schedule_names
from weldcheck.resources import shipped
from weldcheck.rulebook.format.vocabulary import vocabulary
from weldcheck.rulebook.library import shipped_ids
from weldcheck.units.quantities import KINDS

_LAST_ROW = 2000
_SHADES = ("DDE6F2", "E6EFDC")
_BOLD, _WRAPPED = Font(name="Calibri", bold=True), Alignment(wrap_text=True, vertical="top")
_IN_CAPITALS = re.compile(r"\b(id|ndt|fat|m$)\b")
_YES_OR_NO = {"yes": "", "no": ""}


class _Column(NamedTuple):
    name: str
    header: str
    shade: str
    note: str
    choices: Mapping[Any, str]


def starter_workbook() -> bytes:
    starter = tomli.loads((shipped("rules") / "starter-workbook.toml").read_text(encoding="utf-8"))
    book, columns = Workbook(), list(_columns(starter))
    welds = book.worksheets[0]
    _write_welds(welds, columns, [starter["defaults"] | joint for joint in starter["joint"]])
    _write_spectrum(book.create_sheet("Spectrum"), starter["spectrum"])
    for letter, listed in _write_guide(book.create_sheet("Guide"), starter["guide"], columns):
        # No error is shown, since a user's own rule set or an alias is as good.
        choices = DataValidation(type="list", formula1=listed, allow_blank=True)
        choices.add(f"{letter}2:{letter}{_LAST_ROW}")
        welds.add_data_validation(choices)
    book.save(content := io.BytesIO())
    return content.getvalue()


def _columns(starter: Mapping[str, Any]) -> Iterator[_Column]:
    for headers, shade in zip(starter["columns"].values(), cycle(_SHADES)):
        for header in headers:
            name = header.partition(" ")[0]
            fact = vocabulary().get(name)
            choices = fact and (_YES_OR_NO if fact.kind == "flag" else fact.choices)
            choices = dict.fromkeys(shipped_ids(), "") if name == "rules" else choices or {}
            note = starter["notes"].get(name) or vocabulary()[name].meaning
            yield _Column(name, _in_words(header), shade, note.replace("`", ""), choices)


def _in_words(header: str) -> str:
    words = _IN_CAPITALS.sub(lambda match: match[0].upper(), header.replace("_", " "))
    return words[0].upper() + words[1:]


def _write_welds(sheet: Worksheet, columns: list[_Column], joints: list[dict[str, Any]]) -> None:
    sheet.title, sheet.freeze_panes = "Welds", "B2"
    sheet.row_dimensions[1].height = 46
    for at, column in enumerate(columns):
        top, whole = (
            sheet.cell(1, at + 1, column.header),
            sheet.column_dimensions[column_letters(at)],
        )
        top.font, top.alignment, top.fill = _BOLD, _WRAPPED, PatternFill("solid", column.shade)
        top.comment = Comment(column.note, "weldcheck", height=110, width=300)
        values = [joint.get(column.name) for joint in joints]
        whole.width = 3 + max(8, *(len(str(each)) for each in (*column.header.split(), *values)))
        # As text, a detail's number never becomes a date.
        is_text = schedule_names().kinds[column.name] not in KINDS
        whole.number_format = "@" if is_text else "General"
        for row, value in enumerate(values, 2):
            sheet.cell(row, at + 1, value).number_format = whole.number_format


def _write_spectrum(sheet: Worksheet, spectrum: Mapping[str, Any]) -> None:
    for row in (list(map(_in_words, spectrum["columns"])), *spectrum["rows"]):
        sheet.append(row)
    for at, top in enumerate(sheet[1]):
        top.font, top.fill = _BOLD, PatternFill("solid", _SHADES[0])
        sheet.column_dimensions[column_letters(at)].width = 22


def _write_guide(
    sheet: Worksheet, guide: list[str], columns: list[_Column]
) -> list[tuple[str, str]]:
    """Gives each column of the schedule that has choices, with the cells that list them."""
    for line in (*guide, None):
        sheet.append([line])
    lists, first = [], len(guide) + 2
    for at, column in enumerate(columns):
        sheet.append([column.header, None, f"{column.note}."])
        row = sheet.max_row
        sheet.cell(row, 1).font, sheet.cell(row, 1).fill = _BOLD, PatternFill("solid", column.shade)
        for choice, meaning in column.choices.items():
            sheet.append([None, str(choice), meaning or None])
        if column.choices:
            lists.append((column_letters(at), f"{sheet.title}!$B${row + 1}:$B${sheet.max_row}"))
    for cells in sheet.iter_rows(min_row=first):
        for cell in cells:
            cell.alignment = _WRAPPED
    for letter, width in zip("ABC", (28, 24, 80), strict=True):
        sheet.column_dimensions[letter].width = width
    return lists
