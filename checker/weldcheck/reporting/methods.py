"""What a ``Report`` does for a Python program: its rows, its files, and its look in a notebook."""

import warnings
from pathlib import Path

from weldcheck.assessment.results import Report
from weldcheck.design.designs import looks_like_design
from weldcheck.paths import is_file, real_path, replace_whole
from weldcheck.reporting import EXTENSIONS, NO_PDF, WITH_WORKING, file_content, format_of, wording
from weldcheck.reporting.data.csv_report import rows as rows


def brief(report: Report) -> str:
    return f"<Report {wording.verdict_text(wording.outcome(report))}: {wording.summary(report)}>"


def in_notebook(report: Report) -> str:
    from weldcheck.reporting.html.page import notebook_summary

    return notebook_summary(report)


def write(report: Report, path: Path) -> None:
    if (format_name := format_of(path.name)) is None:
        known = f"the format of {path.name!r} is not known; end it in one of {' '.join(EXTENSIONS)}"
        raise ValueError(NO_PDF if path.suffix.lower() == ".pdf" else known)
    is_input = real_path(path) in {real_path(read.file) for read in report.files}
    if is_input or (is_file(path) and looks_like_design(path)):
        raise FileExistsError(f"{path} is a design, or an input of this run; name another file")
    if format_name in WITH_WORKING and any(joint.inputs is None for joint in report.joints):
        message = f"{path.name} will lack the working; call {report.command}(..., explain=True)"
        warnings.warn(message, stacklevel=3)
    replace_whole(path, file_content(report, format_name))
