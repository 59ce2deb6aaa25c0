"""One face's shape functions, for many faces at a time. Natural coordinates run from 0 to 1."""

from typing import NamedTuple

import numpy as np

from weldcheck.mechanics.cycles import Array
from weldcheck.mechanics.read_out.meshes import ABSENT, Flags, Indices

NODES_OF_QUAD = np.array([[0, 0], [1, 0], [1, 1], [0, 1], [0.5, 0], [1, 0.5], [0.5, 1], [0, 0.5]])
NODES_OF_TRIANGLE = np.array(
    [[0, 0], [1, 0], [0, 1], [0, 1], [0.5, 0], [0.5, 0.5], [0, 1], [0, 0.5]]
)

_ITERATIONS, _SETTLED = 12, 1e-6


def _terms(natural: Array) -> Array:
    """The eight terms of the polynomial, and their derivatives by each coordinate."""
    u, v = natural.T
    one, nil, uu, uv, vv = np.ones_like(u), np.zeros_like(u), u * u, u * v, v * v
    rows = [
        [one, u, v, uu, uv, vv, uu * v, u * vv],
        [nil, one, nil, 2 * u, v, nil, 2 * uv, vv],
        [nil, nil, one, nil, u, 2 * v, uu, 2 * uv],
    ]
    return np.array(rows).transpose(2, 0, 1)


def _from_nodes(natural: Array, used: list[int]) -> Array:
    """The matrix that turns values at the nodes into the polynomial's coefficients."""
    matrix = np.zeros((8, 8))
    matrix[: len(used), used] = np.linalg.inv(_terms(natural[used])[:, 0, : len(used)])
    return matrix


_QUAD = _from_nodes(NODES_OF_QUAD, list(range(8)))
_TRIANGLE = _from_nodes(NODES_OF_TRIANGLE, [0, 1, 2, 4, 5, 7])


class Field(NamedTuple):
    """A quantity with several components, as a polynomial over each face."""

    coefficients: Array
    is_triangle: Flags

    @classmethod
    def of(cls, values: Array, nodes: Indices) -> "Field":
        """A midside node that is absent, or has no value, takes the mean of its corners."""
        found = values[nodes].astype(float)
        means = (found[:, :4] + np.roll(found[:, :4], -1, axis=1)) / 2
        lacking = (nodes[:, 4:, None] == ABSENT) | np.isnan(found[:, 4:])
        found[:, 4:] = np.where(lacking, means, found[:, 4:])
        is_triangle = nodes[:, 2] == nodes[:, 3]
        found[is_triangle] = _TRIANGLE @ found[is_triangle]
        found[~is_triangle] = _QUAD @ found[~is_triangle]
        return cls(found, is_triangle)

    def on(self, faces: Indices) -> "Field":
        return Field(self.coefficients[faces], self.is_triangle[faces])

    def at(self, natural: Array) -> Array:
        """The value, and its derivative by each natural coordinate; each with a row for a face."""
        found: Array = _terms(natural) @ self.coefficients
        return found.transpose(1, 0, 2)

    def at_node(self, node: int) -> Array:
        natural = np.where(self.is_triangle[:, None], NODES_OF_TRIANGLE[node], NODES_OF_QUAD[node])
        return self.at(natural)

    @property
    def middle(self) -> Array:
        return np.where(self.is_triangle[:, None], 1 / 3, np.full(2, 0.5))


def nearest_on(shape: Field, targets: Array, ray: Array | None = None) -> Array:
    """Where each face comes nearest to its target, or to a line through the target."""
    natural, moving = shape.middle, np.arange(len(targets))
    for _ in range(_ITERATIONS):
        part = shape.on(moving)
        found = part.at(natural[moving])
        found[0] = targets[moving] - found[0]
        if ray is not None:
            found -= (found @ ray)[..., None] * ray
        moved = _within(natural[moving], found, part.is_triangle)
        unsettled = np.abs(moved - natural[moving]).max(axis=1) > _SETTLED
        natural[moving] = moved
        if not len(moving := moving[unsettled]):
            break
    return natural


def _within(natural: Array, found: Array, is_triangle: Flags) -> Array:
    """One step of Gauss and Newton, cut short at the face's edges."""
    gap, by_u, by_v = found
    moved = np.clip(natural + in_terms_of(by_u, by_v, gap), 0, None)
    over = np.maximum(moved.sum(axis=1, keepdims=True), 1)
    return np.where(is_triangle[:, None], moved / over, np.minimum(moved, 1))


def in_terms_of(by_u: Array, by_v: Array, vectors: Array) -> Array:
    """How much of each of two tangents makes up each vector."""
    uu, uv, vv = dot(by_u, by_u), dot(by_u, by_v), dot(by_v, by_v)
    u, v = dot(by_u, vectors), dot(by_v, vectors)
    area = np.maximum(uu * vv - uv * uv, 1e-12 * (uu + vv) ** 2 + 1e-200)
    return np.column_stack([(vv * u - uv * v) / area, (uu * v - uv * u) / area])


def dot(first: Array, second: Array) -> Array:
    found: Array = np.einsum("...k,...k->...", first, second)
    return found


def length(vectors: Array) -> Array:
    return np.sqrt(dot(vectors, vectors))


def unit(vectors: Array) -> Array:
    return vectors / np.maximum(length(vectors), 1e-200)[..., None]
