"""A section's edges as lines and arcs, with its notches left sharp or rounded."""

import cmath
import math
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from weldcheck.mechanics.cycles import Array
from weldcheck.mechanics.section.outlines import Corner, Section, SectionError, Slit

Points = NDArray[np.complex128]

# In radii: the least metal round a keyhole, and the least slit that is left beside one.
_LIGAMENT, _STUB = 0.1, 0.2


class Notch(NamedTuple):
    """A toe or root, by its sharp tip. ``ahead`` is the unit vector of its bisector."""

    crack: Literal["toe", "root"]
    tip: complex
    ahead: complex
    opening: float
    read: bool
    curved: bool = False


class Curve(NamedTuple):
    """A line, or an arc that turns by ``sweep`` about ``centre``. The metal is on its left."""

    start: complex
    end: complex
    centre: complex = 0j
    sweep: float = 0.0
    kind: Literal["face", "slit", "bearing"] = "face"
    rounds: Notch | None = None

    @property
    def length(self) -> float:
        return abs((self.start - self.centre) * self.sweep if self.sweep else self.end - self.start)

    @property
    def area(self) -> float:
        """Its share of the area that the faces enclose."""
        bulge = abs(self.start - self.centre) ** 2 * (self.sweep - math.sin(self.sweep))
        return ((self.start.conjugate() * self.end).imag + bulge) / 2 * (self.kind == "face")

    def at(self, shares: Array) -> Points:
        if self.sweep:
            turns = np.exp(1j * self.sweep * shares)
            return np.asarray(self.centre + (self.start - self.centre) * turns)
        return np.asarray(self.start + (self.end - self.start) * shares, complex)

    def heading(self, at: complex) -> complex:
        along = 1j * self.sweep * (at - self.centre) if self.sweep else self.end - self.start
        return along / abs(along)


class Boundary(NamedTuple):
    curves: list[Curve]
    notches: list[Notch]

    def arcs_of(self, notch: Notch) -> list[int]:
        """The curves that round a notch. A fillet's upper toe counts with the one on the plate."""
        own = [notch]
        if notch.crack == "toe":
            toes = [each for each in self.notches if each.crack == "toe" and each.tip.real > 0]
            own += [toe for toe in toes if toe.tip.imag / notch.tip.imag > 1]
        return [number for number, curve in enumerate(self.curves) if curve.rounds in own]


def boundary_of(section: Section, radius: float) -> Boundary:
    """With every notch rounded to ``radius``, or sharp if that is 0."""
    corners = section.corners
    faces = list(map(_face, corners, (*corners[1:], corners[0])))
    notches, more = [], []
    for index, corner in enumerate(corners):
        before, after = faces[index - 1], faces[index]
        if (toe := _toe(corner, before, after)) is None:
            continue
        notches.append(toe)
        if radius and (rounded := _rounded(toe, before, after, radius)):
            faces[index - 1], arc, faces[index] = rounded
            more.append(arc)
        elif radius and toe.read:
            raise SectionError(f"a radius of {radius:g} mm does not fit on the weld's flank")
    if sum(toe.read for toe in notches) < sum(corner.read for corner in corners):
        raise SectionError("the weld is too flat to have a toe")
    for slit in section.slits:
        roots = _roots(slit)
        notches += roots
        more += _keyholes(slit, roots, radius) if radius and roots else [_slit(slit, *slit[:2])]
    if radius:
        _require_ligaments(section, faces, [n for n in notches if n.crack == "root"], radius)
    return Boundary([curve for curve in faces + more if curve.length > 1e-9], notches)


def _distance_to(point: complex, start: complex, end: complex) -> float:
    """From a point to a straight segment."""
    share = min(max(((point - start) / (end - start)).real, 0), 1)
    return abs(start + share * (end - start) - point)


def _face(corner: Corner, after: Corner) -> Curve:
    if corner.centre is None:
        return Curve(corner.at, after.at)
    return _convex(corner.at, after.at, corner.centre)


def _convex(start: complex, end: complex, centre: complex) -> Curve:
    return Curve(start, end, centre, cmath.phase((end - centre) / (start - centre)) % math.tau)


