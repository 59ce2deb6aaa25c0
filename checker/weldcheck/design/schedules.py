"""A weld schedule: a table with a row for each joint, read as the joints of a design."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import cache
from typing import Any

from weldcheck.design.files.json_source import Keys
from weldcheck.design.files.object_reader import BadValue, ObjectReader, Origin, nested
from weldcheck.design.files.tabular.headers import Header, Names, squeezed
from weldcheck.design.files.tabular.tables import Table, headed_grids, table_of
from weldcheck.design.joints import SECTIONS
from weldcheck.design.loads.blocks import BLOCK_KINDS
from weldcheck.design.loads.reader import FACT_KEYS, QUALIFIER_KINDS
from weldcheck.findings import InputError, Place, finding_at, quoted
from weldcheck.rulebook.format.vocabulary import design_facts, vocabulary
from weldcheck.units.numbers import narrow

_LAMBDAS = ("lambda_1", "lambda_2", "lambda_3", "lambda_4")
_LOADING_KINDS = BLOCK_KINDS | {
    **dict.fromkeys(_LAMBDAS, "number"),
    "spectrum": "text",
    "history.file": "text",
    "history.column": "text",
    "history.unit": "text",
    "repeats": "count",
    "period": "time",
    "scale": "number",
    "shear_history.file": "text",
    "shear_history.column": "text",
    "shear_history.unit": "text",
    **QUALIFIER_KINDS,
    "use": "text",
}
_ALIASES = {
    "history": "history.file",
    "shear_history": "shear_history.file",
    "spectrum_file": "spectrum",
    **dict.fromkeys(("joint", "joint_id", "joint_no", "weld_id", "weld_no", "weld_number"), "id"),
    **dict.fromkeys(("mark", "weld_mark", "joint_number"), "id"),
    **dict.fromkeys(("drawing_no", "drawing_number", "dwg", "dwg_no", "drawing_ref"), "drawing"),
    **dict.fromkeys(("steel_grade", "material_grade"), "grade"),
    **dict.fromkeys(("fat", "fat_class", "detail_category", "fatigue_class", "Δσc"), "assumed_fat"),
    **dict.fromkeys(("detail_no", "detail_number"), "detail"),
    **dict.fromkeys(("γm", "γmf", "gamma_mf"), "gamma_m"),
    **dict.fromkeys(("γf", "γff", "gamma_ff"), "gamma_f"),
    **{name.replace("lambda", "λ"): name for name in ("lambda", *_LAMBDAS)},
    "Δσ": "stress_range",
    "Δτ": "shear_range",
    "σmax": "stress_max",
    "σmin": "stress_min",
    "joint_type": "type",
    "rule_set": "rules",
    "number_of_cycles": "cycles",
}
_HINTS = {
    spelling: mend
    for mend, spellings in {
        "Did you mean 'assumed_fat'?": "class category",
        "Did you mean 'id'?": "weld no name",
        "Did you mean 'thickness' or 'temperature'?": "t",
        "Did you mean 'cycles'?": "n",
        "Did you mean 'stress_ratio' or 'transition_radius'?": "r",
        "Did you mean 'stress_range'? If this file is a spectrum, name it in a joint's loading.": (
            "range"
        ),
    }.items()
    for spelling in spellings.split()
}
_OWN_COLUMN = "To keep a column of your own, start its header with x_."
# Tables of tests and of blocks have these too.
_LABELS = ("id", "location", "description", "drawing", "grade")
_ONLY_IN_SCHEDULES = ("rules", "type", "detail", "assumed_fat", "spectrum", "history.file")
_NESTED = tuple(name for name in SECTIONS if name != "loading")

_WHOLE_NUMBER = re.compile(r"([0-9]{3,})[.,]0+")
_MONTH = r"(?:jan|feb|m[aä]r|mrz|apr|ma[iy]|jun|jul|aug|sep|o[ck]t|nov|de[cz])[a-z]*"
# The last form is a date's serial number, perhaps with the header's unit.
_DATE = re.compile(
    r"(?i)[0-9]{1,2}([./-])[0-9]{1,2}\1[0-9]{4}.*|[0-9]{4}-[0-9]{2}-[0-9]{2}.*"
    rf"|[0-9]{{1,2}}[-. ]+{_MONTH}.*|{_MONTH}[-. ]+[0-9]+|[3-5][0-9]{{4}}(?: MPa| N/mm.*)?"
)


@cache
def schedule_names() -> Names:
    """The columns of a schedule, which are also the keys of ``--set``."""
    facts = {name: fact.kind for name, fact in design_facts().items()}
    first = {name: facts[name] for name in ("id", "rules", "type", "thickness")}
    loading = {f"loading.{name}": name for name in _loading_kinds()}
    return Names(first | facts | _loading_kinds(), _ALIASES | loading, _NESTED)


@cache
def _loading_kinds() -> dict[str, str]:
    return _LOADING_KINDS | {name: vocabulary()[name].kind for name in FACT_KEYS}


def is_schedule(header: Header) -> bool:
    """Whether these are the columns of joints, and not of a spectrum, tests or a report."""
    known = {column.name for column in header.columns if column.kind}
    others = {name.replace("_", "") for name in header.names - known}
    if "runout" in others or _is_report(header) or {"class", "assumed"} <= others:
        return False
    if not known.isdisjoint(_ONLY_IN_SCHEDULES):
        return len(known) >= 2
    named_or_loaded = not known.isdisjoint(("id", *_loading_kinds()))
    return header.is_mostly_known and named_or_loaded and bool(known - {*_LABELS, *BLOCK_KINDS})


def _is_report(header: Header) -> bool:
    return {"file", "line", "verdict"} <= header.names


def read_schedule(name: str, data: bytes) -> tuple[ObjectReader, list[ObjectReader]]:
    """The file's own object, which has no values, and the joints of every sheet that has any."""
    headed = headed_grids(name, data, schedule_names())
    chosen = [pair for pair in headed if is_schedule(pair[1])]
    if not chosen and any(_is_report(header) for _, header in headed):
        message, mend = "this is a report, and not a design", "Name the design that it reports on."
        raise InputError(finding_at(Place(name), "unreadable-file", message, mend))
    chosen = chosen or [pair for pair in headed if pair[1].known > 1] or headed[:1]
    tables = [table_of(*pair) for pair in chosen]
    for table in tables:
        _refuse_unknown_columns(table)
    if faults := [fault for table in tables for fault in table.faults]:
        raise InputError(*faults)
    cells = (value for table in tables for row in table.rows for value in row.values.values())
    named = {cell.rpartition("#")[2].lower() for cell in cells if type(cell) is str and "#" in cell}
    for grid, header in headed:
        is_used = any(grid is taken for taken, _ in chosen) or str(grid.sheet).lower() in named
        if header.known > 1 and not is_used:
            faults.append(
                finding_at(
                    grid.place(header.row.line),
                    "sheet-skipped",
                    f"the sheet {quoted(grid.sheet)} is not read as a schedule",
                    "If its rows are joints, give it a column such as type or detail.",
                    severity="note",
                )
            )
    top = ObjectReader({}, tables[0].header.origin, (), faults)
    return top, [row for table in tables for row in _joints(table)]


