"""What would make a failing joint pass. Each suggestion is found by running the rules again."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from itertools import combinations
from typing import Any, Protocol

from weldcheck.assessment.joint.verdicts import assess_joint, rules_of
from weldcheck.assessment.request import WhatIf
from weldcheck.assessment.results import Check, JointResult
from weldcheck.design.joints import Joint
from weldcheck.findings import finding_at
from weldcheck.rulebook.compile.rules import RuleSet
from weldcheck.rulebook.format.classes import FatClass
from weldcheck.rulebook.format.formula import Formula
from weldcheck.rulebook.format.vocabulary import Fact, design_facts
from weldcheck.rulebook.library import Library

Change = dict[str, Any]


class Passes(Protocol):
    def __call__(
        self, changed: Joint, check: Check | None = None, fat: FatClass | float = 0.0
    ) -> bool: ...


_MOST_CHANGES = 4
_MOST_HALVINGS = 10
_SIZE_STEPS = (1.15, 1.3, 1.5, 1.75, 2, 2.5, 3)


def with_remedies(
    result: JointResult,
    joint: Joint,
    library: Library,
    max_utilisation: float | None = None,
) -> JointResult:
    """The result, with a note on what would mend a strength that fails or a class too high."""
    errors = {finding.code for finding in result.findings if finding.severity == "error"}
    too_weak = any(code.endswith("-exceeded") for code in errors)
    if result.verdict != "fail" or not (too_weak or "fat-overclaimed" in errors):
        return result
    rules = rules_of(joint, library)

    assess = partial(
        assess_joint, audit=not too_weak, explain=False, max_utilisation=max_utilisation
    )

    def passes(changed: Joint, check: Check | None = None, fat: FatClass | float = 0.0) -> bool:
        return assess(changed, library, what_if=WhatIf(check, fat)).verdict == "pass"

    # A changed joint may have another detail number, and the claims have findings of their own.
    dropped = {"detail", "assumed_fat"} if too_weak else {"detail"}
    if "type" not in joint.facts:
        dropped = dropped - {"detail"} if "detail" in joint.facts else set()
    bare = replace(joint, facts={k: v for k, v in joint.facts.items() if k not in dropped})
    # A range that suits the worst case of unstated facts would mislead.
    exact = all(finding.code != "worst-case" for finding in result.findings)
    told = _lower_stress(result, bare, rules, passes) if too_weak and exact else []
    if any(check.detail for check in result.checks):
        told += [_told(change) for change in _changes(bare, rules, passes)]
    if not told:
        return result
    aim = "the strength would hold" if too_weak else f"class {result.assumed_fat} would be earned"
    message = f"{aim} with {'any one of: ' * (len(told) > 1)}{'; '.join(told)}"
    note = finding_at(joint.place(), "would-pass", message, severity="note")
    return replace(result, findings=(*result.findings, note))


def _lower_stress(result: JointResult, joint: Joint, rules: RuleSet, passes: Passes) -> list[str]:
    loading, governing = joint.loading, result.governing
    if loading is None or governing is None or not result.utilisation:
        return []
    largest = loading.cycles.summary.largest
    absolute = loading.has_stress and loading.cycles.shears is None
    whole = largest if absolute else 100.0
    if not whole / result.utilisation > 0:
        return []

    def passes_at(figure: float) -> bool:
        return passes(replace(joint, loading=loading.scaled(figure / whole)))

    figure = _highest(passes_at, whole / result.utilisation, whole)
    if figure is None:
        return []
    if not absolute:
        return [f"all stresses at {figure:g} % or less"]
    told = [f"a nominal range of at most {figure:g} MPa"]
    if loading.variable:
        told = [f"all ranges scaled until the largest is {figure:g} MPa"]
    if not loading.variable and not math.isnan(loading.cycles.means[0]):
        told[0] += ", at the same stress ratio"
    if governing.fat is not None and any(rung.name for rung in rules.ladder):
        # Named classes differ in shape, so each is tried. None stands in for one off the ladder.
        rungs = rules.ladder if governing.fat_label in [*map(str, rules.ladder)] else ()
        if better := next((r for r in rungs if passes(joint, governing, r)), None):
            told.append(f"class {better} at the {governing.site}")
    elif governing.fat is not None:
        # Scaling the curve up is scaling the load down, unless a cap or another check governs.
        linear = not loading.variable and passes(
            joint, governing, governing.fat * result.utilisation
        )
        needed = governing.fat * (result.utilisation if linear else whole / figure)
        rung = next((r.strength for r in rules.ladder if r.strength >= needed), None)
        if rung is not None and passes(joint, governing, rung):
            told.append(f"a class of {rung:g} at the {governing.site} ({needed:.1f} is needed)")
    return told


def _highest(passes_at: Callable[[float], bool], guess: float, failing: float) -> float | None:
    """The highest figure of three digits that passes. The guess is exact where all is linear."""
    passing, figure = 0.0, _rounded_down(min(guess, failing * 0.999))
    for attempt in range(_MOST_HALVINGS + 2):
        passing, failing = (figure, failing) if passes_at(figure) else (passing, figure)
        middle = passing * 1.011 if attempt == 0 and passing else (passing + failing) / 2
        figure = _rounded_down(middle)
        if not passing < figure < failing or failing < passing * 1.012:
            break
    return passing or None


def _rounded_down(value: float) -> float:
    unit = 10.0 ** (math.floor(math.log10(value)) - 2)
    return float(f"{math.floor(value / unit + 1e-9) * unit:.3g}")


def _changes(joint: Joint, rules: RuleSet, passes: Passes) -> list[Change]:
    """Single changes that pass; if there is none, pairs."""

    def works(change: Change) -> bool:
        return passes(replace(joint, facts={**joint.facts, **change}))

    kind = joint.facts.get("type")
    details = [d for d in rules.details if kind is None or d.types is None or kind in d.types]
    in_details = {n for d in details for n in d.names.union(*(row.names for row in d.rows))}
    others = (*rules.class_corrections, *rules.load_corrections, *rules.sites)
    asked = in_details.union(*(r.names.union(*(row.names for row in r.rows)) for r in others))
    facts = [f for f in design_facts().values() if f.name in asked and _may_change(f, joint)]
    found = [
        change
        for fact in facts
        if (change := next(filter(works, _options(fact, joint, rules)), None))
    ]
    if found or kind is None:
        return found[:_MOST_CHANGES]
    choices = [
        change
        for fact in facts
        if not fact.numeric and fact.name in in_details and fact.name in joint.facts
        for change in _options(fact, joint, rules)
    ]
    pairs = [{**a, **b} for a, b in combinations(choices, 2) if a.keys() != b.keys()]
    return list(filter(works, pairs))[:_MOST_CHANGES]


def _may_change(fact: Fact, joint: Joint) -> bool:
    barred = (fact.remedy_unless or {}).items()
    return bool(fact.remedy) and not any(joint.facts.get(name) in those for name, those in barred)


def _options(fact: Fact, joint: Joint, rules: RuleSet) -> Iterator[Change]:
    """Other values of a fact that leave the joint its purpose, the nearest first."""
    now = joint.facts.get(fact.name, fact.default)
    if not fact.numeric:
        yield from ({fact.name: option} for option in fact.options if option != now)
    elif now:
        sign = 1 if fact.remedy == "more" else -1
        edges = [float(f"{edge:.3g}") for edge in rules.candidates.values(fact.name)[1:-1]]
        steps = [float(f"{now * step**sign:.2g}") for step in _SIZE_STEPS]
        limit, furthest = fact.remedy_limit and Formula(fact.remedy_limit), sign * math.inf
        if isinstance(limit, Formula) and all(name in joint.facts for name in limit.names):
            furthest = limit.number(joint.facts.__getitem__)
        values = {v for v in (*edges, *steps) if sign * now < sign * v <= sign * furthest}
        for value in sorted(values, reverse=sign < 0):
            yield {fact.name: value}
            if moved := _moved(fact, joint, value - now):
                yield {fact.name: value, **moved}


def _moved(fact: Fact, joint: Joint, growth: float) -> Change:
    """The stated dimensions that must follow a change, to the next whole millimetre."""
    return {
        name: float(math.ceil(joint.facts[name] + times * growth))
        for name, times in (fact.remedy_moves or {}).items()
        if name in joint.facts
    }


def _told(change: Change) -> str:
    facts = design_facts()
    return " and ".join(f"{name} = {facts[name].show(value)}" for name, value in change.items())
