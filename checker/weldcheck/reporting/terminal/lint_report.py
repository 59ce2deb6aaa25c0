"""What ``rules lint`` found."""

from collections.abc import Iterator, Sequence

from weldcheck.reporting.terminal.diagnostics import finding_lines
from weldcheck.reporting.terminal.styled_text import Line, wrapped
from weldcheck.reporting.wording import counted
from weldcheck.rulebook.lint.faults import Linted


def lint_lines(results: Sequence[Linted], width: int) -> Iterator[Line]:
    # Sets that inherit a fault share it, and it is told once.
    for finding in dict.fromkeys(f for result in results for f in result.findings):
        yield from finding_lines(finding, width)
        yield []
    for result in results:
        count, warnings = result.faults, len(result.findings) - result.faults
        told = counted(count, "fault") if count else "no fault" if warnings else "clean"
        told += f", {counted(warnings, 'warning')}" * bool(warnings)
        told = told if result.readable else "cannot be read"
        yield from wrapped(f"{result.name}: {told}", width, 0, "bold red" if count else "green", 2)
