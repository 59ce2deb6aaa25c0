"""From a joint's facts to its cross-section. What the model cannot draw is refused here."""

import math
from collections.abc import Callable, Mapping
from typing import Any

from weldcheck.assessment.ledger import MissingFactError
from weldcheck.assessment.site_view import SiteView
from weldcheck.mechanics.section import outlines
from weldcheck.mechanics.section.outlines import Fillet, Plates, Section
from weldcheck.rulebook.evaluate.weighing import was_tested
from weldcheck.rulebook.format.errors import NotCoveredError
from weldcheck.units.numbers import format_number as shown

OWN_MODEL = "Give the results of a model of your own in `local`, or use the nominal approach."

# A rule for a local stress may take it that the model holds these.
_NOT_DRAWN = (
    *("taper", "thickness_step", "weld_angle", "cope_hole", "weld_gap"),
    *("welds_carry_load", "tee_flange", "flexible_panel"),
)
_MISALIGNMENTS = ("axial_misalignment", "angular_misalignment")
# Dimensions that are typed to three figures still agree.
_ROUNDING = 0.01
# A footprint is often rounded to whole millimetres.
_LEGS_AGREE = 0.15
_FLATTEST, _STEEPEST_FILLET, _STEEPEST_CAP = 5, 80, 90


def section_of(at: SiteView) -> Section:
    """Each fact that shapes the section is recorded as read, and no other."""
    [kind] = at.required("type")
    if kind not in _SHAPES:
        raise _refused("type", f"a {kind} has no plane cross-section that the model can draw")
    if at.get("member") == "hollow_section":
        raise _refused("member", "the wall of a hollow section is not a flat plate")
    if at.get("material") == "aluminium_steel":
        raise _refused("material", "the model has one metal, and no interface between two")
    [thickness] = at.required("thickness")
    unequal = ["thicker_plate"] * ((at.get("thicker_plate") or 0) > thickness)
    for name in (*unequal, *filter(at.get, _NOT_DRAWN)):
        raise _refused(name, f"the model of the cross-section does not hold {name}")
    section = _SHAPES[kind](at, thickness)
    if (at.get("misalignment_factor") or math.inf) <= 1 and at.get("load_type") != "bending":
        drawn = "axial_misalignment" if section.offset else None
        for name in (name for name in _MISALIGNMENTS if at.get(name) and name != drawn):
            message = f"a misalignment_factor of 1 leaves {name} to the model, which cannot draw it"
            raise _refused(
                name, message, "State the factor that it causes, or leave the factor out."
            )
    return section


def chosen(at: SiteView, name: str) -> Any:
    """A choice. If it is missing, each of its options is tried."""
    at.record.read.append(name)
    return at.value(name)


def with_throat_of(section: Section, at: SiteView) -> SiteView:
    """For a root that nominal stress checks: a flat flank or a long unfused root thins its weld."""
    is_stated = "throat" in at.request.joint.facts and not at.knows("unfused_length")
    throat = at.get("throat") or math.inf
    if is_stated or not 0 < section.throat < throat * (1 - _ROUNDING):
        return at
    at.list_under("presumed", f"the throat is that of the model, {shown(section.throat, 3)} mm")
    return at.stating(throat=section.throat)


def _butt_weld(at: SiteView, thickness: float) -> Section:
    width, height = at.required("cap_width", "cap_height")
    if not height:
        raise _refused("cap_height", "a weld with no cap has no toe to model")
    stated = _stated(at, "flank_angle")
    shape = "trapezoid" if stated and not at.knows("cap_shape") else chosen(at, "cap_shape")
    round_flank = 2 * math.degrees(math.atan(2 * height / width))
    if shape == "arc" and (stated or 0) > round_flank * (1 + _ROUNDING):
        message = f"a round cap of this size has flanks of only {shown(round_flank, 3)} deg"
        raise _refused("flank_angle", message, 'State "cap_shape": "trapezoid", or correct it.')
    flank = None if shape == "arc" else _flank(at, _STEEPEST_CAP)
    unfused, one_side = 0.0, False
    if _penetration(at) != "full":
        welds = int(chosen(at, "welded_sides"))
        unfused, one_side = _unfused(at, lambda throat: thickness - welds * throat), welds == 1
    if one_side and at.get("cap_sides") == 2:
        message = "a weld that stops short of the back face has no cap there"
        raise _refused("cap_sides", message, "Correct cap_sides or welded_sides.")
    sides = 1 if one_side else int(chosen(at, "cap_sides"))
    plates = _plates(at, thickness, draws_offset=sides == 2)
    return outlines.butt_weld(plates, (width, height), flank, sides, unfused, one_side)


