"""What the commands that only tell about rules share: two formats, and users' folders."""

from collections.abc import Callable, Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

from weldcheck.cli.options import colour_option, format_option, rule_folders_option
from weldcheck.cli.output import emit, show, terminal_width

if TYPE_CHECKING:
    from weldcheck.reporting.terminal.styled_text import Line

Command = TypeVar("Command", bound=Callable[..., Any])


def listing_options(command: Command) -> Command:
    return format_option(rule_folders_option(colour_option(command)))


def known_folders(named: Iterable[Path]) -> tuple[Path, ...]:
    """The folders of rule sets in the nearest settings, and those named."""
    from weldcheck.cli.settings import with_settings

    return with_settings(named)[0]


def tell(
    format_name: str,
    colour: bool | None,
    lines: "Callable[[int], Iterable[Line]]",
    **document: object,
) -> None:
    """Print ``lines``, given the width, for people; or ``document`` as JSON."""
    if format_name == "terminal":
        show(lines(terminal_width()), colour)
        return
    from weldcheck.reporting.data.json_report import as_json

    emit(as_json({"format": 1, **document}))
