"""Nominal stress: every crack site of the joint against its class in the catalogue."""

from contextlib import suppress
from functools import partial

from weldcheck.assessment.checks.nominal_sites import check_shear_alone, check_sites, nominal_cycles
from weldcheck.assessment.ledger import MissingFactError
from weldcheck.assessment.resistance.classification import classify, is_described
from weldcheck.assessment.resistance.crack_sites import place_of, sites_of
from weldcheck.assessment.resistance.site_classes import CrackSite
from weldcheck.assessment.site_view import SiteView
from weldcheck.assessment.stages import aside
from weldcheck.design.local.given import Local
from weldcheck.mechanics.cycles import Cycles
from weldcheck.rulebook.format.errors import NotCoveredError


def assess(local: Local, at: SiteView) -> None:
    if local.toe and local.toe.distance and not at.request.audit:
        # It needs scipy, which a joint with no result file should not wait for.
        from weldcheck.assessment.approaches.shared.toes.methods import check_nominally

        if not (sites := list(sites_of(at))):
            raise _no_site(at)
        check_nominally(at, sites, local.toe, local.toe.distance)
        return
    cycles = nominal_cycles(at)
    if cycles is None:
        _list_classes(at)
        return
    in_shear = _shear_alone(at, cycles)
    sites = list(sites_of(at, "normal" if in_shear is None else "shear"))
    if not sites:
        raise _no_site(at)
    if in_shear is None:
        check_sites(at, sites, cycles)
    else:
        check_shear_alone(at, sites, in_shear)


def _list_classes(at: SiteView) -> None:
    """The class of the site that claims refer to, and of other sites that the joint surely has."""
    taken = at.request.taken
    if taken is not None:
        crack = next((site.crack for site in at.rules.sites if site.site == taken.site), "toe")
        classify(at, taken.approach, CrackSite(taken.site, taken.stress, crack)).report_class()
        return
    stress = "normal" if next(sites_of(at), None) else "shear"
    first = next(sites_of(at, stress), None)
    if first is None:
        raise _no_site(at)
    classify(at, "nominal", place_of(first)).report_class()
    claimed = at.rules.by_number.get(at.request.claimed or "", ())[:1]
    for site in sites_of(at, stress, surely=True):
        if site.site != first.site:
            is_claimed = site.site in [detail.site for detail in claimed]
            aside(at, partial(_list_other, place_of(site), is_claimed))


def _list_other(site: CrackSite, is_claimed: bool, at: SiteView) -> None:
    # No claim rests on the other sites, so one without a class does not spoil the audit.
    with suppress(*(() if is_claimed else (NotCoveredError, MissingFactError))):
        classify(at, "nominal", site).report_class()


def _no_site(at: SiteView) -> NotCoveredError:
    return NotCoveredError(f"{at.rules.id} knows no crack site of this joint", fact="type")


def _shear_alone(at: SiteView, cycles: Cycles) -> Cycles | None:
    """The cycles of a joint that is loaded in shear only, where shear is checked apart."""
    if cycles.shears is not None:
        if cycles.ranges.any():
            return None
        apart = "shear" in at.rules.curves or next(sites_of(at), None) is None
        return cycles.shear_part() if apart and not _takes_principal_range(at) else None
    detail = at.request.taken
    if detail is None or detail.stress != "shear":
        return None
    at.warn(
        "range-taken-as-shear",
        f"detail {detail.number} is for shear, so the stress range is taken as a shear range",
        mend="Give it as shear_range.",
        fact="loading",
    )
    return cycles


def _takes_principal_range(at: SiteView) -> bool:
    """Whether the joint ends on a web, where even shear alone makes a principal range."""
    toe = at.given({"stress": "normal", "site": "plate", "classified": is_described(at)})
    return any(toe.row_of(r) for r in at.rules.load_corrections if "ends_on_web" in r.names)
