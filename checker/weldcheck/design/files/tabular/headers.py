"""A table's header: which row it is, and the name and unit of each column."""

import re
from collections.abc import Collection, Mapping
from typing import NamedTuple

from weldcheck.design.files.object_reader import is_free
from weldcheck.design.files.tabular.grids import Cell, Row
from weldcheck.rulebook.format.vocabulary import as_word
from weldcheck.units.dimensions import parse_unit
from weldcheck.units.numbers import QuantityError, narrow
from weldcheck.units.quantities import KINDS, count_factor, unit_of_kind

LONGEST_HEADER = 120
ANY_KIND = "any"
"""The kind of a column whose numbers may have any unit, and which may hold words instead."""

_BRACKETED = re.compile(r"(.*?)[\s,/]*(?:\[(.*)\]|\((.*)\)|\{(.*)\})[\s:*]*", re.DOTALL)
_BREAK = re.compile(r"[\s_,/:]+(?:in\s+(?=\S))?|(?=[°%])")
_NO_UNIT = ("", "-", "–", "—", "1", "/")
_NOTES = ("notes", "remark", "remarks", "comment", "comments")
# What may stand beside a name, as in "Stress range Δσ". Any other word may change its meaning.
_SYMBOLS = {
    "stress_range": "Δσ Δσi Δσn Δσnom Δσe Δσe2 Δσed ΔS S Si Sr σr σ dS",
    "stress_amplitude": "σa Sa S σ",
    "stress_mean": "σm Sm σmean",
    "stress_max": "σmax Smax σo",
    "stress_min": "σmin Smin σu",
    "shear_range": "Δτ Δτi Δτe Δτe2",
    "stress_ratio": "R",
    "cycles": "n ni Nf",
    "hot_spot_stress": "Δσhs σhs",
    "notch_stress": "Δσk σk",
    "nsif": "ΔK ΔK1",
    "energy_density": "ΔW",
    "thickness": "t",
    "width": "b w",
    "diameter": "d ø",
    "attachment_length": "l ℓ",
    "transition_radius": "r",
    "throat": "a",
    "leg": "z s",
    "axial_misalignment": "e",
    "yield_strength": "fy Re ReH Rp0.2",
    "tensile_strength": "fu Rm",
    "assumed_fat": "Δσc",
    "gamma_m": "γm γmf",
    "gamma_f": "γf γff",
    "lambda": "λ",
}


class Column(NamedTuple):
    """``kind`` is None where the name is not known. ``at`` counts from 0."""

    at: int
    name: str
    unit: str
    kind: str | None


class Names:
    """Recognises headers in any letter case and spacing.

    Any key under one of ``prefixes`` is known too, as in ``local.notch_stress``.
    """

    def __init__(
        self,
        kinds: Mapping[str, str],
        aliases: Mapping[str, str] | None = None,
        prefixes: Collection[str] = (),
    ) -> None:
        self.kinds, self._prefixes = kinds, prefixes
        spellings = {**(aliases or {}), **{name: name for name in kinds}}
        self._names = {
            squeezed(pattern.format(spelling, symbol)): name
            for spelling, name in spellings.items()
            for symbol in _SYMBOLS.get(name, "").split()
            for pattern in ("{0}{1}", "{0},{1}", "{0}({1})", "{1}{0}", "{1},{0}", "{1}({0})")
            # Two symbols may be a third: "Δσ R" is a strength, and "n N" a share of life.
            if len(spelling) > 3
        } | {squeezed(spelling): name for spelling, name in spellings.items()}

    def column(self, at: int, cell: Cell) -> Column:
        text = narrow(cell_text(cell)[:LONGEST_HEADER])
        label, unit = label_and_unit(text)
        if as_word(text).startswith("x_") and text not in self.kinds:
            return Column(at, as_word(text), "", None)
        for written, its_unit in ((text, ""), (label, unit)):
            if name := self._names.get(squeezed(written)):
                return Column(at, name, its_unit, self.kinds[name])
        # "Thickness, mm", "thickness_mm" and "Thickness in mm".
        for gap in reversed(list(_BREAK.finditer(text))):
            name, rest = self._names.get(squeezed(text[: gap.start()])), text[gap.end() :]
            if name and rest and unit_fault(rest, self.kinds[name]) is None:
                return Column(at, name, rest, self.kinds[name])
        word = as_word(label or text)
        dotted = word if "." in word else re.sub("[_:]", ".", word, count=1)
        prefix, *keys = (part.strip("_") for part in dotted.split("."))
        if prefix in self._prefixes and keys and all(keys):
            return Column(at, ".".join([prefix, *keys]), unit, ANY_KIND)
        return Column(at, "note" if word in _NOTES else word, unit, None)

    def columns(self, row: Row) -> list[Column]:
        return [self.column(at, cell) for at, cell in enumerate(row.cells) if cell != ""]


class Header(NamedTuple):
    """``row`` is its ``depth`` rows as one; the last has ``position`` among those of the grid."""

    position: int
    columns: list[Column]
    row: Row
    depth: int = 1

    @property
    def names(self) -> set[str]:
        return {column.name for column in self.columns}

    @property
    def known(self) -> int:
        return len({column.name for column in self.columns if column.kind})

    @property
    def is_mostly_known(self) -> bool:
        stated = sum(not is_free(column.name) for column in self.columns)
        return self.known >= 2 and self.known * 2 > stated


def with_units_of(row: Row, columns: list[Column]) -> list[Column] | None:
    """The columns with the units in a row under the header; None if it is no such row."""
    found, units = [], 0
    for column in columns:
        text = cell_text(row.cells[column.at]) if column.at < len(row.cells) else ""
        label, unit = label_and_unit(text)
        unit = text if label else unit
        if unit in _NO_UNIT or column.kind is None or squeezed(label) == squeezed(column.name):
            found.append(column)
        elif (
            (label and re.search("^[-+.0-9]", unit))
            or column.unit not in ("", unit)
            or (label and column.kind not in (*KINDS, "class", ANY_KIND))
        ):
            return None
        else:
            found.append(column._replace(unit=unit))
            units += unit_fault(unit, column.kind) is None
    return found if units else None


def unit_fault(unit: str, kind: str) -> QuantityError | None:
    """Why a unit does not suit a column of this kind."""
    try:
        if kind == "count":
            count_factor(unit)
        elif kind == ANY_KIND:
            parse_unit(unit)
        elif kind in KINDS or kind == "class":
            unit_of_kind(unit, "stress" if kind == "class" else kind)
        else:
            return QuantityError("this column takes no unit", "Remove it.")
    except QuantityError as error:
        return error
    return None


def label_and_unit(text: str) -> tuple[str, str]:
    """``Thickness [mm]`` in its two parts."""
    match = _BRACKETED.fullmatch(narrow(text[:LONGEST_HEADER]))
    if not match:
        return text, ""
    unit = (match[2] or match[3] or match[4] or "").strip()
    return match[1], "" if unit in _NO_UNIT else unit


def squeezed(text: str) -> str:
    return re.sub(r"^[!%/]+|[\s_\-.:#*?]+", "", narrow(text).replace("∆", "Δ").lower())


def cell_text(cell: Cell) -> str:
    return f"{cell:.15g}" if isinstance(cell, float) else str(cell)
