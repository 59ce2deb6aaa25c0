"""Tables of fatigue tests: a row a specimen."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from weldcheck.design.files.object_reader import ObjectReader, is_free, unplaced
from weldcheck.design.files.tabular.headers import Column
from weldcheck.design.files.tabular.remarks import statistic_in
from weldcheck.design.files.tabular.tables import MOST_FAULTS, Table, read_table
from weldcheck.design.loads.blocks import read_block
from weldcheck.findings import Finding, InputError, Place, did_you_mean, finding_at, quoted
from weldcheck.rulebook.format.vocabulary import as_word, vocabulary
from weldcheck.units.dimensions import STRESS, parse_unit
from weldcheck.units.numbers import QuantityError, split_number
from weldcheck.units.quantities import parse_quantity

Tests = str | Iterable[Mapping[str, Any]]


class Quantity(NamedTuple):
    """What a column of loads holds. ``to_range`` makes a range of its values."""

    name: str
    approach: str
    unit: str = "MPa"
    to_range: float = 1


QUANTITIES = {
    "stress_range": Quantity("stress range", "nominal"),
    "stress_amplitude": Quantity("stress range", "nominal", to_range=2),
    "hot_spot_stress": Quantity("hot-spot stress range", "hot_spot"),
    "notch_stress": Quantity("notch stress range", "notch"),
    "nsif": Quantity("N-SIF range", "nsif", unit=""),
    "energy_density": Quantity("energy density range", "sed", unit="MJ/m^3"),
}
"""Where a table has several of these, the first is fitted."""

COLUMNS = {
    "stress_range": "stress",
    "cycles": "count",
    "runout": "flag",
    "series": "text",
    **{name: "text" if name == "nsif" else "stress" for name in QUANTITIES},
    "stress_max": "stress",
    "stress_min": "stress",
    "specimen": "text",
    "stress_ratio": "number",
    "thickness": "length",
}
ALIASES = {
    alias: name
    for name, aliases in {
        "stress_range": "range, nominal stress range, Δσ, ΔS, delta sigma",
        "stress_amplitude": "amplitude, nominal stress amplitude, σa, Sa",
        "stress_max": "max stress, maximum stress, σmax, Smax",
        "stress_min": "min stress, minimum stress, σmin, Smin",
        "hot_spot_stress": "hot spot stress range",
        "notch_stress": "notch stress range",
        "nsif": "nsif range, ΔK, ΔK1",
        "energy_density": "strain energy density, sed, ΔW",
        "cycles": "life, N, Nf, cycles to failure, number of cycles",
        "runout": "runouts, ran out, censored, suspended, stopped, unbroken, survived",
        "series": "group",
        "specimen": "id",
        "stress_ratio": "R, load ratio, R ratio",
    }.items()
    for alias in aliases.split(", ")
}
_LONGEST_LIFE = 1e15
_LOADS = (1e-12, 1e6)
# Under these headers a 1 could mean either.
_OUTCOMES = ("result", "status", "outcome", "failed", "failure", "broken", "fracture")
_RAN_OUT = {
    **dict.fromkeys(("1", "true", "yes", "y", "x", "runout", "run_out", "ro", "survived"), True),
    **dict.fromkeys(("0", "false", "no", "n", "failure", "failed", "fracture", "broken"), False),
}
_SAYS_RUNOUT = re.compile(
    r"(?i)\b(?:r[ua]n[- _]?outs?|r[./]?o|dnf|unbroken|unfailed|survived|suspended|censored|stopped"
    r"|discontinued|interrupted|durchl(?:ä|ae)ufer|(?:no|not|without|didn.t|did not) "
    r"(?:fail|crack|fractur|br[eo]a?k|ruptur)\w*)\b|^(?:->|→)$"
)


@dataclass(frozen=True, slots=True)
class Specimen:
    """``load`` is a range of the series' quantity."""

    load: float
    cycles: float
    runout: bool
    stress_ratio: float | None = None
    thickness: float | None = None


@dataclass(slots=True)
class Sample:
    """The specimens of one series, and their rows. ``flagged``: the table marks run-outs."""

    name: str | None
    quantity: Quantity
    flagged: bool
    specimens: list[Specimen] = field(default_factory=list)
    rows: list[ObjectReader] = field(default_factory=list)

    @property
    def place(self) -> Place:
        return Place(self.rows[0].origin.file)


