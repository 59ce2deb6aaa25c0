"""Notch stress intensity factor: the strength of the singular opening stress at a sharp toe."""

from functools import partial

from weldcheck.assessment.approaches.shared.local_checks import Demand, assess_notch, scaled_demand
from weldcheck.assessment.approaches.shared.notch_intensities import intensities
from weldcheck.assessment.checks.measures import Measure
from weldcheck.assessment.site_view import SiteView
from weldcheck.design.local.given import Local
from weldcheck.design.local.notches import nsif_unit
from weldcheck.mechanics.notch_fields import eigenvalue


def assess(local: Local, at: SiteView) -> None:
    assess_notch(at, "nsif", local.notch, partial(_demand, local))


def _demand(local: Local, at: SiteView) -> Demand:
    by_mode, opening, reference = intensities(at, local, "nsif")
    measure = Measure("N-SIF range", nsif_unit(1, opening))
    figures = {"eigenvalue_1": eigenvalue(1, opening)}
    return scaled_demand(at, by_mode[1], reference, measure, figures)
