"""Stations along a toe, and the paths that lead away from them over the surface."""

import math
from collections.abc import Sequence
from typing import Literal, NamedTuple

import numpy as np

from weldcheck.mechanics.cycles import Array
from weldcheck.mechanics.read_out.faces import dot, length, unit
from weldcheck.mechanics.read_out.meshes import Indices
from weldcheck.mechanics.read_out.surfaces import Patch, Spots, Surface

CORNER = 30
"""In degrees: where a toe turns by more, each leg has a station of its own."""
MOST_STATIONS = 100_000

# Shares of the plate's thickness.
ON_SURFACE = 0.05
_ON_LINE, _WIDEST_GAP, _SAG = 0.01, 0.5, 0.25
_STEPS_TO_A_READ_OUT = 2

Slip = Literal[
    "no_surface", "towards_off", "towards_on_toe", "toe_off", "no_length", "too_long", "path_off"
]


class ToeError(Exception):
    """The toe does not fit the mesh at ``point``. ``distance`` is the length that is at fault."""

    def __init__(self, slip: Slip, point: Array, distance: float = 0.0) -> None:
        super().__init__(slip)
        self.slip, self.point, self.distance = slip, point, distance


class ReadOut(NamedTuple):
    """A point on each station's path, with the path's direction there."""

    spots: Spots
    away: Array


class Paths(NamedTuple):
    """``along`` is each station's distance along the toe. ``first_faces`` are where paths start.

    ``from_mid_surface`` says that the toe was given at half the thickness, as in a shell model.
    """

    stations: ReadOut
    along: Array
    first_faces: Indices
    read_outs: tuple[ReadOut, ...]
    from_mid_surface: bool


def spot_towards(surface: Surface, towards: Array, thickness: float) -> Spots:
    if not len(surface.nodes):
        raise ToeError("no_surface", towards)
    spot = surface.whole.nearest(towards[None])
    gap = float(length(spot.points[0] - towards))
    if gap > max(ON_SURFACE * thickness, 0.01 * surface.radii[spot.faces[0]]):
        raise ToeError("towards_off", towards, gap)
    return spot


def paths_from(
    surface: Surface, toe: Array, ahead: Spots, thickness: float, distances: Sequence[float]
) -> Paths:
    """The paths on the patch, and on the side of the toe, that ``ahead`` lies on."""
    patch = surface.patch_with(int(ahead.faces[0]))
    corners, from_mid_surface = _on_patch(patch, toe, thickness)
    points, tangents, along = _stations(patch, corners, thickness)
    spots = patch.nearest(points)
    _refuse_gaps("toe_off", points, length(spots.points - points), _SAG * thickness)
    away = unit(np.cross(spots.normals, tangents))
    stations = ReadOut(spots, away * _side(ReadOut(spots, away), ahead.points[0], thickness))
    first = patch.nearest(spots.points + ON_SURFACE * min(distances) * stations.away)
    read_outs, here, walked = {}, stations, 0.0
    for distance in sorted(set(distances)):
        steps = min(max(_STEPS_TO_A_READ_OUT, math.ceil((distance - walked) / thickness * 2)), 50)
        for _ in range(steps):
            here = _stepped(patch, here, (distance - walked) / steps, thickness, stations, distance)
        read_outs[distance], walked = here, distance
    found = tuple(read_outs[distance] for distance in distances)
    return Paths(stations, along, first.faces, found, from_mid_surface)


def _on_patch(patch: Patch, toe: Array, thickness: float) -> tuple[Array, bool]:
    spots = patch.nearest(toe)
    gaps = length(spots.points - toe)
    under = length(spots.points - spots.normals * thickness / 2 - toe)
    from_mid_surface = bool(np.median(under) <= ON_SURFACE * thickness)
    _refuse_gaps("toe_off", toe, under if from_mid_surface else gaps, ON_SURFACE * thickness)
    steps = length(np.diff(spots.points, axis=0))
    corners = spots.points[np.append(True, steps > _ON_LINE * thickness)]
    if len(corners) < 2:
        raise ToeError("no_length", toe[0])
    if steps.sum() / (_WIDEST_GAP * thickness) > MOST_STATIONS or len(toe) > MOST_STATIONS:
        raise ToeError("too_long", toe[0], float(steps.sum()))
    return corners, from_mid_surface


def _refuse_gaps(slip: Slip, points: Array, gaps: Array, allowed: float) -> None:
    worst = int(gaps.argmax())
    if gaps[worst] > allowed:
        raise ToeError(slip, points[worst], float(gaps[worst]))


