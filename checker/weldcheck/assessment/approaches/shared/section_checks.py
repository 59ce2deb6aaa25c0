"""The checks of a joint whose local stresses come from the built-in model of its cross-section."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

from weldcheck.assessment.approaches.shared.local_checks import (
    Demand,
    check_locally,
    check_other_sites,
    scaled_demand,
)
from weldcheck.assessment.approaches.shared.section_shapes import (
    OWN_MODEL,
    chosen,
    section_of,
    with_throat_of,
)
from weldcheck.assessment.checks.measures import Measure
from weldcheck.assessment.resistance.classification import classify
from weldcheck.assessment.resistance.site_classes import Classed, CrackSite
from weldcheck.assessment.results import Step
from weldcheck.assessment.site_view import SiteView
from weldcheck.assessment.working import step
from weldcheck.design.local.stations import Station
from weldcheck.mechanics.section.outlines import Section, SectionError
from weldcheck.mechanics.section.pictures import SectionPicture
from weldcheck.rulebook.format.errors import NotCoveredError
from weldcheck.units.numbers import format_number as shown

if TYPE_CHECKING:
    from weldcheck.mechanics.section.solutions import Reading

Found = Iterable[tuple[float, complex]]
"""Values for 1 MPa, each with its place. One is negative where tension closes the notch."""


class Quantity(NamedTuple):
    """What an approach reads in the model, whose notches have ``radius``; 0 is sharp.

    ``stated`` gives the facts that the class of a notch depends on, from its readings.
    A ``structural`` stress exists only at a toe, and is held to the limits of stress.
    """

    read: Callable[["Reading", SiteView], Found]
    measure: Callable[[float], Measure]
    radius: float = 0.0
    stated: "Callable[[list[Reading], SiteView], dict[str, float]] | None" = None
    structural: bool = False


class _Extreme(NamedTuple):
    value: float
    place: complex
    reading: "Reading"


def assess_section(at: SiteView, approach: str, quantity: Quantity) -> None:
    """The toe, and the root if the rule set has a class for it. Nominal stress checks the rest."""
    if at.request.audit:
        classify(at, approach).report_class()
        return
    # What the model reads must not count as read at the sites that it does not check.
    own = at.given({"model": "section"}).with_working(at.record)
    with _refusals():
        readings = _readings(own, section_of(own), quantity.radius)
    toe = _check(own, approach, quantity, [r for r in readings if r.notch.crack == "toe"])
    roots = [r for r in readings if r.notch.crack == "root" and not quantity.structural]
    if roots and _has_class(own, approach, quantity, roots):
        _check(own, approach, quantity, roots)
        check_other_sites(at, "root", with_toe=True)
    else:
        check_other_sites(with_throat_of(readings[0].section, at), "toe", toe.at.get("open_root"))


@contextmanager
def _refusals() -> Iterator[None]:
    try:
        yield
    except SectionError as error:
        raise NotCoveredError(
            f"the cross-section cannot be modelled: {error}",
            fact=error.dimension or "local",
            mend=f"Check the joint's dimensions. {OWN_MODEL}",
            code="section-not-modelled",
        ) from None


def _readings(at: SiteView, section: Section, radius: float) -> "list[Reading]":
    from weldcheck.mechanics.section.solutions import readings_of

    load = chosen(at, "load_type")
    # A plate that is said to bend is not held flat, and one with no flat back cannot be.
    backed = load == "axial" and section.flat_back and _is_held_flat(at)
    return [each for each in readings_of(section, radius, backed) if each.state.load == load]


def _is_held_flat(at: SiteView) -> bool:
    """Clamped ends raise the stress, though never as far as a back that is held does."""
    return bool(at.get("fixed_ends") or chosen(at, "support") == "backed")


def _classed(at: SiteView, approach: str, quantity: Quantity, readings: "list[Reading]") -> Classed:
    notch = readings[0].notch
    stated = quantity.stated(readings, at) if quantity.stated else {}
    sharp = not (quantity.radius or quantity.structural)
    at = at.stating(opening_angle=notch.opening if sharp else None, **stated)
    return classify(at, approach, CrackSite(crack=notch.crack))


def _has_class(at: SiteView, approach: str, quantity: Quantity, roots: "list[Reading]") -> bool:
    try:
        _classed(at.unrecorded(), approach, quantity, roots)
    except NotCoveredError:
        return False
    return True


def _check(at: SiteView, approach: str, quantity: Quantity, readings: "list[Reading]") -> Classed:
    classed = _classed(at, approach, quantity, readings)
    check_locally(classed, partial(_demand, quantity, readings), quantity.structural)
    return classed


def _demand(quantity: Quantity, readings: "list[Reading]", at: SiteView) -> Demand:
    """A station for the most tensile value and one for the most compressive, the larger first.

    Either may govern, since a rule may spare cycles in compression.
    """
    with _refusals():
        found = [
            _Extreme(value, place, reading)
            for reading in readings
            for value, place in quantity.read(reading, at.unrecorded())
        ]
    largest = max(found, key=lambda each: abs(each.value))
    opposite = min(found, key=lambda each: each.value * largest.value)
    if largest.reading.state.load == "bending":
        # The loading does not say which face it stretches.
        largest = largest._replace(value=abs(largest.value))
        opposite = largest._replace(value=-largest.value)
    extremes = [largest, opposite] if opposite.value * largest.value < 0 else [largest]
    measure = quantity.measure(largest.reading.notch.opening)
    at.show(_model_step, quantity, largest.reading)
    quantity.read(largest.reading, at)
    at.show(_value_step, measure, extremes)
    return Demand([_station(at, measure, each) for each in extremes], measure)


def _station(at: SiteView, measure: Measure, extreme: _Extreme) -> Station:
    value, place, reading = extreme
    figures = {"unit_result": value, "x": place.real, "y": place.imag}
    [station] = scaled_demand(at, value, 1.0, measure, figures).stations
    if at.record.steps is None:
        return station
    mesh, stresses, caption = reading.mesh, reading.element_stresses(), _state_text(reading)
    # Some radii of a rounded notch, or else some of the plate.
    radii = [abs(arc.start - arc.centre) for arc in reading.boundary.curves if arc.rounds]
    reach = 5 * radii[0] if radii else reading.section.thickness / 4
    picture = SectionPicture(mesh.nodes, mesh.elements, mesh.edges, stresses, place, reach, caption)
    return station._replace(picture=picture)


def _model_step(quantity: Quantity, reading: "Reading") -> Step:
    notch, offset = reading.notch, reading.section.offset
    support = "back face held" if reading.backed else "ends pinned"
    support += f"; plates offset by {shown(offset)} mm" * bool(offset)
    shape = f"rounded to {quantity.radius:g} mm" if quantity.radius else "sharp"
    return step(
        "Plane-strain model of the cross-section",
        f"{len(reading.mesh.elements)} six-node triangles",
        formula=f"a {notch.crack} of {shown(notch.opening)} deg, {shape}; {support}",
    )


def _value_step(measure: Measure, extremes: list[_Extreme]) -> Step:
    value, _, reading = extremes[0]
    other = "".join(f"; of the other sign, {shown(each.value, 5)}" for each in extremes[1:])
    title = f"Result of the model for 1 MPa: {measure.name.removesuffix(' range')}"
    return step(title, f"{shown(value, 5)} {measure.unit}", None, _state_text(reading) + other)


def _state_text(reading: "Reading") -> str:
    load = "bending" if reading.state.load == "bending" else "axial load"
    if reading.state.contact:
        return f"{load}, with the unfused faces in contact"
    return load + ", with no contact" * any(slit.bears for slit in reading.section.slits)
