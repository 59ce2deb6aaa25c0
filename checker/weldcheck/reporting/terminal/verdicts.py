"""The verdict for people: a line a joint, its findings under it, then what the classes presume."""

from collections.abc import Iterable, Iterator, Sequence

from weldcheck.assessment.results import Check, JointResult, Report
from weldcheck.findings import Finding
from weldcheck.reporting import wording
from weldcheck.reporting.plain_text import printable
from weldcheck.reporting.terminal.diagnostics import finding_lines
from weldcheck.reporting.terminal.styled_text import Line, as_text, fitted, wrapped
from weldcheck.reporting.terminal.tables import Columns
from weldcheck.reporting.terminal.working import working_lines
from weldcheck.units.numbers import format_number

MOST_PASSES_LISTED = 40
STYLES = {
    "pass": "green",
    "fail": "bold red",
    "undecided": "bold yellow",
    "not_covered": "bold magenta",
    "invalid": "bold red",
}
_BAR = 8
_WORST_CASE = "With facts missing, a range is lowest..highest; one figure is the worst case."


def render(report: Report, width: int = 80) -> str:
    return as_text(lines_of(report, width))


def lines_of(report: Report, width: int) -> Iterator[Line]:
    for finding in report.findings:
        yield from finding_lines(finding, width)
        yield []
    listed = _listed(report.joints)
    table = _Table(listed, report.command == "audit", width)
    shared = _shared_findings(report.joints, {id(joint) for joint in listed})
    file = None
    for joint in listed:
        if joint.file != file:
            yield from [[]] if file is not None else []
            file = joint.file
            yield [(printable(file), "bold underline")]
            yield table.heading()
        yield from table.lines(joint)
        yield from _whose_class(joint, width)
        own = [finding for finding in _told(joint) if _gist(finding) not in shared]
        for finding in own:
            yield from finding_lines(finding, width, indent=2)
        working = list(working_lines(joint, width))
        yield from working
        yield from [[]] if (own or working) and joint is not listed[-1] else []
    if any(map(wording.is_worst_case, listed)):
        yield from [[], *wrapped(_WORST_CASE, width, style="dim")]
    if len(listed) < len(report.joints):
        yield from _passes_counted(report.joints, listed, width)
    for finding, ids in shared.values():
        yield []
        yield from finding_lines(finding, width, joints=_named(ids, len(report.joints)))
    yield from _unconfirmed(report, width)
    # An undecided joint's requirements are those of a detail that may not be its own.
    decided, total = [j for j in report.joints if j.verdict != "undecided"], len(report.joints)
    for title, joints, attribute in (
        ("Must be on the drawing", decided, "requirements"),
        ("Presumed", report.joints, "presumed"),
    ):
        if lines := list(_with_their_joints(joints, attribute, total, width)):
            yield from [[], [(title, "bold")], *lines]
    yield from _closing(report, width)


class _Table:
    """Columns as wide as their content. A long id takes a line of its own."""

    def __init__(self, joints: Sequence[JointResult], audit: bool, width: int) -> None:
        self._audit = audit
        self._titles = ["", "joint", "detail", "class", "assumed"]
        self._titles += [] if audit else ["demand", "resist."]
        rows = [self._titles, *(self._cells(joint) for joint in joints)]
        self._columns = Columns(rows, range(3), width - (0 if audit else _BAR + 7), yielding=1)
        self._width = width

    def heading(self) -> Line:
        return [(self._columns.row(self._titles) + ("" if self._audit else "utilisation"), "dim")]

    def lines(self, joint: JointResult) -> Iterator[Line]:
        cells = self._cells(joint)
        label, style = cells[0], "bold cyan" if joint.waived else STYLES[joint.verdict]
        if fitted(cells[1]) > self._columns.widths[1]:
            first, *rest = wrapped(
                cells[1], self._width, self._columns.widths[0] + len(self._columns.gap), "bold"
            )
            yield [(label.ljust(self._columns.widths[0]) + self._columns.gap, style), *first[1:]]
            yield from rest
            label, cells[1] = "", ""
        line = [(label, style), (self._columns.row(["", *cells[1:]])[len(label) :], "")]
        if wording.open_range(joint):
            line.append((wording.joint_utilisation(joint), ""))
        elif joint.utilisation is not None:
            line += utilisation_bar(joint.utilisation, style)
        yield line

    def _cells(self, joint: JointResult) -> list[str]:
        governing = None if wording.open_range(joint) else joint.governing
        cells = [wording.label(joint), printable(joint.id)]
        cells += class_cells(joint)
        cells.append(joint.assumed_fat or "-")
        figures = (governing.demand, governing.resistance) if governing else (None, None)
        return cells if self._audit else [*cells, *(figure_text(value) for value in figures)]


def _whose_class(joint: JointResult, width: int) -> Iterator[Line]:
    """An assumed class beside the lower class of another check would look like an over-claim."""
    if (own := wording.assumed_elsewhere(joint)) and (graded := wording.graded(joint)):
        text = f"Class {wording.class_text(graded)} is for {_stress(graded)}; "
        text += f"the assumed {joint.assumed_fat} is for {_stress(own)}."
        yield from wrapped(text, width, 2, "dim")


def _stress(check: Check) -> str:
    return "shear at " * (check.name == "shear") + f"the {check.site.replace('_', ' ')}"


