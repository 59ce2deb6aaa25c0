"""``details``."""

import re
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

import click

from weldcheck.cli.listings import known_folders, listing_options, tell
from weldcheck.cli.output import write_whole

if TYPE_CHECKING:
    from weldcheck.reporting.terminal.styled_text import Line
    from weldcheck.rulebook.compile.rules import RuleSet
    from weldcheck.rulebook.library import Library


@click.command(short_help="Search the catalogues of details.")
@click.argument("words", nargs=-1)
@click.option(
    "-o",
    "--output",
    type=click.Path(dir_okay=False, path_type=Path),
    metavar="FILE.html",
    help="Write an illustrated catalogue of the types that fit the words, or of all.",
)
@listing_options
def details(
    words: tuple[str, ...],
    output: Path | None,
    format_name: str,
    rule_folders: tuple[Path, ...],
    colour: bool | None,
) -> int:
    """Search the catalogues, and show a detail with the facts that it needs.

    WORDS are a detail's number, the start of one, or words that describe it, such as crane or
    doubler. A rule set's id among them, or a code's short name such as ec3, narrows the search.
    The exit code is 1 if nothing is found.
    """
    from weldcheck.reporting.terminal.catalogues import detail_lines
    from weldcheck.reporting.terminal.joint_types import fitting_types
    from weldcheck.rulebook.browse.search import find_details, find_types, split_query
    from weldcheck.rulebook.browse.trade_words import rank_types
    from weldcheck.rulebook.format.vocabulary import advice_for
    from weldcheck.rulebook.library import Library, UnknownRuleSetError, unknown_argument

    if output and output.suffix.lower() not in (".html", ".htm"):
        message = "the atlas is a page, so end its name in .html"
        raise click.BadParameter(message, param_hint="'--output'")
    library = Library(known_folders(rule_folders))
    kinds = {name: library.contents(name).manifest.kind for name in library.ids}
    codes = [name for name, kind in kinds.items() if kind != "research"]
    query = list(_spelt_out(words, codes))
    try:
        sets, described = split_query(library, query)
    except UnknownRuleSetError as error:
        raise unknown_argument(error) from None
    found = find_details(library, query)
    types = find_types(sets, described, found)
    if output and types:
        _write_atlas(output, library, sets, types)
        return 0
    found.sort(key=lambda detail: detail.rule_sets[0] not in codes)
    advice = advice_for(" ".join(described))
    # Where no detail has all the words, the types that have some of them are a place to start.
    named = rank_types(" ".join(described), bool(found)) if described and not advice else []
    types = [name for name in named if name in types or not found]

    def lines(width: int) -> "Iterator[Line]":
        yield from fitting_types(types, advice, width)
        yield from detail_lines(found, width) if found or not advice else ()

    tell(format_name, colour, lines, details=found, types=types, advice=advice)
    return int(not found or output is not None)


def _write_atlas(path: Path, library: "Library", sets: "list[RuleSet]", types: list[str]) -> None:
    from weldcheck.assessment.project.type_surveys import survey_types
    from weldcheck.reporting.html.atlas import render_atlas

    sets = sorted(sets, key=lambda rules: rules.manifest.kind == "research")
    write_whole(path, render_atlas(survey_types(library, sets, types)))


def _spelt_out(words: Iterable[str], ids: Sequence[str]) -> Iterator[str]:
    """A word that is the part of some ids before their edition stands for them all."""
    for word in " ".join(words).lower().split():
        short, at, pin = word.partition("@")
        editions = [name for name in ids if re.fullmatch(rf"{re.escape(short)}(-[0-9]+)?", name)]
        yield from [word] if short in ids or not editions else (e + at + pin for e in editions)
