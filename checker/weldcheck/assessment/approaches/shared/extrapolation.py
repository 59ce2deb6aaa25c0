"""A rule set's scheme of extrapolation: its formula, and where each stress in it is read."""

from collections.abc import Iterator

from weldcheck.assessment.site_view import SiteView
from weldcheck.rulebook.compile.rules import Row
from weldcheck.rulebook.format.errors import NotCoveredError
from weldcheck.rulebook.format.formula import Formula

EXTRAPOLATED = "extrapolated_stress"
"""The table that holds the formulas."""


def formula_of(at: SiteView, mend: str) -> Formula:
    tables = at.rules.tables
    row = at.row_of(tables[EXTRAPOLATED]) if EXTRAPOLATED in tables else None
    if row is None or row.value is None:
        message = f"{at.rules.id} has no extrapolation {at.get('extrapolation')}"
        raise NotCoveredError(message, fact="local", mend=mend)
    return row.value


def read_out_points(at: SiteView, formula: Formula) -> Iterator[tuple[str, float, Row | None]]:
    """Each ``path_stress_n`` that the formula names, with ``path_distance_n`` and its row."""
    tables = at.rules.tables
    for name in formula.names:
        if (table := tables.get(name.replace("path_stress", "path_distance"))) is None:
            continue
        # A missing thickness is asked for, since its extremes would lie off any path.
        if (row := at.row_of(table)) and row.value:
            at.required(*(fact for fact in row.value.names if fact not in tables))
        yield name, at.number(table.id), row
