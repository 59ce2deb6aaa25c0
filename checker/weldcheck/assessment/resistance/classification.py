"""From a joint's description to the class of one crack site."""

from collections.abc import Iterator
from typing import Any

from weldcheck.assessment.ledger import Classified, SiteKey
from weldcheck.assessment.resistance.assumed_classes import class_in_gap, undescribed_class
from weldcheck.assessment.resistance.class_corrections import corrected
from weldcheck.assessment.resistance.named_classes import figures_of, with_class
from weldcheck.assessment.resistance.near_misses import no_detail_error
from weldcheck.assessment.resistance.site_classes import Classed, CrackSite, SiteClass
from weldcheck.assessment.results import Step
from weldcheck.assessment.scope import enforce_scope
from weldcheck.assessment.site_view import SiteView
from weldcheck.assessment.stages import settle
from weldcheck.assessment.working import step
from weldcheck.rulebook.compile.rules import Detail, Row
from weldcheck.rulebook.evaluate.regions import NOWHERE
from weldcheck.rulebook.evaluate.view import View
from weldcheck.rulebook.format.classes import FatClass
from weldcheck.rulebook.format.conditions import describe
from weldcheck.rulebook.format.errors import RuleError

Match = tuple[Detail, Row]
PLATE = CrackSite()
_NOMINAL_PLATE = ("nominal", "plate", "normal")


def classify(
    at: SiteView, approach: str, site: CrackSite = PLATE, beside_normal: bool = False
) -> Classed:
    """The site's class, after corrections.

    Of the details that describe it, the lowest class holds, unless one overrides another.
    ``beside_normal`` marks a shear that acts beside a normal stress.
    """
    at, key, site_class = at.with_working(at.record), (approach, site.section, site.stress), None
    classes = at.ledger.classes
    regions = (classes.get(key) or classes.setdefault(key, Classified(at.facts, {}))).regions
    claims_hold = key == _NOMINAL_PLATE and at.request.joint.facts.get("approach") in (
        None,
        "nominal",
    )
    try:
        site_class = settle(at, _site_class, approach, site, beside_normal, claims_hold)
    finally:
        regions[site_class] = regions.get(site_class, NOWHERE) | at.scenario.region
    at = at.with_facts(at.facts.with_pairs(site_class.facts))
    if at.request.commentary is not None and key == _NOMINAL_PLATE:
        at.show(at.request.commentary, at, site_class.fat, site_class.curve)
    return Classed(at, site_class)


def unclassified(at: SiteView, site: CrackSite = PLATE) -> SiteView:
    """The view of a site that has no detail."""
    return at.given(site.facts(at.rules.traits))


def is_described(at: SiteView) -> bool:
    """Whether the joint's type is known, or presumed from its detail."""
    taken = at.request.taken
    return at.knows("type") or (taken is not None and taken.types is not None)


def class_of(view: View, row: Row) -> FatClass:
    if row.fat is not None:
        return figures_of(view, row.fat)
    strength = row.value.number(view.value) if row.value else 0.0
    if strength <= 0:
        raise RuleError("a formula gives a class that is not above zero")
    return FatClass(strength)


def without_unearned_benefits(at: SiteView) -> dict[str, Any]:
    """A benefit that the joint has not earned fails it. Gives the facts that leave it out."""
    withdrawn: dict[str, Any] = {}
    for claim, *_ in at.shortlist(at.rules.claims):
        if at.holds(claim.when) and not at.holds(claim.holds):
            fact = next(iter(claim.otherwise), None)
            at.fail(claim.code, claim.title, mend=claim.mend, clause=claim.clause, fact=fact)
            withdrawn |= claim.otherwise
            at = at.given(claim.otherwise)
    return withdrawn


def _site_class(
    at: SiteView, approach: str, site: CrackSite, beside_normal: bool, claims_hold: bool
) -> SiteClass:
    """``claims_hold`` marks the site of which an assumed class speaks in a described joint."""
    placed, key = unclassified(at, site), (approach, site.section, site.stress)
    candidates = _candidates(placed, key)
    # An assumed class speaks of the first stress checked: shear only where there is no other.
    shear_assumed = not beside_normal and at.request.taken is None
    if not is_described(at) and (shear_assumed if site.stress == "shear" else not candidates):
        printed = undescribed_class(placed, approach, site)
    elif matches := _matches(placed, key, candidates):
        printed = _from_catalogue(placed, approach, site, matches)
    else:
        gap = no_detail_error(placed, candidates, approach, site)
        if isinstance(gap, RuleError) or not claims_hold or _withheld(placed, candidates):
            raise gap
        printed = class_in_gap(placed, site, at.rules.details_for(*key, at.get("type")), gap)
    facts = {**dict(printed.facts), "fat": printed.fat.strength}
    enforce_scope(at.given(facts), classified=True)
    facts |= without_unearned_benefits(at.given(facts))
    return corrected(at, printed._replace(facts=tuple(facts.items())))


