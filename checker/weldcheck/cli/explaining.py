"""``explain``."""

import click

from weldcheck.cli.output import show, terminal_width
from weldcheck.findings import did_you_mean


@click.command(short_help="Say what a finding's code or a fact means.")
@click.argument("name", required=False)
def explain(name: str | None) -> None:
    """Say what a finding's code means and how to mend it, or what a fact means and its values.

    NAME is a code such as fat-overclaimed, or a fact such as penetration. With none, the codes
    are listed.
    """
    from weldcheck.reporting.explanations import explanations
    from weldcheck.reporting.terminal import glossary
    from weldcheck.rulebook.format.vocabulary import as_word, vocabulary

    width = terminal_width()
    if name is None:
        show(glossary.code_list(width))
        return
    word = as_word(name)
    if (code := word.replace("_", "-")) in explanations():
        show(glossary.code_lines(code, width))
    elif word in vocabulary():
        show(glossary.fact_lines(vocabulary()[word], width))
    else:
        hint = did_you_mean(word, [*explanations(), *vocabulary()])
        hint = hint or "`weldcheck explain` lists the codes, and `weldcheck details` finds details."
        raise click.BadParameter(f"there is no finding or fact {name!r}. {hint}", param_hint="NAME")
