"""Channels: a measured history for each of a model's cases, sampled together."""

from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from weldcheck.design.files.named_files import named_file
from weldcheck.design.files.object_reader import ObjectReader, is_free
from weldcheck.design.loads.combinations import Combination
from weldcheck.design.loads.forms.states import LARGEST_FACTOR, read_factor
from weldcheck.design.loads.loading import LoadForm, Loading, LoadingStep, Repeats, Sources
from weldcheck.design.loads.repeats import REPEAT_KEYS, read_repeats
from weldcheck.findings import quoted
from weldcheck.mechanics.cycles import Array, Cycles
from weldcheck.units.dimensions import parse_unit
from weldcheck.units.numbers import QuantityError, format_number, split_number
from weldcheck.units.quantities import parse_quantity

if TYPE_CHECKING:
    from weldcheck.design.files.samples.tables import Samples

_FILE_KEYS, _LISTED_KEYS = ("file", "column", "unit", "per"), ("values", "unit", "per")
_PER = 'Give the load at which the case was solved, such as "80 kN".'


class _Channel(NamedTuple):
    factors: Array | float
    told: str


def _read(reader: ObjectReader, sources: Sources) -> Loading | None:
    before, given = len(reader.faults), reader.child("channels")
    repeats, period = read_repeats(reader, sources.service.design_life)
    if given is None:
        return None
    given.allow_only(given.values)
    found = {str(c): _channel(given, c, sources) for c in given.values if not is_free(str(c))}
    channels = {case: channel for case, channel in found.items() if channel}
    lengths = {case: np.size(c.factors) for case, c in channels.items() if np.ndim(c.factors)}
    if len(reader.faults) > before:
        return None
    if len(set(lengths.values())) != 1 or 1 in lengths.values():
        told = ", ".join(f"{count} for {case}" for case, count in lengths.items()) or "none"
        mend = "Give at least one history, and sample all at the same two or more times."
        reader.refuse("channels", f"channels: the numbers of samples are {told}", mend)
        return None
    factors = np.column_stack(np.broadcast_arrays(*(c.factors for c in channels.values())))
    combination = Combination(tuple(channels), factors, repeats or 1.0, False)
    # Each station has its own count. Until one is read, the liveliest channel's stands in.
    liveliest = factors[:, np.ptp(factors, axis=0).argmax()]
    total = combination.counted(liveliest, sources.service.life_factor).summary.total
    loading = Loading(
        Cycles(np.ones(1), np.full(1, np.nan), np.full(1, total)),
        True,
        {},
        has_stress=False,
        years=sources.service.design_life if period else None,
        needs=("design_life",) if period and not repeats else (),
        working=tuple(LoadingStep(f"Factor on {case}", c.told) for case, c in channels.items()),
        repeats=Repeats(repeats, period) if repeats else None,
    )
    return loading.combining(combination)


def _channel(owner: ObjectReader, case: str, sources: Sources) -> _Channel | None:
    from weldcheck.design.files.samples.cells import same_unit
    from weldcheck.design.loads.histories import column_named, listed_samples, samples_in_file

    if not isinstance(owner.values[case], Mapping):
        factor = read_factor(owner, case)
        return _Channel(factor, f"{format_number(factor)}, constant")
    before, reader = len(owner.faults), owner.child(case)
    if reader is None:
        return None
    reader.allow_only(_LISTED_KEYS if "values" in reader else _FILE_KEYS)
    reader.require("per", _PER)
    unit, where = reader.read("unit", str), ""
    if "values" in reader:
        samples = listed_samples(reader)
    else:
        reader.require("file", 'Name the file of samples, or list them under "values".')
        file, column = named_file(reader, "file"), reader.read("column", column_named)
        samples = file and sources.files.get(reader, samples_in_file, file, column, unit)
        where = f" from {Path(file.path).name}" if file else ""
    if samples is None or len(owner.faults) > before:
        return None
    if unit and samples.unit and not same_unit(unit, samples.unit):
        message = f"the header says {quoted(samples.unit)}, but the design says {quoted(unit)}"
        reader.refuse("unit", message, "Make the two agree.")
        return None
    factors = reader.read("per", lambda per: _factors(samples, samples.unit or unit or "", per))
    if factors is None:
        return None
    where += f", column {samples.name}" if samples.name else ""
    span = f"{format_number(factors.min())} to {format_number(factors.max())}"
    return _Channel(factors, f"{len(factors)} samples{where}, per {reader.values['per']}: {span}")


def _factors(samples: "Samples", unit: str, written: object) -> Array:
    per, its_unit = (
        split_number(written)
        if isinstance(written, str)
        else (parse_quantity(written, "number"), "")
    )
    if bool(unit) != bool(its_unit):
        message = f"the samples are in {quoted(unit)}" if unit else "the samples have no unit"
        mend = _PER if unit else 'Give theirs as "unit", or write per as a plain number.'
        raise QuantityError(f"{message}, and this is {quoted(written)}", mend)
    if unit != its_unit:
        own, theirs = parse_unit(its_unit), parse_unit(unit)
        if own.dimension != theirs.dimension or own.offset != theirs.offset:
            raise QuantityError(f"{quoted(written)} is no measure of samples in {unit}", _PER)
        per *= own.factor / theirs.factor
    if not np.abs(samples.values).max() < abs(per) * LARGEST_FACTOR:
        raise QuantityError(f"{quoted(written)} is too small for these samples", _PER)
    return samples.values / per


FORM = LoadForm(("channels",), frozenset({*REPEAT_KEYS, "channels"}), _read)
