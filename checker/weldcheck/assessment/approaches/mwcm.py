"""Modified Wöhler Curve Method: the shear range on the critical plane, on a curve of its own.

The curve's strength and slope follow from the ratio of normal stress to shear on that plane.
"""

import math
from collections.abc import Callable
from functools import partial

import numpy as np

from weldcheck.assessment.approaches.shared.local_checks import (
    Demand,
    account_for_shear,
    check_locally,
    check_other_sites,
    located,
    scaled_demand,
)
from weldcheck.assessment.checks.measures import Measure
from weldcheck.assessment.checks.nominal_sites import nominal_cycles
from weldcheck.assessment.checks.unchecked_sites import account_for_sites
from weldcheck.assessment.checks.verification import verify, verify_stations
from weldcheck.assessment.ledger import MissingFactError
from weldcheck.assessment.resistance.classification import classify
from weldcheck.assessment.resistance.crack_sites import place_of, sites_of, stress_factor
from weldcheck.assessment.resistance.site_classes import Classed, CrackSite
from weldcheck.assessment.results import Step
from weldcheck.assessment.site_view import SiteView
from weldcheck.assessment.stages import aside
from weldcheck.assessment.working import step
from weldcheck.design.local.given import Local
from weldcheck.design.local.stations import Station
from weldcheck.mechanics.critical_plane import (
    CriticalPlane,
    critical_plane,
    resolved_on_weld,
    weld_plane,
)
from weldcheck.mechanics.cycles import Cycles
from weldcheck.rulebook.compile.rules import Site
from weldcheck.rulebook.format.errors import NotCoveredError
from weldcheck.units.numbers import format_number as shown

_SHEAR = Measure("shear range on the critical plane")
_SAME_RATIO = 1e-3
# The critical plane's ratio where shear is 15 % of the normal range; it is 1 with no shear.
_SHEARED_BELOW = 0.958


def assess(local: Local, at: SiteView) -> None:
    if local.tensor is None:
        _from_loading(at)
        return
    plane, radius = critical_plane(local.tensor), local.facts.get("reference_radius")
    at = at.stating(reference_radius=radius)
    # Only a notch stress model has a radius. With no hint at all, each basis is tried.
    basis = local.facts.get("stress_basis") or ("notch" if radius else at.value("stress_basis"))
    crack = located(at, local.notch).crack

    def demand(site: Site | None, plane: CriticalPlane, at: SiteView) -> Demand:
        shear = plane.shear * (stress_factor(at, site) if site else 1)
        return scaled_demand(at, shear, local.reference, _SHEAR, _figures(plane))

    def check(site: Site | None) -> Classed:
        place, worse = place_of(site) if site else CrackSite(crack=crack), plane
        if basis == "nominal" and not at.request.audit:
            worse = _worse_plane(at, plane, place, partial(demand, site))
        classed = _classed(at, worse, basis, place, plane)
        check_locally(classed, partial(demand, site, worse))
        return classed

    classed = check(None)
    if (basis, crack) != ("nominal", "toe"):
        check_other_sites(at, crack, classed.at.get("open_root"))
        # On an inclined weld the shear comes from the nominal stress, which the root takes whole.
        if plane.normal < _SHEARED_BELOW * plane.shear and not at.get("weld_angle"):
            account_for_shear(at, local.notch)
        return
    # A nominal tensor passes through the throat, its shear too.
    for site in (site for site in sites_of(at) if site.crack != "toe"):
        check(site)
    account_for_sites(at, "normal")


def _from_loading(at: SiteView) -> None:
    """The nominal version, at every site: the loading's stresses, resolved on the weld."""
    if not at.knows("type"):
        raise MissingFactError("type")
    loaded = nominal_cycles(at)
    plane, on_plane = _resolved(at, loaded)

    def check(site: Site, at: SiteView) -> None:
        place, cycles = place_of(site), on_plane
        if loaded is None or cycles is None:
            _classed(at, plane, "nominal", place).report_class()
            return

        def demand(each: CriticalPlane, at: SiteView) -> Demand:
            factor = each.shear / plane.shear * stress_factor(at, site)
            return Demand([Station(cycles.scaled(factor), _figures(each))], _SHEAR)

        worse = plane if loaded.shears is None else _worse_plane(at, plane, place, demand)
        classed = _classed(at, worse, "nominal", place, plane)
        classed.at.show(_shear_step, cycles.scaled(worse.shear / plane.shear))
        verify_stations(classed, *demand(worse, classed.at))

    for site in sites_of(at):
        aside(at, partial(check, site))
    account_for_sites(at, "normal")