def _stations(patch: Patch, corners: Array, thickness: float) -> tuple[Array, Array, Array]:
    """Their points, the toe's tangents there, and their distances along it."""
    spans = np.diff(corners, axis=0)
    legs, directions = length(spans), unit(spans)
    starts = np.append(0, np.cumsum(legs))
    along = _filled(patch, corners, starts, _nodes_on(patch, corners, starts, thickness), thickness)
    leg = np.clip(np.searchsorted(starts, along, side="right") - 1, 0, len(legs) - 1)
    tangents, at_corner = directions[leg], np.searchsorted(along, starts[:-1])
    before = np.roll(directions, 1, axis=0)
    smooth = dot(before, directions) >= math.cos(math.radians(CORNER + 0.5))
    is_closed = length(corners[0] - corners[-1]) <= _ON_LINE * thickness
    smooth[0] &= is_closed
    tangents[at_corner[smooth]] = unit(before + directions)[smooth]
    # The leg that ends at a sharp corner keeps a station there.
    sharp = np.flatnonzero(~smooth[1:]) + 1
    along = np.insert(along, at_corner[sharp], starts[sharp])
    tangents = np.insert(tangents, at_corner[sharp], before[sharp], axis=0)
    if smooth[0]:
        along, tangents = along[:-1], tangents[:-1]
    return _points_at(corners, starts, along), tangents, along


def _nodes_on(patch: Patch, corners: Array, starts: Array, thickness: float) -> Array:
    """How far along the toe its corners lie, and the nodes between them."""
    (nodes, tree), tolerance = patch.nodes, _ON_LINE * thickness
    legs = np.diff(starts)
    near = tree.query_ball_point((corners[1:] + corners[:-1]) / 2, legs / 2)
    leg = np.repeat(np.arange(len(legs)), [len(each) for each in near])
    offsets = patch.surface.points[nodes[np.concatenate(near).astype(np.intp)]] - corners[leg]
    directions = unit(np.diff(corners, axis=0))[leg]
    runs = dot(offsets, directions)
    on_line = length(offsets - runs[:, None] * directions) <= tolerance
    between = on_line & (runs > tolerance) & (runs < legs[leg] - tolerance)
    return np.union1d(starts, (starts[leg] + runs)[between])


def _filled(patch: Patch, corners: Array, starts: Array, along: Array, thickness: float) -> Array:
    """With more stations in each wide gap, unless it just joins two close nodes."""
    gaps = np.diff(along)
    distances, _ = patch.nodes[1].query(_points_at(corners, starts, along))
    is_node = np.asarray(distances) <= _ON_LINE * thickness
    parts = np.ceil(gaps / (_WIDEST_GAP * thickness) - 1e-6).astype(int)
    parts[is_node[1:] & is_node[:-1] & (parts <= 2)] = 1
    added = [
        np.linspace(along[gap], along[gap + 1], parts[gap] + 1)[1:-1]
        for gap in np.flatnonzero(parts > 1)
    ]
    return np.sort(np.concatenate([along, *added]))


def _points_at(corners: Array, starts: Array, along: Array) -> Array:
    return np.column_stack([np.interp(along, starts, axis) for axis in corners.T])


def _side(stations: ReadOut, ahead: Array, thickness: float) -> float:
    offsets = ahead - stations.spots.points
    distances, aside = length(offsets), dot(offsets, stations.away)
    # Of the two stations at a corner, one may see the point on its own line.
    nearest = int((distances - 1e-3 * np.abs(aside)).argmin())
    if abs(aside[nearest]) < max(ON_SURFACE * thickness, 0.05 * distances[nearest]):
        raise ToeError("towards_on_toe", ahead)
    return math.copysign(1, aside[nearest])


def _stepped(
    patch: Patch, here: ReadOut, step: float, thickness: float, start: ReadOut, goal: float
) -> ReadOut:
    targets = here.spots.points + step * here.away
    spots = patch.nearest(targets)
    gaps = targets - spots.points
    heights = dot(gaps, spots.normals)
    # Over a curved plate the target lies above its spot; past an edge it lies beside it.
    beside = length(gaps - heights[:, None] * spots.normals)
    off = (beside > 0.02 * thickness + 0.4 * np.abs(heights)) | (np.abs(heights) > 0.4 * step)
    if off.any():
        raise ToeError("path_off", start.spots.points[off.argmax()], goal)
    return ReadOut(spots, unit(here.away - dot(here.away, spots.normals)[:, None] * spots.normals))
