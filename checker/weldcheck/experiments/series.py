"""Tables of test series: a row a series, with its strengths and what its specimens were."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

from weldcheck.design.files.object_reader import ObjectReader
from weldcheck.design.files.tabular.tables import Table, read_table
from weldcheck.experiments import specimens
from weldcheck.rulebook.format.vocabulary import Fact, design_facts, vocabulary

LOCAL_APPROACHES = ("hot_spot", "notch", "nsif", "critical_distance")

_DESIGN_COLUMNS = {"nominal": "design_strength"} | {a: f"{a}_design" for a in LOCAL_APPROACHES}
_COLUMNS = {
    "geometry": "text",
    "specimens": "count",
    "slope": "number",
    "scatter_index": "number",
    "mean_strength": "stress",
    "design_strength": "stress",
    **{
        f"{approach}_{level}": "text" if approach == "nsif" else "stress"
        for approach in LOCAL_APPROACHES
        for level in ("mean", "design")
    },
}
_OF_THE_LOADING = ("stress_ratio", "load_type")
# The comparison sets these itself.
_NOT_OF_A_SERIES = ("id", "rules", "approach", "gamma_m", "gamma_f", "life_factor")


class Strength(NamedTuple):
    value: float
    unit: str


@dataclass(frozen=True, slots=True, kw_only=True)
class TestedSeries:
    """``strengths`` holds the design strength by approach. ``written`` is ``facts`` as typed."""

    name: str
    geometry: str
    specimens: int | None
    slope: float | None
    scatter_index: float | None
    strengths: Mapping[str, Strength]
    facts: Mapping[str, Any]
    written: Mapping[str, Any]

    @property
    def has_every_quantity(self) -> bool:
        return len(self.strengths) == len(_DESIGN_COLUMNS)


def read_series_table(name: str, sheet: str | None = None) -> Table:
    """A table of series, or one of specimens that also says what they were."""
    kinds = specimens.COLUMNS | _COLUMNS | {fact.name: fact.kind for fact in series_facts()}
    table = read_table(name, kinds, specimens.ALIASES, sheet)
    if not holds_specimens(table):
        table.header.allow_only(kinds)
    if not table.rows:
        table.header.refuse(None, "the table has no series", "Give a row for each.", "no-curve")
    specimens.raise_faults(table)
    return table


def holds_specimens(table: Table) -> bool:
    return "cycles" in table.columns


def series_in(table: Table) -> list[TestedSeries]:
    """Raises ``InputError`` with every fault."""
    mend = "Give a row a series with its design strength, or a row a specimen with its cycles."
    table.header.require("design_strength", mend)
    specimens.raise_faults(table)
    found = [_series(row, table) for row in table.rows]
    specimens.raise_faults(table)
    return found


def description_in(row: ObjectReader) -> dict[str, Any]:
    """What a row says of the specimens: a ``TestedSeries``' name, geometry and facts."""
    stated = [fact for fact in series_facts() if fact.name in row]
    facts = {fact.name: row.read(fact.name, fact.parse) for fact in stated}
    written = {name: row.values[name] for name in facts}
    name = str(row.values.get("series", f"row {row.keys[0]}"))
    geometry = str(row.values.get("geometry", facts.get("type") or "-"))
    return {"name": name, "geometry": geometry, "facts": facts, "written": written}


def series_facts() -> list[Fact]:
    stated = [fact for name, fact in design_facts().items() if name not in _NOT_OF_A_SERIES]
    return [*stated, *(vocabulary()[name] for name in _OF_THE_LOADING)]


def _series(row: ObjectReader, table: Table) -> TestedSeries:
    strengths = {
        approach: strength
        for approach, column in _DESIGN_COLUMNS.items()
        if column in row and (strength := _strength(row, column, table.columns[column].unit))
    }
    count, mean = row.positive("specimens", "count"), row.positive("mean_strength", "stress")
    index = row.positive("scatter_index", "number")
    if mean and "nominal" in strengths:
        if mean < strengths["nominal"].value:
            row.refuse("mean_strength", "the mean is below the design strength", "Swap them.")
        index = index or (mean / strengths["nominal"].value) ** 2
    return TestedSeries(
        specimens=round(count) if count else None,
        slope=row.positive("slope", "number"),
        scatter_index=index,
        strengths=strengths,
        **description_in(row),
    )


def _strength(row: ObjectReader, column: str, header_unit: str) -> Strength | None:
    quantity = specimens.QUANTITIES["nsif" if column == "nsif_design" else "stress_range"]
    found = row.read(column, lambda cell: specimens.parse_load(cell, quantity, header_unit))
    return Strength(*found) if found else None
