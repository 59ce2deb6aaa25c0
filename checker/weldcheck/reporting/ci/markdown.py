"""A summary in GitHub-flavoured Markdown, for a job's page or a pull request."""

import re
from collections.abc import Iterable, Iterator, Sequence

from weldcheck.assessment.results import JointResult, Located, Report
from weldcheck.reporting import wording
from weldcheck.reporting.ci.locations import urgency
from weldcheck.reporting.plain_text import printable
from weldcheck.reporting.terminal.diagnostics import position

# GitHub drops a job summary of more than 1 MiB.
_MOST_BYTES_IN_A_TABLE = 450_000
_MARKUP = re.compile(
    r"[\\`*\[\]<>|&~$#@]|(?<![^\W_])_|_(?![^\W_])|:(?=[^\s0-9])|(?<![\w.]):|(?<=www)\.", re.I
)


def render(report: Report) -> str:
    lines = [f"## weldcheck: {wording.verdict_text(wording.outcome(report))}", ""]
    lines += [f"{wording.summary(report)}.", ""]
    findings = sorted(report.all_findings(), key=urgency)
    if findings:
        titles = ["Severity", "Code", "Where", "Finding"]
        lines += ["### Findings", "", *_table(titles, [_finding(each) for each in findings]), ""]
    if report.joints:
        titles = ["Verdict", "Joint", "File", "Detail", "Class", "Assumed", "Utilisation"]
        rows = [_joint(joint) for joint in wording.worst_first(report)]
        lines += ["### Joints", "", *_table(titles, rows, figures=3), ""]
    for used in report.rule_sets:
        text = f"Rules: {used.id} {used.version} (sha256 {used.sha256[:12]}). {used.caveat or ''}"
        lines += [escaped(text.strip()), ""]
    return "\n".join(lines)


def escaped(text: str) -> str:
    return _MARKUP.sub(r"\\\g<0>", printable(text))


def _finding(located: Located) -> list[str]:
    finding = located.finding
    severity = f"waived {finding.severity}" if finding.waiver else finding.severity
    return [severity, finding.code, position(finding), wording.sentence(located)]


def _joint(joint: JointResult) -> list[str]:
    graded = wording.graded(joint)
    grade = [graded.detail or "-", wording.class_text(graded)] if graded else ["-", "-"]
    used = wording.joint_utilisation(joint)
    return [wording.label(joint), joint.id, joint.file, *grade, joint.assumed_fat or "-", used]


def _table(titles: Sequence[str], rows: Sequence[Sequence[str]], figures: int = 0) -> Iterator[str]:
    """The last ``figures`` columns are set to the right."""
    yield _row(titles)
    yield "|" + "---|" * (len(titles) - figures) + "--:|" * figures
    size = 0
    for done, row in enumerate(rows):
        line = _row(row)
        size += len(line.encode())
        if size > _MOST_BYTES_IN_A_TABLE:
            yield from ["", f"{len(rows) - done} more are left out; the other formats have them."]
            return
        yield line


def _row(cells: Iterable[str]) -> str:
    return f"| {' | '.join(map(escaped, cells))} |"
