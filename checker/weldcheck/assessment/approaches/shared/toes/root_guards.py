"""What a model shows of a throat's load, and the nominal check of its root leaves out."""

import math

import numpy as np

from weldcheck.assessment.approaches.shared.local_checks import as_nominal
from weldcheck.assessment.approaches.shared.toes.toe_cycles import ToeCycles
from weldcheck.assessment.checks.measures import STRESS_RANGE
from weldcheck.assessment.checks.verification import loading_of, utilisation_of
from weldcheck.assessment.resistance.classification import classify, is_described
from weldcheck.assessment.resistance.crack_sites import place_of, sites_of, stress_factor
from weldcheck.assessment.results import HOLDS_UP_TO
from weldcheck.assessment.site_view import SiteView
from weldcheck.design.local.results.toe_stresses import ToeStresses, point_text
from weldcheck.design.local.results.toes import Toe
from weldcheck.findings import quoted
from weldcheck.mechanics.cycles import Cycles
from weldcheck.rulebook.compile.rules import Site
from weldcheck.units.numbers import format_number as shown

# A normal load alone causes some shear near the ends of a toe.
_SLIGHT_SHEAR = 0.15
# A whole toe is seldom under more than so many times its nominal stress.
_MOST_RAISED = 4


def guard_root(
    at: SiteView, toe: Toe, found: ToeStresses, cycles: ToeCycles, largest: float
) -> None:
    """``largest`` is the largest range that is checked at the toe."""
    if not is_described(at):
        return
    trial = as_nominal(at.unrecorded()).given({"modelled": False, "beside_local": True})
    normal, shear = (
        next((site for site in sites_of(trial, stress) if site.site == "throat"), None)
        for stress in ("normal", "shear")
    )
    if normal and toe.distance:
        # Its check takes the model's largest principal stress, which holds the shear.
        return
    if normal:
        _guard_references(at, toe, found)
    loading = loading_of(at, needs_stress=False)
    for station, own in cycles.in_shear() if shear else ():
        if shear is None or own.summary.largest <= _SLIGHT_SHEAR * largest:
            continue
        used = _utilisation(trial, shear, own)
        if normal and loading.has_stress:
            used = math.hypot(used, _utilisation(trial, normal, loading.cycles))
        message = (
            f"at {point_text(found.points[station])}, the model has a shear range of "
            f"{shown(own.summary.largest, 3)} MPa along the weld, and no check of the root holds it"
        )
        mend = "Check the root as an entry of its own, with a shear_range."
        if used > HOLDS_UP_TO:
            at.stop("site-not-checked", message, mend=f"{mend} Then waive this.", fact="local")
        else:
            at.warn("site-not-checked", message, mend=mend, fact="local")


def _utilisation(at: SiteView, site: Site, cycles: Cycles) -> float:
    """Infinite for a site that cannot be rated."""
    at = at.unrecorded()
    with at.attempt():
        classed = classify(at, "nominal", place_of(site))
        return utilisation_of(classed, cycles.scaled(stress_factor(classed.at, site)), STRESS_RANGE)
    return math.inf


def _guard_references(at: SiteView, toe: Toe, found: ToeStresses) -> None:
    for name in filter(toe.references.__contains__, found.cases):
        ahead, reference = np.abs(found.cases[name].read_outs[-1]), toe.references[name]
        least = float(ahead[:, 0].min())
        if least > max(_MOST_RAISED * abs(reference), _SLIGHT_SHEAR * ahead.max()):
            message = (
                f"the root is checked with {shown(reference, 3)} MPa for the case {quoted(name)}, "
                f"but ahead of the whole toe the model has {shown(least, 3)} MPa or more"
            )
            mend = "Give as reference the nominal stress at which the case was solved."
            at.warn("site-not-checked", message, mend=mend, fact="local")
