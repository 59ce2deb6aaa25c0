"""What is known about a joint before any rule is tried: its facts, and what follows from them."""

from collections.abc import Mapping
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from weldcheck.assessment.ledger import Request
from weldcheck.design.loads.loading import Loading
from weldcheck.findings import InputError, finding_at
from weldcheck.rulebook.compile.rules import MEAN_NAMES, Detail, Presumption, RuleSet
from weldcheck.rulebook.evaluate.scenarios import Scenario
from weldcheck.rulebook.format.conditions import AllOf
from weldcheck.rulebook.format.formula import Formula


class Start(NamedTuple):
    """``taken`` is the detail that a joint without a type is taken to be."""

    world: Scenario
    presumed: list[str]
    taken: Detail | None


def starting_point(task: Request) -> Start:
    """Raises ``InputError`` for facts that cannot all be true."""
    joint, rules = task.joint, task.rules
    known = dict(joint.facts)
    stated = set(known)
    # Text cannot be ranged over: a rule that tests it finds it as it is, or empty.
    known |= {"id": joint.id, "detail": task.claimed or ""}
    if joint.loading is not None:
        known |= _loading_facts(joint.loading, stated)
    world = Scenario(rules, known, frozenset(stated))
    presumed = _imply(world)
    _refuse_conflicts(task, world)
    taken, identifying = None, AllOf()
    if task.claimed is not None and "type" not in known:
        taken, identifying = _take(world, rules.by_number[task.claimed], presumed)
        presumed += _imply(world)
        _refuse_conflicts(task, world)
    defaults, set_aside = _defaults(rules), set[str]()
    if identifying:
        set_aside = {
            n for n in defaults if n not in known and not _allows(identifying, n, defaults[n])
        }
        defaults = {name: value for name, value in defaults.items() if name not in set_aside}
        set_aside |= {t.key for t in identifying if t.key not in known and t.key not in defaults}
    world.known = {**defaults, **known}
    presumed += [p.text for p in _presumptions(world) if p.fact not in set_aside]
    return Start(world, presumed, taken)


def _refuse_conflicts(task: Request, world: Scenario) -> None:
    faults = [
        finding_at(task.joint.place(c.spec.fact), "inconsistent-facts", c.spec.message, c.spec.mend)
        for c in world.surely_applying(task.rules.conflicts)
    ]
    if faults:
        raise InputError(*faults)


def _presumptions(world: Scenario) -> list[Presumption]:
    """Where a detail's number leaves several types open, those for any of them."""
    if "type" not in world.masks:
        return world.surely_applying(world.rules.presumptions)
    return [
        presumption
        for presumption in world.rules.presumptions
        if all(
            not world.contradicts(test) if test.key == "type" else world.peek_test(test)
            for test in presumption.when[0]
        )
    ]


def _loading_facts(loading: Loading, stated: set[str]) -> dict[str, Any]:
    """The loading as scalars: each is the most severe among its cycles."""
    cycles = loading.cycles
    facts = {**loading.facts, "variable_amplitude": loading.variable}
    largest, total = cycles.summary
    if total and not loading.needs:
        facts["cycles"] = total
    if loading.has_stress:
        facts["stress_range"] = largest
    if cycles.shears is not None:
        facts["shear_range"] = float(cycles.shears.max())
    stated.update(facts)
    unknown = int(np.count_nonzero(np.isnan(cycles.means)))
    if unknown < len(cycles.means):
        stated.update(MEAN_NAMES if loading.has_stress else ["stress_ratio"])
    if not unknown:
        facts.setdefault("stress_ratio", float(cycles.ratios.max()))
        if loading.has_stress:
            facts["stress_max"] = float(cycles.maxima.max())
            facts["stress_min"] = float(cycles.minima.min())
    return facts


def _imply(world: Scenario) -> list[str]:
    """Add the first fact that follows from the others, and then those that follow from it."""
    known = world.known
    for rule in world.surely_applying(world.rules.implied):
        if rule.fact in known or rule.fact in world.masks:
            continue
        if not isinstance(rule.value, Formula):
            known[rule.fact] = rule.value
        elif all(name in known for name in rule.value.names):
            known[rule.fact] = rule.value.number(known.__getitem__)
        else:
            continue
        world.stated |= {rule.fact}
        return [*filter(None, [rule.presumed]), *_imply(world)]
    return []


def _take(
    world: Scenario, entries: tuple[Detail, ...], presumed: list[str]
) -> tuple[Detail | None, AllOf]:
    """Presume the conditions that identify the first entry which the facts do not contradict."""
    for detail in entries:
        if (detail.site, detail.stress) != (entries[0].site, entries[0].stress):
            continue
        for clause in sorted(detail.when, key=lambda clause: not world.peek((clause,))):
            if any(world.contradicts(test) for test in clause if not test.asks_if_stated):
                continue
            opened = [test for test in clause if world.is_open(test)]
            for test in opened:
                if test.choices is not None and len(test.choices) == 1:
                    [world.known[test.key]] = test.choices
                else:
                    world.presume(test)
            if opened:
                presumed.append(f"for detail {detail.number}: {', '.join(map(str, opened))}")
            return detail, clause
    return None, ()


def _allows(clause: AllOf, name: str, value: Any) -> bool:
    return all(t.asks_if_stated or t.accepts(value) for t in clause if t.key == name)


@cache
def _defaults(rules: RuleSet) -> Mapping[str, Any]:
    """A rule set's own table of a fact takes the place of its default."""
    return {
        name: fact.default
        for name, fact in rules.vocabulary.items()
        if fact.default is not None and fact.source != "detail" and name not in rules.tables
    }
