"""From a joint's description to the class of one crack site."""

from collections.abc import Iterator
from typing import Any

from weldcheck.assessment.ledger import Classified, MissingFactError, SiteKey
from weldcheck.assessment.resistance.class_corrections import corrected
from weldcheck.assessment.resistance.near_misses import no_detail_error
from weldcheck.assessment.resistance.site_classes import Classed, CrackSite, SiteClass, shape_of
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
from weldcheck.rulebook.format.errors import NotCoveredError, RuleError

Match = tuple[Detail, Row]
PLATE = CrackSite()


def classify(
    at: SiteView, approach: str, site: CrackSite = PLATE, beside_normal: bool = False
) -> Classed:
    """The site's class, after corrections.

    Of the details that describe it, the lowest class holds, unless one overrides another.
    ``beside_normal`` marks a shear that acts beside a normal stress.
    """
    at, key, site_class = at.with_working(at.record), (approach, site.section, site.stress), None
    regions = at.ledger.classes.setdefault(key, Classified(at.facts, {})).regions
    try:
        site_class = settle(at, _site_class, approach, site, beside_normal)
    finally:
        regions[site_class] = regions.get(site_class, NOWHERE) | at.scenario.region
    at = at.given(dict(site_class.facts))
    if at.request.commentary is not None and key == ("nominal", "plate", "normal"):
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
        return row.fat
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


def _site_class(at: SiteView, approach: str, site: CrackSite, beside_normal: bool) -> SiteClass:
    placed = unclassified(at, site)
    candidates = _candidates(placed, (approach, site.section, site.stress))
    # An assumed class speaks of the first stress checked: shear only where there is no other.
    shear_assumed = not beside_normal and at.request.taken is None
    if not is_described(at) and (shear_assumed if site.stress == "shear" else not candidates):
        printed = _assumed(placed, approach, site)
    else:
        printed = _from_catalogue(placed, approach, site, candidates)
    facts = {**dict(printed.facts), "fat": printed.fat.strength}
    enforce_scope(at.given(facts), classified=True)
    facts |= without_unearned_benefits(at.given(facts))
    return corrected(at, printed._replace(facts=tuple(facts.items())))


def _from_catalogue(
    at: SiteView, approach: str, site: CrackSite, candidates: tuple[Detail, ...]
) -> SiteClass:
    matches = [
        (listed.rule, row)
        for listed in at.shortlist(candidates)
        if (row := at.row_of(listed)) and row.gap is None and at.broken_requirement(row) is None
    ]
    if not matches:
        raise no_detail_error(at, candidates, approach, site)
    detail, row = _governing(at, matches)
    fat = class_of(at, row)
    at.cite(detail, row)
    at.show(_detail_steps, at, detail, row, fat)
    claimed = [class_of(at, own).strength for d, own in matches if d.number == at.request.claimed]
    fits = detail.number == at.request.claimed or (
        min(claimed) <= fat.strength if claimed else None
    )
    site = site._replace(crack=row.crack or site.crack)
    facts = tuple(site.facts({**at.rules.traits, **row.traits}, detail).items())
    return SiteClass(approach, site, detail, row, fat, 0, row.curve or detail.stress, facts, fits)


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
    """The other details that surely describe the joint, and those that may override them."""
    sure = {
        detail.id
        for detail in at.surely_applying(details)
        if detail is not taken
        and taken.id not in detail.overrides
        and any(at.peek((row.tests,)) for row in detail.rows)
    }
    threats = sure - taken.overrides
    return [
        detail
        for detail in (details if sure else ())
        if detail.id in sure or (detail.overrides & threats and taken.id not in detail.overrides)
    ]


def _key(detail: Detail) -> SiteKey:
    return detail.approach, detail.site, detail.stress


def _governing(at: SiteView, matches: list[Match]) -> Match:
    if len(matches) == 1:
        return matches[0]
    overridden = frozenset[str]().union(*(detail.overrides for detail, _ in matches))
    return min(
        (match for match in matches if match[0].id not in overridden),
        key=lambda match: (class_of(at, match[1]).strength, match[0].number != at.request.claimed),
    )


def _assumed(at: SiteView, approach: str, site: CrackSite) -> SiteClass:
    """The designer's own class on the ordinary curve, for a joint that is not described."""
    fat: FatClass | None = at.get("assumed_fat")
    if fat is None:
        raise MissingFactError("type")
    curve, slopes = site.stress, at.rules.manifest.assumed_slopes
    if not slopes:
        own = shape_of(at.given({"fat": fat.strength}), curve).spec.slope
        if fat.slope not in (None, own):
            message = f"the ordinary curve of {at.rules.id} has slope {own}, not {fat.slope:g}"
            raise NotCoveredError(message, fact="assumed_fat", mend="Name the type or the detail.")
    elif fat.slope is None:
        fat = fat._replace(slope=at.scenario.choose("assumed slope", slopes, ("assumed_fat",)))
    at.warn(
        "class-not-audited",
        f"class {fat} is taken on trust, with no size effect or other correction of a detail",
        mend="Describe the joint by its type, or name its detail.",
        fact="assumed_fat",
    )
    at.show(step, "The assumed class", f"class {fat}")
    facts = tuple(site.facts(at.rules.traits).items())
    return SiteClass(approach, site, None, None, fat, 0, curve, facts)
