"""Stress and displacement at any point of a solved mesh, and along its boundary."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from weldcheck.mechanics.cycles import Array
from weldcheck.mechanics.section.boundaries import Points
from weldcheck.mechanics.section.elasticity import LAME, POISSON, SHEAR_MODULUS
from weldcheck.mechanics.section.meshes import Indices, Mesh, nearest

_GAUSS = np.array([-1, 1]) / np.sqrt(3)


class Stress(NamedTuple):
    """``mean`` is (xx + yy) / 2, and ``deviator`` is (xx - yy) / 2 + i xy."""

    mean: Array
    deviator: Points

    @property
    def principal(self) -> Array:
        """The principal stress of the larger magnitude, with its sign."""
        return np.asarray(self.mean + np.copysign(np.abs(self.deviator), self.mean))

    def traction(self, normal: Points) -> Points:
        return np.asarray(self.mean * normal + self.deviator * normal.conj())

    def energy(self, poisson: float) -> Array:
        """Strain energy density times Young's modulus."""
        return np.asarray(
            (1 + poisson) * ((1 - 2 * poisson) * self.mean**2 + np.abs(self.deviator) ** 2)
        )


class Probes(NamedTuple):
    """Points in a mesh: the nodes of the element of each, and the weights of those nodes.

    ``slopes`` are d/dx + i d/dy of the ``shapes``.
    """

    nodes: Indices
    shapes: Array
    slopes: Points
    inside: NDArray[np.bool_]

    def moves(self, moves: Points) -> Points:
        return np.asarray((self.shapes * moves[self.nodes]).sum(axis=1))

    def stress(self, moves: Points) -> Stress:
        dilation = (self.slopes.conj() * moves[self.nodes]).sum(axis=1).real
        distortion = (self.slopes * moves[self.nodes]).sum(axis=1)
        return Stress((LAME + SHEAR_MODULUS) * dilation, SHEAR_MODULUS * distortion)


def probes_at(mesh: Mesh, points: Points) -> Probes:
    corners = mesh.nodes[mesh.elements[:, :3]]
    near = nearest(corners.mean(axis=1), points, 12)
    first, second, third = np.moveaxis(corners[near], -1, 0)
    r, s = _resolved(points[:, None] - first, second - first, third - first)
    depths = np.minimum(np.minimum(r, s), 1 - r - s)
    best = np.arange(len(points)), depths.argmax(axis=1)
    nodes, r, s = mesh.elements[near[best]], r[best], s[best]
    inside = depths[best] > -0.05
    # One of Newton's steps allows for an edge that is curved.
    shapes, by_r, by_s = ((each * mesh.nodes[nodes]).sum(axis=1) for each in _shapes(r, s))
    more_r, more_s = _resolved(np.where(inside, points - shapes, 0), by_r, by_s)
    return _probes(mesh, nodes, r + more_r, s + more_s)._replace(inside=inside)


def probes_at_centres(mesh: Mesh) -> Probes:
    third = np.full(len(mesh.elements), 1 / 3)
    return _probes(mesh, mesh.elements, third, third)


def surface_stress(mesh: Mesh, edges: Indices, moves: Points) -> tuple[Points, Array]:
    """The two Gauss points of each free edge, and the stress along it there, from its stretch."""
    shapes = np.array([_GAUSS * (_GAUSS - 1) / 2, 1 - _GAUSS**2, _GAUSS * (_GAUSS + 1) / 2])
    slopes = np.array([_GAUSS - 0.5, -2 * _GAUSS, _GAUSS + 0.5])
    stretch = ((moves[edges] @ slopes) / (mesh.nodes[edges] @ slopes)).real
    return (mesh.nodes[edges] @ shapes).ravel(), stretch.ravel() / (1 - POISSON**2)


def _probes(mesh: Mesh, nodes: Indices, r: Array, s: Array) -> Probes:
    shapes, by_r, by_s = _shapes(r, s)
    along_r, along_s = ((by * mesh.nodes[nodes]).sum(axis=1)[:, None] for by in (by_r, by_s))
    slopes = 1j * (along_r * by_s - along_s * by_r) / (along_r.conj() * along_s).imag
    return Probes(nodes, shapes, slopes, np.ones(len(nodes), bool))


def _resolved(vector: Points, first: Points, second: Points) -> tuple[Array, Array]:
    area = (first.conj() * second).imag
    return (vector.conj() * second).imag / area, (first.conj() * vector).imag / area


def _shapes(r: Array, s: Array) -> tuple[Array, Array, Array]:
    """The six shape functions, and their slopes by r and by s."""
    t, zero = 1 - r - s, np.zeros_like(r)
    shapes = [t * (2 * t - 1), r * (2 * r - 1), s * (2 * s - 1), 4 * t * r, 4 * r * s, 4 * s * t]
    by_r = [1 - 4 * t, 4 * r - 1, zero, 4 * (t - r), 4 * s, -4 * s]
    by_s = [1 - 4 * t, zero, 4 * s - 1, -4 * r, 4 * r, 4 * (t - s)]
    return np.column_stack(shapes), np.column_stack(by_r), np.column_stack(by_s)
