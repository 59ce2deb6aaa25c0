"""A calculation report to file: one page, which needs nothing else to be read or printed."""

import re
from functools import cache

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from weldcheck.assessment.results import JointResult, Report
from weldcheck.reporting import wording
from weldcheck.reporting.html import block_tables, notation
from weldcheck.reporting.html.figures import figures_of
from weldcheck.reporting.html.inputs import input_rows
from weldcheck.reporting.html.notation import Notation
from weldcheck.reporting.plain_text import printable
from weldcheck.reporting.sketches import sketch, sketch_style
from weldcheck.reporting.terminal.diagnostics import position

# The working of a joint takes about 10 kB, and a browser chokes on many thousands of them.
MOST_WORKED = 1000
_MOST_IN_A_NOTEBOOK = 30


def render(report: Report) -> str:
    notations = [Notation(used.symbols or {}) for used in report.rule_sets]
    by_version = {(u.id, u.version): n for u, n in zip(report.rule_sets, notations, strict=True)}
    by_id, plain = {set_id: each for (set_id, _), each in by_version.items()}, Notation({})

    def notation_of(joint: JointResult) -> Notation:
        set_id = joint.rules or ""
        return by_version.get((set_id, joint.pinned_version or "")) or by_id.get(set_id, plain)

    numbers = {id(joint): number for number, joint in enumerate(report.joints, 1)}
    ranked = wording.worst_first(report)
    worked = sorted(ranked[:MOST_WORKED], key=lambda joint: numbers[id(joint)])
    return (
        _environment()
        .get_template("report.html")
        .render(
            report=report,
            title="; ".join({design.title: None for design in report.designs if design.title}),
            projects=[design for design in report.designs if design.project],
            number_of=lambda joint: numbers[id(joint)],
            notation_of=notation_of,
            notations=notations,
            shared=block_tables.SharedCases(worked),
            waived=[located for located in report.all_findings() if located.finding.waiver],
            ranked=ranked,
            worked=worked,
            unworked=ranked[MOST_WORKED:],
            sketch_style=Markup(sketch_style()),
        )
    )


def notebook_summary(report: Report) -> str:
    """The worst joints as a bare table, which takes the style of the page that shows it."""
    joints = wording.worst_first(report)[:_MOST_IN_A_NOTEBOOK]
    return _environment().get_template("notebook.html").render(report=report, joints=joints)


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=PackageLoader(__package__),
        autoescape=True,
        finalize=_shown,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.globals |= {"wording": wording, "tables": block_tables, "zip": zip}
    environment.filters |= {
        "capitalised": wording.capitalised,
        "css_text": _css_text,
        "figure": notation.figure,
        "figures": figures_of,
        "inputs": input_rows,
        "position": position,
        "powers_of_ten": notation.powers_of_ten,
        "prose": notation.prose,
        "sketch": lambda joint: Markup(sketch(joint.inputs or {}, stated_only=True) or ""),
        "spaced": notation.spaced,
        "symbol": notation.symbol_markup,
    }
    return environment


def _shown(value: object) -> object:
    if value is None:
        return "–"
    return printable(value) if isinstance(value, str) and not isinstance(value, Markup) else value


def _css_text(text: str) -> Markup:
    """A user's text as a string of CSS, short enough for a margin."""
    text = printable(text if len(text) <= 90 else f"{text[:89]}…")
    return Markup('"' + re.sub(r"[^A-Za-z0-9]", lambda m: f"\\{ord(m[0]):06x}", text) + '"')
