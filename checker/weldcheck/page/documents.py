"""Whole files on their way into the page and out of it."""

import json
from collections import Counter
from collections.abc import Mapping
from pathlib import PurePosixPath
from typing import Any

from weldcheck.assessment.results import Report
from weldcheck.design.designs import looks_like_design
from weldcheck.design.files.named_files import NamedFile
from weldcheck.design.loads.spectrum_tables import blocks_as_written
from weldcheck.findings import InputError, Place, finding_at
from weldcheck.page.answers import Work, standing
from weldcheck.page.engine import Engine, Upload, design_text, texts_in
from weldcheck.page.markup import fragment
from weldcheck.reporting import render
from weldcheck.uploads import only_uploads, upload_path

MOST_JOINTS = 2000


def opened(engine: Engine, files: Mapping[str, bytes]) -> dict[str, Any]:
    """The design among some files, as JSON. Without one, they are files for the design at hand."""
    with only_uploads(files):
        names = [name for name in files if looks_like_design(upload_path(name))]
    # A design that was saved from a workbook may still name one of its sheets.
    names = [n for n in names if not any(f"{n}#".encode() in files[m] for m in names if m != n)]
    if not names:
        return {"design": None}
    if len(names) > 1:
        raise _refusal(names[1], f"{names[0]} is a design too", "Open one design at a time.")
    [name] = names
    with engine.reading(original := Upload(name, files)) as read:
        design = {"format": 1, **read.top.values, "joints": [row.values for row in read.rows]}
    if name.lower().endswith((".xlsx", ".xlsm")):
        _name_the_workbook(design, name)
    if len(design["joints"]) > MOST_JOINTS:
        message = f"the page holds at most {MOST_JOINTS} joints"
        raise _refusal(name, message, "Split the design, or use `weldcheck check`.")
    try:
        json.dumps(design, allow_nan=False, default=str)
    except ValueError:
        raise _refusal(name, "a number in it is too large, or is NaN", "Correct it.") from None
    saved = f"{PurePosixPath(upload_path(name)).stem}.json"
    before = engine.check(original, audit=True)
    # Some faults, such as a key that is given twice, would vanish unmended from the JSON.
    if before.verdict == "invalid":
        after = engine.check(Upload.of(saved, design, files), audit=True)
        mended = _faults(before) - _faults(after)
        if hidden := [f for _, f in before.all_findings() if (f.code, f.fact) in mended]:
            raise InputError(*hidden)
    is_named = any(f"{name}#" in text for text in texts_in(design))
    return {"design": design, "name": saved, "source": None if is_named else name}


def _name_the_workbook(values: Any, name: str) -> None:
    """``#Spectrum`` is a sheet of the design's own workbook, which as JSON it no longer is."""
    for key, value in values.items() if isinstance(values, dict) else enumerate(values):
        if isinstance(value, dict | list):
            _name_the_workbook(value, name)
        elif key in ("spectrum", "file") and str(value).startswith("#"):
            values[key] = name + value


def verdicts(engine: Engine, work: Work) -> dict[str, Any]:
    report = engine.check(work.whole())
    return {
        "verdicts": [standing(joint) for joint in report.joints],
        "findings": fragment("finding_list", findings=report.findings),
    }


def saved(engine: Engine, work: Work) -> dict[str, str]:
    return {"text": design_text(work.design)}


def report(engine: Engine, work: Work) -> dict[str, str]:
    return {"text": render(engine.check(work.whole(), explain=True), "html")}


def pasted_spectrum(text: str) -> dict[str, Any]:
    with only_uploads({"pasted.txt": text.encode(errors="replace")}):
        return {"blocks": blocks_as_written(NamedFile(upload_path("pasted.txt"), None))}


def _faults(report: Report) -> Counter[tuple[str, str | None]]:
    return Counter(
        (finding.code, finding.fact)
        for joint, finding in report.all_findings()
        if finding.severity == "error" and (joint is None or joint.verdict == "invalid")
    )


def _refusal(name: str, message: str, mend: str) -> InputError:
    return InputError(finding_at(Place(name), "unreadable-file", message, mend))
