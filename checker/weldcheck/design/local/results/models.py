"""A solved model: the files of one entry of a design's ``results``, read and put together."""

from collections.abc import Callable, Hashable, Sequence
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar, cast

import numpy as np

from weldcheck.design.files.progress import progress, waiting
from weldcheck.design.files.text import unreadable
from weldcheck.design.local.results.contents import Case, Contents, unpacked
from weldcheck.design.local.results.decks import Deck, read_deck
from weldcheck.design.local.results.entries import Files
from weldcheck.design.local.results.frd import is_frd, read_frd
from weldcheck.design.local.results.node_tables import read_node_table
from weldcheck.design.local.results.vtu import is_vtu, read_vtu
from weldcheck.findings import Place, quoted
from weldcheck.mechanics.read_out.meshes import ABSENT, Mesh

if TYPE_CHECKING:
    from weldcheck.mechanics.read_out.surfaces import Surface

T = TypeVar("T")

_MOST_REMEMBERED = 16
_SAME_PLACE = 1e-4
_NAMES_OF_STRESS = ("s", "stress", "stresses", "sigma")


class Model:
    """``contents`` and ``deck`` are in the files' own units. Raises ``InputError``."""

    def __init__(self, files: Files) -> None:
        self.files, self.deck = files, read_deck(files.deck) if files.deck else None
        first = self.contents = self._read(files.results[0])
        if len(files.results) == 1:
            cases = _chosen(files.results[0], first.cases, files.cases)
        else:
            cases = [
                self._only_case(*pair) for pair in zip(files.results, files.cases, strict=True)
            ]
        self.cases = dict(zip(files.cases, cases, strict=True))
        if not any(block.is_solid and len(block.nodes) for block in first.mesh.blocks):
            message = (
                "the model has no solid elements; one stress at a shell's node holds no bending"
            )
            mend = "Write shells expanded to solids: in CalculiX, with OUTPUT=3D."
            raise unreadable(Place(files.results[0]), message, mend)
        if self.deck is not None:
            _refuse_other_deck(files, self.deck, first)
        self._remembered: dict[Hashable, Any] = {}

    @property
    def has_shells(self) -> bool:
        return self.deck is not None and not all(b.is_solid for b in self.deck.mesh.blocks)

    @cached_property
    def surface(self) -> "Surface":
        """In mm."""
        from weldcheck.mechanics.read_out.surfaces import Surface

        points, blocks = self.contents.mesh
        with waiting("Finding the surface of", Path(self.files.results[0]).name, 20 * len(points)):
            return Surface(Mesh(points * self.files.length_unit, blocks))

    def remembered(self, key: Hashable, work: Callable[[], T]) -> T:
        """A joint is checked again for each missing fact and each remedy, but read only once."""
        found = self._remembered.pop(key) if key in self._remembered else work()
        self._remembered[key] = found
        if len(self._remembered) > _MOST_REMEMBERED:
            del self._remembered[next(iter(self._remembered))]
        return cast(T, found)

    def _read(self, name: str) -> Contents:
        data = unpacked(name)
        if is_frd(data):
            with progress(Path(name).name) as show:
                return read_frd(name, data, show)
        with waiting("Reading", Path(name).name, len(data)):
            if is_vtu(data):
                return read_vtu(name, data)
            if (b"\0" in data[4:2000] and b"\0" not in data[:4]) or name.lower().endswith(
                (".odb", ".rst", ".op2", ".med", ".rmed")
            ):
                mend = "Export the stresses as a VTU file, or as a table with an input deck."
                raise unreadable(Place(name), "this kind of result file is not read", mend)
            return read_node_table(name, data, self.deck, self.files.stress_unit)

    def _only_case(self, name: str, case: str) -> Case:
        own = self.contents if name == self.files.results[0] else self._read(name)
        if not np.array_equal(own.mesh.points, self.contents.mesh.points):
            message = f"its nodes are not those of {quoted(Path(self.files.results[0]).name)}"
            raise unreadable(Place(name), message, "Solve every case on the same mesh.")
        return _chosen(name, own.cases, [case])[0]


def _chosen(file: str, found: Sequence[Case], names: Sequence[str]) -> Sequence[Case]:
    """By the file's own names. Steps, which have none or only numbers, are named in order."""
    by_name = {case.name: case for case in found}
    if all(name in by_name for name in names):
        return [by_name[name] for name in names]
    stresses = [case for case in found if (case.name or "").lower() in _NAMES_OF_STRESS]
    if len(names) == len(stresses) == 1:
        return stresses
    are_steps = all(
        not case.name
        or case.name.lower().startswith(("step", "load step"))
        or case.name.isdecimal()
        for case in found
    )
    if are_steps and len(names) == len(found) and by_name.keys().isdisjoint(names):
        return found
    if are_steps:
        message = f"the file has {len(found)} sets of stresses, and {len(names)} are named for it"
        mend = 'Give "cases" one name for each, in order. Each increment that is written counts.'
    else:
        lacking = next(name for name in names if name not in by_name)
        message = f"the file has no case {quoted(lacking)}"
        mend = f"Its cases are: {', '.join(quoted(name) for name in list(by_name)[:20])}."
    raise unreadable(Place(file), message, mend)


def _refuse_other_deck(files: Files, deck: Deck, contents: Contents) -> None:
    """The nodes of solids keep their numbers and their places."""
    if contents.numbering is None:
        return
    rows = contents.numbering.rows(deck.numbering.numbers)
    of_solid = np.zeros(len(rows), dtype=bool)
    for block in deck.mesh.blocks:
        of_solid[block.nodes] |= block.is_solid
    shared = np.flatnonzero(of_solid & (rows != ABSENT))
    gaps = np.abs(deck.mesh.points[shared] - contents.mesh.points[rows[shared]]).max(axis=1)
    if (moved := shared[gaps > _SAME_PLACE * np.abs(deck.mesh.points).max(initial=0)]).size:
        message = f"node {deck.numbering.numbers[moved[0]]} lies elsewhere in the results"
        raise unreadable(Place(files.deck or ""), message, "Name the deck that was solved.")