def table_from(tests: Tests, sheet: str | None = None) -> Table:
    """A file's table, or one made of mappings whose values carry their units."""
    if isinstance(tests, str):
        return read_table(tests, COLUMNS, ALIASES, sheet)
    origin, faults = unplaced("<tests>"), list[Finding]()
    rows = [ObjectReader(row, origin, (number,), faults) for number, row in enumerate(tests, 1)]
    names = {str(name): str(name) for row in rows for name in row.values}
    columns = {name: Column(at, name, "", COLUMNS.get(name)) for at, name in enumerate(names)}
    return Table(ObjectReader(names, origin, (), faults), columns, rows, faults, None)


def samples_in(table: Table, column: str | None = None, only: str | None = None) -> list[Sample]:
    """Each series of a table, or ``only`` that one. Raises ``InputError`` with every fault."""
    column = _load_column(table, column)
    rows = _rows_of(table, only)
    flagged = any("runout" in row for row in table.rows)
    samples: dict[str | None, Sample] = {}
    for row in rows:
        if "series" in table.columns:
            row.require("series", "Name the series in every row.")
        name = str(row.values["series"]) if "series" in row else None
        specimen, unit = _specimen(row, column, table.columns[column].unit)
        if specimen is None:
            continue
        quantity = _quantity_in(column)._replace(unit=unit)
        sample = samples.setdefault(name, Sample(name, quantity, flagged))
        if unit != sample.quantity.unit:
            message = f"this is in {unit}, but the series began in {sample.quantity.unit}"
            row.refuse(column, message, "Make a series of each opening angle.")
        sample.specimens.append(specimen)
        sample.rows.append(row)
    raise_faults(table)
    return list(samples.values())


def raise_faults(table: Table) -> None:
    if table.faults:
        raise InputError(*table.faults[:MOST_FAULTS])


def unused_columns(table: Table) -> list[str]:
    return [name for name in table.columns if name not in COLUMNS and not is_free(name)]


def _nsif(written: object, header_unit: str = "") -> tuple[float, str]:
    """A notch stress intensity factor in MPa and mm, and that unit, whose exponent varies."""
    number, text = split_number(str(written))
    unit = parse_unit(text or header_unit)
    exponent = unit.dimension.length - STRESS.length
    if unit.dimension._replace(length=STRESS.length) != STRESS or not 0 < exponent <= 0.5:
        message = f"{quoted(written)} does not have the unit of an N-SIF"
        raise QuantityError(message, "Give a unit such as MPa*mm^0.326, in brackets in the header.")
    return number * unit.factor, f"MPa*mm^{exponent:.3g}"


def _load_column(table: Table, wanted: str | None) -> str:
    """The column to fit, once the header is known to be sound."""
    header = table.header
    if not table.rows:
        header.refuse(None, "the table has no tests", "Give a row for each specimen.", "no-curve")
        raise_faults(table)
    column = wanted or next((name for name in QUANTITIES if name in table.columns), "stress_range")
    if column == "stress_range" and column not in header and "stress_max" in header:
        column = "stress_max"
        if "stress_min" not in header:
            header.require(
                "stress_ratio", "A maximum gives a range only with a ratio or a minimum."
            )
    mend = f"Head a column with one of {', '.join(QUANTITIES)} and its unit, as stress range [MPa]."
    if header.require(column, mend) and not table.columns[column].unit:
        cells = [str(row.values[column]) for row in table.rows if column in row]
        if cells and not any(re.search("[A-DF-Za-df-z]", cell) for cell in cells):
            unit = _quantity_in(column).unit or "MPa*mm^0.326"
            mend = f'Write it in a header as "{column} [{unit}]", or after each value.'
            header.refuse(column, f"the column {quoted(column)} has no unit", mend)
    header.require("cycles", "Head the column of lives 'cycles'.")
    # Without these two a fit would still look sound, so a slip in their names must not pass.
    absent = [name for name in ("runout", "series") if name not in table.columns]
    for name in unused_columns(table):
        hint = did_you_mean(name, absent)
        if name in _OUTCOMES and "runout" in absent:
            hint = "If it tells failures from run-outs, head it 'runout', with 1 for a run-out."
        if hint:
            mend = f"{hint} If not, start its name with x_."
            header.refuse(name, f"{quoted(name)} is not a known column", mend, "unknown-key")
    raise_faults(table)
    return column


def _quantity_in(column: str) -> Quantity:
    return QUANTITIES["stress_range" if column == "stress_max" else column]


