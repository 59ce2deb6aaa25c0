"""Why no detail describes a joint: the one that comes nearest, and what stands in its way."""

from collections.abc import Callable, Sequence
from functools import cache, lru_cache, partial

from weldcheck.assessment.resistance.site_classes import CrackSite
from weldcheck.assessment.scope import found, wanted
from weldcheck.rulebook.compile.rules import Detail, RuleSet
from weldcheck.rulebook.evaluate.view import View
from weldcheck.rulebook.format.conditions import AllOf, Test
from weldcheck.rulebook.format.errors import NotCoveredError, RuleError
from weldcheck.rulebook.library import Library


def no_detail_error(
    view: View, candidates: Sequence[Detail], approach: str, site: CrackSite
) -> NotCoveredError | RuleError:
    rules = view.rules
    if approach != "nominal" and all(detail.approach != approach for detail in rules.details):
        return RuleError(f"{rules.id} offers the approach {approach}, but has no class for it")
    what = f"the {site.crack}" if site.section != "plate" else "this joint"
    what += " in shear" if site.stress == "shear" else ""
    message = f"no detail of {rules.id} describes {what}"
    mend = _advice(rules, view.get("type") if view.knows("type") else None, approach)
    if not candidates:
        return NotCoveredError(message, fact="type", mend=mend, code="no-detail")
    obstacles = [(obstacle(view, detail), detail) for detail in candidates]
    (_, reason, fact), detail = min(obstacles, key=lambda pair: pair[0][0])
    message += f". The nearest is {detail.number}, but {reason}"
    return NotCoveredError(message, clause=detail.clause, fact=fact, mend=mend, code="no-detail")


def obstacle(view: View, detail: Detail) -> tuple[float, str, str | None]:
    """How far the joint is from a detail, why, and the fact most at fault."""
    failing = min((_failing(view, clause) for clause in detail.when), key=len)
    if failing:
        return 1 + len(failing), _reasons(view, failing), _fact(failing)
    row = min(detail.rows, key=lambda row: len(_failing(view, row.tests)))
    if failing := _failing(view, row.tests):
        return 1, _reasons(view, failing), _fact(failing)
    if row.gap is not None:
        return 0, row.gap, _fact(row.tests)
    if (broken := view.broken_requirement(row)) and broken.holds:
        fact = _fact(_failing(view, broken.holds[0]))
        return 0, f"the design contradicts its requirement: {broken.text}", fact
    return 9, "another detail describes the joint better", None


@lru_cache(maxsize=200)
def _advice(rules: RuleSet, joint_type: str | None, approach: str) -> Callable[[], str]:
    """Wording it loads every code, so that waits until it is reported."""
    return cache(partial(_mend, rules, joint_type, approach))


def _mend(rules: RuleSet, joint_type: str | None, approach: str) -> str:
    """It names the set's other approaches, and the other codes, that have a class for the type."""
    mend = "Check the description, change the joint, or use another approach or rule set."
    if joint_type is None:
        return mend
    if others := [name for name in _approaches(rules, joint_type) if name != approach]:
        mend += f" Under {rules.id}, try the approach {' or '.join(others)}."
    serving = {code.id: _approaches(code, joint_type) for code in _codes() if code.id != rules.id}
    codes = [
        name if "nominal" in own else f"{name} ({' or '.join(own)})"
        for name, own in serving.items()
        if own
    ]
    return mend + f" The type {joint_type} has classes in {', '.join(codes)}." * bool(codes)


def _codes() -> list[RuleSet]:
    shipped = Library()
    kinds = {name: shipped.contents(name).manifest.kind for name in shipped.ids}
    return [shipped.get(name) for name, kind in kinds.items() if kind != "research"]


def _approaches(rules: RuleSet, joint_type: str) -> list[str]:
    return [
        name for name in rules.approaches if rules.details_for(name, "plate", "normal", joint_type)
    ]


def _failing(view: View, clause: AllOf) -> list[Test]:
    return [test for test in clause if view.contradicts(test)]


def _reasons(view: View, failing: Sequence[Test]) -> str:
    return " and ".join(f"{found(view, t)} (it needs {wanted(t)})" for t in failing[:3])


def _fact(tests: Sequence[Test]) -> str | None:
    names = [name for test in tests for name in test.names]
    return next((name for name in names if name != "material"), None)
