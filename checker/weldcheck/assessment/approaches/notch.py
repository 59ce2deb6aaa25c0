"""Effective notch stress: the stress in a toe or root that is rounded with a reference radius."""

from functools import partial
from typing import TYPE_CHECKING

from weldcheck.assessment.approaches.hot_spot import modelled_hot_spot, usual_extrapolation
from weldcheck.assessment.approaches.shared.local_checks import (
    Demand,
    check_locally,
    check_other_sites,
    scaled_demand,
)
from weldcheck.assessment.approaches.shared.section_checks import Found, Quantity, assess_section
from weldcheck.assessment.checks.measures import Measure
from weldcheck.assessment.ledger import MissingFactError
from weldcheck.assessment.resistance.classification import classify
from weldcheck.assessment.resistance.site_classes import CrackSite
from weldcheck.assessment.site_view import SiteView
from weldcheck.design.local.given import Local

if TYPE_CHECKING:
    from weldcheck.mechanics.section.solutions import Reading

_MEASURE = Measure("notch stress range")


def assess(local: Local, at: SiteView) -> None:
    if local.has_section:
        _assess_section(local, at)
        return
    stress, hot_spot = local.values.get("notch_stress"), local.values.get("hot_spot_stress")
    ratio = abs(stress / hot_spot) if stress and hot_spot else None
    at = at.given({"stress_measure": "principal"}).stating(**local.facts, notch_to_hot_spot=ratio)
    classed = classify(at, "notch", CrackSite(crack=local.notch.crack))
    check_locally(classed, partial(_demand, local))
    # With no site named, the stress is the highest of all the joint's notches.
    if local.names_site:
        check_other_sites(at, local.notch.crack, classed.at.get("open_root"))


def _demand(local: Local, at: SiteView) -> Demand:
    if "notch_stress" not in local.values:
        raise MissingFactError("local")
    return scaled_demand(at, local.values["notch_stress"], local.reference, _MEASURE)


def _assess_section(local: Local, at: SiteView) -> None:
    at.required("thickness")
    radius = local.facts.get("reference_radius")
    if radius is None and "model_radius" not in at.rules.tables:
        raise MissingFactError("reference_radius")
    radius = radius or at.number("model_radius")
    at = at.given({"stress_measure": "principal"}).stating(reference_radius=radius)
    assess_section(at, "notch", Quantity(_modelled, lambda _: _MEASURE, radius, _mildness))


def _modelled(reading: "Reading", at: SiteView) -> Found:
    return reading.notch_stresses()


def _mildness(readings: "list[Reading]", at: SiteView) -> dict[str, float]:
    """K_w of a toe, for a rule set that says how a hot-spot stress is read."""
    if readings[0].notch.crack != "toe" or not (method := usual_extrapolation(at)):
        return {}
    reader = at.unrecorded().given({"extrapolation": method})
    hot_spot = max(abs(value) for r in readings for value, _ in modelled_hot_spot(r, reader))
    stress = max(abs(value) for r in readings for value, _ in r.notch_stresses())
    return {"notch_to_hot_spot": stress / hot_spot}
