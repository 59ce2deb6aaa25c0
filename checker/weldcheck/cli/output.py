"""Writing to the terminal and to files."""

import os
import shutil
import sys
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING, TextIO

from weldcheck.cli.windows import takes_colour
from weldcheck.findings import Finding, InputError, Place, finding_at
from weldcheck.paths import real_path, replace_whole

if TYPE_CHECKING:
    from weldcheck.reporting.terminal.styled_text import Line

_NARROWEST, _WIDEST, _IN_A_PIPE = 60, 110, 80
_IN_ASCII = str.maketrans(
    {"█": "#", "░": ".", "→": ">", "×": "x", "≤": "<=", "≥": ">=", "Σ": "sum"}
)


def terminal_width() -> int:
    if not sys.stdout.isatty():
        return _IN_A_PIPE
    return max(_NARROWEST, min(shutil.get_terminal_size().columns, _WIDEST))


def wants_colour(stream: TextIO, choice: bool | None = None) -> bool:
    """A flag wins, then NO_COLOR, then FORCE_COLOR, then whether a person is looking."""
    if choice is False or (choice is None and os.environ.get("NO_COLOR")):
        return False
    is_seen = stream.isatty() and takes_colour(stream) and os.getenv("TERM") != "dumb"
    return is_seen or bool(choice or os.environ.get("FORCE_COLOR"))


def show(lines: "Iterable[Line]", colour: bool | None = None, stream: TextIO | None = None) -> None:
    """Print lines for people, in whatever characters the stream can take."""
    from weldcheck.reporting.terminal.styled_text import as_text

    stream = stream or sys.stdout
    text, encoding = as_text(lines, wants_colour(stream, colour)), stream.encoding or "utf-8"
    if not encoding.lower().startswith("utf"):
        text = text.translate(_IN_ASCII)
    stream.buffer.write(text.encode(encoding, errors="backslashreplace"))


def show_findings(findings: Iterable[Finding]) -> None:
    from weldcheck.reporting.terminal.diagnostics import finding_lines

    lines = [line for finding in findings for line in finding_lines(finding, terminal_width())]
    show(lines, stream=sys.stderr)


def emit(text: str) -> None:
    """Print a document for programs, always as UTF-8."""
    sys.stdout.buffer.write(text.encode(errors="backslashreplace"))


def write_whole(path: Path, content: str | bytes) -> None:
    """Write a file whole, or not at all. GitHub's summary of a step is added to."""
    data = content if isinstance(content, bytes) else content.encode(errors="backslashreplace")
    target = real_path(path)
    try:
        if _is_step_summary(target) and target.is_file() and (before := target.read_bytes()):
            data = before + b"\n\n" + data
        replace_whole(path, data)
    except OSError as error:
        message = f"the file cannot be written: {error.strerror}"
        mend = "Name a file in a folder that you may write to, on a disk with room for it."
        raise InputError(finding_at(Place(str(path)), "unwritable-file", message, mend)) from None


def _is_step_summary(target: Path) -> bool:
    summary = os.environ.get("GITHUB_STEP_SUMMARY")
    return summary is not None and real_path(summary) == target
