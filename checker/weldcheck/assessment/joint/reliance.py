"""Which bounds on missing facts a verdict relies on."""

from collections.abc import Callable

from weldcheck.assessment.joint.merging import Merged
from weldcheck.rulebook.compile.rules import Bound
from weldcheck.rulebook.evaluate.facts import Facts
from weldcheck.rulebook.evaluate.scenarios import Search
from weldcheck.rulebook.format.vocabulary import vocabulary


def bounds_relied_on(
    facts: Facts, search: Search, merged: Merged, search_again: Callable[[Facts], Merged]
) -> list[str]:
    """Each bound without which the verdict or the utilisation would be another.

    An undecided joint is undecided without any. It lists those that its figures were worked with.
    """
    bounds = facts.bounds
    if bounds is None or not search.bounded:
        return []
    if merged.verdict == "undecided":
        relied = bounds.behind(sorted(search.bounded & search.sampled))
    else:
        relied, dropped = [], set[Bound]()
        for bound in bounds.behind(sorted(search.bounded)):
            # A looser bound on the same side would hide that the verdict needs one at all.
            alike = bounds.on_side_of(bound)
            freer = search_again(facts.bounded_by(bounds.without(dropped | alike)))
            if _outcome(freer) == _outcome(merged):
                dropped |= alike
            else:
                relied.append(bound)
    return [_told(bound, bounds.value_of(bound)) for bound in relied]


def _outcome(merged: Merged) -> tuple[str, float]:
    return merged.verdict, max((check.utilisation or 0.0 for check in merged.checks), default=0.0)


def _told(bound: Bound, value: float) -> str:
    side = "most" if bound.is_most else "least"
    return f"{bound.fact} is at {side} {vocabulary()[bound.fact].show(value)}, as {bound.because}"
