"""Input decks of Abaqus and CalculiX: their mesh, their node sets, and what they say of the run.

meshio is of no use here. It drops the nodes' numbers, and all but the last block of nodes.
"""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np

from weldcheck.design.files.text import decode, unreadable
from weldcheck.design.local.results.contents import MOST_NODES, Numbering, numbered_mesh, unpacked
from weldcheck.digests import note_file
from weldcheck.findings import InputError, Place, quoted
from weldcheck.mechanics.cycles import Array
from weldcheck.mechanics.read_out.meshes import Block, Indices, Mesh
from weldcheck.paths import is_file

_KEYWORD = re.compile(r"(?m)^[ \t]*\*(?!\*)(.*)\n?")
_COMMENT = re.compile(r"(?m)^[ \t]*\*\*.*")
_SOLIDS = {4: "tetra", 10: "tetra", 5: "pyramid", 6: "wedge", 15: "wedge"}
_SOLIDS |= {8: "hexahedron", 20: "hexahedron"}
_SHELLS = {3: "triangle", 6: "triangle", 4: "quad", 8: "quad"}
_NOT_LINEAR = ("PLASTIC", "HYPERELASTIC", "CREEP", "CONTACTPAIR", "CONTACT", "GAP")
_MOVES_NODES = ("SYSTEM", "NMAP", "NGEN", "NFILL", "NCOPY", "ELGEN", "ELCOPY", "INSTANCE")
_MOST_FILES = 200


class Deck(NamedTuple):
    """``sets`` hold node numbers, by a name in capitals. ``not_linear`` lists such keywords."""

    mesh: Mesh
    numbering: Numbering
    sets: dict[str, Indices]
    not_linear: tuple[str, ...]


class _Card(NamedTuple):
    keyword: str
    options: dict[str, str]
    data: str
    place: Place

    def fault(self, message: str, mend: str = "Check the lines below this keyword.") -> InputError:
        return unreadable(self.place, f"*{self.keyword}: {message}", mend)


def read_deck(name: str) -> Deck:
    numbers, points = [np.empty(0, dtype=np.intp)], [np.empty((0, 3))]
    blocks, sets, not_linear = list[Block](), dict[str, Indices](), list[str]()
    for card in _joined(_cards(name, [])):
        _refuse_other_axes(card)
        try:
            members = None
            if card.keyword == "NODE":
                members, their_points = _nodes(card)
                numbers.append(members)
                points.append(their_points)
            elif card.keyword == "ELEMENT":
                blocks += _elements(card)
            elif card.keyword == "NSET" and "ELSET" not in card.options:
                members = _members(card, sets)
        except (ValueError, OverflowError):
            raise card.fault("a line below it cannot be read, or is cut short") from None
        if members is not None and (label := card.options.get("NSET", "").upper()):
            sets[label] = np.union1d(sets.get(label, members), members)
        not_linear += [f"*{card.keyword}"] * (card.keyword in _NOT_LINEAR)
        not_linear += ["NLGEOM"] * (card.options.get("NLGEOM", "NO").upper() != "NO")
    if len(numbers) == 1:
        raise unreadable(Place(name), "this is not an input deck with *NODE", "Name the .inp file.")
    mesh, numbering = numbered_mesh(name, np.concatenate(numbers), np.vstack(points), blocks)
    return Deck(mesh, numbering, sets, tuple(dict.fromkeys(not_linear)))


