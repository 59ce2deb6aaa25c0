"""A drawing of each type of joint, as SVG, with its load, its cracks and its dimensions."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from functools import cache
from importlib.resources import files
from typing import Any

from weldcheck.reporting.sketches import (
    attachments,
    butt_welds,
    decks,
    girders,
    loaded_welds,
    openings,
    tubes,
    unwelded,
)
from weldcheck.reporting.sketches.sheet import Sheet
from weldcheck.rulebook.format.vocabulary import design_facts
from weldcheck.units.numbers import QuantityError

FAMILIES = {
    "Unwelded and bolted": unwelded,
    "Butt welds": butt_welds,
    "Girders": girders,
    "Attachments": attachments,
    "Welds that carry the load": loaded_welds,
    "Openings": openings,
    "Tubes": tubes,
    "Orthotropic decks": decks,
}
"""Each module has a function for each of its types, under the type's name."""


def sketch(facts: Mapping[str, object], stated_only: bool = False) -> str | None:
    """The ``<svg>`` of a joint, from its facts as a design writes them; None without a ``type``.

    What is missing or cannot be read is drawn as is usual. With ``stated_only``, a dimension
    that has no value is left off. A page that shows sketches needs ``sketch_style()`` once.
    """
    sheet = Sheet(_readable(facts), stated_only)
    if (draw := _drawings().get(sheet.facts.get("type", ""))) is None:
        return None
    draw(sheet)
    return sheet.svg()


@cache
def sketch_style() -> str:
    """The CSS of every sketch. It follows the page's ``color-scheme``."""
    return (files(__package__) / "sketch.css").read_text(encoding="utf-8")


def types_by_family() -> dict[str, list[str]]:
    types = design_facts()["type"].options
    return {
        title: [name for name in types if hasattr(module, name)]
        for title, module in FAMILIES.items()
    }


@cache
def _drawings() -> dict[str, Callable[[Sheet], None]]:
    families = types_by_family().items()
    return {name: getattr(FAMILIES[title], name) for title, names in families for name in names}


def _readable(written: Mapping[str, object]) -> dict[str, Any]:
    facts, known = {}, design_facts()
    for name, value in written.items():
        if name in known and value is not None:
            with suppress(QuantityError):
                facts[name] = known[name].parse(value)
    return facts
