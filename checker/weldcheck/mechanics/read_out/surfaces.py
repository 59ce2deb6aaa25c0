"""A mesh's free surface, parted into smooth patches at its sharp edges."""

import math
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components
from scipy.spatial import KDTree

from weldcheck.mechanics.cycles import Array
from weldcheck.mechanics.read_out.faces import Field, dot, length, nearest_on, unit
from weldcheck.mechanics.read_out.meshes import ABSENT, Indices, Mesh, free_faces

SHARP_EDGE = 20
"""In degrees: where the normal jumps by more, one patch ends and another begins."""

_CANDIDATES = 8


class Spots(NamedTuple):
    """Points on the surface, each with its face, its place in that face and its outward normal."""

    faces: Indices
    natural: Array
    points: Array
    normals: Array


class Surface:
    def __init__(self, mesh: Mesh) -> None:
        self.points = mesh.points
        self.nodes, self.depths = free_faces(mesh)
        self.shape = Field.of(mesh.points, self.nodes)
        self.centres, by_u, by_v = self.shape.at(self.shape.middle)
        self.radii = length(mesh.points[self.nodes[:, :4]] - self.centres[:, None]).max(axis=1)
        self._join_faces(unit(np.cross(by_u, by_v)))
        self._patches: dict[int, Patch] = {}

    def _join_faces(self, face_normals: Array) -> None:
        starts, ends = self.nodes[:, :4], np.roll(self.nodes[:, :4], -1, axis=1)
        names = np.minimum(starts, ends).astype(np.int64) * len(self.points)
        names = (names + np.maximum(starts, ends)).ravel()
        edges = np.flatnonzero(starts != ends)
        edges = edges[np.argsort(names[edges], kind="stable")]
        shared = names[edges[1:]] == names[edges[:-1]]
        one, other = edges[:-1][shared], edges[1:][shared]
        # At the edge itself, since a quadratic face may turn further than a sharp edge does.
        normals = np.stack([unit(np.cross(*self.shape.at_node(n)[1:])) for n in range(4, 8)], 1)
        normals = normals.reshape(-1, 3)
        smooth = dot(normals[one], normals[other]) >= math.cos(math.radians(SHARP_EDGE))
        self._patch_of = _groups(one[smooth] // 4, other[smooth] // 4, len(self.nodes))
        self._body_of = _groups(one // 4, other // 4, len(self.nodes))
        one, other = one[~smooth], other[~smooth]
        rise = dot(self.centres[other // 4] - self.centres[one // 4], normals[one] - normals[other])
        self._concave = np.concatenate([one[rise > 0], other[rise > 0]])
        self._face_normals = face_normals

    @cached_property
    def whole(self) -> "Patch":
        return Patch(self, np.arange(len(self.nodes)))

    def patch_with(self, face: int) -> "Patch":
        label = int(self._patch_of[face])
        if label not in self._patches:
            self._patches[label] = Patch(self, np.flatnonzero(self._patch_of == label))
        return self._patches[label]

    def spots(self, faces: Indices, natural: Array) -> Spots:
        points, by_u, by_v = self.shape.on(faces).at(natural)
        return Spots(faces, natural, points, unit(np.cross(by_u, by_v)))

    def thickness_under(self, face: int, point: Array, normal: Array) -> float:
        """How far it is to where the inward normal leaves the same body. NaN if it never does."""
        offsets = self.centres - point
        near = dot(offsets, offsets) - (offsets @ normal) ** 2 <= (1.1 * self.radii) ** 2
        facing = (self._face_normals @ normal < -0.1) & (self._body_of == self._body_of[face])
        faces = np.flatnonzero(near & facing)
        natural = nearest_on(self.shape.on(faces), np.tile(point, (len(faces), 1)), normal)
        gaps = point - self.spots(faces, natural).points
        depths = gaps @ normal
        hit = (length(gaps - depths[:, None] * normal) < 0.02 * self.radii[faces]) & (depths > 0)
        return float(depths[hit].min()) if hit.any() else math.nan

    def lengths_along(self, faces: Indices, directions: Array) -> Array:
        """The size of each face in a direction: a side, or a triangle's longest chord."""
        shape = self.shape.on(faces)
        _, by_u, by_v = shape.at(shape.middle)
        along_u = np.abs(dot(unit(by_u), directions)) >= np.abs(dot(unit(by_v), directions))
        across = np.cross(self._face_normals[faces], directions)
        widths = np.ptp(dot(self.points[self.nodes[faces, :4]], across[:, None]), axis=1)
        chords = length(np.cross(by_u, by_v)) / np.maximum(widths, 1e-200)
        return np.where(shape.is_triangle, chords, np.where(along_u, length(by_u), length(by_v)))

    def distances_to_concave_edge(self, face: int, points: Array) -> Array:
        """From each point to the nearest concave edge of a face's patch; infinite for none."""
        edges = self._concave[self._patch_of[self._concave // 4] == self._patch_of[face]]
        if not len(edges):
            return np.full(len(points), np.inf)
        faces, sides = np.divmod(edges, 4)
        first, last = (self.points[self.nodes[faces, (sides + n) % 4]] for n in (0, 1))
        midsides = self.nodes[faces, sides + 4, None]
        middle = np.where(midsides == ABSENT, (first + last) / 2, self.points[midsides[:, 0]])
        starts, spans = np.vstack([first, middle]), np.vstack([middle - first, last - middle])
        _, near = KDTree(starts + spans / 2).query(points, min(_CANDIDATES, len(starts)))
        offsets, spans = points[:, None] - starts[near], spans[near]
        shares = np.clip(dot(offsets, spans) / np.maximum(dot(spans, spans), 1e-200), 0, 1)
        distances: Array = length(offsets - shares[..., None] * spans).min(axis=1)
        return distances


class Patch:
    """Some faces of a surface, on which points can be placed."""

    def __init__(self, surface: Surface, faces: Indices) -> None:
        self.surface, self.faces = surface, faces
        # A tree for each size of face, or many small ones would hide a large neighbour.
        sizes = np.floor(np.log2(surface.radii[faces]))
        groups = [faces[sizes == size] for size in np.unique(sizes)]
        self._trees = [(group, KDTree(surface.centres[group])) for group in groups]

    @cached_property
    def nodes(self) -> tuple[Indices, KDTree]:
        nodes = np.setdiff1d(self.surface.nodes[self.faces], [ABSENT])
        return nodes, KDTree(self.surface.points[nodes])

    def nearest(self, targets: Array) -> Spots:
        """The point of the patch that is nearest to each target."""
        surface, found = self.surface, []
        for group, tree in self._trees:
            distances, near = tree.query(targets, list(range(1, min(_CANDIDATES, len(group)) + 1)))
            found.append((distances, group[near]))
        distances, faces = map(np.hstack, zip(*found, strict=True))
        # Only a face that may come nearer than the nearest centre does is worth solving.
        least = distances - 1.05 * surface.radii[faces]
        rows, columns = np.nonzero(least <= distances.min(axis=1, keepdims=True))
        faces, shape = faces[rows, columns], surface.shape.on(faces[rows, columns])
        natural = nearest_on(shape, targets[rows])
        order = np.lexsort((length(shape.at(natural)[0] - targets[rows]), rows))
        best = order[np.flatnonzero(np.diff(rows[order], prepend=-1))]
        return surface.spots(faces[best], natural[best])


def _groups(one: Indices, other: Indices, count: int) -> Indices:
    links = coo_array((np.ones(len(one)), (one, other)), shape=(count, count))
    return np.asarray(connected_components(links, directed=False)[1], dtype=np.intp)