def _toe(corner: Corner, before: Curve, after: Curve) -> Notch | None:
    heading = before.heading(corner.at)
    turn = cmath.phase(after.heading(corner.at) / heading)
    if turn > -1e-6:
        return None
    ahead, opening = heading * 1j * cmath.exp(0.5j * turn), round(180 + math.degrees(turn), 6)
    return Notch("toe", corner.at, ahead, opening, corner.read, bool(before.sweep or after.sweep))


def _rounded(
    toe: Notch, before: Curve, after: Curve, radius: float
) -> tuple[Curve, Curve, Curve] | None:
    """Both faces cut back, and between them an arc that touches each. None if it does not fit."""
    centre = toe.tip - toe.ahead * radius / math.sin(math.radians(toe.opening) / 2)
    if toe.curved:
        cap, plate = (before, after) if before.sweep else (after, before)
        along = plate.heading(toe.tip)
        beside = toe.tip - 1j * along * radius
        seen = (cap.centre - beside) / along
        reach = math.sqrt((abs(toe.tip - cap.centre) + radius) ** 2 - seen.imag**2)
        centre = beside + along * (seen.real - math.copysign(reach, seen.real))

    def touch(face: Curve) -> complex:
        if face.sweep:
            return centre + radius * (face.centre - centre) / abs(face.centre - centre)
        return centre + 1j * face.heading(toe.tip) * radius

    start, end = touch(before), touch(after)
    if abs(start - toe.tip) > 0.98 * before.length or abs(end - toe.tip) > 0.98 * after.length:
        return None
    arc = Curve(start, end, centre, cmath.phase((end - centre) / (start - centre)), rounds=toe)
    return _cut(before, before.start, start), arc, _cut(after, end, after.end)


def _cut(face: Curve, start: complex, end: complex) -> Curve:
    return _convex(start, end, face.centre) if face.sweep else Curve(start, end)


def _roots(slit: Slit) -> list[Notch]:
    along = (slit.end - slit.start) / abs(slit.end - slit.start)
    ends = zip(slit[:2], (-along, along), slit.ends, strict=True)
    return [
        Notch("root", at, ahead, 0.0, end == "read") for at, ahead, end in ends if end != "open"
    ]


def _slit(slit: Slit, start: complex, end: complex) -> Curve:
    return Curve(start, end, kind="bearing" if slit.bears else "slit")


def _keyholes(slit: Slit, roots: list[Notch], radius: float) -> list[Curve]:
    """Each circle ends at its root, so that the throat is kept. Two that meet make one slot."""
    length = abs(slit.end - slit.start)
    if length >= (2 + _STUB) * radius * len(roots):
        mouths = {root.tip: root.tip - 2 * radius * root.ahead for root in roots}
        holes = [
            Curve(mouth, mouth, (mouth + root.tip) / 2, -math.tau, rounds=root)
            for root, mouth in zip(roots, mouths.values(), strict=True)
        ]
        return [_slit(slit, *(mouths.get(end, end) for end in slit[:2])), *holes]
    if len(roots) < 2 or length < 2 * radius:
        message = f"a keyhole of radius {radius:g} mm does not fit in the unfused root"
        raise SectionError(message, "unfused_length")
    ends = []
    for root in roots:
        centre, side = root.tip - radius * root.ahead, 1j * radius * root.ahead
        ends.append(Curve(centre + side, centre - side, centre, -math.pi, rounds=root))
    return [*ends, Curve(ends[0].end, ends[1].start), Curve(ends[1].end, ends[0].start)]


def _require_ligaments(
    section: Section, faces: list[Curve], roots: list[Notch], radius: float
) -> None:
    for root in roots:
        centre = root.tip - radius * root.ahead
        gaps = [_distance_to(centre, face.start, face.end) - radius for face in faces]
        others = [slit for slit in section.slits if root.tip not in slit[:2]]
        gaps += [_distance_to(centre, *slit[:2]) - 2 * radius for slit in others if _roots(slit)]
        if min(gaps) < _LIGAMENT * radius:
            raise SectionError(f"a keyhole of radius {radius:g} mm does not fit: it cuts through")