def utilisation_bar(used: float, style: str) -> Line:
    filled = round(min(used, 1) * _BAR)
    figure = f"{wording.utilisation_text(used):>5} "
    return [(figure, ""), ("█" * filled, style), ("░" * (_BAR - filled), "dim")]


def class_cells(joint: JointResult) -> list[str]:
    """The detail and the class of the governing site."""
    graded = wording.graded(joint)
    if graded is None:
        return ["-", "-"]
    detail, mark = graded.detail or "-", wording.governing_mark(joint, graded)
    detail += f" {mark}" if mark not in detail else ""
    return [printable(detail), wording.class_text(graded)]


def figure_text(value: float | None) -> str:
    if value is None:
        return "-"
    return f"{value:.1f}" if 10 <= value < 1e4 else format_number(value, 3)


def _listed(joints: Sequence[JointResult]) -> list[JointResult]:
    """Every joint of a small design; of a large one, those with something of their own to say."""
    passes = sum(joint.verdict == "pass" for joint in joints)
    if passes <= MOST_PASSES_LISTED:
        return list(joints)
    return [j for j in joints if j.verdict != "pass" or j.waived or any(c.steps for c in j.checks)]


def _passes_counted(
    joints: Sequence[JointResult], listed: Sequence[JointResult], width: int
) -> Iterator[Line]:
    passes = [joint for joint in joints if joint.verdict == "pass" and not joint.waived]
    text = f"{len(passes)} joints pass and are not listed"
    top = max(passes, key=lambda joint: joint.utilisation or 0)
    if top.utilisation is not None:
        text += f"; the highest utilisation among them is {top.utilisation:.3f}, at {top.id}"
    yield from [[]] if listed else []
    yield from wrapped(f"{text}.", width, style="green")


def _told(joint: JointResult) -> list[Finding]:
    """Recalled rules are shared among joints, so they are listed by rule instead."""
    return [f for f in joint.findings if f.code != "unconfirmed-rule" or f.waiver]


def _unconfirmed(report: Report, width: int) -> Iterator[Line]:
    warned = [joint for joint in report.joints if len(_told(joint)) < len(joint.findings)]
    if warned:
        finding = next(f for f in warned[0].findings if f.code == "unconfirmed-rule")
        head = f"{finding.severity}[{finding.code}]"
        yield from [
            [],
            [(head, "bold yellow"), (": these are not checked against their source", "")],
        ]
        yield from _with_their_joints(warned, "unconfirmed", len(report.joints), width)
        yield from wrapped(f"help: {finding.mend}", width, 2, hanging=2)


def _gist(finding: Finding) -> tuple[object, ...]:
    """What makes two findings one. An error is its joint's own, unless it is at the same place.

    A rule set that is missing or unknown is mended once for a whole file.
    """
    of_the_file = finding.fact == "rules" or finding.code == "unknown-rule-set"
    spot = () if of_the_file else (finding.line, finding.column)
    place = (finding.file, *spot) if finding.severity == "error" else ()
    return (finding.code, finding.message, finding.mend, finding.waiver, *place)


def _shared_findings(
    joints: Sequence[JointResult], listed: set[int]
) -> dict[object, tuple[Finding, list[str]]]:
    """Findings that are told once: those of several joints, and those of joints not listed."""
    groups: dict[object, tuple[Finding, list[JointResult]]] = {}
    for joint in joints:
        for finding in _told(joint):
            groups.setdefault(_gist(finding), (finding, []))[1].append(joint)
    return {
        gist: (finding, [joint.id for joint in owners])
        for gist, (finding, owners) in groups.items()
        if id(owners[0]) not in listed
        or (len(owners) > 1 and (finding.severity == "warning" or _told_once(finding, owners[0])))
    }


def _told_once(finding: Finding, joint: JointResult) -> bool:
    of_the_set = finding.code in ("not-code-compliance", "rule-set-superseded")
    return joint.verdict == "invalid" or (of_the_set and finding.severity == "note")


def _named(ids: Sequence[str], total: int) -> str:
    return "all" if len(ids) == total > 1 else wording.named(ids)


def _with_their_joints(
    joints: Sequence[JointResult], attribute: str, total: int, width: int
) -> Iterator[Line]:
    owners: dict[str, list[str]] = {}
    for joint in joints:
        for text in getattr(joint, attribute):
            owners.setdefault(text, []).append(joint.id)
    for text, ids in owners.items():
        whose = f" [{_named(ids, total)}]" if total > 1 else ""
        yield from wrapped(f"- {wording.capitalised(text)}{whose}", width, 2, hanging=2)


def _closing(report: Report, width: int) -> Iterable[Line]:
    yield from [[]] if report.joints else []
    for used in report.rule_sets:
        text = f"Rules: {used.id} {used.version} (sha256 {used.sha256[:12]})"
        text += f", extending {used.extends}" if used.extends else ""
        yield from wrapped(text + (f". {used.caveat}" if used.caveat else ""), width, 0, "dim", 2)
        if used.overridden:
            changes = "; ".join(used.overridden[:8])
            more = f"; and {len(used.overridden) - 8} more" if len(used.overridden) > 8 else ""
            yield from wrapped(f"Changes: {changes}{more}", width, 2, "dim")
    outcome, summary = wording.outcome(report), wording.summary(report)
    label, style = wording.verdict_text(outcome), STYLES[outcome]
    first, *rest = wrapped(summary, width, len(label) + 2)
    yield from [[(label, style), ("  ", ""), *first[1:]], *rest]
