"""A solved section, and what is read at its notches. Every result is for 1 MPa."""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from weldcheck.mechanics.cycles import Array
from weldcheck.mechanics.notch_fields import eigenvalue
from weldcheck.mechanics.section.boundaries import Boundary, Notch, Points, boundary_of
from weldcheck.mechanics.section.elasticity import POISSON, SHEAR_MODULUS, State, states_of
from weldcheck.mechanics.section.fields import (
    Stress,
    probes_at,
    probes_at_centres,
    surface_stress,
)
from weldcheck.mechanics.section.meshes import Mesh, mesh_of
from weldcheck.mechanics.section.outlines import Section, SectionError

# The radius of the path of the reciprocal integral, in mm; and beside a curved face, which the
# integral takes as straight.
_RING, _RING_AT_CURVE = 0.1, 0.02


@dataclass(frozen=True, eq=False)
class Reading:
    """One notch in one state."""

    section: Section
    backed: bool
    boundary: Boundary
    mesh: Mesh
    notch: Notch
    state: State

    def notch_stresses(self) -> list[tuple[float, complex]]:
        """The highest and the lowest stress on the rounding, each with its place."""
        edges = self.mesh.edges[np.isin(self.mesh.curves, self.boundary.arcs_of(self.notch))]
        places, stresses = surface_stress(self.mesh, edges, self.state.moves)
        return [(stresses.item(i), places.item(i)) for i in (stresses.argmax(), stresses.argmin())]

    def surface_path(self) -> tuple[Array, Array]:
        """Distances from a toe along the plate, and the stress on the surface there."""
        seen = self.mesh.nodes[self.mesh.edges] - self.notch.tip
        edges = self.mesh.edges[((np.abs(seen.imag) < 1e-9) & (seen.real > -1e-9)).all(axis=1)]
        places, stresses = surface_stress(self.mesh, edges, self.state.moves)
        order = np.argsort(places.real)
        return (places - self.notch.tip).real[order], stresses[order]

    def point_stress(self, distance: float) -> float:
        """The principal stress of the larger magnitude, on the bisector."""
        return self._ahead(np.array([distance])).item()

    def line_stress(self, length: float) -> float:
        """The same, averaged from the tip over a length."""
        roots, weights = _gauss(24, 0, 1)
        return float(self._ahead(length * roots**2) @ (2 * roots * weights))

    def energy(self, radius: float, poisson: float) -> float:
        """Young's modulus times the mean energy density of the metal within ``radius`` of the tip.

        It is negative where the load closes the notch.
        """
        angles, across = _gauss(32, -self._half_wedge, self._half_wedge)
        roots, along = _gauss(16, 0, 1)
        points = np.outer(radius * roots**2, self.notch.ahead * np.exp(1j * angles)).ravel()
        probes = probes_at(self.mesh, self.notch.tip + points)
        areas = np.outer(along * roots**3, across).ravel() * probes.inside
        stress = probes.stress(self.state.moves)
        energy = areas @ stress.energy(poisson) / areas.sum()
        return math.copysign(energy, areas @ stress.mean)

    def nsif(self, mode: int) -> float:
        """By Betti's reciprocal integral with the dual of Williams' field, on free flanks."""
        tip, ahead = self.notch.tip, self.notch.ahead
        ends = np.array([end for curve in self.boundary.curves for end in curve[:2]]) - tip
        room = np.abs(ends[np.abs(ends) > 1e-9]).min() / 4
        angles, weights = _gauss(96, -self._half_wedge, self._half_wedge)
        normals = np.exp(1j * angles)
        ring = min(_RING_AT_CURVE if self.notch.curved else _RING, room) * normals
        order = eigenvalue(mode, self.notch.opening)
        dual_moves, dual = williams(mode, -order, self._half_wedge, ring)

        def work(moves: Points, tractions: Points) -> float:
            crossed = tractions * dual_moves.conj() - dual.traction(normals) * moves.conj()
            return float(weights @ crossed.real)

        probes = probes_at(self.mesh, tip + ring * ahead)
        moves = probes.moves(self.state.moves)
        tractions = probes.stress(self.state.moves).traction(normals * ahead)
        unit_moves, unit = williams(mode, order, self._half_wedge, ring)
        _, on_bisector = williams(mode, order, self._half_wedge, np.ones(1, complex))
        across = on_bisector.traction(np.array([1j])).item()
        strength = math.sqrt(math.tau) * (across.imag if mode == 1 else across.real)
        found = work((moves - moves.mean()) / ahead, tractions / ahead)
        return strength * found / work(unit_moves, unit.traction(normals))

    def element_stresses(self) -> Array:
        """The principal stress of the larger magnitude, in the middle of each element."""
        return probes_at_centres(self.mesh).stress(self.state.moves).principal

    @property
    def _half_wedge(self) -> float:
        return math.pi - math.radians(self.notch.opening) / 2

    def _ahead(self, distances: Array) -> Array:
        probes = probes_at(self.mesh, self.notch.tip + self.notch.ahead * distances)
        if not probes.inside.all():
            raise SectionError(f"there is no metal {distances.max():.2g} mm ahead of the notch")
        return probes.stress(self.state.moves).principal


def readings_of(section: Section, radius: float = 0.0, backed: bool = False) -> list[Reading]:
    """Each notch that is read, in each state. Equal sections are solved once, or refused once."""
    found = _solved(section, radius, backed)
    if isinstance(found, SectionError):
        raise SectionError(str(found), found.dimension)
    return found


def williams(mode: int, order: float, half_wedge: float, points: Points) -> tuple[Points, Stress]:
    """Displacement and stress from the potentials a z^order and b z^order, for free flanks."""
    a = 1 + 0j if mode == 1 else 1j
    b = -a.conjugate() * np.exp(-2j * order * half_wedge) - order * a * np.exp(-2j * half_wedge)
    power = points**order
    slope = order * power / points
    moves = (3 - 4 * POISSON) * a * power - points * (a * slope).conj() - (b * power).conj()
    deviator = -(points.conj() * a * (order - 1) * slope / points + b * slope).conj()
    return moves / (2 * SHEAR_MODULUS), Stress(2 * (a * slope).real, deviator)


@lru_cache(maxsize=200)
def _solved(section: Section, radius: float, backed: bool) -> list[Reading] | SectionError:
    try:
        boundary = boundary_of(section, radius)
        mesh = mesh_of(boundary, min(section.thickness / 2, section.thinnest), section.thickness)
        states = states_of(section, boundary, mesh, backed)
    except SectionError as error:
        return error.with_traceback(None)
    read = [notch for notch in boundary.notches if notch.read]
    return [
        Reading(section, backed, boundary, mesh, notch, state) for notch in read for state in states
    ]


@lru_cache(maxsize=64)
def _gauss(count: int, start: float, end: float) -> tuple[Array, Array]:
    points, weights = np.polynomial.legendre.leggauss(count)
    return start + (points + 1) * (end - start) / 2, weights * (end - start) / 2
