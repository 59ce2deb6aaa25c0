"""One block with damage-equivalent factors: as stated, or with the facts that they follow from."""

import math
import re
from dataclasses import replace

from weldcheck.design.files.object_reader import ObjectReader
from weldcheck.design.loads.blocks import BLOCK_KEYS
from weldcheck.design.loads.forms.constant import one_block
from weldcheck.design.loads.loading import Equivalent, LoadForm, Loading, Sources
from weldcheck.design.loads.repeats import REPEAT_KEYS, repeated
from weldcheck.rulebook.format.vocabulary import vocabulary
from weldcheck.units.numbers import QuantityError
from weldcheck.units.quantities import parse_quantity

STATED = ("lambda", "lambda_shear")
WORKED_OUT = {
    "crane_factor": ("crane_class", "wheel_count"),
    "road_factor": (
        "critical_length",
        "span_zone",
        "lorries_per_year",
        "lorry_weight",
        "lambda_lanes",
    ),
    "railway_factor": ("lambda_span", "tonnes_per_year", "lambda_tracks", "determinant_length"),
}
"""The facts of each kind of traffic, under the rule set's table that makes a factor of them."""

WAYS = (STATED, *WORKED_OUT.values())
"""The ways to give the factor, of which a load case takes one."""


def _read(reader: ObjectReader, sources: Sources) -> Loading:
    # With lambda factors the cycles are those at which the class is defined.
    loading = one_block(reader, sources, count=0.0)
    _refuse_misfits(reader, loading)
    normal, shear = (reader.read(key, _product) for key in STATED)
    table, keys = next(
        (pair for pair in WORKED_OUT.items() if any(key in reader for key in pair[1])), (None, ())
    )
    facts = {key: reader.read(key, vocabulary()[key].parse) for key in keys if key in reader}
    if loading.wheel_loads is not None:
        facts["wheel_load"] = loading.wheel_loads.item()
    equivalent = Equivalent(normal or shear or 1.0, shear or normal or 1.0, table, facts)
    stated = {"damage_equivalent_factor": equivalent.normal}
    loading = replace(loading, facts=stated, equivalents=(equivalent,))
    return repeated(loading, reader, sources.service.design_life)


def _refuse_misfits(reader: ObjectReader, loading: Loading) -> None:
    first, *others = filter(None, (next(filter(reader.__contains__, way), None) for way in WAYS))
    for key in others:
        reader.refuse(key, f"both {first} and {key} give the factor lambda", "Keep one.")
    for key in filter(reader.__contains__, REPEAT_KEYS if "cycles" not in reader else ()):
        message = f"{key}: there are no cycles to repeat, since lambda stands for the whole life"
        reader.refuse(key, message, "Remove it, or give cycles.")
    if first == "lambda_shear" and (loading.cycles.ranges.any() or "wheel_load" in reader):
        reader.require("lambda", "Give the factor for the normal stress too.")
    if "wheel_count" in reader and "wheel_load" not in reader:
        message = "wheel_count: it counts the cycles under a wheel_load, and there is none"
        reader.refuse("wheel_count", message, "Remove it, or give wheel_load.")
    if "determinant_length" in reader and "dynamic_factor" in reader:
        message = "both dynamic_factor and determinant_length give the dynamic factor"
        reader.refuse("determinant_length", message, "Keep one.")


def _product(written: object) -> float:
    factors = re.split("[*×x·]", written) if isinstance(written, str) else written
    factors = factors if isinstance(factors, list) else [factors]
    numbers = [parse_quantity(factor, "number") for factor in factors]
    if not numbers or not all(0 < number <= 100 for number in numbers) or len(numbers) > 20:
        raise QuantityError("each factor must be above zero, and at most 100", "Check them.")
    return math.prod(numbers)


_MARKS = tuple(key for way in WAYS for key in way)
FORM = LoadForm(_MARKS, frozenset({*BLOCK_KEYS, *REPEAT_KEYS, "dynamic_factor", *_MARKS}), _read)
