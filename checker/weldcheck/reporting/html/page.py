"""A calculation report to file: one page, which needs nothing else to be read or printed."""

import json
from collections.abc import Iterator, Mapping
from contextlib import suppress
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from weldcheck.assessment.results import JointResult, Report
from weldcheck.reporting import wording
from weldcheck.reporting.html import drawing
from weldcheck.reporting.html.sketches import SKETCHES
from weldcheck.reporting.html.svg_plots import plot_svg
from weldcheck.reporting.plain_text import printable
from weldcheck.reporting.terminal.diagnostics import position
from weldcheck.reporting.wording import waiver_text
from weldcheck.rulebook.format.vocabulary import vocabulary
from weldcheck.units.numbers import QuantityError, format_number
from weldcheck.version import __version__

_MOST_ITEMS, _DEEPEST = 40, 4


def render(report: Report) -> str:
    environment = Environment(
        loader=PackageLoader(__package__),
        autoescape=True,
        finalize=_shown,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.filters |= {
        "capitalised": wording.capitalised,
        "figure": lambda value: None if value is None else format_number(value),
        "spaced": lambda name: name.replace("_", " "),
        "plot": lambda plot: Markup(plot_svg(plot)),
        "position": position,
        "sketch": _sketched_type,
        "typed": lambda inputs: _rows(inputs, "", 0),
        "waiver_text": waiver_text,
    }
    types = {_sketched_type(joint) for joint in report.joints}
    numbers = {id(joint): number for number, joint in enumerate(report.joints, 1)}
    return environment.get_template("report.html").render(
        report=report,
        wording=wording,
        version=__version__,
        title="; ".join({design.title: None for design in report.designs if design.title}),
        number_of=lambda joint: numbers[id(joint)],
        waived=[located for located in report.all_findings() if located.finding.waiver],
        sketches={name: Markup(svg) for name, svg in SKETCHES.items() if name in types},
        sketch_box=f"0 0 {drawing.WIDTH} {drawing.HEIGHT}",
    )


def _shown(value: object) -> object:
    if value is None:
        return "–"
    return printable(value) if isinstance(value, str) and not isinstance(value, Markup) else value


def _sketched_type(joint: JointResult) -> str | None:
    written = (joint.inputs or {}).get("type")
    with suppress(QuantityError):
        if written is not None and (name := vocabulary()["type"].parse(written)) in SKETCHES:
            return str(name)
    return None


def _rows(inputs: Mapping[str, Any], prefix: str, depth: int) -> Iterator[tuple[str, str]]:
    """Each value under its dotted name; a list of objects has a row for each."""
    for key, value in inputs.items():
        name = f"{prefix}{key}"
        if isinstance(value, Mapping) and depth < _DEEPEST:
            yield from _rows(value, f"{name}.", depth + 1)
        elif isinstance(value, list | tuple) and any(isinstance(v, Mapping) for v in value[:1]):
            for number, item in enumerate(value[:_MOST_ITEMS], 1):
                yield f"{name} {number}", _inline(item, depth)
            if len(value) > _MOST_ITEMS:
                yield name, f"and {len(value) - _MOST_ITEMS} more"
        else:
            yield name, _inline(value, depth)


def _inline(value: object, depth: int) -> str:
    if isinstance(value, Mapping | list | tuple) and depth > _DEEPEST:
        return "…"
    if isinstance(value, Mapping):
        return ", ".join(f"{key}: {_inline(item, depth + 1)}" for key, item in value.items())
    if isinstance(value, list | tuple):
        more = f"; and {len(value) - _MOST_ITEMS} more" if len(value) > _MOST_ITEMS else ""
        return f"[{'; '.join(_inline(item, depth + 1) for item in value[:_MOST_ITEMS])}{more}]"
    if isinstance(value, float):
        return repr(value).removesuffix(".0")
    return json.dumps(value) if isinstance(value, bool) or value is None else str(value)
