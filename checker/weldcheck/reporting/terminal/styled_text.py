"""Lines of styled text for a terminal. Text is never read as markup, whoever wrote it."""

import textwrap
from collections.abc import Iterable
from functools import cache

from weldcheck.reporting.plain_text import printable

Line = list[tuple[str, str]]
"""Pieces of text, each with a style of rich's."""


def fitted(text: str) -> int:
    """The columns that a text takes."""
    if text.isascii():
        return len(text)
    from rich.cells import cell_len

    return cell_len(text)


def wrapped(
    text: str, width: int, indent: int = 0, style: str = "", hanging: int = 0
) -> list[Line]:
    """A paragraph. The first piece of each line is its indent."""
    text, room = printable(text), max(width - indent, 20)
    pieces = [text]
    if len(text) > room:
        pieces = textwrap.wrap(text, room, subsequent_indent=" " * hanging, break_on_hyphens=False)
    return [[(" " * indent, ""), (piece, style)] for piece in pieces or [""]]


def as_text(lines: Iterable[Line], colour: bool = False) -> str:
    if not colour:
        return "".join("".join(text for text, _ in line).rstrip() + "\n" for line in lines)
    return "".join(
        "".join(_styled(style).format(text) for text, style in line if text) + "\n"
        for line in lines
    )


@cache
def _styled(style: str) -> str:
    from rich.color import ColorSystem
    from rich.style import Style

    return Style.parse(style).render("{}", color_system=ColorSystem.STANDARD) if style else "{}"
