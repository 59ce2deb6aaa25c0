"""Effective notch stress: the stress in a toe or root that is rounded with a reference radius."""

from functools import partial

from weldcheck.assessment.approaches.shared.local_checks import (
    Demand,
    check_locally,
    check_other_sites,
    scaled_demand,
)
from weldcheck.assessment.checks.measures import Measure
from weldcheck.assessment.ledger import MissingFactError
from weldcheck.assessment.resistance.classification import classify
from weldcheck.assessment.resistance.site_classes import CrackSite
from weldcheck.assessment.site_view import SiteView
from weldcheck.design.local.given import Local

_MEASURE = Measure("notch stress range")


def assess(local: Local, at: SiteView) -> None:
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
