"""A rainflow matrix: counts by range and mean, or by the levels that a cycle goes from and to."""

import re
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from weldcheck.design.files.named_files import NamedFile
from weldcheck.design.files.object_reader import ObjectReader, Origin, unplaced
from weldcheck.design.files.tabular.cells import UNSTATED, converter, file_mark, marks_in
from weldcheck.design.files.tabular.grids import DELIMITERS, Cell, Grid, Row, text_grid
from weldcheck.design.files.tabular.header_rows import MOST_TITLE_ROWS, leading_rows
from weldcheck.design.files.tabular.headers import Column, cell_text
from weldcheck.design.files.tabular.remarks import statistic_in, without_closing_rows
from weldcheck.design.files.tabular.signatures import is_workbook
from weldcheck.design.files.tabular.tables import MOST_FAULTS, chosen_sheets, several_sheets
from weldcheck.design.files.tabular.workbooks import sheets_of
from weldcheck.design.files.text import decode, read_bytes, unreadable
from weldcheck.design.loads.blocks import Block, read_block
from weldcheck.findings import Finding, InputError
from weldcheck.units.numbers import tidy

_AXIS = re.compile(r"(?i)(?<![a-z])(range|amplitude|mean|from|to)s?(?![a-z])")
_PAIRS = ({"range", "mean"}, {"amplitude", "mean"}, {"from", "to"})
_UNIT = re.compile(r"[\[(]([^\])]+)[\])]")
_LEVEL = re.compile(r"[(\[]?[-+]?[.,]?\d")
_NUMBER = r"([-+]?\d+(?:[.,]\d+)?)"
_CLASS = re.compile(rf"[(\[]?{_NUMBER} ?(?:-|\.{{2,3}}|…|to|;|, ) ?{_NUMBER}[\])]?")
_NONE = re.compile(r"0(?:[.,]0*)?(?:[eE][-+]?0+)?")
_CORNER = "Name the axes in the corner, rows first: Range \\ Mean [MPa], or From \\ To [MPa]."


class _Axis(NamedTuple):
    name: str
    unit: str


class _Matrix(NamedTuple):
    """``top`` holds the levels of the columns, and the column ``left`` those of the rows."""

    grid: Grid
    top: Row
    left: int
    body: list[Row]
    axes: tuple[_Axis, _Axis]


def blocks_of_matrix(file: NamedFile) -> list[Block] | None:
    """A block for each count, or None if the file holds no matrix. Raises ``InputError``."""
    found = [matrix for grid in _grids(file) if (matrix := _matrix_in(grid))]
    if len(found) > 1:
        raise several_sheets(file.path, [matrix.grid for matrix in found])
    if not found:
        return None
    faults: list[Finding] = []
    blocks = []
    for block in _blocks(found[0], faults):
        blocks.append(block)
        if len(faults) >= MOST_FAULTS:
            break
    if faults:
        raise InputError(*dict.fromkeys(faults))
    return blocks


def _grids(file: NamedFile) -> list[Grid]:
    name, data = file.path, read_bytes(file.path)
    if is_workbook(data):
        return chosen_sheets(name, sheets_of(name, data), file.sheet)
    lines = decode(data, name).split("\n")
    for delimiter in DELIMITERS:
        if _matrix_in(Grid(name, list(leading_rows(name, lines, delimiter)), delimiter, lines)):
            return [text_grid(name, lines, delimiter)]
    return []


def _is_level(cell: Cell) -> bool:
    return bool(_LEVEL.match(tidy(cell_text(cell))))


