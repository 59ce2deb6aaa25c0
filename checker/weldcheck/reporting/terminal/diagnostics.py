"""A finding in the manner of a compiler: what is wrong, the line, the clause and the help."""

from collections.abc import Iterator

from weldcheck.findings import Finding
from weldcheck.reporting.plain_text import printable
from weldcheck.reporting.terminal.styled_text import Line, fitted, wrapped
from weldcheck.reporting.wording import waiver_text

_STYLES = {"error": "bold red", "warning": "bold yellow", "note": "cyan"}
_OF_THE_WHOLE_JOINT = ("would-pass", "not-code-compliance")


def position(finding: Finding) -> str:
    """``file:line:column``, or the file and its cell."""
    if finding.cell:
        return f"{finding.file}, cell {finding.cell}"
    return ":".join(str(part) for part in (finding.file, finding.line, finding.column) if part)


def finding_lines(
    finding: Finding, width: int, indent: int = 0, joints: str | None = None
) -> Iterator[Line]:
    style, head = _STYLES[finding.severity], f"{finding.severity}[{finding.code}]"
    if finding.waiver:
        style, head = _STYLES["note"], f"waived {head}"
    first, *rest = wrapped(f"{head}: {finding.message}", width, indent, hanging=2)
    text = first[1][0]
    yield [first[0], (text[: len(head)], style), (text[len(head) :], "")]
    yield from rest
    indent += 2
    if finding.file and finding.code not in _OF_THE_WHOLE_JOINT:
        yield [(" " * indent + "--> ", "blue"), (printable(position(finding)), "")]
    if finding.excerpt and finding.column and finding.severity == "error" and not finding.waiver:
        yield from _excerpt(finding, finding.excerpt, finding.column - 1, width, indent)
    for label, told in (("joints", joints), ("clause", finding.clause), ("help", finding.mend)):
        if told:
            yield from wrapped(f"{label}: {told}", width, indent, hanging=2)
    if finding.waiver:
        yield from wrapped(f"waived {waiver_text(finding.waiver)}", width, indent, hanging=2)


def _excerpt(finding: Finding, line: str, start: int, width: int, indent: int) -> Iterator[Line]:
    end = max((finding.end_column or 0) - 1, start + 1)
    line = line.replace("\t", " ")
    before, marked, after = (printable(s) for s in (line[:start], line[start:end], line[end:]))
    gutter = f"{' ' * indent}{finding.line} | "
    room = max(width - len(gutter), 20)
    before = before.lstrip()
    if len(before) + len(marked) > room - 3 and len(before) > 28:
        before = "..." + before[-25:]
    shown = before + marked + after.rstrip()
    shown = shown if len(shown) <= room else shown[: room - 3] + "..."
    yield [(gutter, "blue"), (shown, "")]
    carets = "^" * max(1, min(fitted(marked), room - len(before)))
    margin = f"{' ' * (len(gutter) - 2)}| "
    yield [(margin, "blue"), (" " * fitted(before) + carets, _STYLES[finding.severity])]
