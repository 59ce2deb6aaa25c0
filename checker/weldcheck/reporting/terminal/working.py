"""A joint's working, as ``--explain`` shows it."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from weldcheck.assessment.results import Block, Check, JointResult, Step
from weldcheck.reporting import wording
from weldcheck.reporting.terminal.styled_text import Line, wrapped
from weldcheck.reporting.terminal.tables import table
from weldcheck.units.numbers import format_number


def working_lines(joint: JointResult, width: int) -> Iterator[Line]:
    worked, conjecture = (c for c in joint.checks if c.steps), wording.is_conjecture(joint)
    for heading, alike in groupby(worked, lambda check: f"{check.name} at the {check.site}"):
        heading += ", if the missing facts are at their worst" * conjecture
        yield [(f"  {heading.replace('_', ' ').capitalize()}", "bold")]
        for check in alike:
            for step in check.steps:
                yield from _step(step, width)
            yield from () if conjecture else _life(check, width)


def _life(check: Check, width: int) -> Iterator[Line]:
    if check.damage is not None:
        life = "unlimited" if check.life is None else f"{format_number(check.life)} cycles"
        life += f", or {format_number(check.life_years, 3)} years" if check.life_years else ""
        yield from wrapped(f"Life: {life}", width, 4)


def _step(step: Step, width: int) -> Iterator[Line]:
    source = ", ".join(filter(None, [step.clause, step.evidence]))
    yield from wrapped(step.title + (f" [{source}]" if source else ""), width, 4)
    substituted = step.substituted and "= " * (not wording.is_inequality(step)) + step.substituted
    for text in filter(None, [step.formula, substituted]):
        yield from wrapped(text, width, 8, "dim")
    yield from _blocks(step.blocks) if step.blocks else ()
    yield from wrapped(f"→ {step.result}", width, 8, "cyan")


def _blocks(blocks: Sequence[Block]) -> Iterator[Line]:
    def cells(block: Block) -> list[str]:
        ends = dict.fromkeys(end for end in (block.least_range, block.range) if end is not None)
        figures = (block.design_range, block.cycles, block.endurance, block.damage)
        told = ["cut off" if each is None else format_number(each) for each in figures]
        return ["..".join(map(format_number, ends)), *told]

    titles = ("range", "design_range", "cycles", "endurance", "damage")
    return ([(" " * 6, ""), *line] for line in table(titles, list(map(cells, blocks)), texts=0))
