"""A spectrum: blocks of cycles, listed in the design or in a table."""

import re
from itertools import pairwise

import numpy as np

from weldcheck.design.files.named_files import NamedFile, ReadOnce, named_file
from weldcheck.design.files.object_reader import ObjectReader
from weldcheck.design.files.tabular.tables import MOST_FAULTS, read_table
from weldcheck.design.files.text import unreadable
from weldcheck.design.loads.blocks import (
    BLOCK_KEYS,
    BLOCK_KINDS,
    HIGHEST_STRESS,
    LOAD_KEYS,
    MOST_CYCLES,
    STRESS_KEYS,
    Block,
    Blocks,
    read_block,
    together,
)
from weldcheck.design.loads.matrices import blocks_of_matrix
from weldcheck.findings import InputError, Place
from weldcheck.mechanics.cycles import Array, Cycles, mean_per_range
from weldcheck.units.numbers import MaybeThousands
from weldcheck.units.quantities import PLAIN_NUMBER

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
_NOT_PLAIN = frozenset({bool, MaybeThousands})
_IN_MPA = re.compile(rf"(?:{PLAIN_NUMBER} MPa\n)*")


def read_spectrum(reader: ObjectReader, files: ReadOnce) -> Blocks | list[Block] | None:
    """The blocks under the key ``spectrum``, as a list if they have forces.

    After a fault the result means nothing.
    """
    written = reader.values["spectrum"]
    if isinstance(written, str):
        file = named_file(reader, "spectrum")
        return file and files.get(reader, _from_table, file)
    if (cycles := ordinary_blocks(written)) is not None:
        return Blocks(cycles)
    blocks = []
    for item in reader.children("spectrum"):
        item.allow_only(BLOCK_KEYS)
        blocks.append(read_block(item))
    if written in ([], ()):
        reader.refuse("spectrum", "spectrum: the list is empty", "Give at least one block.")
    return _unless_forces(blocks)


def ordinary_blocks(written: object) -> Cycles | None:
    """The cycles of faultless blocks, all alike in form, in MPa; None for anything else.

    It gives what ``read_block`` gives, many times faster.
    """
    if type(written) is not list or set(map(type, written)) != {dict}:
        return None
    third = next((key for key in ("stress_ratio", "stress_mean") if key in written[0]), None)
    if set(map(len, written)) != {3 if third else 2}:
        return None
    try:
        ranges = _stresses([block["stress_range"] for block in written], 0)
        counts = _numbers([block["cycles"] for block in written], 0, MOST_CYCLES)
        if third == "stress_mean":
            means = _stresses([block[third] for block in written], -HIGHEST_STRESS)
        elif third:
            ratios = _numbers([block[third] for block in written], -1e3, 0.999)
            means = ranges * [mean_per_range(ratio) for ratio in ratios.tolist()]
        else:
            means = np.full(len(ranges), np.nan)
    except (KeyError, TypeError, ValueError, OverflowError):
        return None
    return Cycles(ranges, means, counts)


def blocks_as_written(file: NamedFile) -> list[dict[str, object]]:
    """A table's blocks as a design lists them. Raises ``InputError`` as its reading does."""
    _from_table(file)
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


def _stresses(texts: list[str], lowest: float) -> Array:
    lines = "\n".join(texts) + "\n"
    if not _IN_MPA.fullmatch(lines):
        raise ValueError
    return _numbers([float(text[:-4]) for text in texts], lowest, HIGHEST_STRESS)


def _numbers(values: list[float], lowest: float, highest: float) -> Array:
    total = sum(values)  # Only a NaN among them makes it unequal to itself.
    within = lowest <= min(values) and max(values) <= highest and total == total
    if not within or not _NOT_PLAIN.isdisjoint(map(type, values)):
        raise ValueError
    return np.array(values, dtype=float)


def _unless_forces(blocks: list[Block]) -> Blocks | list[Block]:
    return blocks if any(block.forces for block in blocks) else together(blocks)


def _from_table(file: NamedFile) -> Blocks | list[Block]:
    try:
        return _unless_forces(_blocks_in_rows(file))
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
