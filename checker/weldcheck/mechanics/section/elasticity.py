"""Displacements in plane strain for 1 MPa of nominal stress, with and without contact.

Under these loads and supports the stresses depend on neither elastic constant, so the modulus is 1.
"""

from typing import Literal, NamedTuple

import numpy as np
from scipy.linalg import LinAlgError, cholesky, solve_triangular
from scipy.sparse import bmat, csc_matrix
from scipy.sparse.linalg import splu
from skfem import Basis, BilinearForm, ElementTriP2, MeshTri2

from weldcheck.mechanics.cycles import Array
from weldcheck.mechanics.section.boundaries import Boundary, Points
from weldcheck.mechanics.section.meshes import Indices, Mesh
from weldcheck.mechanics.section.outlines import Section, SectionError

Load = Literal["axial", "bending"]

POISSON = 0.3
SHEAR_MODULUS = 1 / (2 * (1 + POISSON))
LAME = POISSON / ((1 + POISSON) * (1 - 2 * POISSON))

_MOST_CONTACTS, _MOST_RESIDUAL = 1500, 1e-5


class State(NamedTuple):
    """``moves`` holds each node's displacement. Bending stretches the top face.

    ``contact`` is 0 where slits may overlap. Otherwise it is the sign of the load under which their
    faces bear on each other, and the displacements are divided by that sign.
    """

    load: Load
    contact: int
    moves: Points


def states_of(section: Section, boundary: Boundary, mesh: Mesh, backed: bool) -> list[State]:
    """A plate whose back is held cannot bend, so it has only the axial load."""
    count = len(mesh.nodes)
    free = np.setdiff1d(np.arange(2 * count), _held(section, mesh, backed))
    stiffness = _stiffness(mesh)[free][:, free]
    # The matrix is positive definite, and is factorised twice as fast without pivoting.
    factors = splu(stiffness, "MMD_AT_PLUS_A", 0.0, options={"SymmetricMode": True})

    def solve(forces: Array) -> Array:
        moves = np.zeros(forces.shape)
        moves[free] = factors.solve(forces[free])
        return moves

    loads: list[Load] = ["axial"] if backed else ["axial", "bending"]
    forces = np.column_stack([_end_forces(section, mesh, load) for load in loads])
    moves = solve(forces)
    residual = np.abs(stiffness @ moves[free] - forces[free]).max()
    if not residual <= _MOST_RESIDUAL * np.abs(forces).max():
        raise SectionError("the solution fails its own check: it is not in equilibrium")
    found = [(load, 0, own) for load, own in zip(loads, moves.T, strict=True)]
    upper, lower = _facing(boundary, mesh) + count
    if len(upper) > _MOST_CONTACTS:
        raise SectionError("the unfused faces are too long to solve their contact")
    if len(upper):
        apart = np.zeros((2 * count, len(upper)), order="F")
        apart[upper, np.arange(len(upper))], apart[lower, np.arange(len(upper))] = 1, -1
        parted = solve(apart)
        compliance = parted[upper] - parted[lower]
        for load, _, own in found[:]:
            for sign in (1, -1):
                pressures = _contact_forces(compliance, sign * (own[upper] - own[lower]))
                if pressures.any():
                    found.append((load, sign, own + sign * parted @ pressures))
    return [State(load, sign, own[:count] + 1j * own[count:]) for load, sign, own in found]


def _stiffness(mesh: Mesh) -> csc_matrix:
    """All displacements along x come first. Three scalar forms assemble faster than one vector."""
    places = np.array([mesh.nodes.real, mesh.nodes.imag])
    curved = MeshTri2(places, mesh.elements[:, :3].T.copy())
    basis = Basis(curved, ElementTriP2(), intorder=2)

    def block(i: int, j: int) -> csc_matrix:
        form = BilinearForm(lambda u, v, _: v.grad[i] * u.grad[j])
        return csc_matrix(form.assemble(basis))

    xx, xy, yy = block(0, 0), block(0, 1), block(1, 1)
    direct, mixed = LAME + 2 * SHEAR_MODULUS, LAME * xy + SHEAR_MODULUS * xy.T
    blocks = [
        [direct * xx + SHEAR_MODULUS * yy, mixed],
        [mixed.T, direct * yy + SHEAR_MODULUS * xx],
    ]
    return csc_matrix(bmat(blocks))


def _ends(section: Section) -> tuple[complex, complex]:
    """The middles of the right-hand and the left-hand end."""
    right = section.corners[0].at
    left = [corner.at for corner in section.corners if corner.at.real == -right.real]
    return right, left[1]


def _held(section: Section, mesh: Mesh, backed: bool) -> Indices:
    right, left = (np.abs(mesh.nodes - end).argmin() for end in _ends(section))
    back = np.flatnonzero(np.abs(mesh.nodes.imag + section.thickness / 2) < 1e-9)
    return np.append((back if backed else np.array([right, left])) + len(mesh.nodes), left)


def _end_forces(section: Section, mesh: Mesh, load: Load) -> Array:
    forces, half = np.zeros(2 * len(mesh.nodes)), section.thickness / 2
    for middle, outward in zip(_ends(section), (1, -1), strict=True):
        edges = mesh.edges[(np.abs(mesh.nodes[mesh.edges].real - middle.real) < 1e-9).all(axis=1)]
        heights = (mesh.nodes[edges].imag - middle.imag) / half
        eccentric = 3 * outward * section.eccentricity / half
        stresses = heights if load == "bending" else 1 + eccentric * heights
        # Simpson's rule is exact for a linear traction on a quadratic edge.
        weights = np.abs(heights[:, 2:] - heights[:, :1]) * half * np.array([1, 4, 1]) / 6
        np.add.at(forces, edges, outward * stresses * weights)
    return forces


def _facing(boundary: Boundary, mesh: Mesh) -> Indices:
    """The nodes of the upper faces that may bear, and those under them."""
    bearing = [n for n, curve in enumerate(boundary.curves) if curve.kind == "bearing"]
    edges = mesh.edges[np.isin(mesh.curves, bearing)]
    edges = edges[np.argsort(mesh.nodes[edges[:, 1]])]
    on_top = mesh.nodes[edges[:, 2]].real > mesh.nodes[edges[:, 0]].real
    pairs = np.unique([edges[on_top].ravel(), edges[~on_top, ::-1].ravel()], axis=1)
    return pairs[:, pairs[0] != pairs[1]]


def _contact_forces(compliance: Array, gaps: Array) -> Array:
    """The forces, none of them a pull, that leave no overlap and act only where faces touch."""
    from scipy.optimize import nnls

    if gaps.min() >= 0:
        return np.zeros(len(gaps))
    # They make the complementary energy least, which is a problem of least squares.
    try:
        root = cholesky(compliance)
        return nnls(root, solve_triangular(root, -gaps, trans="T"), maxiter=30 * len(gaps))[0]
    except (LinAlgError, RuntimeError):
        raise SectionError("the contact between the unfused faces does not settle") from None
