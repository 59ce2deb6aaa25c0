"""Which rows of a table are its header: one, or two where headings span or words are wrapped."""

import re
from collections.abc import Iterable, Iterator
from itertools import islice, pairwise, zip_longest

from weldcheck.design.files.object_reader import is_free
from weldcheck.design.files.tabular.grids import DELIMITERS, MARKERS, Cell, Row, rows_of, unmarked
from weldcheck.design.files.tabular.headers import (
    Header,
    Names,
    cell_text,
    label_and_unit,
    squeezed,
    unit_fault,
)
from weldcheck.findings import InputError

MOST_TITLE_ROWS = 200

_FIGURE = re.compile(r"[-+<>.]?\d")
_CLASSES = re.compile(r"(?i)(?:stress ?)?(?:range|amplitude|class|bin|Δσ)(?:e?s| class(?:es)?)?")
_LIMITS = ("min", "max", "minimum", "maximum")


def find_header(rows: Iterable[Row], names: Names) -> Header | None:
    """The first row that is mostly known names; failing that, the row with most of them."""
    rows, best = list(islice(rows, MOST_TITLE_ROWS + 1)), None
    for position, row in enumerate(rows[:MOST_TITLE_ROWS]):
        header = Header(position, names.columns(row), row)
        if header.is_mostly_known or header.known > (best.known if best else 0):
            best = header
        if header.is_mostly_known:
            break
    if best is None:
        return None
    for position in (best.position + 1, best.position):
        if 0 < position < len(rows) and (
            joined := _joined(rows[position - 1], rows[position], names, position > best.position)
        ):
            header = Header(position, names.columns(joined), joined, 2)
            # Headings above can only qualify names, but a row below must add to them.
            if header.known > best.known or position == best.position:
                return header
    return best


def _joined(upper: Row, lower: Row, names: Names, upper_is_header: bool) -> Row | None:
    """The two rows as one header, or None if the other row adds nothing to it."""
    if upper_is_header and any(_FIGURE.match(cell_text(cell)) for cell in lower.cells):
        return None
    if upper.cells[0] in MARKERS and not upper_is_header:
        return None
    # One cell at the left is a title. It heads no more than a pair of limits.
    left = next(at for at, cell in enumerate(lower.cells) if cell != "")
    is_title = not any(upper.cells[left + 1 :]) and not upper_is_header
    cells: list[Cell] = []
    heading = ""
    for above, below in zip_longest(
        *(map(cell_text, r.cells) for r in (upper, lower)), fillvalue=""
    ):
        heading = above or heading
        if not below or below == above:
            column = names.column(0, above)
            kept = upper_is_header or column.kind or is_free(column.name)
            cells.append(above if kept else below)
        elif squeezed(label_and_unit(below)[0]) in _LIMITS and _heads_classes(heading):
            cells.append(f"{label_and_unit(heading)[0]} {below}")
        else:
            cells.append(below if is_title else _under(heading, below, names, bool(above)))
            if cell_text(cells[-1]).startswith(below):
                # Nothing shows where a heading ends, so it qualifies no name past one it does not.
                heading = f"[{label_and_unit(heading)[1]}]"
    own = [cell_text(cell) for cell in (upper if upper_is_header else lower).cells]
    while len(cells) > len(own) and cells[-1] == "":
        cells.pop()
    return None if cells == own else Row(lower.line, cells)


def _heads_classes(heading: str) -> bool:
    return bool(_CLASSES.fullmatch(label_and_unit(heading)[0]))


def _under(heading: str, below: str, names: Names, is_own: bool) -> str:
    """``Shear [MPa]`` over ``range`` is ``Shear range [MPa]``; ``Loading`` adds nothing."""
    (first, shared_unit), (second, unit) = label_and_unit(heading), label_and_unit(below)
    above, alone = names.column(0, heading), names.column(0, below)
    if is_own and above.kind and not alone.kind:
        if not second and not unit:
            return heading
        if second in ("-", "–") or unit_fault(below if second else unit, above.kind) is None:
            return f"{heading} [{below if second else unit}]" if not shared_unit else heading
    for text in (f"{first} {below}" if squeezed(first) else below, below):
        if kind := (column := names.column(0, text)).kind:
            inherits = shared_unit and not column.unit and unit_fault(shared_unit, kind) is None
            return f"{text} [{shared_unit}]" if inherits else text
    return below


def header_in_text(name: str, lines: list[str], names: Names) -> tuple[str, Header | None]:
    """The delimiter under which most columns are known, and that header."""
    best: tuple[str, Header | None] = (DELIMITERS[0], None)
    likely = None
    for delimiter in DELIMITERS:
        spaced = delimiter.startswith(" ")
        if spaced and best[1] is not None and len(best[1].columns) > 1:
            break
        rows = unmarked(list(leading_rows(name, lines, delimiter)), delimiter)
        header = find_header(rows, names)
        if not header and not spaced and likely is None and likely_header(rows):
            likely = delimiter
        if header is None or header.known <= (best[1].known if best[1] else 0):
            continue
        width = len(rows[min(header.position + 1, len(rows) - 1)].cells)
        # Blanks may only part the words of headers, and commas those of a comment.
        only_words = likely if spaced else width == 1 and str(header.row.cells[0])[:1] in MARKERS
        if width == len(header.row.cells) or not only_words:
            best = delimiter, header
    return best if best[1] else (likely or best[0], None)


def leading_rows(name: str, lines: list[str], delimiter: str) -> Iterator[Row]:
    """The rows that may be titles or the header, as far as this delimiter makes sense of them."""
    try:
        yield from islice(rows_of(name, lines, delimiter), MOST_TITLE_ROWS + 2)
    except InputError:
        return


def likely_header(rows: list[Row]) -> Row | None:
    """The last row of words above a row with figures, in a table with no known name."""
    for above, row in pairwise(rows[:MOST_TITLE_ROWS]):
        figures = [[bool(_FIGURE.match(cell_text(c))) for c in r.cells] for r in (above, row)]
        if len(above.cells) == len(row.cells) > 1 and any(figures[1]) and not any(figures[0]):
            return above
    return None
