"""The real output that the README shows: as text, and as a picture."""

import re
from contextlib import chdir
from html import escape
from itertools import takewhile
from pathlib import Path

import weldcheck
from weldcheck.reporting.terminal.styled_text import Line, as_text
from weldcheck.reporting.terminal.verdicts import lines_of

ROOT = Path(__file__).resolve().parents[2]
COLOURS = {"red": "#ff7b72", "green": "#7ee787", "yellow": "#e3b341", "cyan": "#79c0ff"}
COLOURS |= {"blue": "#8b949e", "dim": "#8b949e"}
COLUMN, ROW, MARGIN = 8.4, 18, 14


def files() -> dict[str, str]:
    with chdir(ROOT):
        girder = shortened(weldcheck.check("cases/crane-girder.json"))
        audit = shortened(weldcheck.audit("cases/overclaimed-classes.json"))
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    block = f"```text\n{as_text(girder)}```"
    command = [("$ weldcheck audit cases/overclaimed-classes.json", "dim")]
    return {
        "README.md": re.sub(r"(?s)```text\n.*?```", lambda _: block, readme, count=1),
        "docs/verdict.svg": picture([command, *audit]),
    }


def shortened(report: weldcheck.Report) -> list[Line]:
    """The joints and the summary, without the lists between them."""
    lines = list(lines_of(report, 80))
    joints = list(takewhile(lambda line: "Must be" not in as_text([line]), lines))
    return [*joints[:-1], [("...", "dim")], lines[-1]]


def picture(lines: list[Line]) -> str:
    texts = []
    for row, line in enumerate(lines, 1):
        column = 0
        for text, style in line:
            if shown := text.strip():
                colour = next(
                    (COLOURS[word] for word in style.split() if word in COLOURS), "#e6edf3"
                )
                x = MARGIN + (column + len(text) - len(text.lstrip())) * COLUMN
                weight = ' font-weight="bold"' * ("bold" in style)
                texts.append(
                    f'<text x="{x:.1f}" y="{MARGIN + row * ROW - 4}" fill="{colour}"{weight} '
                    f'textLength="{len(shown) * COLUMN:.1f}" xml:space="preserve">'
                    f"{escape(shown)}</text>\n"
                )
            column += len(text)
    width, height = round(2 * MARGIN + 80 * COLUMN), 2 * MARGIN + len(lines) * ROW
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" '
        'font-family="Menlo, Consolas, monospace" font-size="14">\n'
        f'<rect width="100%" height="100%" rx="6" fill="#0d1117"/>\n{"".join(texts)}</svg>\n'
    )