def _attachment(at: SiteView, thickness: float) -> Section:
    if not at.knows("welded_sides"):
        at.list_under("presumed", "the attachment has a weld on each side")
    cross, weld, height = _cross_plate(at, thickness, at.get("welded_sides") or 2)
    unfused, angle = 0.0, math.radians(weld.flank)
    if (penetration := _penetration(at)) != "full":
        # Its root is hardly loaded, so no question is asked: the whole face is the safe side.
        sized = at.knows("unfused_length") or (penetration == "partial" and at.knows("throat"))
        unfused = cross
        if sized:
            unfused = _unfused(at, lambda throat: cross - 2 * (throat / math.sin(angle) - weld.leg))
    sides = int(chosen(at, "attachment_sides"))
    plates = _plates(at, thickness)
    return outlines.attachment(plates, cross, height, weld, sides, unfused)


def _cruciform(at: SiteView, thickness: float) -> Section:
    if at.get("attachment_sides") == 1:
        raise _refused("attachment_sides", "a cruciform's cross plate stands out from both faces")
    cross, weld, height = _cross_plate(at, thickness, chosen(at, "welded_sides"))
    unfused, angle = 0.0, math.radians(weld.flank)

    def behind(throat: float) -> float:
        return thickness - 2 * max(throat - weld.leg * math.sin(angle), 0) / math.cos(angle)

    if (penetration := _penetration(at)) != "full":
        sized = penetration == "partial" or at.knows("unfused_length")
        weld, unfused = _load_carrying(at, weld), _unfused(at, behind) if sized else thickness
    return outlines.cruciform(_plates(at, thickness, True), cross, height, weld, unfused)


def _cover_plate(at: SiteView, thickness: float) -> Section:
    if chosen(at, "member") != "plate":
        raise _refused("member", "a plane section is a poor model of a cover plate on a girder")
    if at.get("end_weld") is False:
        raise _refused("end_weld", "a cover plate with no weld across its end has no such section")
    if not at.knows("attachment_sides"):
        at.list_under("presumed", "only one face has a cover plate")
    cover, _ = at.required("cover_thickness", "attachment_length")
    (length, weld), sides = _lapped(at), int(_stated(at, "attachment_sides") or 1)
    return outlines.attachment(_plates(at, thickness), length, cover, weld, sides, length)


def _lap(at: SiteView, thickness: float) -> Section:
    if chosen(at, "lap_welds") != "transverse":
        raise _refused("lap_welds", "a weld along the load has no plane cross-section")
    if chosen(at, "welded_sides") != 2:
        raise _refused("welded_sides", "the model has two fillets to carry the load, not one")
    if not chosen(at, "single_lap"):
        if at.get("attachment_sides") == 1:
            raise _refused("attachment_sides", "the model of a splice has a plate on each face")
        cover, _ = at.required("cover_thickness", "attachment_length")
        length, weld = _lapped(at)
        return outlines.double_lap(_plates(at, thickness), length, cover / 2, weld)
    if abs((_stated(at, "cover_thickness") or thickness) / thickness - 1) > _ROUNDING:
        raise _refused("cover_thickness", "the model of a single lap has two equal plates")
    return outlines.single_lap(_plates(at, thickness, eccentric=True), *_lapped(at))


def _plates(
    at: SiteView, thickness: float, draws_offset: bool = False, eccentric: bool = False
) -> Plates:
    offset = _stated(at, "axial_misalignment") if draws_offset and _lacks_k_m(at) else None
    if (offset or 0) > thickness / 2:
        raise _refused("axial_misalignment", "the offset is more than half of the thickness")
    length = _stated(at, "plate_length")
    if length is None and (offset or eccentric):
        at.list_under("presumed", "the plates are long, which bends an eccentric joint most")
    return Plates(thickness, length or math.inf, offset or 0.0)


