"""What a result rests on. The evaluator fills it as it reads."""

from typing import NamedTuple

from weldcheck.rulebook.compile.rules import Row, Rule, weakest
from weldcheck.rulebook.format.models import Evidence


class Citation(NamedTuple):
    """A rule that decided something, with the row that did."""

    rule: Rule
    row: Row | None
    evidence: Evidence


class Record:
    """``read`` holds the rules cited, and the names of facts that a calculation took itself."""

    __slots__ = ("read",)

    def __init__(self, read: "tuple[Citation | str, ...] | list[Citation | str]" = ()) -> None:
        self.read = list(read)

    @property
    def evidence(self) -> Evidence:
        """The weakest mark among the rules."""
        marks = {each.evidence for each in self.read if type(each) is Citation}
        return weakest(*marks) if len(marks) > 1 else marks.pop() if marks else "confirmed"
