"""A design's ``project``: what the title block of its report shows."""

from dataclasses import dataclass, fields

from weldcheck.design.files.object_reader import ObjectReader
from weldcheck.findings import quoted
from weldcheck.units.numbers import QuantityError


@dataclass(frozen=True, slots=True)
class Project:
    number: str | None = None
    revision: str | None = None
    date: str | None = None
    prepared_by: str | None = None
    checked_by: str | None = None


PROJECT_KEYS = tuple(field.name for field in fields(Project))


def read_project(top: ObjectReader) -> Project | None:
    if (reader := top.child("project")) is None:
        return None
    reader.allow_only(PROJECT_KEYS)
    return Project(*(reader.read(key, _text) for key in PROJECT_KEYS))


def _text(written: object) -> str:
    """A number with a point is refused, since revision 1.10 would be shown as 1.1."""
    if isinstance(written, bool) or not isinstance(written, str | int):
        raise QuantityError(f"{quoted(written)} is not text", "Write it as text, in quotes.")
    return str(written).encode(errors="replace").decode()