def _lacks_k_m(at: SiteView) -> bool:
    """An offset is drawn only where no factor stands for it."""
    if at.knows("misalignment_factor"):
        return bool(at.get("misalignment_factor") <= 1)
    return not was_tested(at, "axial_misalignment")


def _cross_plate(at: SiteView, thickness: float, welds: int) -> tuple[float, Fillet, float]:
    """Its thickness, its weld and its height. Past a few thicknesses, height adds no stiffness."""
    if welds != 2:
        raise _refused("welded_sides", "the model has a weld on each side of the plate, not one")
    [cross] = at.required("attachment_thickness")
    footprint = _stated(at, "attachment_length")
    weld = _fillet(at, footprint and (footprint - cross) / 2)
    if footprint and abs(footprint - cross - 2 * weld.leg) > _LEGS_AGREE * 2 * weld.leg:
        message = "attachment_length is not attachment_thickness and two legs"
        raise _refused("attachment_length", message, "Make the three agree, or leave one out.")
    tall = weld.rise + 2 * max(thickness, cross)
    return cross, weld, min(_stated(at, "attachment_height") or tall, tall)


def _lapped(at: SiteView) -> tuple[float, Fillet]:
    """The length from root to root, and the weld at each end."""
    [footprint] = at.required("attachment_length")
    weld = _fillet(at)
    if footprint <= 2 * weld.leg * (1 + _ROUNDING):
        message = "attachment_length leaves no plate between the two welds"
        raise _refused("attachment_length", message, "Measure it from toe to toe.")
    return footprint - 2 * weld.leg, _load_carrying(at, weld)


def _fillet(at: SiteView, spread: float | None = None) -> Fillet:
    """``spread`` is the leg that the joint's footprint leaves."""
    flank, own = _flank(at, _STEEPEST_FILLET), at.request.joint.facts
    leg = own.get("leg") or spread
    if not leg and "throat" in own and at.get("penetration") not in ("partial", "full"):
        leg = own["throat"] / math.sin(math.radians(flank))
        at.list_under("presumed", "the fillet has a flat face")
    if not leg:
        raise MissingFactError("leg")
    at.record.read.append("leg")
    return Fillet(leg, flank)


def _load_carrying(at: SiteView, weld: Fillet) -> Fillet:
    """A hollow fillet is drawn flat, with its own throat."""
    throat = at.request.joint.facts.get("throat", math.inf)
    return weld._replace(leg=min(weld.leg, throat / math.sin(math.radians(weld.flank))))


def _flank(at: SiteView, steepest: float) -> float:
    if not at.knows("flank_angle") and "default_flank_angle" in at.rules.tables:
        flank = at.number("default_flank_angle")
        at.list_under("presumed", f"the weld's flank rises at {flank:g} deg")
    else:
        [flank] = at.required("flank_angle")
    if not _FLATTEST <= flank <= steepest:
        raise _refused("flank_angle", f"the model draws flanks of {_FLATTEST} to {steepest} deg")
    return flank


def _penetration(at: SiteView) -> str:
    if at.get("penetration") == "full" and at.get("unfused_length"):
        message = "a weld with full penetration has no unfused root"
        raise _refused("unfused_length", message, "Correct penetration or unfused_length.")
    return str(chosen(at, "penetration"))


def _unfused(at: SiteView, behind: Callable[[float], float]) -> float:
    """As stated, or as the stated throat leaves it; of the two, the longer."""
    stated, throat = _stated(at, "unfused_length"), at.request.joint.facts.get("throat")
    if stated is None and throat is None:
        raise MissingFactError("unfused_length")
    return max(stated or 0.0, behind(throat) if throat else 0.0)


def _stated(at: SiteView, name: str) -> Any:
    return at.required(name)[0] if at.knows(name) else None


def _refused(fact: str, message: str, mend: str = OWN_MODEL) -> NotCoveredError:
    return NotCoveredError(message, fact=fact, mend=mend, code="section-not-modelled")


_SHAPES: Mapping[str, Callable[[SiteView, float], Section]] = {
    "transverse_butt": _butt_weld,
    "transverse_attachment": _attachment,
    "cruciform": _cruciform,
    "cover_plate": _cover_plate,
    "lap": _lap,
}
