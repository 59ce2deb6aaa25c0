"""The limits within which a rule set speaks. They also bound what a missing fact may be."""

from functools import cache

from weldcheck.assessment.ledger import Ledger
from weldcheck.rulebook.compile.rules import RuleSet, Scope
from weldcheck.rulebook.evaluate.scenarios import Scenario
from weldcheck.rulebook.format.conditions import Test
from weldcheck.rulebook.format.errors import NotCoveredError
from weldcheck.rulebook.format.vocabulary import vocabulary
from weldcheck.units.numbers import format_number


def enforce_scope(trial: Ledger, classified: bool = False) -> None:
    """Raise ``NotCoveredError`` outside the scope.

    Limits that ask about the detail are enforced once it is ``classified``, the others before.
    """
    world = trial.world
    for scope in world.applying(_scopes(trial.rules, classified)):
        for test in scope.holds:
            if world.peek_test(test):
                continue
            if scope.unstated and not world.is_open(test):
                continue
            if world.contradicts(test):
                if scope.unstated:
                    continue
                raise NotCoveredError(
                    f"{scope.title}: {found(world, test)}, and must be {wanted(test)}",
                    clause=scope.clause,
                    fact=test.names[0] if test.names else None,
                    mend="Check the fact, or use a rule set that covers the joint.",
                )
            if not scope.unstated and world.is_open(test):
                trial.presumed[f"{test}, as the rule set's scope requires"] = None
            world.presume(test)
        trial.used |= scope.names


def found(world: Scenario, test: Test) -> str:
    """What the joint has, of the thing that a test asks about."""
    known = world.known
    if test.asks_if_stated:
        return f"{test.key} is {'stated' if test.key in world.stated else 'not stated'}"
    if any(name not in known for name in test.names):
        return f"{test.key} is otherwise"
    if test.formula is not None:
        return f"{test.key} is {format_number(float(test.formula.evaluate(known.__getitem__)))}"
    fact = vocabulary().get(test.key)
    return f"{test.key} is {fact.show(known[test.key]) if fact else known[test.key]}"


def wanted(test: Test) -> str:
    return test.wanted.removeprefix("is ")


@cache
def _scopes(rules: RuleSet, classified: bool) -> tuple[Scope, ...]:
    late = {name for name, fact in vocabulary().items() if fact.source in ("detail", "checker")}
    chosen = [scope for scope in rules.scope if bool(scope.names & late) == classified]
    # Unconditional limits go first: they settle facts, such as the material, that others ask about.
    return tuple(sorted(chosen, key=lambda scope: (scope.when != ((),), scope.unstated)))