def _matrix_in(grid: Grid) -> _Matrix | None:
    for position, top in enumerate(grid.rows[:MOST_TITLE_ROWS]):
        first = next((at for at, cell in enumerate(top.cells) if _is_level(cell)), None)
        if first == 0:
            return None
        if first is not None and len(_axes(top.cells[:1])) == 2:
            first = next(at for at, cell in enumerate(top.cells) if at and cell != "")
        elif first is None or sum(map(_is_level, top.cells)) < 2:
            continue
        left, body = first - 1, grid.rows[position + 1 :]
        # The rows' axis may be named in the corner, under it, or beside the rows' levels.
        beside = [cell for row in body[:1] for cell in row.cells[:first] if not _is_level(cell)]
        if beside and not any(body[0].cells[first:]):
            body = body[1:]
        above = [cell for row in grid.rows[:position][-1:] for cell in row.cells[first:]]
        corner = top.cells[:first]
        axes = _axes(corner)
        if len(axes) != 2:
            axes = _axes([*beside, *corner, *above])
        wide = any(len(row.cells) > first for row in body)
        if wide and len(axes) == 2 and {axis.name for axis in axes} in _PAIRS:
            # Counts under an empty header must not be taken for the rows' levels.
            left = min([left, *(at for at, cell in enumerate(body[0].cells) if _is_level(cell))])
            return _Matrix(grid, top, left, body, (axes[0], axes[1]))
        levels = [row.cells[left] for row in islice(body, 2) if len(row.cells) == len(top.cells)]
        headed = any(len(row.cells) == len(top.cells) for row in grid.rows[:position])
        if not any(corner) and not headed and len(levels) == 2 and all(map(_is_level, levels)):
            message = "this looks like a rainflow matrix, but its axes are not named"
            raise unreadable(grid.place(top.line, left), message, _CORNER)
    return None


def _axes(cells: list[Cell]) -> list[_Axis]:
    """The axes that these cells name. A unit that is given once holds for both."""
    _, *parts = _AXIS.split(" ".join(tidy(cell_text(cell)) for cell in cells))
    units = [match[1] if (match := _UNIT.search(rest)) else "" for rest in parts[1::2]]
    named = zip(parts[::2], units, strict=True)
    return [_Axis(name.lower(), unit or max(units)) for name, unit in named]


def _blocks(matrix: _Matrix, faults: list[Finding]) -> Iterator[Block]:
    grid, top, left, body, axes = matrix
    body = without_closing_rows(body, [Column(left, "", "", "count")], grid.delimiter)
    mark = file_mark(marks_in(cell for row in (top, *body) for cell in row.cells), grid.delimiter)
    as_count = converter(Column(0, "cycles", "", "count"), mark, True)

    def reader(line: int, at: int, **values: object) -> ObjectReader:
        origin = Origin(grid.file, unplaced("").folder, lambda *_: grid.place(line, at))
        return ObjectReader(values, origin, (), faults)

    def limits(row: Row, at: int, axis: _Axis) -> list[float]:
        """The two limits of a class, or its one level."""
        cell = row.cells[at] if at < len(row.cells) else ""
        both = _CLASS.fullmatch(tidy(cell)) if type(cell) is str else None
        convert = converter(Column(at, axis.name, axis.unit, "stress"), mark, False)
        cells = [{axis.name: convert(part)} for part in (both.groups() if both else [cell])]
        return [reader(row.line, at, **c).quantity(axis.name, "stress") or 0.0 for c in cells]

    headed = [at for at in range(left + 1, len(top.cells)) if top.cells[at] != ""]
    across = {at: limits(top, at, axes[1]) for at in headed if not _is_sum(top.cells[at])}
    for row in body:
        counts = [(at, c) for at, c in enumerate(row.cells) if at > left and c not in UNSTATED]
        slipped = grid.delimiter.startswith(" ") and len(row.cells) != len(top.cells)
        if slipped or any(at not in headed for at, _ in counts):
            message = f"the row's {len(row.cells)} cells do not all stand under a level"
            raise unreadable(grid.place(row.line), message, "Check the header and the delimiters.")
        down = limits(row, left, axes[0])
        for at, cell in counts:
            if at in across and not _NONE.fullmatch(cell_text(cell)):
                stresses = _cycle({axes[0].name: down, axes[1].name: across[at]})
                written = {key: f"{value:.12e} MPa" for key, value in stresses.items()}
                yield read_block(reader(row.line, at, cycles=as_count(cell), **written))


def _is_sum(cell: Cell) -> bool:
    return statistic_in(cell_text(cell)) == "sum"


def _cycle(limits: dict[str, list[float]]) -> dict[str, float]:
    """The most severe cycle that fits the classes."""
    if "from" in limits:
        peaks = limits["from"] + limits["to"]
        return {"stress_min": min(peaks), "stress_max": max(peaks)}
    return {f"stress_{name}": max(values) for name, values in limits.items()}
