"""``details``."""

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from pathlib import Path

import click

from weldcheck.cli.listings import known_folders, listing_options, tell


@click.command(short_help="Search the catalogues of details.")
@click.argument("words", nargs=-1)
@listing_options
def details(
    words: tuple[str, ...], format_name: str, rule_folders: tuple[Path, ...], colour: bool | None
) -> int:
    """Search the catalogues, and show a detail with the facts that it needs.

    WORDS are a detail's number, the start of one, or words that describe it. A rule set's id
    among them, or a code's short name such as ec3, narrows the search. The exit code is 1 if
    nothing is found.
    """
    from weldcheck.reporting.terminal.catalogues import detail_lines
    from weldcheck.rulebook.browse.search import find_details
    from weldcheck.rulebook.library import Library, UnknownRuleSetError, unknown_argument

    library = Library(known_folders(rule_folders))
    kinds = {name: library.contents(name).manifest.kind for name in library.ids}
    codes = [name for name, kind in kinds.items() if kind != "research"]
    try:
        found = find_details(library, list(_spelt_out(words, codes)))
    except UnknownRuleSetError as error:
        raise unknown_argument(error) from None
    found.sort(key=lambda detail: detail.rule_sets[0] not in codes)
    tell(format_name, colour, partial(detail_lines, found), details=found)
    return int(not found)


def _spelt_out(words: Iterable[str], ids: Sequence[str]) -> Iterator[str]:
    """A word that is the part of some ids before their edition stands for them all."""
    for word in " ".join(words).lower().split():
        short, at, pin = word.partition("@")
        editions = [name for name in ids if re.fullmatch(rf"{re.escape(short)}(-[0-9]+)?", name)]
        yield from [word] if short in ids or not editions else (e + at + pin for e in editions)
