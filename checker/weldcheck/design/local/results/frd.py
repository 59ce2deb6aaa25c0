"""CalculiX's result files, as text or binary."""

import re
from collections.abc import Callable
from contextlib import suppress
from typing import Any

import numpy as np

from weldcheck.design.files.text import unreadable
from weldcheck.design.local.results.contents import (
    COMPONENTS,
    Case,
    Contents,
    Numbering,
    component_named,
    damaged,
    numbered_mesh,
    refuse_too_many,
)
from weldcheck.design.local.results.fixed_width import Characters, integers, reals
from weldcheck.findings import InputError, Place
from weldcheck.mechanics.cycles import Array
from weldcheck.mechanics.read_out.meshes import ABSENT, Block, Indices, Mesh

# Each type's shape, and its nodes in a deck's order: here the upright edges come before the top.
_TYPES: dict[int, tuple[str | None, list[int]]] = {
    1: ("hexahedron", [*range(8)]),
    2: ("wedge", [*range(6)]),
    3: ("tetra", [*range(4)]),
    4: ("hexahedron", [*range(12), *range(16, 20), *range(12, 16)]),
    5: ("wedge", [*range(9), *range(12, 15), *range(9, 12)]),
    6: ("tetra", [*range(10)]),
    7: ("triangle", [*range(3)]),
    8: ("triangle", [*range(6)]),
    9: ("quad", [*range(4)]),
    10: ("quad", [*range(8)]),
    11: (None, [0, 1]),
    12: (None, [0, 1, 2]),
}
_SHORT, _LONG, _SINGLES, _DOUBLES = range(4)
_MODES = (2, 4)  # Of vibration, and of buckling.
_ROWS_AT_A_TIME, _LONGEST_LINE = 4096, 1000
# Older builds for Windows write three digits of exponent.
_REAL = rb" *(-?\d\.\d{5}E[-+]\d{2,3}?(?!\d(?!\.))|-?(?i:nan|inf))"
_SIX_DIGITS = 5e-6


def is_frd(data: bytes) -> bool:
    return data[:20].lstrip().startswith((b"1C", b"1U", b"2C"))


def read_frd(name: str, data: bytes, tell: Callable[[float], None]) -> Contents:
    """A case for each block of stresses. ``tell`` is given the share done."""
    reader = _Reader(name, data, tell)
    try:
        with np.errstate(all="ignore"):
            return reader.contents()
    except (ValueError, KeyError, IndexError, OverflowError):
        raise reader.fault("this record is not as CalculiX writes it") from None


