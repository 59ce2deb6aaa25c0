"""A spectrum: blocks of cycles, listed in the design or in a table."""

import re

import numpy as np

from weldcheck.design.files.named_files import NamedFile, ReadOnce, named_file
from weldcheck.design.files.object_reader import ObjectReader
from weldcheck.design.files.tabular.tables import MOST_FAULTS, read_table
from weldcheck.design.files.text import unreadable
from weldcheck.design.loads.blocks import (
    BLOCK_KEYS,
    BLOCK_KINDS,
    HIGHEST_STRESS,
    MOST_CYCLES,
    STRESS_KEYS,
    Blocks,
    read_block,
    together,
)
from weldcheck.findings import InputError
from weldcheck.mechanics.cycles import Array, Cycles, mean_per_range
from weldcheck.units.numbers import MaybeThousands
from weldcheck.units.quantities import PLAIN_NUMBER

_LABELS = ("block", "id", "no", "name", "label", "case", "load_case", "description")
_COLUMNS = BLOCK_KINDS | dict.fromkeys(_LABELS, "text")
_ALIASES = {
    spelling: name
    for name, spellings in {
        "stress_range": "range Δσ Δσi delta_sigma",
        "stress_amplitude": "amplitude",
        "stress_mean": "mean mean_stress",
        "stress_min": "min minimum min_stress",
        "stress_max": "max maximum max_stress",
        "stress_ratio": "R ratio",
        "shear_range": "Δτ Δτi shear_stress_range",
        "cycles": "n ni count counts cycle_count number_of_cycles no_of_cycles",
    }.items()
    for spelling in spellings.split()
}
_HINTS = {"stress": "Say which it is: stress_range or stress_amplitude."}
_NOT_PLAIN = frozenset({bool, MaybeThousands})
_IN_MPA = re.compile(rf"(?:{PLAIN_NUMBER} MPa\n)*")


def read_spectrum(reader: ObjectReader, files: ReadOnce) -> Blocks | None:
    """The blocks under the key ``spectrum``. After a fault the result means nothing."""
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
    return together(blocks)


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


def _from_table(file: NamedFile) -> Blocks:
    table = read_table(file.path, _COLUMNS, _ALIASES, file.sheet, _is_spectrum)
    header = table.header
    header.allow_only(_COLUMNS, _HINTS)
    if not table.faults:
        header.require("cycles", "Add a column of cycles.")
        if not any(key in header for key in STRESS_KEYS):
            header.require("stress_range", "Add a column of stress ranges.")
    blocks = []
    for row in table.rows if not table.faults else ():
        blocks.append(read_block(row))
        if len(table.faults) >= MOST_FAULTS:
            break
    if table.faults:
        raise InputError(*table.faults)
    if not blocks:
        raise unreadable(header.place(), "the spectrum has no blocks", "Add a row for each block.")
    return together(blocks)


def _is_spectrum(columns: set[str]) -> bool:
    return "cycles" in columns and not columns.isdisjoint(STRESS_KEYS)
