"""The report as a workbook: a sheet each for the joints, checks, findings, blocks and basis."""

import io
import math
import re
import zipfile
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import asdict, fields
from datetime import datetime
from itertools import islice
from typing import Any

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Font, PatternFill
from openpyxl.utils import get_column_letter
from openpyxl.writer.excel import ExcelWriter

from weldcheck.assessment.results import Block, JointResult, Report
from weldcheck.reporting import wording
from weldcheck.reporting.data import csv_report
from weldcheck.reporting.plain_text import printable

Row = Mapping[str, Any]

MOST_ROWS = 1_048_575
# By these three columns a sheet is known for a report, and not taken for a schedule.
_PLACE = ("file", "line", "verdict")
_SUMMARY = (
    *("joint", "verdict", "waived", "utilisation", "least_utilisation", "damage", "life"),
    *("life_years", "rules", "site", "detail", "class", "assumed_fat", *wording.LABELS),
    *("missing", "findings", "file", "line"),
)
_CHECKS = ("joint", *(name for name in csv_report.COLUMNS[2:] if name != "joint"), "file", "line")
_FINDINGS = ("joint", "severity", "code", "message", "mend", "clause", "waiver", *_PLACE)
_BLOCK = tuple(field.name for field in fields(Block))
_BLOCKS = ("joint", "check", "site", "unit", *_BLOCK, "exempt", *_PLACE)

_NUMBER_FORMATS = {
    **dict.fromkeys(("utilisation", "least_utilisation"), "0.000"),
    **dict.fromkeys(("cycles", "life", "endurance"), "0.000E+00"),
    "life_years": "0.0",
    "damage": "0.0000",
}
_WIDEST, _ROWS_MEASURED = 70, 200
# A spreadsheet reads _x0041_ as the letter A.
_ESCAPE = re.compile(r"_(?=x[0-9A-Fa-f]{4}_)")
# The same report gives the same bytes.
_EPOCH = (1980, 1, 1, 0, 0, 0)


def render(report: Report) -> bytes:
    book = Workbook(write_only=True)
    book.properties.creator = f"weldcheck {report.version}"
    book.properties.created = book.properties.modified = datetime(*_EPOCH)
    for title, columns, rows in (
        ("Summary", _SUMMARY, map(_summary, wording.worst_first(report))),
        ("Checks", _CHECKS, csv_report.rows(report)),
        ("Findings", _FINDINGS, _findings(report)),
        ("Blocks", _BLOCKS, _blocks(report)),
        ("Basis", ("item", "value", "sha256"), _basis(report)),
    ):
        pending, number = iter(rows), 1
        while (part := list(islice(pending, MOST_ROWS))) or number == 1:
            _fill(book.create_sheet(title + f" {number}" * (number > 1)), columns, part)
            number += 1
    return _saved(book)


def _of(joint: JointResult) -> dict[str, Any]:
    return {"joint": joint.id, "file": joint.file, "line": joint.line, "verdict": joint.verdict}


def _summary(joint: JointResult) -> Row:
    graded, damaged = wording.graded(joint), wording.most_damaged(joint)
    return {
        **_of(joint),
        **wording.labels(joint),
        **{name: getattr(joint, name) for name in ("waived", "utilisation", "rules")},
        **{name: getattr(damaged, name, None) for name in ("damage", "life", "life_years")},
        **{name: getattr(graded, name, None) for name in ("site", "detail")},
        "least_utilisation": (wording.open_range(joint) or [None])[0],
        "class": graded and _class(wording.class_text(graded)),
        "assumed_fat": joint.assumed_fat and _class(joint.assumed_fat),
        "missing": " ".join(joint.missing),
        "findings": " ".join(finding.code for finding in joint.findings),
    }


def _class(label: str) -> str | float:
    return float(label) if re.fullmatch(r"[0-9]+(\.[0-9]+)?", label) else label


def _findings(report: Report) -> Iterator[Row]:
    for joint, finding in report.all_findings():
        own = {name: getattr(finding, name) for name in _FINDINGS if hasattr(finding, name)}
        waiver = finding.waiver and wording.waiver_text(finding.waiver)
        yield {**(_of(joint) if joint else {}), **own, "waiver": waiver}


def _blocks(report: Report) -> Iterator[Row]:
    for joint in report.joints:
        for check in joint.checks:
            exempt = not check.damage and any(block.damage for block in check.blocks)
            own = _of(joint) | {"check": check.name, "site": check.site, "exempt": exempt}
            own["unit"] = wording.working_unit(check)
            yield from (own | {name: getattr(b, name) for name in _BLOCK} for b in check.blocks)


def _basis(report: Report) -> Iterator[Row]:
    def told(item: str, value: object, sha256: str | None = None) -> Row:
        return {"item": item, "value": value, "sha256": sha256}

    yield told("outcome", f"{wording.outcome(report)}: {wording.summary(report)}")
    yield told("program", f"weldcheck {report.version}")
    for design in report.designs:
        block = {"title": design.title, **(asdict(design.project) if design.project else {})}
        yield from (told(name, value) for name, value in block.items() if value)
    for used in report.rule_sets:
        yield told("rule set", f"{used.id} {used.version}: {used.title}", used.sha256)
        yield from [told("caveat", used.caveat)] if used.caveat else []
    yield from (told("file", read.file, read.sha256) for read in report.files)


def _fill(sheet: Any, columns: tuple[str, ...], rows: list[Row]) -> None:
    for number, name in enumerate(columns, 1):
        width = _width(name, (row.get(name) for row in rows[:_ROWS_MEASURED]))
        sheet.column_dimensions[get_column_letter(number)].width = width
    sheet.freeze_panes = "B2"
    sheet.auto_filter.ref = f"A1:{get_column_letter(len(columns))}{len(rows) + 1}"
    headings = [WriteOnlyCell(sheet, name) for name in columns]
    for cell in headings:
        cell.font, cell.fill = Font(bold=True), PatternFill("solid", fgColor="DBE1E8")
    sheet.append(headings)
    for row in rows:
        sheet.append([_cell(sheet, name, row.get(name)) for name in columns])


def _width(name: str, values: Iterable[object]) -> int:
    """With room for the filter's button."""
    longest = max((len(value) for value in values if isinstance(value, str)), default=0)
    return min(max(len(name) + 4, longest + 2, 11), _WIDEST)


def _cell(sheet: Any, column: str, value: Any) -> Any:
    if value == "" or (isinstance(value, float) and not math.isfinite(value)):
        return None
    if isinstance(value, str):
        cell = WriteOnlyCell(sheet, _ESCAPE.sub("_x005F_", printable(value)))
        cell.data_type = "s"  # Or it would be a formula if it starts with =, and #N/A an error.
        return cell
    if value is None or column not in _NUMBER_FORMATS:
        return value
    cell = WriteOnlyCell(sheet, value)
    cell.number_format = _NUMBER_FORMATS[column]
    return cell


def _saved(book: Workbook) -> bytes:
    draft, final = io.BytesIO(), io.BytesIO()
    ExcelWriter(book, zipfile.ZipFile(draft, "w")).save()
    with zipfile.ZipFile(draft) as source, zipfile.ZipFile(final, "w") as target:
        for name in source.namelist():
            target.writestr(zipfile.ZipInfo(name, _EPOCH), source.read(name), zipfile.ZIP_DEFLATED)
    return final.getvalue()
