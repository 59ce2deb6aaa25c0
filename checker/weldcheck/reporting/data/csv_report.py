"""A row for each check, for a spreadsheet."""

import csv
import io
import math
import re
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from weldcheck.assessment.results import JointResult, Located, Report
from weldcheck.findings import Finding
from weldcheck.reporting.plain_text import printable
from weldcheck.reporting.wording import sentence

_OF_A_CHECK = (
    *("site", "approach", "detail", "fat", "slope", "demand", "resistance", "unit"),
    *("cycles", "life", "damage", "utilisation", "evidence"),
)
COLUMNS = (
    *("file", "line", "joint", "verdict", "waived", "rules", "assumed_fat", "check"),
    *_OF_A_CHECK,
    *("missing", "findings", "messages", "utilisation_range", "fat_range"),
)
# Where the list separator is a semicolon, a spreadsheet starts a new cell after each.
_FORMULA_START = re.compile(r"""(^|;)(?=[\s"]*[-+=@＝＋－＠])""")
_BYTE_ORDER_MARK = "\ufeff"


def render(report: Report) -> str:
    return as_csv(COLUMNS, _rows(report))


def as_csv(columns: Sequence[str], rows: Iterable[dict[str, object]]) -> str:
    stream = io.StringIO()
    writer = csv.DictWriter(stream, columns)
    writer.writeheader()
    writer.writerows({key: _cell(value) for key, value in row.items()} for row in rows)
    text = stream.getvalue()
    # Without the mark, Excel reads UTF-8 in the local code page.
    return text if text.isascii() else _BYTE_ORDER_MARK + text


def rows(report: Report) -> list[dict[str, Any]]:
    """Every column in every row; an empty cell is None."""
    return [
        {key: None if (value := row.get(key)) == "" else value for key in COLUMNS}
        | {"waived": bool(row.get("waived"))}
        for row in _rows(report)
    ]


def _rows(report: Report) -> Iterator[dict[str, object]]:
    for finding in report.findings:
        verdict = "invalid" if finding.severity == "error" else None
        place = {"file": finding.file, "line": finding.line, "verdict": verdict}
        yield {**place, **_told(None, [finding])}
    for joint in report.joints:
        row = {
            "file": joint.file,
            "line": joint.line,
            "joint": joint.id,
            "verdict": joint.verdict,
            "waived": "yes" if joint.waived else None,
            "rules": joint.rules,
            "assumed_fat": joint.assumed_fat,
            "missing": " ".join(joint.missing),
            "utilisation_range": _span(joint.utilisation_range),
            **_told(joint, joint.findings),
        }
        yield from [] if joint.checks else [row]
        for check in joint.checks:
            own = {"check": check.name, "fat_range": _span(check.fat_range)}
            yield row | own | {key: getattr(check, key) for key in _OF_A_CHECK}


def _span(ends: tuple[float, float] | None) -> str | None:
    return "{:.6g}..{:.6g}".format(*ends) if ends and ends[0] != ends[1] else None


def _told(joint: JointResult | None, findings: Sequence[Finding]) -> dict[str, object]:
    return {
        "findings": " ".join(finding.code for finding in findings),
        "messages": " | ".join(sentence(Located(joint, finding)) for finding in findings),
    }


def _cell(value: object) -> object:
    if isinstance(value, float):
        return f"{value:.10g}" if math.isfinite(value) else None
    return _FORMULA_START.sub(r"\1'", printable(value)) if isinstance(value, str) else value
