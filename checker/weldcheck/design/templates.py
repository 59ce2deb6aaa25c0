"""A design as a weld schedule, for a user to start from."""

import csv
import io
from collections.abc import Mapping
from typing import Any

from weldcheck.design.schedules import schedule_names
from weldcheck.units.numbers import split_number
from weldcheck.units.quantities import KINDS


def as_csv(design: Mapping[str, Any], delimiter: str = ",") -> str:
    columns, text = _columns(design), io.StringIO()
    writer = csv.writer(text, delimiter=delimiter, lineterminator="\n")
    writer.writerows(zip(*columns.values(), strict=True))
    return text.getvalue()


def _columns(design: Mapping[str, Any]) -> dict[str, tuple[str, Any]]:
    """The header and the value of each column, from the design's first joint."""
    joint = {"id": None, **design.get("defaults", {}), **design["joints"][0]}
    loading, note = joint.pop("loading"), joint.pop("note", None)
    columns = {}
    for name, value in {**joint, "detail": joint.get("detail"), **loading, "note": note}.items():
        header = name
        if isinstance(value, str) and schedule_names().kinds.get(name) in KINDS:
            value, unit = split_number(value)
            header = f"{name} [{unit}]" if unit else name
        whole = isinstance(value, float) and value.is_integer()
        columns[name] = header, int(value) if whole else value
    return columns
