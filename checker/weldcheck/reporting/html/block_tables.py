"""The blocks of a load case, or of a damage sum. A column that no block fills is left out."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple

from markupsafe import Markup

from weldcheck.assessment.results import Block, JointResult, LoadCase
from weldcheck.reporting.html.notation import Notation, figure, prose
from weldcheck.reporting.wording import capitalised


class Column(NamedTuple):
    title: str
    symbol: Markup | None
    cells: list[str | None]
    total: str | None = None


class SharedCase(NamedTuple):
    case: LoadCase
    joints: list[JointResult]


class SharedCases:
    """The load cases that several joints have, each with the number of its one table."""

    def __init__(self, joints: Iterable[JointResult]) -> None:
        found: dict[object, SharedCase] = {}
        for joint in joints:
            for key, case in {_key(joint, case): case for case in joint.load_cases}.items():
                if case.name is not None or len(case.blocks) > 1:
                    found.setdefault(key, SharedCase(case, [])).joints.append(joint)
        shared = {key: each for key, each in found.items() if len(each.joints) > 1}
        self.all = list(shared.values())
        self._numbers = {key: number for number, key in enumerate(shared, 1)}

    def number_of(self, joint: JointResult, case: LoadCase) -> int | None:
        return self._numbers.get(_key(joint, case))


def load_table(case: LoadCase, notation: Notation) -> list[Column]:
    blocks, repeats = case.blocks, case.repeats
    once = (
        [_summed("Cycles in one repeat", None, blocks, lambda b: b.cycles / repeats)]
        if repeats
        else []
    )
    return _filled(
        _ranges(blocks, notation, "MPa"),
        *_means(blocks, notation, "MPa"),
        _column("shear_range", notation, blocks, lambda block: block.shear_range, "MPa"),
        *once,
        _summed("Cycles in the design life", notation.symbol("cycles"), blocks, lambda b: b.cycles),
    )


def damage_table(blocks: Sequence[Block], notation: Notation, unit: str) -> list[Column]:
    total = sum(block.damage or 0 for block in blocks)
    endurance = _column("endurance", notation, blocks, lambda block: block.endurance)
    term = notation.term("cycles") + " / " + notation.term("endurance")
    return _filled(
        _ranges(blocks, notation, unit),
        *_means(blocks, notation, unit),
        _column("design_range", notation, blocks, lambda block: block.design_range, unit),
        _column("slope", notation, blocks, lambda block: block.slope),
        _summed("Cycles", notation.symbol("cycles"), blocks, lambda block: block.cycles),
        endurance._replace(cells=[cell or "under the cut-off" for cell in endurance.cells]),
        _summed("Damage", term, blocks, lambda block: block.damage or 0, 4),
        Column(
            "Share", None, [f"{(b.damage or 0) / total:.0%}" if total else None for b in blocks]
        ),
    )


def is_binned(blocks: Iterable[Block]) -> bool:
    return any(block.least_range is not None for block in blocks)


def _key(joint: JointResult, case: LoadCase) -> object:
    return joint.file, case.name, case.steps, case.blocks, repr(case.inputs)


def _ranges(blocks: Sequence[Block], notation: Notation, unit: str) -> Column:
    column = _column("stress_range", notation, blocks, lambda block: block.range, unit)
    for index, block in enumerate(blocks):
        if block.least_range not in (None, block.range):
            column.cells[index] = f"{figure(block.least_range)} to {figure(block.range)}"
    return column if unit == "MPa" else column._replace(title=prose(f"Range ({unit})"))


def _means(blocks: Sequence[Block], notation: Notation, unit: str) -> Iterator[Column]:
    if not is_binned(blocks):
        yield _column("stress_mean", notation, blocks, lambda block: block.mean, unit)


def _column(
    name: str,
    notation: Notation,
    blocks: Sequence[Block],
    value: Callable[[Block], float | None],
    unit: str | None = None,
) -> Column:
    cells = [figure(value(block), 5) for block in blocks]
    title = capitalised(notation.words(name)) + (f" ({unit})" if unit else "")
    return Column(prose(title), notation.symbol(name) if any(cells) else None, cells)


def _summed(
    title: str,
    symbol: Markup | None,
    blocks: Sequence[Block],
    value: Callable[[Block], float],
    digits: int = 5,
) -> Column:
    values = list(map(value, blocks))
    return Column(title, symbol, [figure(v, digits) for v in values], figure(sum(values), digits))


def _filled(*columns: Column) -> list[Column]:
    return [column for column in columns if any(column.cells)]
