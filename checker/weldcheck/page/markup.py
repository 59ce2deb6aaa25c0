"""The page's HTML. Users' text is escaped here, and the browser never builds markup from it."""

from functools import cache
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from weldcheck.reporting import wording
from weldcheck.reporting.plain_text import printable
from weldcheck.reporting.sketches import sketch, sketch_style, types_by_family
from weldcheck.reporting.terminal.diagnostics import position
from weldcheck.rulebook.format.vocabulary import design_facts


def front_page(form: dict[str, Any], largest_upload: int) -> str:
    return (
        _environment()
        .get_template("page.html")
        .render(
            form=form | {"largestUpload": largest_upload},
            families=types_by_family(),
            meanings=design_facts()["type"].choices,
            picture=lambda name: Markup(sketch({"type": name}, stated_only=True) or ""),
            sketch_style=Markup(sketch_style()),
        )
    )


def fragment(macro: str, **values: object) -> str:
    return str(getattr(_environment().get_template("fragments.html").module, macro)(**values))


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=PackageLoader(__package__),
        autoescape=True,
        auto_reload=False,
        finalize=lambda value: printable(value) if type(value) is str else value,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.policies["json.dumps_kwargs"] = {"default": str}
    environment.globals["wording"] = wording
    environment.filters["spaced"] = lambda name: name.replace("_", " ")
    environment.filters["position"] = position
    return environment
