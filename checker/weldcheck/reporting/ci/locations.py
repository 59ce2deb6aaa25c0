"""Where a finding is, and which it is, as a CI service wants to know."""

import hashlib
import json
import os
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from weldcheck.assessment.results import Located, Report
from weldcheck.reporting.wording import level


def repository_path(file: str | None) -> str:
    """From the working folder, which in CI is the repository's root, if the file is in it."""
    path = Path(os.path.normpath(file or "."))
    if path.is_absolute() and path.is_relative_to(here := Path.cwd()):
        path = path.relative_to(here)
    return path.as_posix()


def urgency(located: Located) -> tuple[int, bool]:
    """Sorts errors first, and a question after them, for a format that must leave some out."""
    finding = located.finding
    return ("error", "warning", "note").index(level(finding)), finding.code == "facts-missing"


def fingerprinted(report: Report) -> Iterator[tuple[Located, str]]:
    """Each finding, with a hash of its own that no line number and no figure goes into."""
    seen: Counter[str] = Counter()
    for located in report.all_findings():
        joint, finding = located
        file = repository_path(joint.file if joint else finding.file)
        identity = json.dumps([finding.code, file, joint and joint.id, finding.fact])
        seen[identity] += 1
        yield located, hashlib.sha256(f"{identity}{seen[identity]}".encode()).hexdigest()[:32]
