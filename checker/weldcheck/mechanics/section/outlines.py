"""The outline of each kind of joint, with sharp toes and roots.

The right-hand plate has its mid-plane at y = 0, and an offset raises the left-hand one. A lower
weld is the upper one turned through 180 degrees. Of welds that symmetry makes alike, only the one
on top of the right-hand plate is read. With an offset, so is the one under it.
"""

import math
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Literal, NamedTuple

# So many thicknesses from a toe, the plate no longer feels the weld.
DRAWN_PLATE = 6.0
_SHORTEST_PLATE = 2.0

End = Literal["open", "root", "read"]


class SectionError(Exception):
    """The section cannot be modelled. ``dimension`` names the one that is most to blame."""

    def __init__(self, message: str, dimension: str | None = None) -> None:
        super().__init__(message)
        self.dimension = dimension


class Corner(NamedTuple):
    """With ``centre``, the edge that leaves this corner is an arc about that point."""

    at: complex
    read: bool = False
    centre: complex | None = None


class Slit(NamedTuple):
    """Two unfused faces. If it ``bears``, it lies along x, and its faces may press together."""

    start: complex
    end: complex
    ends: tuple[End, End]
    bears: bool = False


class Plates(NamedTuple):
    """The loaded plates. ``length`` runs from each toe to the support, and may be infinite."""

    thickness: float
    length: float
    offset: float = 0.0


class Fillet(NamedTuple):
    """``leg`` lies on the loaded plate, and ``flank`` is in degrees."""

    leg: float
    flank: float

    @property
    def rise(self) -> float:
        return self.leg * math.tan(math.radians(self.flank))

    def throat(self, penetration: float = 0.0) -> float:
        angle = math.radians(self.flank)
        return self.leg * math.sin(angle) + penetration * math.cos(angle)


@dataclass(frozen=True)
class Section:
    """``corners`` run anticlockwise, from the middle of the right-hand end.

    Long plates are drawn short. ``eccentricity`` is how far the line of an axial load then lies
    from the middle of each end. ``thinnest`` is the thickness of the thinnest part.
    ``offset`` is a misalignment, so a single lap has none. ``throat`` is that of a weld which
    carries the load past an unfused root, without its cap.
    """

    corners: tuple[Corner, ...]
    slits: tuple[Slit, ...]
    thickness: float
    thinnest: float
    eccentricity: float = 0.0
    flat_back: bool = False
    offset: float = 0.0
    throat: float = 0.0


def butt_weld(
    plates: Plates,
    cap: tuple[float, float],
    flank: float | None,
    sides: int,
    unfused: float = 0.0,
    from_one_side: bool = False,
) -> Section:
    """``cap`` is its width and height. It is an arc if it has no ``flank``.

    The unfused root is in the middle; ``from_one_side``, it is open to the flat back.
    """
    (thickness, _, offset), (width, height) = plates, cap
    right, left = complex(width, thickness) / 2, complex(-width / 2, thickness / 2 + offset)
    if flank is None:
        upper = [Corner(right, True, _cap_centre(right, left, height)), Corner(left)]
    else:
        up = complex(-1 / math.tan(math.radians(flank)), 1)
        crown = right + up * (height + offset), left - up.conjugate() * height
        if crown[0].real < crown[1].real - 1e-9:
            message = f"flanks of {flank:g} deg do not reach the cap's height within its width"
            raise SectionError(message, "cap_height")
        upper = [Corner(right, True), *map(Corner, crown), Corner(left)]
    if unfused >= thickness - offset:
        raise SectionError("the unfused root leaves no weld in the plate", "unfused_length")
    slits, back = [], []
    if unfused and from_one_side:
        mouth = -0.5j * thickness
        slits, back = [Slit(mouth, mouth + 1j * unfused, ("open", "read"))], [Corner(mouth)]
    elif unfused:
        lower: End = "read" if sides == 1 else "root"
        slits = [Slit(0.5j * (offset - unfused), 0.5j * (offset + unfused), (lower, "read"))]
    section = _joined(plates, upper, slits, thickness, back if sides == 1 else None)
    throat = (thickness - unfused) / (1 if from_one_side else 2)
    return replace(section, throat=throat) if unfused else section


def attachment(
    plates: Plates, length: float, height: float, weld: Fillet, sides: int, unfused: float
) -> Section:
    """A stiffener or a cover plate, ``length`` long between its welds and ``height`` high.

    Under a stiffener no wider than the plate is thick, contact moves the toe by only 1 %.
    """
    if unfused > length:
        raise SectionError("the unfused root is longer than the attachment", "unfused_length")
    root, bears = complex(unfused, plates.thickness) / 2, unfused > plates.thickness
    slits = [Slit(-root.conjugate(), root, ("root", "read"), bears)] if unfused else []
    if unfused and sides == 2:
        slits.append(Slit(-root, root.conjugate(), ("root", "root"), bears))
    upper = _block(plates, length, height, weld)
    return _joined(plates, upper, slits, height, [] if sides == 1 else None)


