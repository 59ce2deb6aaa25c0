"""A spectrum: blocks of cycles, listed in the design or in a table."""

import re

import numpy as np

from weldcheck.design.files.named_files import ReadOnce, named_file
from weldcheck.design.files.object_reader import ObjectReader
from weldcheck.design.loads.blocks import (
    BLOCK_KEYS,
    HIGHEST_STRESS,
    MOST_CYCLES,
    Block,
    Blocks,
    read_block,
    unless_forces,
)
from weldcheck.mechanics.cycles import Array, Cycles, mean_per_range
from weldcheck.units.numbers import MaybeThousands
from weldcheck.units.quantities import PLAIN_NUMBER

_NOT_PLAIN = frozenset({bool, MaybeThousands})
_IN_MPA = re.compile(rf"(?:{PLAIN_NUMBER} MPa\n)*")


def read_spectrum(reader: ObjectReader, files: ReadOnce) -> Blocks | list[Block] | None:
    """The blocks under the key ``spectrum``, as a list if they have forces.

    After a fault the result means nothing.
    """
    written = reader.values["spectrum"]
    if isinstance(written, str):
        from weldcheck.design.loads.spectrum_tables import blocks_of_table

        file = named_file(reader, "spectrum")
        return file and files.get(reader, blocks_of_table, file)
    if (cycles := ordinary_blocks(written)) is not None:
        return Blocks(cycles)
    blocks = []
    for item in reader.children("spectrum"):
        item.allow_only(BLOCK_KEYS)
        blocks.append(read_block(item))
    if written in ([], ()):
        reader.refuse("spectrum", "spectrum: the list is empty", "Give at least one block.")
    return unless_forces(blocks)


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
