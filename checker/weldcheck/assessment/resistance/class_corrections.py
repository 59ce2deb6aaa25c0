"""Corrections that change the class itself: steps on the ladder, improvement, caps."""

from dataclasses import replace

from weldcheck.assessment.resistance.named_classes import figures_of, with_class
from weldcheck.assessment.resistance.site_classes import SiteClass, shape_of
from weldcheck.assessment.results import Step
from weldcheck.assessment.site_view import SiteView
from weldcheck.assessment.working import step
from weldcheck.rulebook.compile.rules import Row, Rule
from weldcheck.rulebook.format.classes import FatClass
from weldcheck.rulebook.format.conditions import describe
from weldcheck.rulebook.format.errors import NotCoveredError, RuleError
from weldcheck.rulebook.format.vocabulary import design_facts


def corrected(joint: SiteView, printed: SiteClass) -> SiteClass:
    """The class after each correction in turn, which may ask about the class so far."""
    site_class = _with_slope(joint, printed)
    at = joint.given(dict(site_class.facts))
    caps = []
    for rule in at.rules.class_corrections:
        row = at.row_of(rule)
        if row is not None and applies(at, rule, row):
            site_class = _with_slope(joint, _applied(at, site_class, rule, row))
            at = joint.given(dict(site_class.facts))
            if rule.id in at.rules.last_words and (cap := row.effects.get("class_cap")):
                caps.append((rule, replace(row, steps=None, effects={"class_cap": cap})))
    for rule, row in caps:
        if row.effects["class_cap"].number(at.value) < site_class.fat.strength:
            site_class = _with_slope(joint, _applied(at, site_class, rule, row))
    return site_class


def applies(at: SiteView, rule: Rule, row: Row) -> bool:
    """Cite a correction's row, unless the design contradicts what it requires."""
    if row.gap is not None:
        tests = (*row.tests, *at.alternative_held(rule.when))
        names = [name for test in tests for name in test.names if name in design_facts()]
        fact = next((name for name in names if name in at.facts.stated), None)
        raise NotCoveredError(f"{rule.title}: {row.gap}", clause=row.clause, fact=fact)
    if broken := at.broken_requirement(row):
        message = f"{rule.title} is not credited, since it requires: {broken.text}"
        at.warn("rule-caution", message, clause=row.clause)
        return False
    at.cite(rule, row)
    return True


def _applied(at: SiteView, site_class: SiteClass, rule: Rule, row: Row) -> SiteClass:
    before = site_class.fat
    if row.steps:
        site_class = with_class(at, site_class, _stepped(at, rule, before, row.steps))
    strength = site_class.fat.strength
    if factor := row.effects.get("class_factor"):
        strength *= factor.number(at.value)
    if cap := row.effects.get("class_cap"):
        strength = min(strength, cap.number(at.value))
    if strength <= 0:
        raise RuleError(f"'{rule.id}' gives a class that is not above zero")
    fat = site_class.fat.moved_to(strength)
    if row.slope or row.curve:
        fat = fat._replace(slope=row.slope or fat.slope, name=None, knee=None)
    if gain := row.effects.get("life_gain"):
        if (times := gain.number(at.value)) <= 0:
            raise RuleError(f"'{rule.id}' gives a life_gain that is not above zero")
        fat = fat.lasting(times, fat.slope or site_class.slope)
        at.show(step, rule.title, f"life × {times:.4g}", row, gain.text, gain.substituted(at.value))
    at.show(_correction_step, rule, row, before, fat)
    facts = tuple({**dict(site_class.facts), **row.traits}.items())
    return site_class._replace(fat=fat, curve=row.curve or site_class.curve, facts=facts)


def _correction_step(rule: Rule, row: Row, before: FatClass, after: FatClass) -> Step:
    told = [describe((row.tests,))] if row.tests else []
    told += [f"{row.steps:+d} on the ladder"] if row.steps else []
    for name, words in (("class_factor", "class ×"), ("class_cap", "at most")):
        told += [f"{words} {row.effects[name].text}"] if name in row.effects else []
    change = f"class {before} → {after}" if after != before else f"class stays {before}"
    if after.name and after.name == before.name and after != before:
        change = f"class {after}: {before.strength:.4g} MPa → {after.strength:.4g} MPa"
    return step(rule.title, change, row, "; ".join(told))


def _stepped(at: SiteView, rule: Rule, fat: FatClass, steps: int) -> FatClass:
    """A class between two rungs counts from the lower one."""
    ladder = at.rules.ladder
    if not ladder:
        raise RuleError(f"'{rule.id}' has steps, but the rule set has no ladder")
    names = [rung.name for rung in ladder]
    if fat.name and fat.name in names:
        own = names.index(fat.name)
    else:
        own = sum(figures_of(at, each).strength <= fat.strength * (1 + 1e-9) for each in ladder) - 1
    if own + steps < 0:
        raise NotCoveredError(f"{rule.title}: the class falls off the ladder", clause=rule.clause)
    rung = ladder[min(own + steps, len(ladder) - 1)]
    return rung if rung.name else fat.moved_to(rung.strength)


def _with_slope(joint: SiteView, site_class: SiteClass) -> SiteClass:
    """The class with its first slope, and with both among its facts."""
    fat, curve = site_class.fat, site_class.curve
    facts = {**dict(site_class.facts), "fat": fat.strength}
    slope = fat.slope or shape_of(joint.given(facts), curve).spec.slope
    if slope is None:
        raise RuleError(f"neither class {fat} nor the curve '{curve}' has a slope")
    return site_class._replace(slope=slope, facts=tuple({**facts, "slope": slope}.items()))
