"""Options that several commands share."""

from pathlib import Path

import click


def _as_facts(context: click.Context, _: click.Parameter, pairs: tuple[str, ...]) -> dict[str, str]:
    facts = {}
    for pair in pairs:
        name, equals, value = (part.strip() for part in pair.partition("="))
        if not (equals and name and value):
            raise click.BadParameter(f"write {pair!r} as FACT=VALUE, such as material=steel")
        if name in facts:
            raise click.BadParameter(f"{name!r} is given twice")
        facts[name] = value
    return facts


def _as_folders(
    context: click.Context, _: click.Parameter, names: tuple[str, ...]
) -> tuple[Path, ...]:
    for name in names:
        if not Path(name).is_dir():
            mend = f"To name the rule set of joints that have none, use --set rules={name}"
            if not any(option.name == "facts" for option in context.command.params):
                mend = "The rule sets that come with weldcheck need no --rules."
            raise click.BadParameter(f"{name!r} is not a folder of rule files. {mend}")
    return tuple(map(Path, names))


rule_folders_option = click.option(
    "--rules",
    "rule_folders",
    multiple=True,
    metavar="DIR",
    callback=_as_folders,
    help="A folder of your own rule sets.",
)
facts_option = click.option(
    "--set",
    "facts",
    multiple=True,
    metavar="FACT=VALUE",
    callback=_as_facts,
    help="Supply a fact that the designs lack.",
)
overrides_option = click.option(
    "--override",
    "overrides",
    multiple=True,
    metavar="FACT=VALUE",
    callback=_as_facts,
    help="Replace what the designs state.",
)
format_option = click.option(
    "--format",
    "format_name",
    type=click.Choice(["terminal", "json"]),
    default="terminal",
    help="For people, or for programs.",
)
colour_option = click.option(
    "--color/--no-color", "colour", default=None, help="Force colour on or off."
)
