"""Whether a rule set can account for every fact and crack site, of each type and approach."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import product
from typing import Any

from weldcheck.findings import Finding, did_you_mean
from weldcheck.rulebook.compile.accounting import DeclaredSite, declarations, declared_sites
from weldcheck.rulebook.compile.rules import Detail, RuleSet
from weldcheck.rulebook.format.conditions import Condition
from weldcheck.rulebook.store.folders import MANIFEST, fault

_CODE = "rule-unaccounted"


def unaccounted(rules: RuleSet) -> Iterator[Finding]:
    yield from _undeclared_facts(rules)
    for detail in rules.details:
        if (detail.approach, detail.site, detail.stress) == ("nominal", "plate", "normal"):
            yield from _unchecked_sites(rules, detail)


def unknown_numbers(rules: RuleSet) -> Iterator[Finding]:
    """A correction for a detail or a class that does not exist would never apply, in silence."""
    kinds = (
        ("derived_detail", "detail", rules.by_number),
        ("class_name", "class", rules.class_names),
    )
    for rule in (*rules.class_corrections, *rules.load_corrections):
        if rules.contents.entries["correction", rule.id].path.parent != rules.contents.folder:
            continue
        for tests, (key, kind, known) in product(
            (*rule.when, *(r.tests for r in rule.rows)), kinds
        ):
            named = {n for test in tests if test.key == key for n in test.choices or ()}
            for name in sorted(named - {*known, "none"}):
                message = f"it asks for the {kind} '{name}', which does not exist"
                mend = did_you_mean(name, known) or "Correct it."
                yield rules.contents.fault_in("correction", rule.id, message, "invalid-rules", mend)


def _undeclared_facts(rules: RuleSet) -> Iterator[Finding]:
    joints = [
        {"type": kind, "approach": approach}
        for kind, approach in product(rules.vocabulary["type"].options, rules.approaches)
    ]
    for name, own in declarations().items():
        for joint in joints:
            if not any(_surely(each.when, joint) for each in own):
                message = (
                    f"nothing says what {name} does to a {joint['type']} ({joint['approach']})"
                )
                mend = "Declare it irrelevant, mild or adverse in the vocabulary."
                found = fault(rules.contents.folder / MANIFEST, message)
                yield replace(found, code=_CODE, mend=mend)
                break


def _unchecked_sites(rules: RuleSet, detail: Detail) -> Iterator[Finding]:
    """A class that can never pass some of its joints, for want of a site."""
    whole_joint = all(row.traits.get("whole_joint") for row in detail.rows)
    for kind, site in product(sorted(detail.types or ()), declared_sites()):
        joint = {"type": kind, "approach": "nominal", "welds_carry_load": False}
        joint["whole_joint"] = whole_joint
        if "normal" not in site.stresses or not _has(detail, site, joint):
            continue
        own = [s for s in rules.sites if (s.site, s.stress) == (site.site, "normal")]
        sized = all(site.sized_by in detail.names | row.names for row in detail.rows)
        conditions = [each.when for each in own]
        conditions += [each.when for each in site.covers if _may_meet(each.when, detail.when)]
        if not (sized or any(_possibly(each, joint) for each in conditions)):
            message = f"a {kind} can crack at the {site.crack} too, and no site checks that"
            mend = f'Add a [[site]] with site = "{site.site}", and a detail for it.'
            found = rules.contents.fault_in("detail", detail.id, message, _CODE, mend)
            yield replace(found, severity="warning")


def _has(detail: Detail, site: DeclaredSite, joint: Mapping[str, Any]) -> bool:
    welds = [{**joint, "penetration": each} for each in ("full", "partial", "fillet")]
    rows = tuple(row.tests for row in detail.rows if row.gap is None)
    return any(all(_possibly(c, weld) for c in (site.when, detail.when, rows)) for weld in welds)


def _may_meet(first: Condition, second: Condition) -> bool:
    return any(
        all(
            a.choices & b.choices
            for a, b in product(*pair)
            if a.key == b.key and a.choices and b.choices
        )
        for pair in product(first, second)
    )


def _surely(condition: Condition, known: Mapping[str, Any]) -> bool:
    return any(
        all(not t.asks_if_stated and t.key in known and t.accepts(known[t.key]) for t in tests)
        for tests in condition
    )


def _possibly(condition: Condition, known: Mapping[str, Any]) -> bool:
    return any(
        all(t.asks_if_stated or t.key not in known or t.accepts(known[t.key]) for t in tests)
        for tests in condition
    )
