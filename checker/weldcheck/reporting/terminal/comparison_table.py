"""A comparison, for the terminal."""

from collections.abc import Iterator

from weldcheck.assessment.project.comparison import Alternative, Comparison, JointComparison
from weldcheck.reporting import wording
from weldcheck.reporting.plain_text import printable
from weldcheck.reporting.terminal.diagnostics import finding_lines
from weldcheck.reporting.terminal.styled_text import Line, wrapped
from weldcheck.reporting.terminal.tables import Columns
from weldcheck.reporting.terminal.verdicts import STYLES, class_cells, figure_text

_TITLES = ["rules", "approach", "detail", "class", "resist.", "utilisation", ""]
_LEFT_ALIGNED = (0, 1, 2, 6)


def lines_of(comparison: Comparison, width: int) -> Iterator[Line]:
    for finding in comparison.findings:
        yield from finding_lines(finding, width)
    research = {used.id for used in comparison.rule_sets if used.kind == "research"}
    for joint in comparison.joints:
        yield from wrapped(joint.id, width, style="bold")
        yield from _table(joint, research, width)
        yield from _remarks(joint, width)
        yield from _without_result(joint, width)
        yield []
    if research:
        yield from wrapped("* Research, not code compliance.", width, style="dim")
    yield from _recalled(comparison, width)
    note = "Claims are not audited here, and warnings not shown; `weldcheck check` does both."
    yield from wrapped(note, width, style="dim")


def _table(joint: JointComparison, research: set[str], width: int) -> Iterator[Line]:
    if not joint.alternatives:
        return
    rows = [_TITLES, *(_cells(each, each.rules in research) for each in joint.alternatives)]
    columns = Columns(rows, _LEFT_ALIGNED, width)
    styles = ["dim", *(STYLES[each.result.verdict] for each in joint.alternatives)]
    for row, style in zip(rows, styles, strict=True):
        figures = columns.gap + columns.row(row[:-1])
        yield [(figures, "dim" if row is _TITLES else ""), (row[-1], style)]


def _cells(alternative: Alternative, is_research: bool) -> list[str]:
    result = alternative.result
    governing = None if wording.open_range(result) else result.governing
    return [
        printable(alternative.rules) + "*" * is_research + "†" * bool(result.unconfirmed),
        alternative.approach,
        *class_cells(result),
        figure_text(governing.resistance if governing else None),
        wording.joint_utilisation(result),
        wording.label(result),
    ]


def _remarks(joint: JointComparison, width: int) -> Iterator[Line]:
    for finding in joint.findings:
        yield from finding_lines(finding, width, indent=2)
    told = []
    if joint.governing:
        own = [each.result for each in joint.alternatives if each.rules == joint.governing]
        open_yet = any(map(wording.is_worst_case, own))
        among = "" if joint.complete else "Of the codes that give a result, "
        told.append(f"{among}{joint.governing} governs{' in the worst case' * open_yet}.")
        told += [] if joint.complete else ["A code that gives none may be more severe."]
    if missing := {name: None for each in joint.alternatives for name in each.result.missing}:
        told.append(f"Undecided for want of {', '.join(missing)}.")
    if told:
        yield from wrapped(" ".join(told), width, 2)


def _without_result(joint: JointComparison, width: int) -> Iterator[Line]:
    alike: dict[str, list[str]] = {}
    for each in joint.no_result:
        reason = "not for this material" if each.other_material else each.reason
        alike.setdefault(reason, []).append(each.rules)
    for reason, names in alike.items():
        yield from wrapped(f"No result under {', '.join(names)}: {reason}.", width, 2, hanging=2)


def _recalled(comparison: Comparison, width: int) -> Iterator[Line]:
    results = [each.result for joint in comparison.joints for each in joint.alternatives]
    if texts := {f"{r.rules}: {text}": None for r in results for text in r.unconfirmed}:
        yield from wrapped(
            "† Rests on values not checked against their source:", width, style="dim"
        )
        for text in texts:
            yield from wrapped(f"- {text}", width, 2, "dim", hanging=2)