def cruciform(plates: Plates, cross: float, height: float, weld: Fillet, unfused: float) -> Section:
    """``cross`` is the thickness of the plate between the two loaded ones."""
    if unfused > plates.thickness:
        raise SectionError("the unfused root is longer than the plate is thick", "unfused_length")
    root, left = complex(cross, unfused) / 2, complex(-cross, plates.offset)
    lower: End = "read" if plates.offset else "root"
    slits = [
        Slit(root.conjugate(), root, (lower, "read")),
        Slit(root.conjugate() + left, root + left, ("root", "root")),
    ]
    upper = _block(plates, cross, height, weld)
    section = _joined(plates, upper, slits if unfused else [], plates.thickness)
    throat = weld.throat((plates.thickness - unfused) / 2)
    return replace(section, throat=throat) if unfused else section


def double_lap(plates: Plates, length: float, cover: float, weld: Fillet) -> Section:
    """Two lap plates, each ``length`` long and ``cover`` thick, over plates that do not touch."""
    top, reach = 0.5j * plates.thickness, length / 2
    slits = [Slit(-top, top, ("open", "open"))]
    for middle in (top, -top):
        right: End = "read" if middle == top else "root"
        slits.append(Slit(middle, middle + reach, ("open", right), True))
        slits.append(Slit(middle, middle - reach, ("open", "root"), True))
    section = _joined(plates, _block(plates, length, cover, weld), slits, cover)
    return replace(section, throat=min(weld.throat(), cover))


def single_lap(plates: Plates, overlap: float, weld: Fillet) -> Section:
    """Two equal plates, with a fillet at the end of each."""
    thickness = plates.thickness
    root = complex(overlap, thickness) / 2
    slit = Slit(-root.conjugate(), root, ("root", "read"), True)
    upper = _fillet(root, thickness, weld, read=True)
    section = _joined(plates._replace(offset=thickness), upper, [slit], thickness)
    return replace(section, throat=min(weld.throat(), thickness))


def _fillet(root: complex, height: float, weld: Fillet, read: bool = False) -> list[Corner]:
    """From a right-hand toe up to the top of the part. No weld stands higher than that."""
    toe = Corner(root + weld.leg, read)
    if weld.rise > 0.995 * height:
        return [toe, Corner(toe.at + complex(-weld.leg, weld.rise) * min(height / weld.rise, 1))]
    return [toe, Corner(root + 1j * weld.rise), Corner(root + 1j * height)]


def _block(plates: Plates, length: float, height: float, weld: Fillet) -> list[Corner]:
    root = complex(length, plates.thickness) / 2
    right = _fillet(root, height + plates.offset, weld, read=True)
    mirrored = _fillet(root + 1j * plates.offset, height, weld)
    return [*right, *(Corner(-corner.at.conjugate()) for corner in reversed(mirrored))]


def _cap_centre(right: complex, left: complex, height: float) -> complex:
    """Of the circle through both toes whose crown is ``height`` over the higher one."""
    width, crown = right.real - left.real, left.imag + height
    deep, shallow = crown - right.imag, height
    if deep + math.sqrt(shallow * (2 * deep - shallow)) > width:
        raise SectionError("a round cap so high overhangs its toe", "cap_height")
    # A toe at the depth d and the distance a from the crown has a^2 + d^2 = 2 R d.
    spread = math.sqrt(deep * shallow * (width**2 + (deep - shallow) ** 2))
    reach = deep * (width**2 + shallow * (shallow - deep)) / (deep * width + spread)
    return complex(right.real - reach, crown - (reach**2 + deep**2) / (2 * deep))


def _joined(
    plates: Plates,
    upper: list[Corner],
    slits: list[Slit],
    thinnest: float,
    flat_back: list[Corner] | None = None,
) -> Section:
    thickness, length, offset = plates
    if length < _SHORTEST_PLATE * thickness:
        message = f"the plate is shorter than {_SHORTEST_PLATE:g} times its thickness"
        raise SectionError(message, "plate_length")
    toe, half, turn = upper[0].at.real, 0.5j * thickness, 1j * offset
    end = toe + min(length, DRAWN_PLATE * thickness)
    lower = [Corner(turn - at, centre=centre and turn - centre) for at, _, centre in upper]
    if is_misaligned := 0 < offset < thickness:
        lower[-1] = lower[-1]._replace(read=True)
    corners = [
        *map(Corner, (complex(end), end + half)),
        *upper,
        *(Corner(turn - end + side * half) for side in (1, 0, -1)),
        *(lower if flat_back is None else flat_back),
        Corner(end - half),
    ]
    kept = [c for c, after in pairwise(corners) if c.read or abs(c.at - after.at) > 1e-6]
    return Section(
        (*kept, corners[-1]),
        tuple(slits),
        thickness,
        min(thickness, thinnest),
        offset / 2 * (1 - end / (toe + length)),
        flat_back is not None,
        offset if is_misaligned else 0.0,
    )
