"""The check of a joint's crack sites by nominal stress."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import partial

from weldcheck.assessment.checks.limits import check_interaction, check_stress_limits
from weldcheck.assessment.checks.unchecked_sites import account_for_sites
from weldcheck.assessment.checks.verification import loading_of, verify
from weldcheck.assessment.resistance.classification import classify
from weldcheck.assessment.resistance.crack_sites import place_of, sites_of, stress_factor
from weldcheck.assessment.resistance.site_classes import Classed
from weldcheck.assessment.results import Check
from weldcheck.assessment.site_view import SiteView
from weldcheck.assessment.stages import aside
from weldcheck.mechanics.cycles import Cycles
from weldcheck.rulebook.compile.rules import Site
from weldcheck.rulebook.format.errors import NotCoveredError


def check_sites(at: SiteView, sites: Sequence[Site], cycles: Cycles) -> None:
    """Each site in turn. Shear on a weld that carries no normal stress acts with the plate's."""
    in_shear = sites_of(at, "shear") if cycles.shears is not None else ()
    sheared = [each for each in in_shear if all(each.site != other.site for other in sites)]

    def check_first(at: SiteView) -> None:
        first = None
        with at.attempt():
            first = check_site(at, sites[0], cycles)
            for stress in ("normal",) if cycles.shears is None else ("normal", "shear"):
                account_for_sites(first[0].at, stress)
        for site in sheared:
            with at.attempt():
                shear = check_shear(at, site, cycles.shear_part(), beside_normal=True)
                if first is not None and first[1] is not None:
                    check_interaction(first[0].at, cycles, first[1], shear)

    aside(at, check_first)
    for site in sites[1:]:
        aside(at, partial(check_site, site=site, cycles=cycles))


def check_site(at: SiteView, site: Site, cycles: Cycles) -> tuple[Classed, Check | None]:
    """Normal stress at a site, its shear if there is any, and the two together.

    The check of the normal stress is given back wherever there is shear for it to act with.
    """
    classed = classify(at, "nominal", place_of(site))
    with _class_reported(classed):
        if cycles.shears is None and _factor_is_open(at):
            _verify_aside(classed, site, cycles)
            return classed, None
        normal = _verified(classed, site, cycles)
    if cycles.shears is None or classed.at.get("shear_combined"):
        return classed, normal
    in_shear = next((s for s in sites_of(at, "shear") if s.site == site.site), None)
    if in_shear is None:
        raise _no_shear_rule(at, normal.site)
    shear = check_shear(at, in_shear, cycles.shear_part(), normal.site, beside_normal=True)
    check_interaction(classed.at, cycles, normal, shear)
    return classed, normal


def check_shear_alone(at: SiteView, sites: Sequence[Site], cycles: Cycles) -> None:
    """``sites`` are those in shear. Any other that the joint has must not go unnoticed."""
    for site in sites:
        aside(at, partial(check_shear, site=site, cycles=cycles))
    combined = at.rules.traits["shear_combined"]
    for site in sites_of(at):
        if any(site.site == other.site for other in sites):
            continue
        if not combined:
            raise _no_shear_rule(at, site.crack)
        # The principal range of pure shear is the shear range.
        aside(at, partial(check_site, site=site, cycles=cycles))
    account_for_sites(at.given({"shear_combined": combined}), "shear")


def check_shear(
    at: SiteView, site: Site, cycles: Cycles, crack: str | None = None, beside_normal: bool = False
) -> Check:
    place = place_of(site)._replace(crack=crack or site.crack)
    at = at.given({"beside_normal": True}) if beside_normal else at
    return _verified(classify(at, "nominal", place, beside_normal), site, cycles)


def nominal_cycles(at: SiteView) -> Cycles | None:
    """The loading's cycles. None in an audit, and where it lacks something, which is then asked."""
    if not at.request.audit:
        with at.attempt():
            return loading_of(at).cycles
    return None


def _no_shear_rule(at: SiteView, crack: str) -> NotCoveredError:
    message = f"{at.rules.id} has no rule for shear at the {crack}"
    return NotCoveredError(message, fact="shear_range")


@contextmanager
def _class_reported(classed: Classed) -> Iterator[None]:
    """A site that cannot be checked still shows its class."""
    try:
        yield
    except NotCoveredError:
        classed.report_class()
        raise


def _factor_is_open(at: SiteView) -> bool:
    table = None if at.knows("gamma_m") else at.rules.tables.get("gamma_m")
    return table is not None and any(len(each.rows) > 1 for each in at.shortlist((table,)))


def _verify_aside(classed: Classed, site: Site, cycles: Cycles) -> None:
    """The class and the stress limits are then found once for all the partial factors."""
    factor = stress_factor(classed.at, site)
    cycles = cycles.scaled(factor)

    def check(at: SiteView) -> None:
        with _class_reported(own := classed._replace(at=at)):
            verify(own, cycles)

    aside(classed.at, check)
    check_stress_limits(classed.at, "nominal", cycles, once=(classed.site_class, factor))


def _verified(classed: Classed, site: Site, cycles: Cycles) -> Check:
    factor = stress_factor(classed.at, site)
    cycles = cycles.scaled(factor)
    check = verify(classed, cycles)
    check_stress_limits(classed.at, "nominal", cycles, once=(classed.site_class, factor))
    return check
