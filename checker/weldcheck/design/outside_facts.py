"""Facts from outside a design, as ``--set`` gives them: named as a schedule's columns are."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from weldcheck.design.files.object_reader import SUPPLIED, ObjectReader, nested, unplaced
from weldcheck.findings import InputError, Place, did_you_mean, finding_at, quoted

_FILES = ("spectrum", "history.file")

KeyPath = tuple[str, ...]


def outside_facts(facts: Mapping[str, Any]) -> ObjectReader:
    """The facts in the shape of a joint. Raises ``InputError`` for a name that is wrong."""
    return as_joint(by_path(facts))


def as_joint(values: Mapping[KeyPath, Any], source: str = SUPPLIED) -> ObjectReader:
    return ObjectReader(nested(values.items()), unplaced(source), (), [])


def name_of(path: KeyPath) -> str:
    """As a schedule's column is named."""
    return ".".join(path).removeprefix("loading.")


def by_path(facts: Mapping[str, Any], source: str = SUPPLIED) -> dict[KeyPath, Any]:
    """Each value by its keys in a joint."""
    found: dict[KeyPath, Any] = {}
    for written, value in facts.items():
        # Most runs have no such facts, and need no reader of tables.
        from weldcheck.design.files.tabular.cells import converter
        from weldcheck.design.schedules import clashing, path_of, schedule_names

        names = schedule_names()
        column = names.column(0, str(written))
        if column.kind is None and isinstance(value, Mapping | list):
            path: KeyPath = (column.name,)
        elif column.kind is None and not column.name.startswith(("x_", "note")):
            mend = did_you_mean(column.name, names.kinds) or "Remove it."
            message = f"{quoted(written)} is not a known key"
            raise InputError(finding_at(Place(source), "unknown-key", message, mend))
        else:
            path = path_of(column.name)
        if path in found or clashing([path, *found]):
            message = f"{quoted(written)} is given twice"
            raise InputError(finding_at(Place(source), "duplicate-key", message, "Keep one."))
        if isinstance(value, str) and column.unit:
            value = converter(column, None, column.kind == "count")(value)
        if isinstance(value, str) and column.name in _FILES:
            value = str(Path(value).absolute())  # It is named from here, not from the design.
        found[path] = value
    return found