def path_of(column: str) -> tuple[str, ...]:
    """The keys under which a design file holds what a column holds."""
    return ("loading",) * (column in _loading_kinds()) + tuple(column.split("."))


def clashing(paths: Iterable[tuple[str, ...]]) -> set[tuple[str, ...]]:
    """The paths that lead into another path, so that one key would be a value and an object."""
    paths = set(paths)
    return {path for path in paths if any(path[:end] in paths for end in range(1, len(path)))}


def _refuse_unknown_columns(table: Table) -> None:
    known = [name for name, column in table.columns.items() if column.kind]
    hints = {name: _HINTS[squeezed(name)] for name in table.columns if squeezed(name) in _HINTS}
    before = len(table.faults)
    table.header.allow_only({*schedule_names().kinds, *known}, hints)
    table.faults[before:] = [
        fault if "x_" in (fault.mend or "") else replace(fault, mend=f"{fault.mend} {_OWN_COLUMN}")
        for fault in table.faults[before:]
    ]
    for path in clashing(map(path_of, known)):
        name = ".".join(path)
        table.header.refuse(name, f"{name} is within another column", "Keep one.", "duplicate-key")


def _joints(table: Table) -> list[ObjectReader]:
    paths = {name: path_of(name) if c.kind else (name,) for name, c in table.columns.items()}
    columns: dict[Keys, str] = {path: name for name, path in paths.items()}
    if first := next((name for name in _LAMBDAS if name in paths), None):
        columns.setdefault(path_of("lambda"), first)
    flat, by_line = table.header.origin, dict[Any, dict[str, Any]]()

    def locate(keys: Keys, on_key: bool) -> Place:
        path = _to_a_cell(by_line[keys[0]], keys[1:], columns)
        return flat.locate((keys[0], columns[path]) if path else keys[:1], on_key)

    origin = Origin(flat.file, flat.folder, locate)
    for row in table.rows:
        joint = by_line[row.keys[0]] = nested((paths[k], v) for k, v in row.values.items())
        for key in ("detail", "assumed_fat"):
            if key in joint:
                joint[key] = _recovered(joint[key], key)
        if first and "loading" in joint:
            _join_lambdas(joint["loading"])
        if type(joint.get("rules")) is str:
            joint["rules"] = narrow(joint["rules"])
        row.values, row.origin = joint, origin
    return table.rows


def _join_lambdas(loading: dict[str, Any]) -> None:
    """λ1 to λ4 are the factors of ``lambda``."""
    factors = [loading.pop(name) for name in _LAMBDAS if name in loading]
    if factors and "lambda" in loading:
        mend = "Give the product or its factors, and not both."
        factors = [BadValue.of(str(loading["lambda"]), "its factors are given too", mend)]
    if factors:
        loading["lambda"] = next((each for each in factors if isinstance(each, BadValue)), factors)


def _to_a_cell(joint: Any, keys: Keys, columns: Mapping[Any, str]) -> Keys:
    """The path of the cell for a value; for an object, of its first cell."""
    if keys in columns:
        return keys
    path: Keys = ()
    for key in keys:
        if not isinstance(joint, dict) or key not in joint:
            break
        joint, path = joint[key], (*path, key)
    while path and isinstance(joint, dict):
        key, joint = next(iter(joint.items()))
        path = (*path, key)
    return path


def _recovered(value: object, key: str) -> object:
    """A detail's number or a class as it was typed, before a spreadsheet converted it."""
    if isinstance(value, bool | BadValue):
        return value
    text = f"{value:.15g}" if isinstance(value, float) else narrow(str(value)).removeprefix("'")
    if _DATE.fullmatch(text):
        message = f"{quoted(text)} looks like a date that a spreadsheet made of it"
        return BadValue.of(text, message, "Format the column as text, and type the value again.")
    if key != "detail":
        return value
    if whole := _WHOLE_NUMBER.fullmatch(text):
        return whole[1]
    return text.replace(",", ".") if re.fullmatch("[0-9]+,[0-9]+", text) else text
