"""A long-term Weibull distribution of ranges."""

from dataclasses import replace

import numpy as np

from weldcheck.design.files.object_reader import ObjectReader
from weldcheck.design.loads.blocks import BLOCK_KEYS, MOST_CYCLES
from weldcheck.design.loads.forms.constant import one_block
from weldcheck.design.loads.loading import LoadForm, Loading, LoadingStep, Sources
from weldcheck.design.loads.repeats import REPEAT_KEYS, repeated
from weldcheck.mechanics.weibull import weibull_bands, weibull_scale
from weldcheck.units.numbers import format_number as shown

KINDS = {"weibull_shape": "number", "weibull_cycles": "count"}
_SHAPES = (0.2, 10)
_FEWEST_CYCLES = 10


def _read(reader: ObjectReader, sources: Sources) -> Loading | None:
    before = len(reader.faults)
    once = one_block(reader, sources)
    reader.require("weibull_shape", "Give the shape h, such as 1.0.")
    shape = reader.quantity("weibull_shape", "number")
    if shape is not None and not _SHAPES[0] <= shape <= _SHAPES[1]:
        message = f"weibull_shape: {shape:g} cannot be meant"
        reader.refuse("weibull_shape", message, "Give a number from {} to {}.".format(*_SHAPES))
    among = reader.positive("weibull_cycles", "count") or once.cycles.summary.total
    loading = repeated(once, reader, sources.service.design_life)
    if shape is None or len(reader.faults) > before:
        return None
    if not _FEWEST_CYCLES <= among <= MOST_CYCLES:
        key = "weibull_cycles" if "weibull_cycles" in reader else "cycles"
        mend = "Give the cycles among which the range is exceeded once, such as 1e8."
        reader.refuse(key, f"{key}: {among:g} cannot be meant of a distribution", mend)
        return None
    block, bands = loading.cycles, weibull_bands(shape, among, loading.cycles.summary.total)
    sizes = bands.ranges
    cycles = replace(
        bands,
        ranges=block.ranges * sizes,
        means=block.means * (np.ones_like(sizes) if "stress_mean" in reader else sizes),
        shears=None if block.shears is None else block.shears * sizes,
    )
    ranges = {"stress_range": block.ranges.item(), "shear_range": block.shear_part().ranges.item()}
    lines = [_scale_step(name, each, among, shape) for name, each in ranges.items() if each]
    facts, working = {**loading.facts, "weibull_shape": shape}, (*loading.working, *lines)
    return replace(loading, cycles=cycles, variable=True, facts=facts, working=working)


def _scale_step(name: str, exceeded_once: float, among: float, shape: float) -> LoadingStep:
    return LoadingStep(
        f"Weibull distribution of shape h = {shape:g}",
        f"q = {shown(weibull_scale(exceeded_once, among, shape), 5)} MPa",
        f"{name} / ln(weibull_cycles)^(1/h)",
        f"{shown(exceeded_once, 5)} / ln({shown(among, 5)})^(1/{shape:g})",
    )


# One cycle's peaks do not say how the means of the others lie.
_KEYS = {*BLOCK_KEYS, *REPEAT_KEYS, "dynamic_factor", *KINDS} - {
    "stress_min",
    "stress_max",
    "wheel_load",
}
FORM = LoadForm(tuple(KINDS), frozenset(_KEYS), _read)
