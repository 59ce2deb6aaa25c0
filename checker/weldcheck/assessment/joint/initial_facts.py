"""What is known about a joint before any rule is tried: its facts, and what follows from them."""

from collections.abc import Mapping
from functools import lru_cache, partial
from typing import Any, NamedTuple

import numpy as np

from weldcheck.assessment.request import Request
from weldcheck.design.grades import facts_of_grade
from weldcheck.design.loads.loading import Loading
from weldcheck.findings import InputError, finding_at
from weldcheck.rulebook.compile.rules import MEAN_NAMES, Detail, Presumption, RuleSet
from weldcheck.rulebook.evaluate.bounds import Bounds
from weldcheck.rulebook.evaluate.facts import Facts
from weldcheck.rulebook.evaluate.regions import Region
from weldcheck.rulebook.evaluate.view import View
from weldcheck.rulebook.format.conditions import AllOf
from weldcheck.rulebook.format.formula import Formula
from weldcheck.rulebook.format.vocabulary import design_facts


class Start(NamedTuple):
    """``region`` is what the missing facts may be.

    ``taken`` is the detail that a joint without a type is taken to be.
    ``derived`` gives each implied fact, with the stated facts that it follows from.
    """

    facts: Facts
    region: Region
    presumed: list[str]
    taken: Detail | None
    derived: Mapping[str, frozenset[str]]


def initial_facts(request: Request) -> Start:
    """Raises ``InputError`` for facts that cannot all be true."""
    joint, rules, presumed = request.joint, request.rules, list[str]()
    stated, derived = set(joint.facts), dict[str, frozenset[str]]()
    # Text cannot be ranged over: a rule that tests it finds it as it is, or empty.
    known = {**joint.facts, "id": joint.id, "detail": request.claimed or ""}
    if "grade" in stated and (named := facts_of_grade(joint)):
        known |= named
        stated.update(named)
        told = [
            f"{n} is {rules.vocabulary[n].show(named[n])}" for n in named if n in design_facts()
        ]
        presumed += [f"for grade {joint.facts['grade']}: {', '.join(told)}"] * bool(told)
    if joint.loading is not None:
        known |= _loading_facts(joint.loading, stated)
    view = _implied(View.of(rules, Facts.of(rules, known, frozenset(stated))), presumed, derived)
    _refuse_conflicts(request, view)
    taken, identifying = None, AllOf()
    if request.claimed is not None and not view.knows("type"):
        view, taken, identifying = _taken(view, rules.by_number[request.claimed], presumed)
        view = _implied(view, presumed, derived)
        _refuse_conflicts(request, view)
    known = dict(view.facts.known)
    defaults = {name: value for name, value in _defaults(rules).items() if name not in known}
    set_aside = set[str]()
    if identifying:
        set_aside = {n for n, value in defaults.items() if not _allows(identifying, n, value)}
        defaults = {name: value for name, value in defaults.items() if name not in set_aside}
        set_aside |= {t.key for t in identifying if t.key not in known and t.key not in defaults}
    view = view.given(defaults)
    presumed += [each.text for each in _presumptions(view) if each.fact not in set_aside]
    bounds = Bounds(rules, view.facts.known, partial(view.surely_applying, rules.bounds))
    return Start(view.facts.bounded_by(bounds), view.scenario.region, presumed, taken, derived)


def _refuse_conflicts(request: Request, view: View) -> None:
    faults = [
        finding_at(request.joint.place(spec.fact), "inconsistent-facts", spec.message, spec.mend)
        for spec in (conflict.spec for conflict in view.surely_applying(view.rules.conflicts))
    ]
    if faults:
        raise InputError(*faults)


def _presumptions(view: View) -> list[Presumption]:
    """Where a detail's number leaves several types open, those for any of them."""
    if "type" not in view.scenario.region.keys:
        return view.surely_applying(view.rules.presumptions)
    return [
        presumption
        for presumption in view.rules.presumptions
        if all(
            not view.contradicts(test) if test.key == "type" else view.peek_test(test)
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
    if loading.lacks_section:
        stated.update(facts)
        return facts
    if loading.has_stress:
        facts["stress_range"] = largest
    if cycles.shears is not None:
        facts["shear_range"] = float(cycles.shears.max())
    stated.update(facts)
    cycles = cycles.extremes
    unknown = int(np.count_nonzero(np.isnan(cycles.means)))
    if unknown < len(cycles.means):
        stated.update(MEAN_NAMES if loading.has_stress else ["stress_ratio"])
        if unknown:
            facts["some_means_unstated"] = True
            stated.add("some_means_unstated")
    if not unknown:
        facts.setdefault("stress_ratio", float(cycles.ratios.max()))
        if loading.has_stress:
            facts["stress_max"] = float(cycles.maxima.max())
            facts["stress_min"] = float(cycles.minima.min())
    return facts


def _implied(view: View, presumed: list[str], derived: dict[str, frozenset[str]]) -> View:
    """With the first fact that follows from the others, and then those that follow from it."""
    for rule in view.surely_applying(view.rules.implied):
        value = rule.value
        if view.knows(rule.fact) or rule.fact in view.scenario.region.keys:
            continue
        read = [name for test in view.alternative_held(rule.when) for name in test.names]
        if isinstance(value, Formula):
            read += value.names
            if not all(map(view.knows, value.names)):
                continue
            value = value.number(view.get)
        presumed += filter(None, [rule.presumed])
        sources = (derived.get(name, [name]) for name in read if name in view.facts.stated)
        derived[rule.fact] = frozenset[str]().union(*sources)
        return _implied(view.given({rule.fact: value}, stated=True), presumed, derived)
    return view


def _taken(
    view: View, entries: tuple[Detail, ...], presumed: list[str]
) -> tuple[View, Detail | None, AllOf]:
    """Presume the conditions that identify the first entry which the facts do not contradict."""
    for detail in entries:
        if (detail.site, detail.stress) != (entries[0].site, entries[0].stress):
            continue
        for tests in sorted(detail.when, key=lambda tests: not view.peek((tests,))):
            if any(view.contradicts(test) for test in tests if not test.asks_if_stated):
                continue
            opened, settled = [test for test in tests if view.is_open(test)], {}
            for test in opened:
                if test.choices is not None and len(test.choices) == 1:
                    [settled[test.key]] = test.choices
                else:
                    view.presume(test)
            if opened:
                presumed.append(f"for detail {detail.number}: {', '.join(map(str, opened))}")
            return view.given(settled), detail, tests
    return view, None, ()


def _allows(tests: AllOf, name: str, value: Any) -> bool:
    return all(t.asks_if_stated or t.accepts(value) for t in tests if t.key == name)


@lru_cache(maxsize=100)
def _defaults(rules: RuleSet) -> Mapping[str, Any]:
    """A rule set's own table of a fact takes the place of its default."""
    return {
        name: fact.default
        for name, fact in rules.vocabulary.items()
        if fact.default is not None and fact.source != "detail" and name not in rules.tables
    }