class _Reader:
    def __init__(self, name: str, data: bytes, tell: Callable[[float], None]) -> None:
        self._name, self._data, self._tell = name, data, tell
        self._at = self._record = 0
        self._is_binary = False

    def fault(self, message: str) -> InputError:
        if self._is_binary:
            return damaged(Place(self._name), f"byte {self._record}: {message}")
        return damaged(Place(self._name, self._data.count(b"\n", 0, self._record) + 1), message)

    def contents(self) -> Contents:
        mesh, numbering = self._mesh()
        stresses: list[tuple[bytes, Array]] = []
        displacements: dict[bytes, Array] = {}
        while (line := self._line()).strip() != b"9999":
            if line.startswith(b"  100C"):
                step, (title, values) = line[6:24], self._results(line, numbering)
                if title == b"STRESS":
                    stresses.append((step, values))
                elif title == b"DISP":
                    displacements[step] = values
            elif not line.startswith(b"    1"):
                raise ValueError
        if not stresses:
            mend = "Ask for them in each step, with *EL FILE and S."
            raise unreadable(Place(self._name), "the file holds no stresses", mend)
        cases = tuple(Case(None, values, displacements.get(step)) for step, values in stresses)
        return Contents(mesh, numbering, cases, 0 if self._is_binary else _SIX_DIGITS)

    def _line(self) -> bytes:
        self._record, end = self._at, self._data.find(b"\n", self._at, self._at + _LONGEST_LINE)
        if end < 0:
            if self._at + _LONGEST_LINE < len(self._data):
                raise ValueError
            if self._data[self._at :].strip() != b"9999":
                raise self.fault("the file is cut short")
            end = len(self._data)
        line, self._at = self._data[self._at : end], end + 1
        return line.rstrip(b"\r")

    def _heading(self, key: bytes) -> tuple[int, int]:
        """The number of records in the next block, and their form."""
        while (line := self._line()).startswith(b"    1"):
            pass
        if not line.startswith(key):
            raise ValueError
        return self._count_and_form(line)

    def _count_and_form(self, line: bytes) -> tuple[int, int]:
        count, form = int(line[24:36]), int(line[73:75])
        if count < 0 or not _SHORT <= form <= _DOUBLES:
            raise ValueError
        refuse_too_many(self._name, count)
        self._is_binary |= form >= _SINGLES
        return count, form

    def _mesh(self) -> tuple[Mesh, Numbering]:
        numbers, points = self._rows(*self._heading(b"    2C"), 3)
        count, form = self._heading(b"    3C")
        found: dict[int, list[Indices]] = {}
        run = 1
        while count:
            read_run = self._binary_run if form >= _SINGLES else self._text_run
            kind, nodes = read_run(min(2 * run, count, _ROWS_AT_A_TIME), form)
            found.setdefault(kind, []).append(nodes)
            run, count = len(nodes), count - len(nodes)
        self._end_of_block(form)
        blocks = [
            Block(shape, np.concatenate(runs)[:, _TYPES[kind][1]])
            for kind, runs in found.items()
            if (shape := _TYPES[kind][0])
        ]
        return numbered_mesh(self._name, numbers, points, blocks)

    def _binary_run(self, most: int, _: int) -> tuple[int, Indices]:
        """The next elements, as far as they are of one type."""
        kind = int(self._records(1, 8).view("<i4")[0, 1])
        size = 4 * (4 + len(_TYPES[kind][1]))
        records = self._records(most, size).view("<i4")
        records = records[: np.append(records[:, 1] == kind, False).argmin()]
        self._at += size * len(records)
        return kind, records[:, 4:].astype(np.intp)

    def _text_run(self, most: int, form: int) -> tuple[int, Indices]:
        start, width = self._at, 10 if form == _LONG else 5
        kind, columns = int((line := self._line())[3 + width : 8 + width]), list[int]()
        if not line.startswith(b" -1"):
            raise ValueError
        while len(columns) < width * len(_TYPES[kind][1]):
            if not (line := self._line()).startswith(b" -2"):
                raise ValueError
            columns += range(self._record - start + 3, self._record - start + len(line.rstrip()))
        size, self._at = self._at - start, start
        records = self._records(most, size)
        frame = [*range(3), *range(3 + width, 8 + width), size - 1]
        is_alike = (records[:, frame] == records[0, frame]).all(axis=1)
        fields = records[: np.append(is_alike, False).argmin(), columns]
        fields = fields.reshape(len(fields), len(_TYPES[kind][1]), width)
        try:
            nodes = integers(fields)
        except ValueError:
            nodes = integers(fields[:1])  # One by one, up to the record at fault.
        self._at += size * len(nodes)
        return kind, nodes

    def _records(self, most: int, size: int) -> Characters:
        """At least one record, without moving on."""
        self._record, count = self._at, min(most, (len(self._data) - self._at) // size)
        if count < 1:
            raise self.fault("the file is cut short")
        self._tell(self._at / len(self._data))
        return np.frombuffer(self._data, np.uint8, count * size, self._at).reshape(count, size)

    def _end_of_block(self, form: int) -> None:
        if form < _SINGLES and self._line().rstrip() != b" -3":
            raise self.fault("the block has more records than its heading says")

    def _results(self, heading: bytes, numbering: Numbering) -> tuple[bytes, Array]:
        """A block's title, and its values by node if they are needed."""
        (count, form), line = self._count_and_form(heading), self._line()
        if not line.startswith(b" -4"):
            raise ValueError
        title, lines = line[5:13].strip(), [self._line() for _ in range(int(line[13:18]))]
        # A component that is marked as calculated has no column.
        names = [line[5:13].decode() for line in lines if line[33:38].strip() != b"1"]
        if not all(line.startswith(b" -5") for line in lines):
            raise ValueError
        if title not in (b"STRESS", b"DISP"):
            self._skip(count, form, len(names))
            return title, np.empty(0)
        if int(heading[56:58]) in _MODES:
            message = "the file holds mode shapes, whose stresses have no scale"
            raise unreadable(Place(self._name), message, "Solve a static step for each case.")
        order = [0, 1, 2]
        if title == b"STRESS":
            order = [list(map(component_named, names)).index(each) for each in COMPONENTS]
        numbers, values = self._rows(count, form, len(names))
        if ABSENT in (rows := numbering.rows(numbers)) or np.bincount(rows).max(initial=0) > 1:
            raise self.fault(
                "the block that ends here has a node twice, or one that is not defined"
            )
        found: Any = np.full((len(numbering.numbers), len(order)), np.nan, dtype=np.float32)
        found[rows] = values[:, order]
        found[np.isinf(found)] = np.nan
        return title, found

    def _skip(self, count: int, form: int, columns: int) -> None:
        if form >= _SINGLES:
            self._rows(count, form, columns)
            return
        end = self._data.find(b"\n -3", self._at - 1)
        if end < 0:
            self._record = len(self._data) - 1
            raise self.fault("the file is cut short")
        if self._data.find(b"\n  100C", self._at, end) >= 0:
            raise self.fault("the block that starts here has no end")
        self._at = end + 1
        self._line()

    def _rows(self, count: int, form: int, columns: int) -> tuple[Indices, Array]:
        """A block with a record for each node: its number, and so many values."""
        numbers, values = [np.empty(0, dtype=np.intp)], [np.empty((0, columns))]
        while count:
            read = self._binary_rows if form >= _SINGLES else self._text_rows
            some, their_values = read(min(count, _ROWS_AT_A_TIME), form, columns)
            numbers.append(some)
            values.append(their_values)
            count -= len(some)
        self._end_of_block(form)
        return np.concatenate(numbers), np.concatenate(values)

    def _binary_rows(self, most: int, form: int, columns: int) -> tuple[Indices, Array]:
        real = np.dtype("<f8" if form == _DOUBLES else "<f4")
        records = self._records(most, 4 + real.itemsize * columns)
        self._at += records.size
        numbers = records[:, :4].copy().view("<i4")[:, 0]
        return numbers.astype(np.intp), records[:, 4:].copy().view(real).astype(float)

    def _text_rows(self, most: int, form: int, columns: int) -> tuple[Indices, Array]:
        start, first = self._at, 13 if form == _LONG else 8
        is_usual = len(self._line()) == (last := first + 12 * columns)
        size, self._at = self._at - start, start
        records = self._records(most, size)
        if is_usual and (records[:, [0, 1, 2, -1]] == np.frombuffer(b" -1\n", np.uint8)).all():
            with suppress(ValueError):
                values = reals(records[:, first:last].reshape(len(records), columns, 12))
                numbers, self._at = integers(records[:, 3:first]), start + records.size
                return numbers, values
        pattern = re.compile(rb" -1([ \d]{%d})%b *" % (first - 3, _REAL * columns))
        rows = []
        for _ in range(most):
            if not (match := pattern.fullmatch(self._line())):
                raise ValueError
            rows.append(list(map(float, match.groups())))
        found = np.array(rows)
        return found[:, 0].astype(np.intp), found[:, 1:]
