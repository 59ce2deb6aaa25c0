"""A spectrum in a table: a row for each block, or a matrix."""

from itertools import pairwise

import numpy as np

from weldcheck.design.files.named_files import NamedFile
from weldcheck.design.files.tabular.tables import MOST_FAULTS, read_table
from weldcheck.design.files.text import unreadable
from weldcheck.design.loads.blocks import (
    BLOCK_KEYS,
    BLOCK_KINDS,
    LOAD_KEYS,
    STRESS_KEYS,
    Block,
    Blocks,
    read_block,
    together,
    unless_forces,
)
from weldcheck.design.loads.matrices import blocks_of_matrix
from weldcheck.findings import InputError, Place

_LABELS = ("block", "id", "no", "name", "label", "case", "load_case", "description")
_COLUMNS = BLOCK_KINDS | dict.fromkeys(_LABELS, "text")
_ALIASES = {
    spelling: name
    for name, spellings in {
        "stress_range": "range Δσ Δσi delta_sigma",
        "stress_amplitude": "amplitude σa",
        "stress_mean": "mean mean_stress σm",
        "stress_min": "min minimum min_stress minimum_stress σmin",
        "stress_max": "max maximum max_stress maximum_stress σmax",
        "stress_ratio": "R ratio",
        "shear_range": "Δτ Δτi shear_stress_range",
        "axial_force_range": "ΔF force_range",
        "moment_range": "ΔM",
        "shear_force_range": "ΔV",
        "cycles": "n ni count counts cycle_count number_of_cycles no_of_cycles",
    }.items()
    for spelling in spellings.split()
}
_ONE_RANGE = "Give one column of stress ranges, with the upper limit of each class."
_HINTS = {"stress": "Say which it is: stress_range or stress_amplitude."} | {
    f"{name}{limit}": _ONE_RANGE
    for name in ("", "range_", "stress_range_")
    for limit in ("from", "to", "lower", "upper", "min", "max")
}


def blocks_as_written(file: NamedFile) -> list[dict[str, object]]:
    """A table's blocks as a design lists them. Raises ``InputError`` as its reading does."""
    blocks_of_table(file)
    try:
        _blocks_in_rows(file)
    except InputError:
        return [
            {"stress_range": f"{block.range!r} MPa", "cycles": block.cycles}
            | ({} if np.isnan(block.mean) else {"stress_mean": f"{block.mean!r} MPa"})
            for block in blocks_of_matrix(file) or ()
        ]
    rows = read_table(file.path, _COLUMNS, _ALIASES, file.sheet, _is_spectrum).rows
    return [{key: row.values[key] for key in row.values if key in BLOCK_KEYS} for row in rows]


def blocks_of_table(file: NamedFile) -> Blocks | list[Block]:
    try:
        return unless_forces(_blocks_in_rows(file))
    except InputError:
        if (blocks := blocks_of_matrix(file)) is None:
            raise
    if not blocks:
        raise unreadable(Place(file.path), "the matrix has no cycles", "Check the file.")
    return together(blocks)


def _blocks_in_rows(file: NamedFile) -> list[Block]:
    table = read_table(file.path, _COLUMNS, _ALIASES, file.sheet, _is_spectrum)
    header = table.header
    header.allow_only(_COLUMNS, _HINTS)
    if not table.faults:
        header.require("cycles", "Add a column of cycles.")
        if not any(key in header for key in LOAD_KEYS):
            header.require("stress_range", "Add a column of stress ranges.")
    blocks = []
    for row in table.rows if not table.faults else ():
        blocks.append(read_block(row))
        if len(table.faults) >= MOST_FAULTS:
            break
    peaks_only = {key for key in STRESS_KEYS if key in header} == {"stress_min", "stress_max"}
    if peaks_only and not table.faults and _are_classes(blocks):
        message = "min and max look like the limits of classes of range, not the peaks of cycles"
        mend = f"{_ONE_RANGE} If they are peaks, add a column with the range between them."
        header.refuse("stress_max", message, mend)
    if table.faults:
        raise InputError(*table.faults)
    if not blocks:
        raise unreadable(header.place(), "the spectrum has no blocks", "Add a row for each block.")
    return blocks


def _are_classes(blocks: list[Block]) -> bool:
    """Whether the blocks lie side by side above zero, as bins do. Real cycles overlap."""
    spans = sorted({(b.mean - b.range / 2, b.mean + b.range / 2) for b in blocks})
    if len(spans) < 2:
        return False
    close = 1e-6 * spans[-1][1]
    gaps = [low - high for (_, high), (low, _) in pairwise(spans)]
    if spans[0][0] < -close or min(gaps) < -close:
        return False
    touch, alike = max(gaps) <= close, np.ptp([block.range for block in blocks]) <= close
    return bool(touch and alike) if len(spans) == 2 else bool(min(gaps) <= close or alike)


def _is_spectrum(columns: set[str]) -> bool:
    return "cycles" in columns and not columns.isdisjoint(LOAD_KEYS)
