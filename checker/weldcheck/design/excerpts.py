"""Some joints of a design as plain data, for a process that does not hold the design's file.

That process cannot say where a value stands. It gives a ``Spot`` for each line, which the process
that holds the file looks up.
"""

from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple

from weldcheck.design.designs import Design, joint_reader
from weldcheck.design.files.json_source import Keys
from weldcheck.design.files.object_reader import SUPPLIED, ObjectReader, Origin, unplaced
from weldcheck.design.joints import Joint
from weldcheck.findings import Place

Row = tuple[int, Keys, Mapping[str, Any]]
"""A joint's index, its keys in the file, and its values."""


class Spot(int):
    """Stands for a line. ``asked`` is the joint's index or None, the keys, and ``on_key``."""

    asked: tuple[int | None, Keys, bool]

    def place_in(self, design: Design) -> Place:
        index, keys, on_key = self.asked
        owner = design.top if index is None else design.rows[index]
        return owner.origin.locate(keys, on_key)


class Heading(NamedTuple):
    """What the joints of a design share. The folder is text, which any system can take."""

    file: str
    folder: str
    shared: Mapping[str, Any]
    supplied: Mapping[str, Any]


def heading_of(design: Design) -> Heading:
    shared = {key: value for key, value in design.top.values.items() if key != "joints"}
    origin = design.top.origin
    return Heading(origin.file, origin.folder.as_posix(), shared, design.supplied.values)


def rows_of(design: Design, indices: range) -> list[Row]:
    return [(index, design.rows[index].keys, design.rows[index].values) for index in indices]


class ExcerptReader:
    """Reads joints as ``Design.joint`` does, but for their places."""

    def __init__(self, heading: Heading) -> None:
        self._file, self._folder = heading.file, Path(heading.folder)
        top = ObjectReader(heading.shared, self._origin(None), (), [])
        self._reader = joint_reader(top, ObjectReader(heading.supplied, unplaced(SUPPLIED), (), []))

    def joint(self, row: Row) -> Joint:
        index, keys, values = row
        return self._reader.read(ObjectReader(values, self._origin(index), keys, []), index + 1)

    def _origin(self, index: int | None) -> Origin:
        def locate(keys: Keys, on_key: bool) -> Place:
            spot = Spot(hash(asked := (index, keys, on_key)))
            spot.asked = asked
            return Place(self._file, spot)

        return Origin(self._file, self._folder, locate)
