"""What a Python program may pass for a design: numpy's and pint's values, and data frames.

They are known by their attributes, so that neither pint nor pandas is imported.
"""

import math
from collections.abc import Mapping
from typing import Any, NamedTuple, Protocol, runtime_checkable

_PLAIN = frozenset({str, int, float, bool, type(None)})
_DEEPEST = 12


@runtime_checkable
class DataFrame(Protocol):
    @property
    def columns(self) -> Any: ...

    def to_csv(self, *arguments: Any, **options: Any) -> Any: ...


class FileInMemory(NamedTuple):
    name: str
    data: bytes


def as_schedule(frame: Any) -> FileInMemory:
    """The frame's columns, with its index if that has a name. Its first row is line 2."""
    text = frame.map(plain).to_csv(
        index=any(frame.index.names),
        # Only so is a cell with a lone carriage return quoted.
        lineterminator="\r\n",
        # A gap makes floats of a column of whole numbers, such as ids.
        float_format=lambda number: str(number).removesuffix(".0"),
    )
    return FileInMemory("<DataFrame>", text.encode(errors="replace"))


def plain(value: Any, depth: int = 0) -> Any:
    """The value as JSON would hold it. What is not known is left for the readers to refuse."""
    if type(value) in _PLAIN or depth > _DEEPEST:
        return value
    if isinstance(value, Mapping):
        if _PLAIN.issuperset(map(type, value.values())):
            return value
        return {key: _entry(key, item, depth + 1) for key, item in value.items()}
    if isinstance(value, list | tuple):
        if _PLAIN.issuperset(map(type, value)):
            return value
        return [plain(item, depth + 1) for item in value]
    if _is_quantity(value):
        number, unit = plain(value.magnitude, depth + 1), _unit_of(value)
        if isinstance(number, list):
            return [f"{each} {unit}" for each in number] if unit else number
        return f"{number} {unit}" if unit else number
    if isinstance(value, DataFrame):
        return plain(_records(value), depth + 1)
    return plain(value.tolist(), depth + 1) if hasattr(value, "tolist") else value


def _records(frame: Any) -> list[dict[Any, Any]]:
    """An empty cell states nothing."""
    return [
        {key: cell for key, cell in row.items() if not (type(cell) is float and math.isnan(cell))}
        for row in frame.to_dict("records")
    ]


def _entry(key: object, value: Any, depth: int) -> Any:
    """A history may be one array with a unit."""
    if key == "history" and type(value) is dict and value.keys() == {"values"}:
        value = value["values"] if _is_quantity(value["values"]) else value
    if key == "history" and _is_quantity(value):
        return {"values": plain(value.magnitude, depth), "unit": _unit_of(value)}
    return plain(value, depth)


def _is_quantity(value: object) -> bool:
    return not isinstance(value, DataFrame) and all(
        hasattr(value, a) for a in ("magnitude", "units")
    )


def _unit_of(quantity: Any) -> str:
    return f"{quantity.units:~C}".replace("**", "^")
