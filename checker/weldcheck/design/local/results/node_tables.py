"""Tables with a row of stresses for each node, as post-processors list them."""

import csv
import re
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from weldcheck.design.files.text import decode, unreadable
from weldcheck.design.local.results.contents import (
    COMPONENTS,
    Case,
    Contents,
    component_named,
    damaged,
)
from weldcheck.design.local.results.decks import Deck
from weldcheck.findings import InputError, Place, quoted
from weldcheck.mechanics.cycles import Array
from weldcheck.mechanics.read_out.meshes import ABSENT
from weldcheck.units.numbers import QuantityError
from weldcheck.units.quantities import unit_of_kind

_NODE = ("node", "nodelabel", "nodenumber", "nodeid", "nodeno", "nid")
_CASE = ("case", "loadcase", "step", "stepname", "frame")
_UNIT = re.compile(r"[\[(]([^\])]*)[\])]")
# In a listing, a minus sign may be all that parts two numbers.
_LISTED = re.compile(r"-?[\d.]+(?:[eE][-+]?\d+)?|\S+")
_LISTED_CASE = re.compile(r"(?i)\s*(?:load step\s*=\s*\d+\s+substep\s*=\s*\d+|step:.*|frame:.*)")
_LOCAL_AXES = re.compile(r"(?i)values are in (?!global|the global).*coordinate")
_SAME_PLACE = 1e-4


class _Layout(NamedTuple):
    """``columns`` are those of the node, the six stresses and any coordinates."""

    split: Callable[[str], list[str]]
    width: int
    columns: list[int]
    case: list[int]
    is_listing: bool


def read_node_table(name: str, data: bytes, deck: Deck | None, stress_unit: float) -> Contents:
    """``stress_unit`` is the design's, in MPa. A header that gives another is refused."""
    layout, heading = None, {}
    rows: dict[str, list[list[float]]] = {}
    lines = decode(data, name).split("\n")
    for number, line in enumerate(lines, 1):
        cells: list[str] = layout.split(line) if layout else []
        if layout and _is_row(cells, layout):
            case = " ".join([cells[at].strip() for at in layout.case] or heading.values())
            rows.setdefault(case, []).append(_row(cells, layout, Place(name, number)))
        elif found := _layout_of(line, stress_unit, Place(name, number)):
            layout = found
        elif match := _LISTED_CASE.match(line):
            heading[match[0].split()[0].lower()] = " ".join(match[0].split())
        elif _LOCAL_AXES.search(line):
            mend = "List them in the global axes, with RSYS,0."
            raise unreadable(Place(name, number), "the stresses are in local axes", mend)
        elif layout and not layout.is_listing and "".join(cells).strip():
            raise damaged(Place(name, number), "this row has no node's number")
    if not rows:
        message = "this is no FRD file, VTU file or table of stresses at nodes"
        mend = "A table needs the columns node, sxx, syy, szz, sxy, syz and szx, or S11 to S23."
        raise unreadable(Place(name), message, mend)
    if layout and _is_row(layout.split(lines[-1]), layout):
        mend = "If the row is whole, end it with a line break."
        raise unreadable(Place(name, len(lines)), "the last row may be cut short", mend)
    if deck is None:
        mend = 'Name the model\'s input deck as "mesh".'
        raise unreadable(Place(name), "a table of nodes has no elements to read stress on", mend)
    cases = (Case(case or None, _by_node(name, found, deck)) for case, found in rows.items())
    return Contents(deck.mesh, deck.numbering, tuple(cases))


def _is_row(cells: list[str], layout: _Layout) -> bool:
    return len(cells) > layout.columns[0] and cells[layout.columns[0]].strip().isdecimal()


def _layout_of(line: str, stress_unit: float, place: Place) -> _Layout | None:
    delimiter = next((each for each in "\t;," if each in line.strip()), None)
    headers = (
        _cells(line, delimiter)
        if delimiter
        else re.split(r"(?i)(?<!node)\s+|(?<=node)\s+(?!label|number)", line.strip())
    )
    words = [re.sub(r"[\W_]|location$", "", _UNIT.sub("", h).strip().lower()) for h in headers]
    components = list(map(component_named, words))
    node = next((at for at, word in enumerate(words) if word in _NODE), None)
    if node is None or not any(components):
        return None
    if wrong := [each for each in COMPONENTS if components.count(each) != 1]:
        message = f"the table must have each stress once, and s{wrong[0]} is not so"
        raise unreadable(place, message, "List all six components, at one point of each node.")
    columns = [components.index(each) for each in COMPONENTS]
    for column in columns:
        _refuse_other_unit(headers[column], stress_unit, place)
    axes = [words.index(axis) for axis in "xyz" if axis in words]
    return _Layout(
        (lambda line: _cells(line, delimiter)) if delimiter else _LISTED.findall,
        len(headers) - (not headers[-1].strip()),
        [node, *columns, *axes * (len(axes) == 3)],
        [at for at, word in enumerate(words) if word in _CASE],
        delimiter is None,
    )


def _cells(line: str, delimiter: str) -> list[str]:
    if '"' not in line:
        return line.split(delimiter)
    try:
        return next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
    except csv.Error:
        return [line]


def _refuse_other_unit(header: str, stress_unit: float, place: Place) -> None:
    try:
        own = unit_of_kind(match[1], "stress").factor if (match := _UNIT.search(header)) else None
    except QuantityError:
        return
    if own and abs(own / stress_unit - 1) > 1e-6:
        message = f"the column {quoted(header)} is not in the design's stress_unit"
        raise unreadable(place, message, "Make the two agree.")


def _row(cells: list[str], layout: _Layout, place: Place) -> list[float]:
    if len(cells) < layout.width or "".join(cells[layout.width :]).strip():
        raise damaged(place, f"this row has {len(cells)} cells, and its header {layout.width}")
    try:
        return [float(cells[at].strip().replace(",", ".") or "nan") for at in layout.columns]
    except ValueError:
        raise damaged(place, "this row has a cell that is not a number") from None


def _by_node(name: str, written: list[list[float]], deck: Deck) -> Array:
    if len(set(map(len, written))) > 1:
        raise damaged(Place(name), "the headers of one case differ")
    table = np.array(written)
    table[np.isinf(table)] = np.nan
    numbers = np.clip(np.nan_to_num(table[:, 0]), 0, 1e15).astype(np.intp)
    rows = deck.numbering.rows(numbers)
    if ABSENT in rows:
        raise _of_another_mesh(name, f"node {numbers[rows.argmin()]} is not in the deck")
    if table.shape[1] > 7:
        gaps = np.abs(table[:, 7:] - deck.mesh.points[rows]).max(axis=1)
        if (moved := gaps > _SAME_PLACE * np.abs(deck.mesh.points).max()).any():
            raise _of_another_mesh(
                name, f"node {numbers[moved.argmax()]} lies elsewhere in the deck"
            )
    found = np.full((len(deck.mesh.points), 6), np.nan)
    found[rows] = table[:, 1:7]
    if (differs := ~np.isclose(found[rows], table[:, 1:7], equal_nan=True).all(axis=1)).any():
        message = f"node {numbers[differs.argmax()]} has two stresses in one case"
        mend = "List averaged stresses of solid elements, and name each case in a column 'case'."
        raise unreadable(Place(name), message, mend)
    return found


def _of_another_mesh(name: str, message: str) -> InputError:
    mend = "Name the deck that was solved, and list the undeformed coordinates."
    return unreadable(Place(name), message, mend)
