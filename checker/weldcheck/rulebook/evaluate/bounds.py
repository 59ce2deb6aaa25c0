"""How large and how small a joint's missing numbers can be, given those that it states."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any, NamedTuple

from weldcheck.rulebook.compile.rules import Bound, RuleSet
from weldcheck.rulebook.evaluate.intervals import ANYTHING, Span, span_of
from weldcheck.rulebook.format.vocabulary import design_facts


class End(NamedTuple):
    """One end of a span. ``rests_on`` has its own bound first, then those of what that reads."""

    value: float
    rests_on: tuple[Bound, ...] = ()


class Bounds:
    """Most joints never ask, so the bounds that apply are found only when one does."""

    __slots__ = ("_applying", "_ends", "_known", "_masks", "_rules", "_values")

    def __init__(
        self, rules: RuleSet, known: Mapping[str, Any], applying: Callable[[], Iterable[Bound]]
    ) -> None:
        self._rules, self._known, self._applying = rules, known, applying
        self._ends: dict[str, tuple[End, End]] | None = None
        self._values: dict[Bound, float] = {}
        self._masks: dict[str, int] = {}

    def without(self, dropped: set[Bound]) -> "Bounds":
        kept = [bound for bound in self._applying() if bound not in dropped]
        return Bounds(self._rules, self._known, lambda: kept)

    def on_side_of(self, bound: Bound) -> set[Bound]:
        """The bounds that apply to the same end of the same fact."""
        return {b for b in self._applying() if (b.fact, b.is_most) == (bound.fact, bound.is_most)}

    def span(self, name: str) -> Span:
        # A site may have other stresses than the joint, but it has the same dimensions.
        if name in self._known and name in design_facts():
            return self._known[name], self._known[name]
        low, high = self._ends_of(name)
        return low.value, high.value

    def mask(self, key: str) -> int:
        """The candidates of a fact or a formula that are left; -1 if all are."""
        if key not in self._masks:
            candidates, mask = self._rules.candidates, -1
            formula = candidates.formulas.get(key)
            if self.behind(formula.names if formula else [key]):
                span = span_of(formula, self.span) if formula else self.span(key)
                mask = candidates.within(key, *span)
            self._masks[key] = mask
        return self._masks[key]

    def behind(self, names: Iterable[str]) -> list[Bound]:
        """The bounds on which the spans of some facts rest."""
        ends = [end for name in names for end in self._ends_of(name)]
        return list(dict.fromkeys(bound for end in ends for bound in end.rests_on))

    def value_of(self, bound: Bound) -> float:
        """What a bound that ``behind`` gave comes to."""
        return self._values[bound]

    def _ends_of(self, name: str) -> tuple[End, End]:
        if self._ends is None:
            self._ends = {}
            for bound in self._applying():
                if bound.fact not in self._known:
                    self._ends[bound.fact] = self._narrowed(bound)
        if name not in self._ends:
            fact = None if name in self._rules.tables else self._rules.vocabulary.get(name)
            low, high = (fact.range.low, fact.range.high) if fact and fact.range else ANYTHING
            self._ends[name] = End(low), End(high)
        return self._ends[name]

    def _narrowed(self, bound: Bound) -> tuple[End, End]:
        """A bound that an earlier one contradicts is passed over."""
        low, high = self._ends_of(bound.fact)
        value = self._values[bound] = span_of(bound.formula, self.span)[bound.is_most]
        if not low.value < value < high.value:
            return low, high
        end = End(value, (bound, *self.behind(bound.formula.names)))
        return (low, end) if bound.is_most else (end, high)
