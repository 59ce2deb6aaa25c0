"""The stress of each case along a toe, with what was measured of the mesh on the way."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from weldcheck.design.local.results.models import Model
from weldcheck.design.local.results.toe_lines import points_of
from weldcheck.design.local.results.toes import Toe
from weldcheck.findings import InputError, quoted
from weldcheck.mechanics.cycles import Array
from weldcheck.mechanics.read_out import stresses as nodal
from weldcheck.mechanics.read_out.meshes import ABSENT
from weldcheck.mechanics.read_out.surfaces import Spots
from weldcheck.mechanics.read_out.toes import (
    MOST_STATIONS,
    Paths,
    ToeError,
    paths_from,
    spot_towards,
)
from weldcheck.units.numbers import format_number as shown

SAME_THICKNESS = 0.05

_MOST_MEASURED = 25
# Of the thickness: coordinates that are rounded by more cannot place a read-out point.
_COARSEST_ROUNDING = 0.02
_AHEAD = "Move it onto the plate's surface, about one thickness ahead of the toe."
_SLIPS = {
    "no_surface": ("results", "the solids have no free face", "Remove repeated or flat elements."),
    "towards_off": ("towards", "{point} is {distance} mm off the surface of the solids", _AHEAD),
    "towards_on_toe": ("towards", "{point} is in line with the toe, and on neither side", _AHEAD),
    "toe_off": (
        "toe",
        "at {point}, the toe is {distance} mm off the smooth surface that towards lies on",
        "Check both. Give a curved toe more points, and split one that goes round a sharp edge.",
    ),
    "no_length": ("toe", "the toe has no length", "Give points that lie apart."),
    "too_long": (
        "toe",
        f"the toe needs over {MOST_STATIONS} stations",
        "Check length_unit, or split it.",
    ),
    "path_off": (
        "towards",
        "from {point}, the plate ends or meets a weld before the read-out point at {distance} mm",
        "Check that towards lies on the plate, and not on the weld. Or shorten the toe.",
    ),
}


class Scheme(NamedTuple):
    """The stress at the toe is the sum of each weight times the stress at its distance."""

    distances: tuple[float, ...]
    weights: tuple[float, ...]


class CaseStresses(NamedTuple):
    """By station: the stress normal to the toe, that along it, and the shear, in MPa.

    ``traction`` is the stress on the free surface over the largest in it. ``modulus`` is Young's,
    if the displacements tell it.
    """

    at_toe: Array
    read_outs: Array
    traction: float
    modulus: float | None


@dataclass(frozen=True, eq=False)
class ToeStresses:
    """``points`` are in the model's unit, and all else in mm. Each array runs over the stations,
    but for ``thicknesses``, which are of some of them.
    """

    points: Array
    along: Array
    normals: Array
    element_lengths: Array
    edge_distances: Array
    thicknesses: Array
    layers: float
    is_linear: bool
    is_shell: bool
    cases: Mapping[str, CaseStresses]

    def of(self, cases: tuple[str, ...]) -> Array:
        """By station, case and component."""
        return np.stack([self.cases[case].at_toe for case in cases], axis=1)


def stresses_along(
    toe: Toe, thickness: float, scheme: Scheme, cases: tuple[str, ...]
) -> ToeStresses:
    """Raises ``InputError`` where the toe does not fit the model."""
    model = toe.results.model()
    key = (toe.line, toe.towards, thickness, scheme, cases)
    return model.remembered(key, lambda: _read(toe, model, thickness, scheme, cases))


def point_text(point: Array) -> str:
    """With enough digits to find it again."""
    return f"[{', '.join(f'{round(each, 9) + 0.0:.6g}' for each in point.tolist())}]"


def _read(
    toe: Toe, model: Model, thickness: float, scheme: Scheme, cases: tuple[str, ...]
) -> ToeStresses:
    surface, unit = model.surface, model.files.length_unit
    paths = _paths(toe, model, thickness, scheme)
    stations, first = paths.stations, paths.first_faces
    thicknesses = _thicknesses(model, paths.read_outs[-1].spots)
    return ToeStresses(
        points=stations.spots.points / unit,
        along=paths.along,
        normals=stations.spots.normals,
        element_lengths=surface.lengths_along(first, stations.away),
        edge_distances=surface.distances_to_concave_edge(int(first[0]), stations.spots.points),
        thicknesses=thicknesses[~np.isnan(thicknesses)],
        layers=thickness / float(surface.depths[first].max()),
        is_linear=bool((surface.nodes[first, 4] == ABSENT).any()),
        is_shell=paths.from_mid_surface or model.has_shells,
        cases={case: _of_case(toe, model, case, paths, scheme) for case in cases},
    )


def _paths(toe: Toe, model: Model, thickness: float, scheme: Scheme) -> Paths:
    unit, ahead = model.files.length_unit, None
    line = points_of(toe, model) * unit
    if (rounding := model.contents.rounding * np.abs(line).max()) > _COARSEST_ROUNDING * thickness:
        message = f"so far from the origin, the file places a node only to {shown(rounding, 2)} mm"
        mend = "Check length_unit. Or move the model nearer, or write a binary file."
        raise toe.fault("toe", message, mend)
    try:
        ahead = spot_towards(model.surface, np.array(toe.towards) * unit, thickness)
        return paths_from(model.surface, line, ahead, thickness, scheme.distances)
    except ToeError as error:
        raise _told(toe, model, error, ahead, thickness) from None


def _told(
    toe: Toe, model: Model, error: ToeError, ahead: Spots | None, thickness: float
) -> InputError:
    key, message, mend = _SLIPS[error.slip]
    point = point_text(error.point / model.files.length_unit)
    message = f"{key}: {message.format(point=point, distance=shown(error.distance, 3))}"
    measured = math.nan if ahead is None else float(_thicknesses(model, ahead)[0])
    if abs(measured / thickness - 1) > SAME_THICKNESS:
        message += (
            f"; at towards the model is {shown(measured, 3)} mm thick, not {shown(thickness)} mm"
        )
        mend = f"Check thickness and length_unit. {mend}"
    return toe.fault(key, message, mend)


def _thicknesses(model: Model, spots: Spots) -> Array:
    some = np.linspace(0, len(spots.faces) - 1, min(len(spots.faces), _MOST_MEASURED)).astype(int)
    measure = model.surface.thickness_under
    return np.array(
        [measure(spots.faces.item(n), spots.points[n], spots.normals[n]) for n in some.tolist()]
    )


def _of_case(toe: Toe, model: Model, name: str, paths: Paths, scheme: Scheme) -> CaseStresses:
    case, surface, files, last = model.cases[name], model.surface, model.files, paths.read_outs[-1]
    found = []
    for at in paths.read_outs:
        tensors = nodal.tensors_at(surface, case.stresses, at) * files.stress_unit
        if (is_lacking := ~(np.abs(tensors) < 1e30).all(axis=(1, 2))).any():
            point = point_text(at.spots.points[is_lacking.argmax()] / files.length_unit)
            mend = "Write the stresses of every node near the toe."
            raise toe.fault("results", f"the case {quoted(name)} has no stress at {point}", mend)
        found.append(nodal.in_plane(tensors, at))
    read_outs, modulus = np.array(found), None
    if case.displacements is not None:
        modulus = nodal.implied_modulus(
            surface, case.displacements, files.length_unit, found[-1], last
        )
    peak = float(np.abs(read_outs).max())
    return CaseStresses(
        np.tensordot(scheme.weights, read_outs, 1),
        read_outs,
        nodal.traction(tensors, last) / peak if peak else 0.0,
        modulus,
    )
