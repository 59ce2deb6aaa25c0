"""What the approaches that judge one notch share: its class, its check, and the other sites."""

from collections.abc import Callable, Iterable
from functools import partial
from typing import NamedTuple

from weldcheck.assessment.checks.limits import check_stress_limits
from weldcheck.assessment.checks.measures import Measure
from weldcheck.assessment.checks.nominal_sites import check_site
from weldcheck.assessment.checks.unchecked_sites import account_for_sites, has_open_root
from weldcheck.assessment.checks.verification import loading_of, verify_stations
from weldcheck.assessment.resistance.classification import classify, is_described
from weldcheck.assessment.resistance.crack_sites import sites_of
from weldcheck.assessment.resistance.site_classes import Classed, CrackSite
from weldcheck.assessment.results import Step
from weldcheck.assessment.site_view import SiteView
from weldcheck.assessment.stages import aside
from weldcheck.assessment.working import step
from weldcheck.design.local.notches import Notch
from weldcheck.design.local.stations import Station, scaled_to
from weldcheck.mechanics.notch_fields import singularity
from weldcheck.rulebook.compile.rules import Site
from weldcheck.rulebook.format.errors import NotCoveredError
from weldcheck.units.numbers import format_number as shown


class Demand(NamedTuple):
    """An approach's quantity along a weld."""

    stations: Iterable[Station]
    measure: Measure


DemandOf = Callable[[SiteView], Demand]


def scaled_demand(
    at: SiteView,
    value: float,
    reference: float | None,
    measure: Measure,
    figures: dict[str, float] | None = None,
) -> Demand:
    """One station, where the quantity is ``value`` at the nominal stress ``reference``.

    For a closed form, give the value for a reference of 1 MPa.
    """
    nominal = loading_of(at, needs_stress=reference is not None).cycles
    if nominal.shears is not None:
        raise NotCoveredError(
            "the local result holds no shear, but the loading has a shear_range",
            fact="shear_range",
            mend="Put the shear into the local result, or use an approach that treats it.",
        )
    if reference is not None and reference != 1:
        at.show(_scaling_step, abs(value), reference, measure.power)
    return Demand([Station(scaled_to(nominal, value, reference, measure.power), figures)], measure)


def assess_notch(at: SiteView, approach: str, notch: Notch, demand_of: DemandOf) -> SiteView:
    """The notch's own check, then the joint's other sites. Gives the view of the notch."""
    notch = located(at, notch)
    at = at.stating(opening_angle=notch.opening)
    classed = classify(at, approach, CrackSite(crack=notch.crack))
    check_locally(classed, demand_of)
    check_other_sites(at, notch.crack, classed.at.get("open_root"))
    return at


def located(at: SiteView, notch: Notch) -> Notch:
    """A result that names no notch is a toe's, unless the joint cracks only from its root."""
    if notch.named or [site.crack for site in sites_of(at)] != ["root"]:
        return notch
    if not at.request.audit:
        message = "this joint cracks from its root, so the local result is taken to be the root's"
        at.warn("site-not-checked", message, mend='State "site": "root" if so.', fact="local")
    return notch._replace(crack="root")


def check_locally(classed: Classed, demand_of: DemandOf, limits_own_range: bool = False) -> None:
    """Check a class against its demand. If that cannot be done, the class is still reported.

    The nominal stress is held to its limits, and with ``limits_own_range`` the local one too.
    """
    site_class = classed.site_class

    def check(at: SiteView) -> None:
        worst = None
        with at.attempt():
            stations, measure = demand_of(at)
            worst = verify_stations(Classed(at, site_class), stations, measure)
        if worst is None:
            at.add(site_class.check())
            return
        if limits_own_range:
            check_stress_limits(at, site_class.approach, worst.cycles)
        check_nominal_limits(at, site_class.approach)

    if classed.at.request.audit:
        classed.report_class()
    else:
        aside(classed.at, check)


