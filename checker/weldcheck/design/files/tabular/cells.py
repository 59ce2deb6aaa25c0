"""A table's cells as values that the parsers of a design file take."""

import re
from collections.abc import Callable, Iterable

from weldcheck.design.files.object_reader import BadValue
from weldcheck.design.files.tabular.grids import Cell
from weldcheck.design.files.tabular.headers import ANY_KIND, Column, cell_text
from weldcheck.units.numbers import QuantityError, decimal_mark, in_doubt, narrow, split_number
from weldcheck.units.quantities import KINDS, count_factor

UNSTATED = frozenset({"", "-", "–", "—", "n/a", "N/A", "n.a."})

_BARE = re.compile(r"-?[0-9]+(?:[.,][0-9]+)?")
_WHOLE = re.compile(r"[0-9][.,]00?")
# A spreadsheet saves TRUE and FALSE in its own language.
_TRUTH = dict.fromkeys(("wahr", "vrai", "vero", "verdadero", "waar", "ja", "oui"), "yes")
_TRUTH |= dict.fromkeys(("falsch", "faux", "falso", "onwaar", "nein", "non"), "no")


def marks_in(cells: Iterable[Cell]) -> set[str]:
    """The decimal marks that these numbers prove."""
    texts = {narrow(cell) for cell in cells if type(cell) is str}
    return {mark for text in texts if ("," in text or "." in text) and (mark := decimal_mark(text))}


def file_mark(marks: set[str], delimiter: str) -> str | None:
    """A file's decimal mark; None if it shows none, and ``?`` if even a point is in doubt."""
    if len(marks) == 1:
        return next(iter(marks))
    # Semicolons come from countries where 1.200 may be twelve hundred.
    return "?" if marks or delimiter == ";" else None


def converter(column: Column, mark: str | None, whole: bool) -> Callable[[Cell], Cell]:
    """What makes a cell of this column a value. ``whole`` says that fractions are not expected."""
    kind, unit = column.kind, column.unit
    if kind in ("flag", "choice"):
        return _as_choice
    if kind not in KINDS and kind != ANY_KIND and not (kind == "class" and unit):
        return _as_written if kind == "class" else _as_text

    def convert(cell: Cell) -> Cell:
        if isinstance(cell, bool | BadValue):
            return cell
        if not isinstance(cell, str):
            return _with_unit(cell, unit, kind)
        cell = narrow(cell)
        doubtful = in_doubt(cell)
        if not doubtful and (not unit or (kind != "count" and _BARE.fullmatch(cell))):
            return f"{cell} {unit}".rstrip()
        try:
            number, own_unit = split_number(cell, mark, whole)
        except QuantityError as error:
            return BadValue.of(cell, error.message, error.mend) if doubtful else cell
        if not doubtful and (own_unit or kind != "count"):
            return cell if own_unit else f"{cell} {unit}"
        return _with_unit(number, own_unit or unit, kind)

    return convert


def _with_unit(number: float, unit: str, kind: str | None) -> Cell:
    if unit and kind == "count":
        try:
            return number * count_factor(unit)
        except QuantityError as error:
            return BadValue.of(f"{number:.15g} {unit}", error.message, error.mend)
    return f"{number:.15g} {unit}" if unit else number


def _as_written(cell: Cell) -> Cell:
    return narrow(cell) if type(cell) is str else cell


def _as_text(cell: Cell) -> Cell:
    if isinstance(cell, bool):
        return cell
    # ="8.4/6" is how a CSV file keeps a spreadsheet from converting text.
    if type(cell) is str and cell.startswith('="') and cell.count('"') == 2 and cell[-1] == '"':
        return cell[2:-1]
    return cell if isinstance(cell, str) else cell_text(cell)


def _as_choice(cell: Cell) -> Cell:
    text = _as_text(_as_written(cell))
    if type(text) is not str:
        return text
    return text[0] if _WHOLE.fullmatch(text) else _TRUTH.get(text.lower(), text)
