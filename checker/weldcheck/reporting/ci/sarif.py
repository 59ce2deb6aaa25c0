"""The findings as SARIF 2.1.0."""

import json
import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any
from urllib.parse import quote

from weldcheck.assessment.results import Located, Report
from weldcheck.findings import Finding
from weldcheck.reporting.ci.locations import fingerprinted, repository_path
from weldcheck.reporting.explanations import explanation_of
from weldcheck.reporting.plain_text import printable
from weldcheck.reporting.wording import level, sentence, waiver_text
from weldcheck.version import __version__

_SCHEMA = (
    "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json"
)


def render(report: Report) -> str:
    return log_of(report, list(fingerprinted(report)))


def log_of(
    report: Report, found: Sequence[tuple[Located, str]], notices: Sequence[str] = ()
) -> str:
    """These findings, each with its fingerprint. ``notices`` are about the log itself."""
    codes = sorted({located.finding.code for located, _ in found})
    driver = {"name": "weldcheck", "version": __version__, "rules": [_rule(c) for c in codes]}
    used = [{"id": s.id, "version": s.version, "sha256": s.sha256} for s in report.rule_sets]
    invocation = {
        "executionSuccessful": report.verdict != "invalid",
        "exitCode": report.exit_code(),
        "toolExecutionNotifications": [{"level": "note", "message": _message(n)} for n in notices],
    }
    run = {
        "tool": {"driver": driver},
        "invocations": [invocation],
        "columnKind": "unicodeCodePoints",
        "results": [_result(located, mark, codes) for located, mark in found],
        "properties": {"verdict": report.verdict, "ruleSets": used},
    }
    return json.dumps({"$schema": _SCHEMA, "version": "2.1.0", "runs": [run]}, indent=2) + "\n"


def _rule(code: str) -> dict[str, Any]:
    told = explanation_of(code)
    return {
        "id": code,
        "shortDescription": _message(told.summary),
        "fullDescription": _message(told.meaning),
        "help": _message(f"{told.meaning}\n\n{told.mend}"),
    }


def _result(located: Located, fingerprint: str, codes: list[str]) -> dict[str, Any]:
    joint, finding = located
    location: dict[str, Any] = {
        "physicalLocation": {
            "artifactLocation": {"uri": _uri(finding.file)},
            "region": _region(finding),
        }
    }
    if joint is not None:
        location["logicalLocations"] = [{"name": printable(joint.id), "kind": "object"}]
    suppressions = []
    if waiver := finding.waiver:
        kind = "inSource" if waiver.file == finding.file else "external"
        justification = printable(f"Waived {waiver_text(waiver)}")
        suppressions.append({"kind": kind, "status": "accepted", "justification": justification})
    return {
        "ruleId": finding.code,
        "ruleIndex": codes.index(finding.code),
        "level": level(finding),
        "message": _message(sentence(located)),
        "locations": [location],
        # GitHub's upload adds a primaryLocationLineHash, and warns of one that is not its own.
        "partialFingerprints": {"weldcheck/v1": fingerprint},
        "suppressions": suppressions,
    }


def _message(text: str) -> dict[str, str]:
    """Even in plain text, braces make a placeholder and ``[text](target)`` makes a link."""
    if "](" in text:
        text = re.sub(r"[\\\[\]]", r"\\\g<0>", text)
    return {"text": text.replace("{", "{{").replace("}", "}}")}


def _uri(file: str | None) -> str:
    path = repository_path(file)
    return Path(path).as_uri() if Path(path).is_absolute() else quote(path, errors="replace")


def _region(finding: Finding) -> dict[str, int]:
    line = finding.line or 1
    region = {"startLine": line, "endLine": line}
    if finding.column:
        region["startColumn"] = finding.column
        region["endColumn"] = max(finding.end_column or 0, finding.column + 1)
    return region
