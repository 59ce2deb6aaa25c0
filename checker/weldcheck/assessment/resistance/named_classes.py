"""A named class at one site: its figures, curve and traits may depend on the joint."""

from weldcheck.assessment.resistance.site_classes import SiteClass
from weldcheck.assessment.results import Step
from weldcheck.assessment.site_view import SiteView
from weldcheck.assessment.working import step
from weldcheck.rulebook.compile.rules import Row, Rule
from weldcheck.rulebook.evaluate.view import View
from weldcheck.rulebook.format.classes import FatClass
from weldcheck.rulebook.format.conditions import describe
from weldcheck.rulebook.format.errors import NotCoveredError
from weldcheck.units.numbers import format_number as shown


def figures_of(view: View, fat: FatClass) -> FatClass:
    """The class as it is for this joint. One that is a number is the same for all."""
    return fat if fat.name is None else row_of_class(view, fat.name).fat or fat


def row_of_class(view: View, name: str) -> Row:
    rule = view.rules.named_classes[name]
    row = view.row_of(rule)
    if row is None or row.gap is not None:
        reason = (row and row.gap) or "it has no curve for this joint"
        raise NotCoveredError(f"class {name}: {reason}", clause=rule.clause)
    return row


def with_class(at: SiteView, site_class: SiteClass, fat: FatClass) -> SiteClass:
    """The site with a class, and all that a name brings. The detail's own traits still win."""
    facts = dict(site_class.facts)
    if fat.name is None:
        return site_class._replace(fat=fat)
    rule, row = at.rules.named_classes[fat.name], row_of_class(at, fat.name)
    at.cite(rule, row)
    at.show(_class_step, rule, row)
    earlier = at.rules.named_classes.get(facts["class_name"])
    facts |= (
        {name: at.rules.traits[name] for old in earlier.rows for name in old.traits}
        if earlier
        else {}
    )
    facts |= {**row.traits, **(site_class.row.traits if site_class.row else {})}
    fat = row.fat or fat
    facts |= {"class_name": fat.name, "fat": fat.strength, "slope": fat.slope}
    return site_class._replace(
        fat=fat,
        slope=fat.slope or 0,
        curve=row.curve or site_class.curve,
        facts=tuple(facts.items()),
    )


def _class_step(rule: Rule, row: Row) -> Step:
    fat = row.fat or FatClass(0)
    told = f"class {fat} = {shown(fat.strength, 5)} MPa, slope {fat.slope:.4g}"
    told += f", threshold {shown(fat.threshold)} MPa" if fat.threshold else ""
    return step(rule.title, told, row, describe((row.tests,)))
