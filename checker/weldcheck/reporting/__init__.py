"""One result, many renderings. A format is a module with ``render(report)``, which only formats."""

from dataclasses import replace
from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from weldcheck.assessment.results import Report

FORMATS = {
    "terminal": "terminal.verdicts",
    "json": "data.json_report",
    "sarif": "ci.sarif",
    "junit": "ci.junit",
    "github": "ci.github",
    "github-sarif": "ci.github_sarif",
    "gitlab": "ci.gitlab",
    "markdown": "ci.markdown",
    "csv": "data.csv_report",
    "html": "html.page",
}
"""Each format's module."""

BINARY_FORMATS = {"xlsx": "data.workbook", "stations": "data.stations", "vtu": "data.vtu"}
"""The same for those that can only go to a file: they are no text, or hold no verdict."""

ALL_FORMATS = FORMATS | BINARY_FORMATS

WITH_WORKING = frozenset({"html", "xlsx"})
"""The formats that always show the working."""

EXTENSIONS = {
    ".sarif.json": "sarif",
    ".sarif": "sarif",
    ".json": "json",
    ".xml": "junit",
    ".md": "markdown",
    ".csv": "csv",
    ".xlsx": "xlsx",
    ".vtu": "vtu",
    ".html": "html",
    ".htm": "html",
    ".txt": "terminal",
}
NO_PDF = "there is no PDF format; write a .html report, and print it from a browser"


def render(report: "Report", format_name: str) -> str:
    text: str = import_module(f"{__name__}.{FORMATS[format_name]}").render(report)
    return text


def file_content(report: "Report", format_name: str) -> bytes:
    made: str | bytes = import_module(f"{__name__}.{ALL_FORMATS[format_name]}").render(report)
    return made if isinstance(made, bytes) else made.encode(errors="backslashreplace")


def format_of(file_name: str) -> str | None:
    return next((name for end, name in EXTENSIONS.items() if file_name.lower().endswith(end)), None)


def without_working(report: "Report") -> "Report":
    """The report as it is when the working is not asked for."""
    joints = (
        replace(
            j,
            inputs=None,
            load_cases=(),
            checks=tuple(replace(c, steps=(), plot=None) for c in j.checks),
        )
        for j in report.joints
    )
    rule_sets = tuple(replace(used, symbols=None) for used in report.rule_sets)
    return replace(report, joints=tuple(joints), rule_sets=rule_sets)
