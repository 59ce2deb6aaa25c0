"""Constant amplitude: one block, perhaps with damage-equivalent factors."""

import math

from weldcheck.design.files.object_reader import ObjectReader
from weldcheck.design.loads.blocks import (
    BLOCK_KEYS,
    STRESS_KEYS,
    read_block,
    together,
)
from weldcheck.design.loads.loading import LoadForm, Loading, Sources
from weldcheck.design.loads.repeats import REPEAT_KEYS, repeated
from weldcheck.units.numbers import QuantityError
from weldcheck.units.quantities import parse_quantity


def _read(reader: ObjectReader, sources: Sources) -> Loading:
    factor = reader.read("lambda", _product)
    # With lambda factors the cycles are those at which the class is defined.
    block = read_block(reader, 0.0 if "lambda" in reader else None, unit_range=True)
    facts = {} if factor is None else {"damage_equivalent_factor": factor}
    if factor is not None and "cycles" not in reader:
        for key in filter(reader.__contains__, REPEAT_KEYS):
            message = (
                f"{key}: there are no cycles to repeat, since lambda stands for the whole life"
            )
            reader.refuse(key, message, "Remove it, or give cycles.")
    cycles, shear_ratio = together([block])
    has_stress = any(key in reader for key in STRESS_KEYS)
    once = Loading(cycles, False, facts, has_stress, shear_ratio=shear_ratio)
    return repeated(once, reader, sources.service.design_life)


def _product(written: object) -> float:
    factors = written if isinstance(written, list) else [written]
    numbers = [parse_quantity(factor, "number") for factor in factors]
    if not numbers or not all(0 < number <= 100 for number in numbers) or len(numbers) > 20:
        raise QuantityError("each factor must be above zero, and at most 100", "Check them.")
    return math.prod(numbers)


FORM = LoadForm((), frozenset({*BLOCK_KEYS, *REPEAT_KEYS, "lambda"}), _read)