def _worse_plane(
    at: SiteView,
    plane: CriticalPlane,
    site: CrackSite,
    demand: Callable[[CriticalPlane, SiteView], Demand],
) -> CriticalPlane:
    """``plane``, or that of the same normal stress without its shear.

    A nominal class can rise faster with shear than the shear range does, but shear is no help.
    """
    if not 0 < plane.normal < plane.shear:
        return plane

    def utilisation(each: CriticalPlane) -> float:
        trial = at.unrecorded()
        with trial.attempt():
            classed = _classed(trial, each, "nominal", site)
            [station], measure = demand(each, classed.at)
            return verify(classed, station.cycles, measure).utilisation or 0
        # The check itself then says why it cannot be made.
        return math.inf

    return max(plane, CriticalPlane(plane.normal, plane.normal), key=utilisation)


def _shear_step(on_plane: Cycles) -> Step:
    return step(
        "Shear range on the critical plane" + ", largest" * (len(on_plane.ranges) > 1),
        f"{shown(on_plane.ranges.max(), 5)} MPa",
        formula="sqrt((stress across the weld / 2)^2 + (shear along it)^2), where a "
        "range S at weld_angle θ gives S cos²θ across and S sinθ cosθ along",
    )


def _resolved(at: SiteView, cycles: Cycles | None) -> tuple[CriticalPlane, Cycles | None]:
    """The plane of the largest cycle, or of a unit stress, and each cycle's shear range on it."""
    loading = at.request.joint.loading
    angle = at.number("weld_angle") if at.knows("weld_angle") else 0.0
    if not at.knows("weld_angle"):
        at.list_under("presumed", "the weld is square to the load")
    unit = weld_plane(*resolved_on_weld(angle))
    if loading is None or loading.cycles.shears is None:
        return unit, cycles and cycles.scaled(unit.shear)
    if angle:
        mend = "Resolve both stresses on the weld yourself, and leave out weld_angle."
        message = "a shear_range on an inclined weld has no known sign"
        raise NotCoveredError(message, fact="weld_angle", mend=mend)
    counted = cycles or loading.cycles
    normal, shear = counted.ranges, counted.shear_part().ranges
    if normal.any() and not at.value("proportional"):
        message = "the critical plane is found only for stresses in phase"
        raise NotCoveredError(message, fact="proportional", mend="Use a code's interaction rule.")
    ranges = np.hypot(normal / 2, shear)
    if np.ptp(normal[ranges > 0] / 2 / ranges[ranges > 0]) > _SAME_RATIO:
        message = "the blocks mix normal stress and shear differently, so no one curve serves all"
        raise NotCoveredError(message, fact="loading", mend="Use a code's interaction rule.")
    largest = int(np.argmax(ranges))
    plane = weld_plane(float(normal[largest]), float(shear[largest]))
    return plane, cycles and Cycles(
        ranges, np.full_like(ranges, np.nan), cycles.counts, None, cycles.spreads
    )


def _classed(
    at: SiteView,
    plane: CriticalPlane,
    basis: str,
    site: CrackSite,
    with_shear: CriticalPlane | None = None,
) -> Classed:
    if plane.shear <= plane.normal * 1e-6:
        message = "the stress raises no shear on any plane, so the method says nothing of it"
        raise NotCoveredError(message, fact="local", mend="Check the stress tensor.")
    ratio = plane.normal / plane.shear
    at = at.stating(stress_basis=basis, critical_plane_ratio=ratio)
    at, site_class = classify(at, "mwcm", site)
    if with_shear not in (None, plane):
        at.show(step, "The normal stress alone is more severe", "the shear is left out")
    at.show(
        lambda: step(
            "On the critical plane",
            f"critical_plane_ratio = {shown(ratio)}",
            formula="normal range / shear range",
            substituted=f"{shown(plane.normal, 5)} / {shown(plane.shear, 5)}",
        )
    )
    slope = at.number("mwcm_slope")
    return Classed(at.given({"slope": slope}), site_class._replace(slope=slope))


def _figures(plane: CriticalPlane) -> dict[str, float]:
    return {"critical_plane_ratio": plane.normal / plane.shear}
