"""The places where a joint can crack, and the nominal check of one of them."""

from collections.abc import Iterator, Sequence

from weldcheck.assessment.checks.limits import check_interaction, check_stress_limits
from weldcheck.assessment.checks.verification import loading_of, verify
from weldcheck.assessment.ledger import Ledger
from weldcheck.assessment.resistance.classification import classify, is_described
from weldcheck.assessment.resistance.site_classes import SiteClass
from weldcheck.assessment.results import Check
from weldcheck.mechanics.cycles import Cycles
from weldcheck.rulebook.compile.rules import Site
from weldcheck.rulebook.format.errors import NotCoveredError, RuleError
from weldcheck.units.numbers import format_number


def sites_of(trial: Ledger, stress: str = "normal", surely: bool = False) -> Iterator[Site]:
    """Each site that the joint has. With ``surely``, only those that no missing fact decides.

    A joint that is not described has the one site of its detail, or else the plate.
    """
    world, taken, seen = trial.world, trial.task.taken, set()
    described = is_described(trial)
    listed = [each.rule for each in world.shortlist(trial.rules.sites)] if described else ()
    for site in listed if described else trial.rules.sites:
        if site.stress != stress or site.site in seen:
            continue
        if not described:
            has_it = site.site == (taken.site if taken else "plate")
        else:
            has_it = bool(world.peek(site.when)) if surely else world.holds(site.when)
        if has_it:
            seen.add(site.site)
            yield site


def check_sites(trial: Ledger, sites: Sequence[Site], cycles: Cycles) -> None:
    """Each site in turn. Shear on a weld that carries no normal stress acts with the plate's."""
    first = None
    for site in sites:
        with trial.attempt():
            checked = check_site(trial, site, cycles)
            first = first or checked
    for site in sites_of(trial, "shear") if cycles.shears is not None else ():
        if all(site.site != other.site for other in sites):
            with trial.attempt():
                shear = check_shear(trial, site, cycles.shear_part())
                if first is not None:
                    check_interaction(trial, first[0], cycles, first[1], shear)


def check_site(trial: Ledger, site: Site, cycles: Cycles) -> tuple[SiteClass, Check]:
    """Normal stress at a site, its shear if there is any, and the two together."""
    grade = classify(trial, "nominal", site.site, "normal", site.crack)
    try:
        normal = _verified(trial, site, grade, cycles)
    except NotCoveredError:
        trial.add(grade.check())
        raise
    if cycles.shears is None or grade.facts["shear_combined"]:
        return grade, normal
    in_shear = next((s for s in sites_of(trial, "shear") if s.site == site.site), None)
    if in_shear is None:
        raise _no_shear_rule(trial, grade.crack)
    shear = check_shear(trial, in_shear, cycles.shear_part(), grade.crack)
    check_interaction(trial, grade, cycles, normal, shear)
    return grade, normal


def check_shear_alone(trial: Ledger, sites: Sequence[Site], cycles: Cycles) -> None:
    """``sites`` are those in shear. Any other that the joint has must not go unnoticed."""
    for site in sites:
        with trial.attempt():
            check_shear(trial, site, cycles)
    for site in sites_of(trial):
        if all(site.site != other.site for other in sites):
            raise _no_shear_rule(trial, site.crack)


def _no_shear_rule(trial: Ledger, crack: str) -> NotCoveredError:
    message = f"{trial.rules.id} has no rule for shear at the {crack}"
    return NotCoveredError(message, fact="shear_range")


def check_shear(trial: Ledger, site: Site, cycles: Cycles, crack: str | None = None) -> Check:
    grade = classify(trial, "nominal", site.site, "shear", crack or site.crack)
    return _verified(trial, site, grade, cycles)


def nominal_cycles(trial: Ledger) -> Cycles | None:
    """The loading's cycles. None in an audit, and where it lacks something, which is then asked."""
    if not trial.task.audit:
        with trial.attempt():
            return loading_of(trial).cycles
    return None


def _verified(trial: Ledger, site: Site, grade: SiteClass, cycles: Cycles) -> Check:
    cycles = cycles.scaled(stress_factor(trial, site))
    check = verify(trial, grade, cycles)
    check_stress_limits(trial, grade, cycles)
    return check


def stress_factor(trial: Ledger, site: Site) -> float:
    """The stress at a site per unit of nominal stress."""
    world = trial.world
    row = next((row for row in site.rows if world.all_hold(row.tests)), None)
    if row is None or row.value is None:
        reason = (row and row.gap) or "no rule gives it for this joint"
        raise NotCoveredError(f"{site.title}: {reason}", clause=site.clause)
    factor = row.value.number(world.value)
    if factor <= 0:
        raise RuleError(f"site '{site.id}' gives a stress factor that is not above zero")
    trial.cite(site, row)
    if trial.explain and row.value.constant != 1:
        substituted = row.value.substituted(world.value)
        result = f"nominal stress × {format_number(factor)}"
        trial.step(site.title, result, row, row.value.text, substituted)
    return factor
