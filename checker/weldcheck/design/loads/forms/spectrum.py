"""A spectrum: blocks of cycles."""

import math

from weldcheck.design.files.object_reader import ObjectReader
from weldcheck.design.loads.blocks import read_ratio
from weldcheck.design.loads.forces import loading_of_blocks
from weldcheck.design.loads.loading import LoadForm, Loading, Sources
from weldcheck.design.loads.repeats import REPEAT_KEYS, repeated
from weldcheck.design.loads.spectra import read_spectrum


def _read(reader: ObjectReader, sources: Sources) -> Loading | None:
    blocks, ratio = read_spectrum(reader, sources.files), read_ratio(reader)
    if blocks is None:
        return None
    if isinstance(blocks, list):
        blocks = [
            b._replace(ratio=ratio) if b.ratio is None and math.isnan(b.mean) else b for b in blocks
        ]
        once = loading_of_blocks(blocks, sources.service.section, reader, variable=True)
    else:
        cycles, shear_ratio = blocks if ratio is None else blocks.with_ratio(ratio)
        once = Loading(cycles, True, {}, shear_ratio=shear_ratio)
    return repeated(once, reader, sources.service.design_life)


FORM = LoadForm(
    ("spectrum",), frozenset({*REPEAT_KEYS, "dynamic_factor", "spectrum", "stress_ratio"}), _read
)
