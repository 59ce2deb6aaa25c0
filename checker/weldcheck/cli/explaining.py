"""``explain``."""

import click

from weldcheck.cli.options import colour_option
from weldcheck.cli.output import show, terminal_width
from weldcheck.findings import did_you_mean


@click.command(short_help="Say what a finding's code, a fact, a type or a choice means.")
@click.argument("name", required=False)
@colour_option
def explain(name: str | None, colour: bool | None) -> None:
    """Say what a finding's code means and how to mend it, or what a fact means and its values.

    NAME is a code such as fat-overclaimed, a fact such as penetration, a type such as cruciform,
    or a choice such as ground_flush. With none, the codes are listed.
    """
    from weldcheck.reporting.explanations import explanations
    from weldcheck.reporting.terminal import glossary
    from weldcheck.rulebook.format.vocabulary import as_word, vocabulary

    width = terminal_width()
    if name is None:
        show(glossary.code_list(width), colour)
        return
    word = as_word(name)
    choosing = [fact for fact in vocabulary().values() if word in (fact.spellings or ())]
    if (code := word.replace("_", "-")) in explanations():
        show(glossary.code_lines(code, width), colour)
    elif word in vocabulary():
        show(glossary.fact_lines(vocabulary()[word], width), colour)
    elif vocabulary()["type"] in choosing:
        _show_type(vocabulary()["type"].parse(word), width, colour)
    elif choosing:
        show(glossary.choice_lines(word, choosing, width), colour)
    else:
        message = f"there is no finding, fact or choice {name!r}. {_hint(word)}"
        raise click.BadParameter(message, param_hint="NAME")


def _show_type(name: str, width: int, colour: bool | None) -> None:
    from weldcheck.reporting.terminal.joint_types import type_lines
    from weldcheck.rulebook.browse.catalogue import details_of_type
    from weldcheck.rulebook.library import Library

    library = Library()
    sets = sorted(map(library.get, library.ids), key=lambda r: r.manifest.kind == "research")
    details = {rules.id: own for rules in sets if (own := details_of_type(rules, name))}
    show(type_lines(name, details, width), colour)


def _hint(word: str) -> str:
    from weldcheck.reporting.explanations import explanations
    from weldcheck.rulebook.browse.trade_words import rank_types, stems
    from weldcheck.rulebook.format.vocabulary import advice_for, vocabulary

    types = rank_types(word, every_word=True)[:3] if stems(word) else []
    choices = [choice for fact in vocabulary().values() for choice in fact.spellings or ()]
    return (
        advice_for(word)
        or _told_elsewhere(word)
        or (types and f"Did you mean the type {' or '.join(map(repr, types))}?")
        or did_you_mean(word, [*explanations(), *vocabulary(), *choices])
        or "`weldcheck explain` lists the codes, and `weldcheck details` finds details."
    )


def _told_elsewhere(word: str) -> str | None:
    from weldcheck.design.joints import SECTIONS
    from weldcheck.design.schedules import path_of, schedule_names
    from weldcheck.rulebook.format.vocabulary import as_word
    from weldcheck.rulebook.library import shipped_ids

    keys = {key for column in schedule_names().kinds for key in path_of(column)}
    if word in (*keys, *SECTIONS):
        return "It is a key of a joint or its loading, which `weldcheck schema design` describes."
    if any(word in (as_word(name), name.partition("-")[0]) for name in shipped_ids()):
        return "It names rule sets, which `weldcheck rules list` lists."
    return None
