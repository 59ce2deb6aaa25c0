"""Rule sets for people: the list of them, one in full, and the difference of two."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby

from weldcheck.assessment.project.verdict_changes import DesignChanges, Outcome
from weldcheck.reporting.terminal.catalogues import MARK_STYLES, labelled
from weldcheck.reporting.terminal.diagnostics import finding_lines
from weldcheck.reporting.terminal.styled_text import Line, wrapped
from weldcheck.reporting.wording import counted, utilisation_text, verdict_text
from weldcheck.rulebook.browse.catalogue import Marks, SetShown
from weldcheck.rulebook.browse.diff import Change, Difference
from weldcheck.rulebook.compile.rules import EVIDENCE

_WIDEST_ID = 20
_SIGNS = {"added": ("+", "green"), "removed": ("-", "red"), "changed": ("~", "yellow")}
_LEGEND = (
    "Rows by evidence: confirmed against the source, indirect through another document, "
    "or recalled and checked against nothing."
)


def list_lines(sets: Sequence[SetShown], width: int) -> Iterator[Line]:
    room = min(max(len(shown.id) for shown in sets), _WIDEST_ID)
    yield [(f"{'rule set':<{room}}  version  kind      details", "dim"), *_mark_titles()]
    for shown in sets:
        name = shown.id
        if len(name) > room:
            yield from wrapped(name, width, 0, "bold")
            name = ""
        figures = f"  {shown.version:<7}  {shown.kind:<8}  {shown.details:>7}"
        yield [(f"{name:<{room}}", "bold"), (figures, ""), *_mark_cells(shown.rows)]
        extends = f"; extends {shown.extends}" if shown.extends else ""
        earlier = f"; earlier: {', '.join(shown.versions[:-1])}" if shown.versions[1:] else ""
        yield from wrapped(shown.title + extends + earlier, width, 2, "dim")
    yield from [[], *wrapped(_LEGEND, width)]


def set_lines(shown: SetShown, width: int) -> Iterator[Line]:
    yield from wrapped(f"{shown.id} {shown.version}: {shown.title}", width, 0, "bold", 2)
    name = shown.id if shown.version == shown.versions[-1] else f"{shown.id}@{shown.version}"
    fields = {
        "versions": ", ".join(shown.versions),
        "kind": shown.kind,
        "extends": shown.extends,
        "approaches": ", ".join(shown.approaches),
        "details": f"{shown.details}; `weldcheck details {name}` lists them",
        "sha256": shown.sha256,
        "caveat": shown.caveat,
    }
    for name, text in fields.items():
        yield from labelled([(f"  {name:<12}", "dim")], text, width) if text else ()
    yield from [[], [("Rows          ", "bold"), *_mark_titles()]]
    counts: Mapping[str, Marks] = {**shown.rows_by_section, "all": shown.rows}
    yield from ([(f"  {name:<12}", ""), *_mark_cells(marks)] for name, marks in counts.items())
    for title, items in (("Sources", shown.sources), ("Changes", shown.overridden)):
        yield from [[], [(title, "bold")]] if items else []
        for item in items:
            yield from wrapped(f"- {item}", width, 2, hanging=2)
    yield from [[], *wrapped(_LEGEND, width, 0, "dim")]


def diff_lines(
    sets: Sequence[SetShown],
    differences: Sequence[Difference],
    design: DesignChanges | None,
    width: int,
) -> Iterator[Line]:
    heading = " → ".join(f"{shown.id} {shown.version}" for shown in sets)
    yield from [*wrapped(heading, width, 0, "bold underline"), []]
    for difference in differences:
        sign, style = _SIGNS[difference.change]
        title = f": {difference.title}" if difference.title else ""
        name = f"{difference.section} {difference.id}{title}"
        yield from labelled([(f"{sign} ", style)], name, width, "bold")
        for row, changes in groupby(difference.changes, key=lambda change: change.row):
            yield from _change_lines(difference, row, list(changes), width)
    counts = [f"{n} {kind}" for kind in _SIGNS if (n := sum(d.change == kind for d in differences))]
    yield from [[]] if differences else []
    yield from wrapped(f"Rules: {', '.join(counts) or 'no difference'}.", width)
    if design is not None:
        yield from [[], *_design_lines(design, width)]


def _change_lines(
    difference: Difference, row: str | None, changes: list[Change], width: int
) -> Iterator[Line]:
    if difference.change != "changed":
        # Of a whole entry, the numbers are enough here. The JSON has the rest.
        changes = [c for c in changes if c.field.split(".")[0] in ("fat", "fat_formula", "value")]
    whole_row = row is not None and any(c.field == "evidence" for c in changes)
    if difference.change != "changed" or (whole_row and _one_sided(changes)):
        told = [f"{change.field} {change.before or change.after}" for change in changes]
        sign = "" if difference.change != "changed" else "+ " if changes[0].after else "- "
    else:
        told = [f"{c.field} {c.before or 'none'} → {c.after or 'none'}" for c in changes]
        sign = ""
    for text in told if row is None or not told else [f"{sign}{row}: {'; '.join(told)}"]:
        yield from wrapped(text, width, 4, hanging=4)


def _one_sided(changes: list[Change]) -> bool:
    return all(c.before is None for c in changes) or all(c.after is None for c in changes)


def _design_lines(design: DesignChanges, width: int) -> Iterator[Line]:
    yield from wrapped(design.file, width, 0, "bold underline")
    for finding in design.findings:
        yield from finding_lines(finding, width, 2)
    flipped = [joint for joint in design.changed if joint.before.verdict != joint.after.verdict]
    kept = [joint for joint in design.changed if joint.before.verdict == joint.after.verdict]
    for joints, style in ((flipped, "bold"), (kept, "")):
        for joint in joints:
            text = f"{joint.id}: {_outcome(joint.before)} → {_outcome(joint.after)}"
            yield from wrapped(text, width, 2, style, 4)
    summary = f"The verdict changes for {len(flipped)} of {counted(design.joints, 'joint')}"
    summary += f", and only the figures for {len(kept)}" if kept else ""
    yield from wrapped(f"{summary}.", width)


def _outcome(outcome: Outcome) -> str:
    figures = [] if outcome.fat is None else [f"class {outcome.fat_label}"]
    figures += [] if outcome.utilisation is None else [utilisation_text(outcome.utilisation)]
    return verdict_text(outcome.verdict) + f" ({', '.join(figures)})" * bool(figures)


def _mark_titles() -> Line:
    return [(f"  {mark}", "dim") for mark in EVIDENCE]


def _mark_cells(marks: Marks) -> Line:
    return [(f"  {n:>{len(mark)}}", MARK_STYLES[mark] * bool(n)) for mark, n in marks.items()]
