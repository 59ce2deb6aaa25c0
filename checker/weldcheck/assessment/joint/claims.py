"""The audit of what the designer claimed: the detail number, the class, and benefits."""

from functools import lru_cache

from weldcheck.assessment.accounting import WAIVABLE
from weldcheck.assessment.approaches.shared.local_checks import as_nominal
from weldcheck.assessment.ledger import Remark, SiteKey
from weldcheck.assessment.resistance.classification import (
    classify,
    is_described,
    unclassified,
    without_unearned_benefits,
)
from weldcheck.assessment.resistance.crack_sites import place_of, sites_of
from weldcheck.assessment.resistance.design_curves import printed_curves
from weldcheck.assessment.resistance.named_classes import figures_of, row_of_class
from weldcheck.assessment.resistance.near_misses import obstacle
from weldcheck.assessment.resistance.site_classes import SiteClass, shape_of
from weldcheck.assessment.site_view import SiteView
from weldcheck.assessment.stages import aside
from weldcheck.rulebook.compile.rules import Detail, RuleSet
from weldcheck.rulebook.evaluate.facts import Facts
from weldcheck.rulebook.evaluate.view import View
from weldcheck.rulebook.format.classes import FatClass
from weldcheck.rulebook.format.errors import NotCoveredError

_SAME = 1e-6
# A class typed with a unit, or worked out by hand, is rounded.
_ROUNDING = 1e-3


def audit_claims(at: SiteView) -> None:
    """Run after the approach, whose classes it reads from the ledger."""
    keys, claims = (
        list(at.ledger.classes),
        at.request.claimed is not None or at.knows("assumed_fat"),
    )
    if keys and not claims:
        return
    stops = [e.code for e in at.ledger.entries if type(e) is Remark and e.verdict == "not_covered"]
    uncovered = not WAIVABLE.issuperset(stops)
    if keys:
        # Rules may ask about what the approach has read from ``local``.
        at = at.with_facts(at.ledger.classes[keys[0]].facts).given({"approach": at.get("approach")})
    if claims:
        aside(at, lambda at: _audit(at, keys, classless=not keys and not uncovered))
    if not at.ledger.classes and not uncovered:
        _audit_benefits_unclassified(at)


def _audit(at: SiteView, keys: list[SiteKey], classless: bool) -> None:
    first = _class_at(at, keys[0]) if keys else None
    if at.request.claimed is not None:
        named = _audit_detail(at, at.rules.by_number[at.request.claimed], keys)
        if named is not None and (first is None or named.approach == first.approach):
            first, classless = named, False
    assumed: FatClass | None = at.get("assumed_fat")
    if assumed is not None and (first := _nominal_class(at) if classless else first) is not None:
        _audit_class(at, assumed, first)


def _class_at(at: SiteView, key: SiteKey) -> SiteClass | None:
    """Each class that the approach found for a site, in turn."""
    found = at.ledger.classes[key].regions
    rest = at.scenario.region
    for region in found.values():
        rest -= region
    index = at.scenario.follow((*found.values(), rest))
    return None if index is None else [*found, None][index]


def _audit_benefits_unclassified(at: SiteView) -> None:
    """Benefits are audited as a site is classified, which not every approach does."""
    toe = unclassified(at)
    # Only if an ordinary weld would not earn the claim does it matter what the joint is.
    doubted = any(toe.peek(claim.when) and not toe.peek(claim.holds) for claim in at.rules.claims)
    if doubted and is_described(at) and "nominal" in (at.rules.manifest.approaches or ()):
        _nominal_class(at)
    elif doubted:
        without_unearned_benefits(toe)


def _nominal_class(at: SiteView) -> SiteClass:
    """For an approach that has no classes of its own."""
    at = as_nominal(at)
    site = next(sites_of(at), None)
    if site is None:
        raise NotCoveredError(f"{at.rules.id} has no class to hold the claims against", fact="type")
    return classify(at, "nominal", place_of(site)).site_class


def _audit_detail(
    at: SiteView, entries: tuple[Detail, ...], keys: list[SiteKey]
) -> SiteClass | None:
    """The class of the site that the claimed detail speaks of."""
    possible = (detail for detail in entries if at.peek(detail.when) is not False)
    claimed = at.request.taken or next(possible, entries[0])
    number, key = claimed.number, (claimed.approach, claimed.site, claimed.stress)
    in_reach = claimed.approach in ("nominal", at.get("approach"))
    found = _class_at(at, key) if key in keys else None
    if found is None and at.holds(claimed.when):
        if key in keys:
            return None  # The approach has said why the site has no class.
        site = next((s for s in sites_of(at, claimed.stress) if s.site == claimed.site), None)
        if site is not None and in_reach:
            found = classify(at, claimed.approach, place_of(site)).site_class
    if found is not None and found.claimed_fits:
        return found
    if found is not None and found.detail is not None and found.claimed_fits is not None:
        reason = f"detail {found.detail.number} also does, and is lower"
    elif not in_reach:
        reason = f"it belongs to the approach {claimed.approach}"
    else:
        reason = obstacle(at, claimed)[1]
    derived = found or next(filter(None, (_class_at(at, key) for key in keys)), None)
    right = derived.detail.number if derived and derived.detail else number
    at.fail(
        "detail-mismatch",
        f"detail {number} ({claimed.title}) is not this joint's: {reason}",
        mend=f"Use detail {right}, or correct the description."
        if right != number
        else "Correct the detail, or the description.",
        clause=claimed.clause,
        fact="detail",
    )
    return found


