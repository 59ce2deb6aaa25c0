"""Corrections that change the class itself: steps on the ladder, improvement, caps."""

from weldcheck.assessment.ledger import Ledger
from weldcheck.assessment.resistance.site_classes import SiteClass, shape_of
from weldcheck.rulebook.compile.rules import Row, Rule
from weldcheck.rulebook.format.conditions import describe
from weldcheck.rulebook.format.errors import NotCoveredError, RuleError


def correct_class(trial: Ledger, grade: SiteClass) -> None:
    _publish(trial, grade)
    waiting = trial.rules.class_corrections
    while waiting:
        rules, waiting = waiting, ()
        for listed in trial.world.shortlist(rules):
            row = trial.world.row_among(listed)
            if row is not None and applies(trial, listed.rule, row):
                _apply(trial, grade, listed.rule, row)
                _publish(trial, grade)
                # The class has changed, so the later corrections are listed anew.
                waiting = rules[rules.index(listed.rule) + 1 :]
                break


def applies(trial: Ledger, rule: Rule, row: Row) -> bool:
    """Cite a correction's row, unless the design contradicts what it requires."""
    if row.gap is not None:
        tests = (*row.tests, *trial.world.clause_held(rule.when))
        names = [name for test in tests for name in test.names]
        fact = next((name for name in names if name in trial.joint.facts), None)
        raise NotCoveredError(f"{rule.title}: {row.gap}", clause=row.clause, fact=fact)
    if broken := trial.world.broken_requirement(row):
        message = f"{rule.title} is not credited, since it requires: {broken.text}"
        trial.warn("rule-caution", message, clause=row.clause)
        return False
    trial.cite(rule, row)
    return True


def _apply(trial: Ledger, grade: SiteClass, rule: Rule, row: Row) -> None:
    before, strength = grade.fat, grade.fat.strength
    told = [describe((row.tests,))] if trial.explain and row.tests else []
    if row.steps:
        strength = _stepped(trial, rule, strength, row.steps)
        told.append(f"{row.steps:+d} on the ladder")
    if factor := row.effects.get("class_factor"):
        strength *= factor.number(trial.world.value)
        told.append(f"class × {factor.text}")
    if cap := row.effects.get("class_cap"):
        strength = min(strength, cap.number(trial.world.value))
        told.append(f"at most {cap.text}")
    if strength <= 0:
        raise RuleError(f"'{rule.id}' gives a class that is not above zero")
    grade.fat = before._replace(strength=strength, slope=row.slope or before.slope)
    grade.curve = row.curve or grade.curve
    grade.facts.update(row.traits)
    if trial.explain:
        change = f"class {before} → {grade.fat}" if grade.fat != before else f"class stays {before}"
        trial.step(rule.title, change, row, "; ".join(told))


def _stepped(trial: Ledger, rule: Rule, strength: float, steps: int) -> float:
    """A class between two rungs counts from the lower one."""
    ladder = sorted(trial.rules.manifest.ladder or ())
    if not ladder:
        raise RuleError(f"'{rule.id}' has steps, but the rule set has no ladder")
    rung = sum(value <= strength * (1 + 1e-9) for value in ladder) - 1 + steps
    if rung < 0:
        raise NotCoveredError(f"{rule.title}: the class falls off the ladder", clause=rule.clause)
    return ladder[min(rung, len(ladder) - 1)]


def _publish(trial: Ledger, grade: SiteClass) -> None:
    """Let the next rule ask about the class as it now stands."""
    known = trial.world.known
    grade.facts["fat"] = grade.fat.strength
    known.update(grade.facts)
    slope = grade.fat.slope or shape_of(trial, grade.curve).spec.slope
    if slope is None:
        raise RuleError(f"neither class {grade.fat} nor the curve '{grade.curve}' has a slope")
    known["slope"] = grade.facts["slope"] = slope
