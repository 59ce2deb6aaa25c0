"""The limits within which a rule set speaks. They also bound what a missing fact may be."""

from functools import lru_cache

from weldcheck.assessment.site_view import SiteView
from weldcheck.rulebook.compile.rules import RuleSet, Scope
from weldcheck.rulebook.evaluate.view import View
from weldcheck.rulebook.format.conditions import Test
from weldcheck.rulebook.format.errors import NotCoveredError
from weldcheck.rulebook.format.vocabulary import vocabulary
from weldcheck.units.numbers import format_number


def enforce_scope(at: SiteView, classified: bool = False) -> None:
    """Raise ``NotCoveredError`` outside the scope.

    Limits that ask about the detail are enforced once it is ``classified``, the others before.
    """
    for scope in at.applying(_scopes(at.rules, classified)):
        for test in scope.holds:
            if at.peek_test(test):
                continue
            if scope.unstated and not at.is_open(test):
                continue
            if at.contradicts(test):
                if scope.unstated:
                    continue
                raise NotCoveredError(
                    f"{scope.title}: {found(at, test)}, and must be {wanted(test)}",
                    clause=scope.clause,
                    fact=test.names[0] if test.names else None,
                    mend="Check the fact, or use a rule set that covers the joint.",
                )
            if not scope.unstated and at.is_open(test):
                at.list_under("presumed", f"{test}, as the rule set's scope requires")
            at.presume(test)
        at.record.read += scope.names


def found(view: View, test: Test) -> str:
    """What the joint has, of the thing that a test asks about."""
    if test.asks_if_stated:
        return f"{test.key} is {'stated' if test.key in view.facts.stated else 'not stated'}"
    if not all(map(view.knows, test.names)):
        return f"{test.key} is otherwise"
    if test.formula is not None:
        return f"{test.key} is {format_number(float(test.formula.evaluate(view.get)))}"
    fact, value = vocabulary().get(test.key), view.get(test.key)
    return f"{test.key} is {fact.show(value) if fact else value}"


def wanted(test: Test) -> str:
    return test.wanted.removeprefix("is ")


@lru_cache(maxsize=200)
def _scopes(rules: RuleSet, classified: bool) -> tuple[Scope, ...]:
    late = {name for name, fact in vocabulary().items() if fact.source in ("detail", "checker")}
    chosen = [scope for scope in rules.scope if bool(scope.names & late) == classified]
    # Unconditional limits go first: they settle facts, such as the material, that others ask about.
    return tuple(sorted(chosen, key=lambda scope: (scope.when != ((),), scope.unstated)))