def _cards(name: str, opened: list[str]) -> Iterator[_Card]:
    """Lines that no keyword of this file leads are given with an empty one."""
    opened.append(name)
    parts, line = _KEYWORD.split(_COMMENT.sub("", decode(unpacked(name), name))), 1
    yield _Card("", {}, parts[0], Place(name, 1))
    line += parts[0].count("\n")
    for heading, data in zip(parts[1::2], parts[2::2], strict=True):
        keyword, *written = heading.split(",")
        pairs = (each.partition("=") for each in written)
        options = {key.strip().upper(): value.strip().strip('"') for key, _, value in pairs}
        card = _Card("".join(keyword.upper().split()), options, data, Place(name, line))
        line += 1 + data.count("\n")
        if "INPUT" in options and card.keyword in ("INCLUDE", "NODE", "ELEMENT"):
            yield from [card._replace(data="")] * (card.keyword != "INCLUDE")
            path = Path(opened[0]).parent / options["INPUT"].replace("\\", "/")
            if not is_file(path) or len(opened) > _MOST_FILES:
                told = "is included too often" if is_file(path) else "is not there"
                raise card.fault(f"{quoted(str(path), 200)} {told}", "Check the name.")
            note_file(path)
            yield from _cards(str(path), opened)
            card = card._replace(keyword="")
        yield card


def _joined(cards: Iterator[_Card]) -> Iterator[_Card]:
    """An included file may hold the lines of the keyword before it."""
    last = next(cards)
    for card in cards:
        if card.keyword:
            yield last
        last = card if card.keyword else last._replace(data=f"{last.data}\n{card.data}")
    yield last


def _refuse_other_axes(card: _Card) -> None:
    is_output = card.keyword in ("ELFILE", "ELEMENTOUTPUT")
    if is_output and card.options.get("GLOBAL", "").upper() == "NO":
        mend = "Remove GLOBAL=NO, and solve again."
        raise card.fault("the stresses are written in local axes", mend)
    is_polar = card.keyword == "NODE" and card.options.get("SYSTEM", "R").upper() != "R"
    if is_polar or (card.keyword in _MOVES_NODES and card.data.strip()):
        mend = "Write a flat deck, with every node at its place in the global axes."
        raise card.fault("nodes or elements are moved or generated here", mend)


def _nodes(card: _Card) -> tuple[Indices, Array]:
    rows = (line.split(",") for line in card.data.split("\n") if line.strip())
    padded = [[cell.strip() or "0" for cell in (*row, "", "", "")[:4]] for row in rows]
    found = np.array(padded, dtype=float).reshape(-1, 4)
    if not (np.abs(found[:, 0]) < 1e15).all():
        raise ValueError
    return found[:, 0].astype(np.intp), found[:, 1:]


def _elements(card: _Card) -> list[Block]:
    """Beams, springs and the like have no surface, and are passed over."""
    kind = re.match(r"(C3D|SC|S|STRI)(\d\d?)", card.options.get("TYPE", "").upper())
    if kind is None:
        return []
    count = int(kind[2][0] if kind[1] == "STRI" else kind[2])
    shape = (_SOLIDS if kind[1] in ("C3D", "SC") else _SHELLS).get(count)
    if shape is None:
        mend = "Use tetrahedra, wedges or bricks with nodes at their corners and edges."
        raise card.fault(f"elements of type {quoted(card.options['TYPE'])} are not read", mend)
    rows = np.array(card.data.replace(",", " ").split(), dtype=np.intp).reshape(-1, count + 1)
    return [Block(shape, rows[:, 1:])]


def _members(card: _Card, sets: dict[str, Indices]) -> Indices:
    found = [np.empty(0, dtype=np.intp)]
    for line in card.data.split("\n"):
        words = [word.strip().strip('"') for word in line.split(",") if word.strip()]
        if "GENERATE" in card.options and words:
            first, last, step = map(int, (*words, "1")[:3])
            if step < 1 or last - first > MOST_NODES * step:
                raise ValueError
            found.append(np.arange(first, last + 1, step))
        else:
            # A set with a part that is not known is empty, so that no toe is checked in part.
            found += [sets.get(w.upper(), found[0]) for w in words if not w.isdecimal()]
            found.append(np.array([w for w in words if w.isdecimal()], dtype=np.intp))
            if any(not w.isdecimal() and w.upper() not in sets for w in words):
                return found[0]
    return np.concatenate(found)
