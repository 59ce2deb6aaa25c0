"""Meshes: their kinds of element, their edges and their free faces.

Nodes are in the order of an Abaqus or CalculiX deck, which is also VTK's.
"""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from weldcheck.mechanics.cycles import Array

Indices = NDArray[np.intp]
Flags = NDArray[np.bool_]

ABSENT = -1
"""Stands for the midside node that a linear element lacks."""


class Shape(NamedTuple):
    """Midside nodes follow the corners, in the order of ``edges``. Each digit is a corner."""

    corners: int
    edges: str
    faces: str = ""


SHAPES = {
    "tetra": Shape(4, "01 12 20 03 13 23", "012 013 123 203"),
    "pyramid": Shape(5, "01 12 23 30 04 14 24 34", "0123 014 124 234 304"),
    "wedge": Shape(6, "01 12 20 34 45 53 03 14 25", "012 345 0143 1254 2035"),
    "hexahedron": Shape(8, "01 12 23 30 45 56 67 74 04 15 26 37", "0123 4567 0154 1265 2376 3047"),
    "triangle": Shape(3, "01 12 20"),
    "quad": Shape(4, "01 12 23 30"),
}


class Block(NamedTuple):
    """Elements of one shape and order, a row of nodes for each."""

    shape: str
    nodes: Indices

    @property
    def is_solid(self) -> bool:
        return bool(SHAPES[self.shape].faces)

    @property
    def edges(self) -> Mapping[frozenset[int], int]:
        """For each pair of corners, the column of the node between them."""
        corners, edges, _ = SHAPES[self.shape]
        is_quadratic = self.nodes.shape[1] > corners
        return {
            frozenset(map(int, edge)): corners + number if is_quadratic else ABSENT
            for number, edge in enumerate(edges.split())
        }

    def columns(self, columns: list[int], rows: Indices | Flags) -> Indices:
        found: Indices = self.nodes[rows][:, columns]
        found[:, np.equal(columns, ABSENT)] = ABSENT
        return found


class Mesh(NamedTuple):
    points: Array
    blocks: tuple[Block, ...]


class FreeFaces(NamedTuple):
    """Four corners, anticlockwise from outside, then the node after each of them.

    A triangle repeats its last corner. ``depths`` are those of the elements beneath.
    """

    nodes: Indices
    depths: Array


def free_faces(mesh: Mesh) -> FreeFaces:
    """The faces that belong to one solid element only."""
    sides = [
        (block, [int(corner) for corner in face.ljust(4, face[-1])])
        for block in mesh.blocks
        for face in SHAPES[block.shape].faces.split()
    ]
    # A sum of random keys names a face, in whatever order its corners come.
    keys = np.random.default_rng(0).integers(2**63, size=len(mesh.points), dtype=np.uint64)
    names = [_name_faces(block.nodes[:, corners], keys) for block, corners in sides]
    _, which, counts = np.unique(np.concatenate(names), return_inverse=True, return_counts=True)
    is_free = np.split(counts[which] == 1, np.cumsum([len(each) for each in names])[:-1])
    found = [
        _facing_out(mesh.points, block, corners, free)
        for (block, corners), free in zip(sides, is_free, strict=True)
    ]
    return FreeFaces(*map(np.concatenate, zip(*found, strict=True)))


def _name_faces(corners: Indices, keys: NDArray[np.uint64]) -> NDArray[np.uint64]:
    is_new = corners != np.roll(corners, 1, axis=1)
    names: NDArray[np.uint64] = (keys[corners] * is_new).sum(axis=1, dtype=np.uint64)
    return names


def _facing_out(points: Array, block: Block, corners: list[int], free: Flags) -> FreeFaces:
    pairs = zip(corners, [*corners[1:], corners[0]], strict=True)
    midsides = [block.edges.get(frozenset(pair), ABSENT) for pair in pairs]
    nodes = block.columns(corners + midsides, free)
    at = points[nodes[:, :4]]
    normals = np.cross(at[:, 2] - at[:, 0], at[:, 3] - at[:, 1])
    areas = np.linalg.norm(normals, axis=1)
    element = points[block.nodes[free, : SHAPES[block.shape].corners]]
    heights = np.einsum("fnk,fk->fn", element - at.mean(axis=1, keepdims=True), normals)
    inward = heights.sum(axis=1) > 0
    nodes[inward] = nodes[inward][:, [0, 3, 2, 1, 7, 6, 5, 4]]
    # Some programs write every element as a brick, with nodes repeated.
    for turn, (first, second) in enumerate(((3, 0), (0, 1), (1, 2)), 1):
        rows = nodes[:, first] == nodes[:, second]
        nodes[rows] = np.roll(nodes[rows].reshape(-1, 2, 4), -turn, axis=2).reshape(-1, 8)
    kept = areas > 0
    return FreeFaces(nodes[kept], np.ptp(heights[kept], axis=1) / areas[kept])


def links_among(mesh: Mesh, members: Indices) -> set[tuple[int, int]]:
    """The pairs of these nodes that are neighbours on an element's edge, the lower first."""
    is_member = np.zeros(len(mesh.points) + 1, dtype=bool)
    is_member[members] = True
    edges = [np.empty((0, 3), dtype=np.intp)]
    for block in mesh.blocks:
        touching = np.flatnonzero(is_member[block.nodes].any(axis=1))
        edges += [block.columns([*ends, mid], touching) for ends, mid in block.edges.items()]
    found = np.concatenate(edges)
    pairs = found[:, :2]
    if is_member[found[:, 2]].any():
        pairs = np.concatenate([found[:, [0, 2]], found[:, [1, 2]], pairs[found[:, 2] == ABSENT]])
    pairs = np.sort(pairs[is_member[pairs].all(axis=1)], axis=1)
    return {(low, high) for low, high in pairs.tolist() if low != high}
