"""At each crack site, a stated fact is read by a rule, or harmless, or irrelevant, or told of."""

from collections.abc import Iterator

from weldcheck.assessment.ledger import Remark
from weldcheck.assessment.results import Check
from weldcheck.rulebook.compile.accounting import Declaration, declarations
from weldcheck.rulebook.evaluate.facts import Pattern
from weldcheck.rulebook.evaluate.view import View
from weldcheck.rulebook.evaluate.weighing import cost_a_detail, was_read, was_tested
from weldcheck.rulebook.format.conditions import Condition, Test

WAIVABLE = frozenset({"fact-not-used", "site-not-checked"})
"""Gaps that an engineer may judge, since the rest of the joint is still checked."""

_UNDECLARED = Declaration("adverse", (), "Judge its effect yourself, and put it into the stress.")


def unaccounted_facts(site: View, check: Check) -> Iterator[Remark]:
    """A warning for each mild fact that nothing allows for, and an error for any other."""
    if check.name not in ("fatigue", "shear", "static") or site.get("beside_normal"):
        return
    checking = "class" if check.utilisation is None else "fatigue"
    more = (("checking", "static" if check.name == "static" else checking),)
    if not (suspects := _suspects(site.facts.pattern.with_pairs(more))):
        return
    site = site.with_facts(site.facts.with_pairs(more))
    for name in suspects:
        if was_read(site, name):
            continue
        declared = next((d for d in declarations()[name] if applies(site, d.when)), _UNDECLARED)
        if declared.standing in ("harmless", "irrelevant"):
            continue
        if check.name != "static" and was_tested(site, name):
            continue
        # A lower class allows for a choice, but not for any size of a number.
        bounded = declared.standing == "mild" or not site.rules.vocabulary[name].numeric
        if not (bounded and site.get("classified") and cost_a_detail(site, name)):
            yield _remark(site, check, name, declared)


def applies(site: View, condition: Condition) -> bool:
    """Whether a declaration holds. Each value of a missing choice is tried, but no number."""
    facts = site.rules.vocabulary

    def can_tell(test: Test) -> bool:
        is_choice = test.choices is not None and facts[test.key].source in ("design", "loading")
        return is_choice or site.peek_test(test) is not None

    return site.holds(tuple(tests for tests in condition if all(map(can_tell, tests))))


def _suspects(pattern: Pattern) -> tuple[str, ...]:
    """The stated facts that the pattern alone does not clear."""

    def passes(test: Test) -> bool:
        if test.asks_if_stated:
            return bool(test.accepts(test.key in pattern.stated))
        return test.key in pattern.fixed and bool(test.accepts(pattern.fixed[test.key]))

    def is_cleared(each: Declaration) -> bool:
        clears = each.standing in ("harmless", "irrelevant")
        return clears and any(all(map(passes, tests)) for tests in each.when)

    found: tuple[str, ...] | None = pattern.found.get(_suspects)
    if found is None:
        found = pattern.found[_suspects] = tuple(
            name
            for name, own in declarations().items()
            if name in pattern.stated and not any(map(is_cleared, own))
        )
    return found


def _remark(site: View, check: Check, name: str, declared: Declaration) -> Remark:
    where = "in the static check" if check.name == "static" else f"at the {check.site}"
    message = (
        f"{name} is {site.rules.vocabulary[name].show(site.get(name))}, and no rule of "
        f"{site.rules.id} allows for that {where.replace('_', ' ')}"
    )
    if declared.standing == "mild":
        mend = f"{declared.text} Judge its effect yourself."
        return Remark("fact-not-used", "warning", message, mend, fact=name)
    mend = f"{declared.text} An engineer may waive this finding."
    return Remark("fact-not-used", "error", message, mend, fact=name, verdict="not_covered")
