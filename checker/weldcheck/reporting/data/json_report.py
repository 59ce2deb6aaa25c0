"""The report as JSON. schemas/report.schema.json describes it."""

from collections.abc import Mapping
from dataclasses import fields, is_dataclass
from typing import Any

from pydantic_core import PydanticSerializationError, to_json

from weldcheck.assessment.results import Report

# A report of many joints is read by a program, and indenting doubles its size.
_MOST_INDENTED = 1000


def render(report: Report) -> str:
    joints, step = report.joints, _MOST_INDENTED
    if len(joints) <= step:
        return as_json(report)
    # In parts, because Ctrl-C is not answered during one call. Within a text, quotes are escaped.
    rest = {field.name: getattr(report, field.name) for field in fields(report)} | {"joints": ()}
    before, _, after = as_json(rest, None).partition('"joints":[]')
    parts = (as_json(joints[at : at + step], None)[1:-2] for at in range(0, len(joints), step))
    return f'{before}"joints":[{",".join(parts)}]{after}'


def as_json(result: object, indent: int | None = 2) -> str:
    try:
        data = to_json(result, indent=indent, inf_nan_mode="null", fallback=str)
    except PydanticSerializationError:
        data = to_json(_encodable(result), indent=indent, inf_nan_mode="null", fallback=str)
    return data.decode() + "\n"


def _encodable(value: Any) -> Any:
    """A copy without lone surrogates, which a file name that is not UTF-8 has."""
    if is_dataclass(value):
        value = {field.name: getattr(value, field.name) for field in fields(value)}
    if isinstance(value, Mapping):
        return {_encodable(key): _encodable(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_encodable(item) for item in value]
    return value.encode(errors="backslashreplace").decode() if isinstance(value, str) else value
