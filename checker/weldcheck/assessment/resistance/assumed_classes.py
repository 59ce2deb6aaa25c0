"""The engineer's own class: for a joint that is not described, or in a gap of the catalogue."""

from collections.abc import Sequence
from functools import lru_cache

from weldcheck.assessment.ledger import MissingFactError
from weldcheck.assessment.resistance.named_classes import with_class
from weldcheck.assessment.resistance.site_classes import CrackSite, SiteClass, shape_of
from weldcheck.assessment.site_view import SiteView
from weldcheck.assessment.working import step
from weldcheck.rulebook.compile.rules import Detail
from weldcheck.rulebook.format.classes import FatClass
from weldcheck.rulebook.format.errors import NotCoveredError, Wording, worded


def undescribed_class(at: SiteView, approach: str, site: CrackSite) -> SiteClass:
    if not at.knows("assumed_fat"):
        raise MissingFactError("type")
    found = _assumed(at, approach, site)
    spared = "no correction that depends on the detail"
    spared = spared if found.fat.name else "no size effect or other correction of a detail"
    at.warn(
        "class-not-audited",
        f"class {found.fat} is taken on trust, with {spared}",
        mend="Describe the joint by its type, or name its detail.",
        fact="assumed_fat",
    )
    return found


def class_in_gap(
    at: SiteView, site: CrackSite, kindred: Sequence[Detail], gap: NotCoveredError
) -> SiteClass:
    """The class that ``class_basis`` vouches for. ``kindred`` are the details of the joint's type.

    It takes the severest thickness correction that any of them has.
    """
    if not (at.knows("assumed_fat") and at.knows("class_basis")):
        gap.mend = gap.mend and _or_own_class(gap.mend)
        raise gap
    found = _assumed(at, "nominal", site)
    at.record.read.append("class_basis")
    at.warn(
        "class-not-audited",
        f"class {found.fat} is taken on trust ({at.get('class_basis')}), since {gap.message}",
        mend="Have the basis reviewed, or change the joint to one that the catalogue lists.",
        fact="assumed_fat",
    )
    facts = dict(found.facts)
    rows = [row for detail in kindred or at.rules.details for row in detail.rows]
    exponents = [row.traits.get("size_exponent", 0.0) for row in rows]
    facts["size_exponent"] = max([facts["size_exponent"], *exponents])
    return found._replace(facts=tuple(facts.items()))


@lru_cache(maxsize=200)
def _or_own_class(mend: Wording) -> Wording:
    """The same advice gives the same function, so that scenarios which end alike are merged."""
    return lambda: f"{worded(mend)} To use a class of your own, state assumed_fat and class_basis."


def _assumed(at: SiteView, approach: str, site: CrackSite) -> SiteClass:
    """A class that is a number lies on the ordinary curve."""
    fat: FatClass = at.get("assumed_fat")
    curve, slopes = site.stress, at.rules.manifest.assumed_slopes
    if fat.name is None and not slopes:
        own = shape_of(at.given({"fat": fat.strength}), curve).spec.slope
        if fat.slope not in (None, own):
            message = f"the ordinary curve of {at.rules.id} has slope {own}, not {fat.slope:g}"
            raise NotCoveredError(message, fact="assumed_fat", mend="Name the type or the detail.")
    elif slopes and fat.slope is None:
        fat = fat._replace(slope=at.scenario.choose("assumed slope", slopes, ("assumed_fat",)))
    at.show(step, "The assumed class", f"class {fat}")
    facts = tuple(site.facts(at.rules.traits).items())
    return with_class(at, SiteClass(approach, site, None, None, fat, 0, curve, facts), fat)
