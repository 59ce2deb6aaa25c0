"""Nodal results at read-out points, in the axes of the path."""

import numpy as np

from weldcheck.mechanics.cycles import Array
from weldcheck.mechanics.read_out.faces import Field, dot, in_terms_of, length
from weldcheck.mechanics.read_out.surfaces import Surface
from weldcheck.mechanics.read_out.toes import ReadOut

# From xx, yy, zz, xy, yz, zx.
_AS_TENSOR = np.array([[0, 3, 5], [3, 1, 4], [5, 4, 2]])
# Near enough for any metal, since only a slip of unit is looked for.
_POISSON = 0.3
_GOOD_FIT = 0.95


def tensors_at(surface: Surface, stresses: Array, at: ReadOut) -> Array:
    """NaN where a corner node has no value."""
    field = Field.of(stresses, surface.nodes[at.spots.faces])
    return field.at(at.spots.natural)[0, :][:, _AS_TENSOR]


def in_plane(tensors: Array, at: ReadOut) -> Array:
    """For each station: the stress normal to the toe, that along it, and the shear."""
    along = np.cross(at.spots.normals, at.away)
    on_away, on_along = dot(tensors, at.away[:, None]), dot(tensors, along[:, None])
    return np.column_stack([dot(on_away, at.away), dot(on_along, along), dot(on_away, along)])


def traction(tensors: Array, at: ReadOut) -> float:
    """The largest stress on the surface itself, which a free face does not have."""
    return float(length(dot(tensors, at.spots.normals[:, None])).max())


def implied_modulus(
    surface: Surface, displacements: Array, unit: float, stresses: Array, at: ReadOut
) -> float | None:
    """Young's modulus, if the surface's strains follow these in-plane stresses closely.

    ``unit`` is that of the displacements, in mm.
    """
    faces, natural = at.spots.faces, at.spots.natural
    _, by_u, by_v = surface.shape.on(faces).at(natural)
    _, *slopes = Field.of(displacements, surface.nodes[faces]).at(natural) * unit
    along = np.cross(at.spots.normals, at.away)
    on_away, on_along = (
        np.einsum("sn,nsk->sk", in_terms_of(by_u, by_v, direction), slopes)
        for direction in (at.away, along)
    )
    shear = (dot(on_away, along) + dot(on_along, at.away)) / 2
    strains = np.concatenate([dot(on_away, at.away), dot(on_along, along), shear])
    normal, parallel, tau = stresses.T
    expected = np.concatenate(
        [normal - _POISSON * parallel, parallel - _POISSON * normal, (1 + _POISSON) * tau]
    )
    agreement = float(strains @ expected)
    if not agreement > _GOOD_FIT * np.linalg.norm(strains) * np.linalg.norm(expected):
        return None
    return float(expected @ expected) / agreement
