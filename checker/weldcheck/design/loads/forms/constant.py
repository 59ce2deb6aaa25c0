"""Constant amplitude: one block."""

from dataclasses import replace

from weldcheck.design.files.object_reader import ObjectReader
from weldcheck.design.loads.blocks import BLOCK_KEYS, LOAD_KEYS, read_block
from weldcheck.design.loads.forces import loading_of_blocks
from weldcheck.design.loads.loading import LoadForm, Loading, Sources
from weldcheck.design.loads.repeats import REPEAT_KEYS, repeated


def one_block(reader: ObjectReader, sources: Sources, count: float | None = None) -> Loading:
    """The block, before its repeats. ``count`` stands in for absent cycles."""
    block = read_block(reader, count, unit_range=True)
    loading = loading_of_blocks([block], sources.service.section, reader, variable=False)
    has_stress = any(key in reader for key in LOAD_KEYS)
    return loading if has_stress else replace(loading, has_stress=False)


def _read(reader: ObjectReader, sources: Sources) -> Loading:
    return repeated(one_block(reader, sources), reader, sources.service.design_life)


FORM = LoadForm((), frozenset({*BLOCK_KEYS, *REPEAT_KEYS, "dynamic_factor"}), _read)
