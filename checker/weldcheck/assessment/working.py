"""The steps that lead to one check, beside the record of what it rests on."""

from weldcheck.assessment.results import Step
from weldcheck.rulebook.compile.rules import Row, Rule
from weldcheck.rulebook.evaluate.record import Citation, Record


class Working(Record):
    """``steps`` is None unless the working is wanted."""

    __slots__ = ("steps",)

    def __init__(self, read: list[Citation | str], steps: list[Step] | None) -> None:
        self.read, self.steps = read, steps

    def copy(self) -> "Working":
        return Working(self.read[:], None if self.steps is None else self.steps[:])

    def blank(self) -> "Working":
        return Working([], None if self.steps is None else [])


def step(
    title: str,
    result: str,
    source: Rule | Row | None = None,
    formula: str | None = None,
    substituted: str | None = None,
) -> Step:
    clause, evidence = (source.clause, source.evidence) if source else (None, None)
    substituted = None if substituted == formula else substituted
    return Step(title, result, clause, formula or None, substituted, evidence)