def _matches(at: SiteView, key: SiteKey, candidates: tuple[Detail, ...]) -> list[Match]:
    matches = [
        (listed.rule, row)
        for listed in at.shortlist(candidates)
        if (row := at.row_of(listed)) and row.gap is None and at.broken_requirement(row) is None
    ]
    taken = at.request.taken
    return _not_above(at, taken, matches) if taken and _key(taken) == key else matches


def _withheld(at: SiteView, candidates: tuple[Detail, ...]) -> bool:
    """Whether a joint that lost its class for poor workmanship assumes one as high, or higher."""
    assumed: FatClass | None = at.get("assumed_fat")
    rows = (at.row_of(listed) for listed in at.shortlist(candidates))
    return assumed is not None and any(
        row and row.gap is None and class_of(at, row).rank <= figures_of(at, assumed).rank
        for row in rows
    )


def _from_catalogue(
    at: SiteView, approach: str, site: CrackSite, matches: list[Match]
) -> SiteClass:
    detail, row = _governing(at, matches)
    fat = class_of(at, row)
    at.cite(detail, row)
    at.show(_detail_steps, at, detail, row, fat)
    claimed = [class_of(at, own).rank for d, own in matches if d.number == at.request.claimed]
    fits = detail.number == at.request.claimed or (min(claimed) <= fat.rank if claimed else None)
    site = site._replace(crack=row.crack or site.crack)
    facts = tuple(site.facts({**at.rules.traits, **row.traits}, detail).items())
    found = SiteClass(approach, site, detail, row, fat, 0, row.curve or detail.stress, facts, fits)
    return with_class(at, found, fat)


def _detail_steps(at: SiteView, detail: Detail, row: Row, fat: FatClass) -> Iterator[Step]:
    conditions = describe((row.tests,)) or describe((at.alternative_held(detail.when),))
    yield step(f"Detail {detail.number}: {detail.title}", f"class {fat}", row, conditions)
    if row.value is not None:
        yield step(
            "Its class", f"class {fat}", row, row.value.text, row.value.substituted(at.value)
        )


def _candidates(at: SiteView, key: SiteKey) -> tuple[Detail, ...]:
    rules, taken, claimed = at.rules, at.request.taken, at.request.claimed
    details = rules.details_for(*key, at.get("type"))
    if taken is not None and _key(taken) == key:
        # The number is trusted where facts are missing, but not against those that are stated.
        return (taken, *_rivals(at, taken, details))
    if not is_described(at) and (key[0], key[2]) != ("nominal", "shear"):
        details = tuple(detail for detail in details if detail.types is None)
    if claimed is None:
        return details
    named = [d for d in rules.by_number[claimed] if d.types is None and _key(d) == key]
    return (*details, *(detail for detail in named if detail not in details))


def _rivals(at: SiteView, taken: Detail, details: tuple[Detail, ...]) -> list[Detail]:
    """The other details that may give the joint a lower class, and those that may override them.

    A number speaks for the shipped catalogue that it comes from, so a detail of that counts only
    where it surely describes the joint. It says nothing of a company's details.
    """
    sure = [d for d in at.surely_applying(details) if any(at.peek((r.tests,)) for r in d.rows)]
    rivals = {detail.id for detail in details if detail.own or detail in sure} - {taken.id}
    threats = rivals - taken.overrides
    return [
        detail
        for detail in (details if rivals else ())
        if detail.id in rivals or (detail is not taken and detail.overrides & threats)
    ]


def _not_above(at: SiteView, taken: Detail, matches: list[Match]) -> list[Match]:
    """A detail that overrides the one named may lower its class, but never raises it."""
    own = [class_of(at, row).rank for detail, row in matches if detail is taken]
    return [
        (detail, row)
        for detail, row in matches
        if taken.id not in detail.overrides or (own and class_of(at, row).rank < own[0])
    ]


def _key(detail: Detail) -> SiteKey:
    return detail.approach, detail.site, detail.stress


def _governing(at: SiteView, matches: list[Match]) -> Match:
    if len(matches) == 1:
        return matches[0]
    overridden = frozenset[str]().union(*(detail.overrides for detail, _ in matches))
    return min(
        (match for match in matches if match[0].id not in overridden),
        key=lambda match: (class_of(at, match[1]).rank, match[0].number != at.request.claimed),
    )
