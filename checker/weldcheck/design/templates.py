"""A design as a weld schedule, for a user to start from."""

import csv
import io
from collections.abc import Mapping
from typing import Any

from weldcheck.design.files.tabular.grids import column_letters
from weldcheck.design.schedules import schedule_names
from weldcheck.rulebook.format.vocabulary import vocabulary
from weldcheck.units.numbers import split_number
from weldcheck.units.quantities import KINDS

_LONGEST_LIST = 255  # Of a drop-down's choices, in characters; a limit of the format.
_ROWS_WITH_LISTS = 2000


def as_csv(design: Mapping[str, Any], delimiter: str = ",") -> str:
    columns, text = _columns(design), io.StringIO()
    writer = csv.writer(text, delimiter=delimiter, lineterminator="\n")
    writer.writerows(zip(*columns.values(), strict=True))
    return text.getvalue()


def as_xlsx(design: Mapping[str, Any]) -> bytes:
    """Columns of text are formatted as such, so that a detail's number never becomes a date."""
    from openpyxl import Workbook
    from openpyxl.comments import Comment
    from openpyxl.styles import Font
    from openpyxl.worksheet.datavalidation import DataValidation

    book = Workbook()
    sheet = book.worksheets[0]
    sheet.title, sheet.freeze_panes = "Welds", "B2"
    for at, (name, (header, value)) in enumerate(_columns(design).items()):
        letter, fact = column_letters(at), vocabulary().get(name)
        top, cell = sheet.cell(1, at + 1, header), sheet.cell(2, at + 1, value)
        top.font = Font(bold=True)
        sheet.column_dimensions[letter].width = max(len(header), min(len(str(value)), 40)) + 3
        if schedule_names().kinds.get(name) not in KINDS:
            sheet.column_dimensions[letter].number_format = cell.number_format = "@"
        if fact is not None and fact.source == "design":
            top.comment = Comment(fact.meaning, "weldcheck")
        if fact and 0 < len(choices := ",".join(map(str, fact.options))) <= _LONGEST_LIST:
            listed = DataValidation(type="list", formula1=f'"{choices}"', allow_blank=True)
            listed.add(f"{letter}2:{letter}{_ROWS_WITH_LISTS}")
            sheet.add_data_validation(listed)
    book.save(content := io.BytesIO())
    return content.getvalue()


def _columns(design: Mapping[str, Any]) -> dict[str, tuple[str, Any]]:
    """The header and the value of each column, from the design's first joint."""
    joint = {"id": None, **design.get("defaults", {}), **design["joints"][0]}
    loading, note = joint.pop("loading"), joint.pop("note", None)
    columns = {}
    for name, value in {**joint, "detail": joint.get("detail"), **loading, "note": note}.items():
        header = name
        if isinstance(value, str) and schedule_names().kinds.get(name) in KINDS:
            value, unit = split_number(value)
            header = f"{name} [{unit}]" if unit else name
        whole = isinstance(value, float) and value.is_integer()
        columns[name] = header, int(value) if whole else value
    return columns