def check_nominal_limits(at: SiteView, approach: str) -> None:
    """The limits on nominal stress hold beside a local result, even where it is not known."""
    at, loading = as_nominal(at), at.request.joint.loading
    if loading is not None and loading.has_stress:
        check_stress_limits(at, approach, loading.cycles)
    elif at.shortlist(at.rules.limits):
        at.list_under("presumed", "the nominal stress, which is not given, is within its limits")


def check_other_sites(
    at: SiteView, crack: str, open_root: bool = False, with_toe: bool = False
) -> None:
    """A local result says nothing of the joint's other sites, which nominal stress must check.

    With ``open_root``, the plate's nominal class stands for a root. A root's result may come
    ``with_toe``.
    """
    if at.request.audit:
        return
    if not is_described(at):
        alone = f"only this {crack} is assessed; any other site needs a joint of its own"
        at.list_under("presumed", alone)
        return
    open_root = open_root or (crack == "toe" and has_open_root(at))
    at = as_nominal(at).given({"modelled": False, "beside_local": True})
    for site in list(sites_of(at)):
        its_crack = "root" if open_root and site.site == "plate" else site.crack
        if its_crack != crack and not (with_toe and its_crack == "toe"):
            told = f"the local result is the {crack}'s, and the joint's {its_crack}"
            aside(at, partial(_check_nominally, site, told))
    account_for_sites(at, "normal", crack)


def account_for_shear(at: SiteView, notch: Notch) -> None:
    """A toe's result holds shear along the weld, which the nominal check of the throat lacks."""
    if at.request.audit or not is_described(at):
        return
    cracks = {site.site: site.crack for site in sites_of(at)}
    if notch.crack == "toe" and "throat" in cracks and "toe" in cracks.values():
        at.stop(
            "site-not-checked",
            "the local result holds shear along the weld, and the root is checked without it",
            mend="Check the root as an entry of its own, and waive this finding.",
            fact="local",
        )


def as_nominal(at: SiteView) -> SiteView:
    """A view in which rules that ask about the approach are told that it is nominal."""
    return at.given({"approach": "nominal"})


def singular_modes(at: SiteView, values: dict[int, float], opening: float) -> dict[int, float]:
    """The values by mode, less those that raise no singular stress at this angle."""
    kept = {mode: value for mode, value in values.items() if singularity(mode, opening) > 0}
    if any(values[mode] for mode in values.keys() - kept.keys()):
        message = f"mode II is not singular at {opening:g} deg, and is left out"
        if not any(kept.values()):
            raise NotCoveredError(f"{message}; no other mode is given", fact="local")
        at.note("mode-not-singular", message, fact="local")
    return kept


def _check_nominally(site: Site, told: str, at: SiteView) -> None:
    apart = "Or check that site as an entry of its own, and waive this finding."
    if not loading_of(at, needs_stress=False).has_stress:
        message = f"{told} cannot be checked without a nominal stress"
        mend = 'Give "reference" and a nominal stress_range.'
        if loading_of(at, needs_stress=False).combinations:
            mend = 'Give "local" a reference for each case: {"tension": "100 MPa"}.'
        if site.crack == "toe":
            at.stop("site-not-checked", message, mend=f"{mend} {apart}", fact="local")
            return
        at.warn("site-not-checked", message, mend=mend, fact="local")
    if not at.rules.details_for("nominal", site.site, site.stress, at.get("type")):
        message = f"{told} has no nominal class in {at.rules.id}"
        at.stop("site-not-checked", message, mend=f"Use another rule set. {apart}", fact="local")
        return
    check_site(at, site, loading_of(at).cycles)


def _scaling_step(value: float, reference: float, power: float) -> Step:
    return step(
        "Scaled to the loading",
        f"{shown(value / reference**power)} for 1 MPa",
        formula="result / reference" + (f"^{power:g}" if power != 1 else ""),
        substituted=f"{shown(value, 5)} / {shown(reference**power, 5)}",
    )