def _audit_class(at: SiteView, assumed: FatClass, earned: SiteClass) -> None:
    if earned.detail is None:
        best = _highest_class(at.rules, earned.approach, earned.site.stress, at.get("material"))
        if best is not None and assumed.strength > best.strength:
            highest_class = best.name or f"{best.strength:g}"
            message = f"class {assumed} is assumed, but the highest class is {highest_class}"
            mend = "Assume a lower class." if is_described(at) else "Describe the joint."
            at.fail("fat-overclaimed", message, mend=mend, fact="assumed_fat")
        return
    lowest, highest = _strength_ratios(at.given(dict(earned.facts)), assumed, earned)
    told = f"detail {earned.detail.number} earns {earned.fat}"
    pair = [assumed.name, earned.fat.name]
    ranked = [rung.name for rung in at.rules.ladder if rung.name and rung.name in pair]
    if highest > 1 + _ROUNDING and ranked == pair:
        # The code itself ranks the assumed class lower, though the two curves cross.
        message = f"class {assumed} is assumed, and {told}, whose curve is the lower at some lives"
        at.warn("rule-caution", message, clause=earned.detail.clause, fact="assumed_fat")
    elif highest > 1 + _ROUNDING:
        at_some = " (the assumed curve is higher at some lives)" if lowest < 1 + _SAME else ""
        at.fail(
            "fat-overclaimed",
            f"class {assumed} is assumed, but {told}{at_some}",
            mend=f"Assume {earned.fat}, or change the joint until it earns {assumed}.",
            clause=earned.detail.clause,
            fact="assumed_fat",
            figure=earned.fat.strength,
        )
    elif lowest < 1 - _ROUNDING:
        message = f"class {assumed} is assumed, and {told}"
        at.note("fat-underclaimed", message, clause=earned.detail.clause, fact="assumed_fat")


@lru_cache(maxsize=200)
def _highest_class(
    rules: RuleSet, approach: str, stress: str, material: str | None
) -> FatClass | None:
    """The best that any detail gives a joint of this material, in this approach and stress."""
    view = View.of(rules, Facts.of(rules, {"material": material} if material else {}))
    return max(
        (
            row.fat
            for detail in rules.details
            if (detail.approach, detail.stress) == (approach, stress)
            for row in detail.rows
            if row.fat and view.peek((row.tests,)) is not False
        ),
        key=lambda fat: fat.rank,
        default=None,
    )


def _strength_ratios(at: SiteView, assumed: FatClass, earned: SiteClass) -> tuple[float, float]:
    """The least and greatest of assumed over earned strength, along the whole of both curves.

    A number means the earned curve, unless that belongs to a named class.
    """
    on_same_curve = assumed.name is None and dict(earned.facts)["class_name"] == "none"
    if on_same_curve and assumed.slope in (None, earned.slope):
        return (assumed.strength / earned.fat.strength,) * 2
    if assumed.name is not None and assumed.name == earned.fat.name:
        return 1.0, 1.0
    curve = earned.curve
    if assumed.name is not None:
        curve = row_of_class(at, assumed.name).curve or curve
    elif not on_same_curve and earned.site.stress in at.rules.curves:
        curve = earned.site.stress
    fat, shape = figures_of(at, assumed), shape_of(at, curve)
    slope = fat.slope or (None if on_same_curve else shape.spec.slope) or earned.slope
    if fat.name is not None:
        # A name is the class before any factor on life, which both then have.
        fat = fat.lasting(earned.fat.life_gain, slope)
    theirs = printed_curves(at, shape, fat, slope)
    ours = printed_curves(at, shape_of(at, earned.curve), earned.fat, earned.slope)
    pairs = [(theirs.variable, ours.variable), (theirs.constant, ours.constant)]
    reference = shape.spec.reference_cycles
    first, last = shape.spec.least_cycles or reference / 100, reference * 100
    knees = [piece.until for pair in pairs for each in pair for piece in each.pieces]
    lives = [first, last, *(life for life in knees if first < life < last)]
    ratios = [high.strength(life) / low.strength(life) for high, low in pairs for life in lives]
    return min(ratios), max(ratios)
