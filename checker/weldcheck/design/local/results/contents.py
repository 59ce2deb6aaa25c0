"""What every kind of result file is read into, and the bytes that it is read from."""

import gzip
import io
import zlib
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from weldcheck.design.files.text import read_bytes, unreadable
from weldcheck.findings import InputError, Place
from weldcheck.mechanics.cycles import Array
from weldcheck.mechanics.read_out.meshes import ABSENT, Block, Indices, Mesh

LARGEST_UNPACKED = 2 * 2**30
MOST_NODES = 20_000_000
COMPONENTS = ("xx", "yy", "zz", "xy", "yz", "zx")

_GZIP, _PART = b"\x1f\x8b", 2**24
_ORDINALS = str.maketrans("123", "xyz")


class Case(NamedTuple):
    """Results by node, in the file's units; NaN where it has none. ``name`` is the file's own."""

    name: str | None
    stresses: Array
    displacements: Array | None = None


class Numbering:
    """The numbers that a file gives its nodes."""

    def __init__(self, numbers: Indices) -> None:
        self.numbers, self._order = numbers, np.argsort(numbers, kind="stable")
        self._sorted = numbers[self._order]

    def repeated(self) -> int | None:
        twice = self._sorted[1:][np.diff(self._sorted) == 0]
        return int(twice[0]) if len(twice) else None

    def rows(self, numbers: Indices) -> Indices:
        """Each node's row, or ``ABSENT``."""
        if not len(self._sorted):
            return np.full(numbers.shape, ABSENT)
        if self._sorted[-1] - self._sorted[0] == len(self._sorted) - 1:
            places = np.clip(numbers - self._sorted[0], 0, len(self._sorted) - 1)
        else:
            places = np.minimum(np.searchsorted(self._sorted, numbers), len(self._sorted) - 1)
        return np.where(self._sorted[places] == numbers, self._order[places], ABSENT)


class Contents(NamedTuple):
    """``rounding`` is the relative error of the coordinates, as they are written."""

    mesh: Mesh
    numbering: Numbering | None
    cases: tuple[Case, ...]
    rounding: float = 0.0


def numbered_mesh(
    name: str, numbers: Indices, points: Array, blocks: Sequence[Block]
) -> tuple[Mesh, Numbering]:
    """The mesh of elements that name their nodes by number."""
    numbering, found = Numbering(numbers), []
    if (twice := numbering.repeated()) is not None:
        mend = "Number the nodes once through the whole model, without parts and instances."
        raise unreadable(Place(name), f"node {twice} is defined twice", mend)
    if not (is_placed := (np.abs(points) < 1e15).all(axis=1)).all():
        raise damaged(Place(name), f"node {numbers[is_placed.argmin()]} has no usable position")
    for shape, nodes in blocks:
        rows = numbering.rows(nodes)
        if (lacking := nodes[rows == ABSENT]).size:
            raise damaged(Place(name), f"an element has node {lacking[0]}, which is not defined")
        found.append(Block(shape, rows))
    return Mesh(points, tuple(found)), numbering


def component_named(name: str) -> str | None:
    """One of ``COMPONENTS``, from such names as SXY, S-S12, S.S12, SIXY, sigma_x or XY."""
    word = "".join(filter(str.isalnum, name.lower())).translate(_ORDINALS)
    axes = word.lstrip("abcdefghijklmnopqrstuvw")
    prefix = word.removesuffix(axes)
    if prefix not in ("", "s", "ss", "si", "sig", "sigma", "stress", "tau"):
        return None
    axes = axes * 2 if prefix and len(axes) == 1 else axes
    return next((known for known in COMPONENTS if axes in (known, known[::-1])), None)


def unpacked(name: str) -> bytes:
    """A file's content, which may be packed by gzip."""
    data = read_bytes(name)
    if not data.startswith(_GZIP):
        return data
    found = io.BytesIO()
    try:
        with gzip.GzipFile(fileobj=io.BytesIO(data)) as packed:
            while part := packed.read(_PART):
                found.write(part)
                # The last four bytes give the size, where the file is whole and under 4 GiB.
                stated = int.from_bytes(data[-4:], "little") if len(part) == _PART else 0
                if max(found.tell(), stated) > LARGEST_UNPACKED:
                    message = (
                        f"unpacked, the file is over {LARGEST_UNPACKED >> 30} GiB, or it is cut"
                    )
                    raise unreadable(Place(name), message, "Unpack it, or write fewer results.")
    except (OSError, EOFError, zlib.error):
        raise damaged(Place(name), "the packed file is cut short or damaged") from None
    return found.getvalue()


def refuse_too_many(name: str, count: int) -> None:
    if count > MOST_NODES:
        message = f"a model may have at most {MOST_NODES} nodes, and as many elements"
        raise unreadable(Place(name), message, "Write the results of a part of it.")


def damaged(place: Place, message: str) -> InputError:
    return unreadable(place, message, "Write the file again, and check that the run has finished.")
