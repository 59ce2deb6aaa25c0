"""Stresses along a path from a toe or a notch's tip."""

from typing import NamedTuple, NoReturn

import numpy as np

from weldcheck.design.files.named_files import named_file
from weldcheck.design.files.object_reader import ObjectReader
from weldcheck.design.loads.blocks import HIGHEST_STRESS
from weldcheck.findings import Finding, InputError
from weldcheck.mechanics.cycles import Array
from weldcheck.units.numbers import format_number

_PATH_KEYS = {"distance": "length", "stress": "stress"}
# A read-out point typed to four figures is still on the path's end.
_ON_END = 5e-4


class StressPath(NamedTuple):
    """Stresses by rising distance from the toe or the notch's tip."""

    distances: Array
    stresses: Array
    reader: ObjectReader
    key: str

    def at(self, distance: float) -> float:
        """The stress there, interpolated. Raises ``InputError`` past the ends of the path."""
        first, last = float(self.distances[0]), float(self.distances[-1])
        if not first * (1 - _ON_END) <= distance <= last * (1 + _ON_END):
            self.refuse(
                f"but the stress at {format_number(distance)} mm is needed",
                "Lengthen the path; it is never extended past its ends.",
            )
        return float(np.interp(distance, self.distances, self.stresses))

    def refuse(self, but: str, mend: str) -> NoReturn:
        """Raise ``InputError`` for a path whose span will not do."""
        faults: list[Finding] = []
        first, last = map(format_number, self.distances[[0, -1]].tolist())
        message = f"{self.key} runs from {first} to {last} mm, {but}"
        self.reader.reporting_to(faults).refuse(self.key, message, mend)
        raise InputError(*faults)


def read_path(reader: ObjectReader, key: str) -> StressPath | None:
    """A list of points, or the name of a table file with the same two columns."""
    if key not in reader:
        return None
    before = len(reader.faults)
    points = sorted(_point(row) for row in _rows(reader, key))
    if len(reader.faults) > before:
        return None
    distances, stresses = np.array(points).reshape(-1, 2).T
    if len(points) == 0 or (np.diff(distances) <= 0).any():
        told = "gives one distance twice" if points else "has no points"
        reader.refuse(key, f"{key} {told}", "Give one stress for each distance.")
        return None
    return StressPath(distances, stresses, reader, key)


def _rows(reader: ObjectReader, key: str) -> list[ObjectReader]:
    if not isinstance(reader.values[key], str):
        rows = reader.children(key)
        for row in rows:
            row.allow_only(_PATH_KEYS)
        return rows
    if (file := named_file(reader, key)) is None:
        return []
    from weldcheck.design.files.tabular.tables import read_table

    try:
        table = read_table(file.path, _PATH_KEYS, sheet=file.sheet)
    except InputError as error:
        reader.faults += error.findings
        return []
    return [row.reporting_to(reader.faults) for row in table.rows]


def _point(row: ObjectReader) -> tuple[float, float]:
    for key in _PATH_KEYS:
        row.require(key, "Each point needs a distance and a stress.")
    distance = row.positive("distance", "length", or_zero=True)
    stress = row.quantity("stress", "stress") or 0.0
    if abs(stress) > HIGHEST_STRESS:
        row.refuse("stress", "stress: it is too large to be meant", "Check its unit.")
    return distance or 0.0, stress
