"""``rules``: list, show, lint and diff."""

from functools import partial
from pathlib import Path

import click

from weldcheck.cli.listings import known_folders, listing_options, tell
from weldcheck.cli.options import facts_option, overrides_option

Folders = tuple[Path, ...]


@click.group()
def rules() -> None:
    """List, show, lint and compare rule sets."""


@rules.command("list")
@listing_options
def list_sets(format_name: str, rule_folders: Folders, colour: bool | None) -> None:
    """List the rule sets, their versions and their evidence marks."""
    from weldcheck.reporting.terminal.rule_sets import list_lines
    from weldcheck.rulebook.browse.catalogue import set_shown
    from weldcheck.rulebook.library import Library

    library = Library(known_folders(rule_folders))
    sets = [set_shown(library.get(set_id)) for set_id in library.ids]
    tell(format_name, colour, partial(list_lines, sets), rule_sets=sets)


@rules.command()
@click.argument("target", metavar="SET-OR-DIR")
@listing_options
def show(target: str, format_name: str, rule_folders: Folders, colour: bool | None) -> None:
    """Show a rule set's version, sources and evidence."""
    from weldcheck.reporting.terminal.rule_sets import set_lines
    from weldcheck.rulebook.browse.catalogue import set_shown
    from weldcheck.rulebook.library import open_rule_set

    shown = set_shown(open_rule_set(target, known_folders(rule_folders))[1])
    tell(format_name, colour, partial(set_lines, shown), rule_sets=[shown])


@rules.command()
@click.argument("targets", nargs=-1, metavar="[SET-OR-DIR]...")
@listing_options
def lint(
    targets: tuple[str, ...], format_name: str, rule_folders: Folders, colour: bool | None
) -> int:
    """Find the faults of rule sets; with no argument, of all.

    The exit code is 0 if they are clean, 1 for a fault, and 2 if one cannot be read.
    """
    from weldcheck.reporting.terminal.lint_report import lint_lines
    from weldcheck.rulebook.lint.faults import lint_all

    results = list(lint_all(targets, known_folders(rule_folders)))
    tell(format_name, colour, partial(lint_lines, results), rule_sets=results)
    return max(int(bool(result.faults)) if result.readable else 2 for result in results)


@rules.command()
@click.argument("first", metavar="A")
@click.argument("second", metavar="B")
@click.argument("path", metavar="[DESIGN]", required=False)
@listing_options
@facts_option
@overrides_option
def diff(
    first: str,
    second: str,
    path: str | None,
    format_name: str,
    rule_folders: Folders,
    colour: bool | None,
    facts: dict[str, str],
    overrides: dict[str, str],
) -> int:
    """Show what differs between two sets, and which verdicts change.

    A and B are ids, which may be pinned, or folders. Every joint of DESIGN is checked under both,
    whatever set it names. The exit code is 0, or 2 for bad input.
    """
    from weldcheck.assessment.project.verdict_changes import verdict_changes
    from weldcheck.cli.settings import with_settings
    from weldcheck.design.overrides import DesignReader
    from weldcheck.reporting.terminal.rule_sets import diff_lines
    from weldcheck.rulebook.browse.catalogue import set_shown
    from weldcheck.rulebook.browse.diff import differences
    from weldcheck.rulebook.library import open_rule_set

    rule_folders, defaults = with_settings(rule_folders, path)
    reader = DesignReader(defaults, facts, overrides)
    design = None if path is None else reader.read(path)
    if design is not None:
        design.top.faults += reader.not_taken()
    folders = (*rule_folders, *(design.rule_folders if design else ()))
    sides = [open_rule_set(target, folders) for target in (first, second)]
    sets = [set_shown(side) for _, side in sides]
    found = differences(*(side.contents for _, side in sides))
    named = [(library, side.name) for library, side in sides]
    changes = None if design is None else verdict_changes(design, named)
    lines = partial(diff_lines, sets, found, changes)
    tell(format_name, colour, lines, rule_sets=sets, differences=found, design=changes)
    return 2 if changes and any(f.severity == "error" for f in changes.findings) else 0
