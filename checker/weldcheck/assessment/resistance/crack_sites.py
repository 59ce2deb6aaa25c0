"""The places where a joint can crack, and the stress at each."""

from collections.abc import Iterator

from weldcheck.assessment.resistance.classification import is_described
from weldcheck.assessment.resistance.site_classes import CrackSite
from weldcheck.assessment.results import Step
from weldcheck.assessment.site_view import SiteView
from weldcheck.assessment.working import step
from weldcheck.rulebook.compile.rules import Row, Site
from weldcheck.rulebook.format.errors import NotCoveredError, RuleError
from weldcheck.rulebook.format.formula import Formula
from weldcheck.units.numbers import format_number


def sites_of(at: SiteView, stress: str = "normal", surely: bool = False) -> Iterator[Site]:
    """Each site that the joint has. With ``surely``, only those that no missing fact decides.

    A joint that is not described has the one site of its detail, or else the plate.
    """
    taken, seen, described = at.request.taken, set(), is_described(at)
    listed = [each.rule for each in at.shortlist(at.rules.sites)] if described else at.rules.sites
    for site in listed:
        if site.stress != stress or site.site in seen:
            continue
        if not described:
            has_it = site.site == (taken.site if taken else "plate")
        else:
            has_it = bool(at.peek(site.when)) if surely else at.holds(site.when)
        if has_it:
            seen.add(site.site)
            yield site


def place_of(site: Site) -> CrackSite:
    return CrackSite(site.site, site.stress, site.crack)


def stress_factor(at: SiteView, site: Site) -> float:
    """The stress at a site per unit of nominal stress."""
    row = at.row_of(site, applies=True)
    if row is None or row.value is None:
        reason = (row and row.gap) or "no rule gives it for this joint"
        raise NotCoveredError(f"{site.title}: {reason}", clause=site.clause)
    factor = row.value.number(at.value)
    if factor <= 0:
        raise RuleError(f"site '{site.id}' gives a stress factor that is not above zero")
    at.cite(site, row)
    if row.value.constant != 1:
        at.show(_factor_step, at, site, row, row.value, factor)
    return factor


def _factor_step(at: SiteView, site: Site, row: Row, formula: Formula, factor: float) -> Step:
    result = f"nominal stress × {format_number(factor)}"
    return step(site.title, result, row, formula.text, formula.substituted(at.value))