def _rows_of(table: Table, only: str | None) -> Sequence[ObjectReader]:
    if only is None:
        return table.rows
    rows = [row for row in table.rows if "series" in row and str(row.values["series"]) == only]
    if not rows:
        names = list({str(row.values["series"]): 0 for row in table.rows if "series" in row})
        mend = f"Name one of: {', '.join(names[:20])}." if names else "Add a column 'series'."
        place, message = Place(table.header.origin.file), f"there is no series {quoted(only)}"
        raise InputError(finding_at(place, "invalid-value", message, mend))
    return rows


def _specimen(row: ObjectReader, column: str, header_unit: str) -> tuple[Specimen | None, str]:
    quantity = _quantity_in(column)
    load, unit, peaks_ratio = None, quantity.unit, None
    if row.require(column, "Give every specimen's load, or choose one series."):
        if column == "stress_max":
            load, peaks_ratio = _between_peaks(row)
        else:
            found = row.read(column, lambda cell: parse_load(cell, quantity, header_unit))
            load, unit = found or (None, "")
    row.require("cycles", "Give the life; for a run-out, the cycles at which it was stopped.")
    if statistic_in(label := str(row.values.get("specimen", ""))) and len(label) > 2:
        row.refuse("specimen", f"the row {quoted(label)} is no test", "Remove it, or rename it.")
    cycles, outlasted = row.read("cycles", _life) or (None, False)
    runout = row.read("runout", _ran_out)
    if outlasted and runout is False:
        row.refuse("runout", "the life is a lower bound, yet this is no run-out", "Correct one.")
    if not outlasted and "runout" not in row:
        _refuse_runout_in_words(row)
    facts = vocabulary()
    ratio, thickness = (row.read(name, facts[name].parse) for name in ("stress_ratio", "thickness"))
    if load is None or cycles is None:
        return None, unit
    ratio = peaks_ratio if ratio is None else ratio
    return Specimen(load, cycles, bool(runout or outlasted), ratio, thickness), unit


def _between_peaks(row: ObjectReader) -> tuple[float | None, float | None]:
    """The range and the ratio of a test that is given by its highest stress."""
    before = len(row.faults)
    peaks = {
        k: v for k, v in row.values.items() if k in ("stress_max", "stress_min", "stress_ratio")
    }
    block = read_block(ObjectReader(peaks, row.origin, row.keys, row.faults), count=1)
    if len(row.faults) == before and not block.range:
        row.refuse("stress_max", "the stress range is zero", "Check the stresses.")
    if len(row.faults) > before:
        return None, None
    high = block.mean + block.range / 2
    return block.range, round(1 - block.range / high, 9) if high else None


def _refuse_runout_in_words(row: ObjectReader) -> None:
    """A run-out that is fitted as a failure bends the curve, and nothing else would show it."""
    for name, text in row.values.items():
        if (name not in COLUMNS or name == "specimen") and _SAYS_RUNOUT.search(str(text)):
            message = f"{quoted(text)} may mark a run-out, but the test would count as a failure"
            row.refuse(name, message, "In a column 'runout', write 1 if it ran out, or 0 if not.")


def parse_load(written: object, quantity: Quantity, header_unit: str) -> tuple[float, str]:
    if quantity.unit:
        value, unit = parse_quantity(written, "stress"), quantity.unit
    else:
        value, unit = _nsif(written, header_unit)
    if not _LOADS[0] < value < _LOADS[1]:
        wanted = "cannot be meant" if value > 0 else "must be above zero"
        raise QuantityError(f"{quoted(written)} {wanted}", "Check the number and its unit.")
    return value * quantity.to_range, unit


def _life(written: object) -> tuple[float, bool]:
    """Cycles, and whether they are written as a lower bound, as in ``>2e6``."""
    bound = isinstance(written, str) and written.startswith((">", "≥"))
    cycles = parse_quantity(str(written)[1:].lstrip("=") if bound else written, "count")
    if not 1 <= cycles <= _LONGEST_LIFE:
        raise QuantityError(f"{quoted(written)} is not a life", "Write the cycles, such as 350000.")
    return cycles, bound


def _ran_out(written: object) -> bool:
    word = as_word(str(written)).removesuffix(".0")
    if word not in _RAN_OUT:
        mend = "Write 1 or yes for a run-out, and 0, no or nothing for a failure."
        raise QuantityError(f"{quoted(written)} does not say whether the test ran out", mend)
    return _RAN_OUT[word]
