"""The illustrated catalogue: one page, with a section for each type of joint."""

from collections.abc import Mapping, Sequence
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from weldcheck.assessment.project.type_surveys import UnderRules, best_example
from weldcheck.reporting.packed_json import packed_json
from weldcheck.reporting.plain_text import printable
from weldcheck.reporting.sketches import sketch, sketch_style, types_by_family
from weldcheck.reporting.terminal.catalogues import nominal_classes, printed_rows, values_text
from weldcheck.rulebook.browse.catalogue import FactShown
from weldcheck.rulebook.browse.examples import example_joint
from weldcheck.rulebook.format.vocabulary import vocabulary
from weldcheck.version import __version__

_WIDTH = 96


def render_atlas(survey: Mapping[str, Sequence[UnderRules]]) -> str:
    environment = Environment(
        loader=PackageLoader(__package__),
        autoescape=True,
        finalize=lambda value: printable(value) if type(value) is str else value,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.filters |= {
        "best_example": best_example,
        "nominal_classes": nominal_classes,
        "printed_rows": printed_rows,
        "values_text": values_text,
        "deciding_facts": _deciding_facts,
        "design_lines": lambda design: _design_lines(*design["joints"]),
        "example_sketch": lambda name: Markup(sketch(example_joint(name)) or ""),
        "thumbnail": lambda name: Markup(sketch({"type": name}, stated_only=True) or ""),
    }
    families = {
        title: listed
        for title, names in types_by_family().items()
        if (listed := [name for name in names if name in survey])
    }
    sets = {under.rules.id: under.rules for each in survey.values() for under in each}
    return environment.get_template("atlas.html").render(
        survey=survey,
        families=families,
        sets=sorted(sets.values(), key=lambda rules: (rules.kind, rules.id)),
        types=vocabulary()["type"],
        sketch_style=Markup(sketch_style()),
        version=__version__,
    )


def _design_lines(joint: Mapping[str, Any]) -> list[str]:
    return [
        '{"format": 1, "joints": [',
        *(f"  {line}" for line in packed_json(joint, _WIDTH)),
        "]}",
    ]


def _deciding_facts(each: Sequence[UnderRules]) -> list[tuple[FactShown, list[str]]]:
    """Each fact that picks a detail or a row, with the rule sets in which it does."""
    found: dict[str, tuple[FactShown, list[str]]] = {}
    for under in each:
        for name, fact in {f.name: f for detail in under.details for f in detail.facts}.items():
            if name != "type":
                found.setdefault(name, (fact, []))[1].append(under.rules.id)
    return sorted(found.values(), key=lambda pair: -len(pair[1]))
