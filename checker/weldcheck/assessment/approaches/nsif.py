"""Notch stress intensity factor: the strength of the singular opening stress at a sharp toe."""

from functools import partial
from typing import TYPE_CHECKING

from weldcheck.assessment.approaches.shared.local_checks import Demand, assess_notch, scaled_demand
from weldcheck.assessment.approaches.shared.notch_intensities import intensities
from weldcheck.assessment.approaches.shared.section_checks import Found, Quantity, assess_section
from weldcheck.assessment.checks.measures import Measure
from weldcheck.assessment.site_view import SiteView
from weldcheck.design.local.given import Local
from weldcheck.design.local.notches import nsif_unit
from weldcheck.mechanics.notch_fields import eigenvalue

if TYPE_CHECKING:
    from weldcheck.mechanics.section.solutions import Reading


def assess(local: Local, at: SiteView) -> None:
    if local.has_section:
        assess_section(at, "nsif", Quantity(_modelled, _measure))
        return
    assess_notch(at, "nsif", local.notch, partial(_demand, local))


def _demand(local: Local, at: SiteView) -> Demand:
    by_mode, opening, reference = intensities(at, local, "nsif")
    figures = {"eigenvalue_1": eigenvalue(1, opening)}
    return scaled_demand(at, by_mode[1], reference, _measure(opening), figures)


def _measure(opening: float) -> Measure:
    return Measure("N-SIF range", nsif_unit(1, opening))


def _modelled(reading: "Reading", at: SiteView) -> Found:
    # The integral needs free flanks, and a root whose faces bear does not open.
    is_shut = reading.notch.crack == "root" and reading.state.contact
    return [] if is_shut else [(reading.nsif(1), reading.notch.tip)]
