"""A history: samples, listed in the design or in a file, and counted by rainflow."""

import re
import warnings
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from weldcheck.design.files.named_files import NamedFile, named_file
from weldcheck.design.files.object_reader import ObjectReader
from weldcheck.design.files.progress import waiting
from weldcheck.design.files.samples.tables import (
    MOST_SAMPLES,
    Samples,
    samples_in_table,
    too_many,
)
from weldcheck.design.files.text import first_bytes, unreadable
from weldcheck.design.loads.blocks import HIGHEST_STRESS
from weldcheck.design.loads.forces import Divisor, divisor_of, refuse_shear_flow
from weldcheck.design.loads.loading import LoadingStep, Section, Sources
from weldcheck.design.loads.sample_units import sample_unit
from weldcheck.findings import Finding, InputError, Place, finding_at, quoted
from weldcheck.mechanics.cycles import Array, Cycles
from weldcheck.mechanics.rainflow import Counted, count
from weldcheck.units.numbers import QuantityError, format_number, parse_number
from weldcheck.units.quantities import parse_quantity, refuse_slip_of_unit, unit_of_kind

_FILE_KEYS = ("file", "column", "unit")
_INLINE_KEYS = ("values", "unit")
_ONE_SOURCE = dict.fromkeys((*_FILE_KEYS, *_INLINE_KEYS), "Give either values, or a file.")
_GIVE_UNIT = 'Give the unit of the samples, such as "unit": "MPa".'
_IF_STRAINS = 'If they are strains, give their unit, or the stress for a sample of 1 as "scale".'
_NAMES_STRAIN = re.compile(r"(?i)\W*(?:micro ?)?(?:strain|dehnung|eps(?:ilon)?|ε)[\W_\d]*")
# In MPa. Elastic strains in m/m lie well below this figure, and stresses that matter far above.
_FAINTEST_PEAK = 0.02
_LARGEST_SAMPLE = 1e30
_NPY = b"\x93NUMPY"


class _Record(NamedTuple):
    """One pass, counted in the base unit of what it ``measures``. Many joints may share it.

    ``peak`` is in that unit too, and ``peak_text`` as the file has it.
    """

    counted: Counted
    source: str
    measures: str
    peak: float
    peak_text: str
    place: Place
    unless_scaled: tuple[Finding, ...]


class History(NamedTuple):
    """One pass, counted. ``source`` says in words what was read.

    A sample of 1 is a stress of ``factor``, unless the joint lacks the fact that it ``needs``.
    ``unless_scaled`` are its faults if no ``scale`` turns the samples into stresses.
    """

    counted: Counted
    source: str
    unless_scaled: tuple[Finding, ...] = ()
    factor: float = 1.0
    needs: str | None = None
    working: tuple[LoadingStep, ...] = ()

    @property
    def reverses(self) -> bool:
        return bool(self.counted.residue.min() < 0 < self.counted.residue.max())

    def cycles(self, passes: int) -> Cycles:
        return self.counted.shared(passes).scaled(self.factor)


def read_history(owner: ObjectReader, key: str, sources: Sources) -> History | None:
    """One pass of ``history`` or ``shear_history``; None after a fault."""
    record = _record(owner, key, sources)
    if record and record.measures == "shear_flow_range" and not sources.service.section.has_seam:
        refuse_shear_flow(owner, key)
        return None
    try:
        return record and _in_stress(record, sources.service.section)
    except InputError as error:
        owner.faults += error.findings
        return None


def _record(owner: ObjectReader, key: str, sources: Sources) -> _Record | None:
    """A history that is supplied from outside fills the keys that this one lacks."""
    files, in_shear = sources.files, key == "shear_history"
    if isinstance(owner.values[key], str):
        file = named_file(owner, key)
        return file and files.get(owner, _from_file, file, None, None, in_shear)
    before = len(owner.faults)
    if (reader := owner.child(key)) is None:
        return None
    keys = _INLINE_KEYS if "values" in reader else _FILE_KEYS
    reader.allow_only(keys, _ONE_SOURCE)
    if sources.supplied and (given := sources.supplied.child(key)):
        reader = reader.filled(given, [key for key in keys if key in given])
    unit = reader.read("unit", partial(_unit, in_shear))
    if "values" in reader:
        has_unit = reader.require("unit", _GIVE_UNIT)
        return _inline(reader, unit, in_shear) if has_unit and unit else None
    reader.require("file", 'Name the file of samples, or list them under "values".')
    file, column = named_file(reader, "file"), reader.read("column", column_named)
    if file is None or len(owner.faults) > before:
        return None
    return files.get(reader, _from_file, file, column, unit, in_shear)


def _in_stress(record: _Record, section: Section) -> History:
    factor, working = 1.0, tuple[LoadingStep, ...]()
    if record.measures != "stress":
        strain = record.measures == "strain"
        modulus = Divisor("elastic_modulus", section.elastic_modulus)
        name, value = modulus if strain else divisor_of(record.measures, section)
        if value is None:
            return History(record.counted, record.source, needs=name)
        factor, sign = (value, "×") if strain else (1 / value, "/")
        line = LoadingStep(
            "Stress of the largest sample",
            f"{format_number(record.peak * factor)} MPa",
            f"{record.measures.removesuffix('_range').replace('_', ' ')} {sign} {name}",
            f"{format_number(record.peak, 5)} {sign} {format_number(value, 5)}",
        )
        working = (line,)
    peak, told = record.peak * factor, f"the history's peak: '{record.peak_text}' is too"
    if peak > HIGHEST_STRESS:
        raise _invalid(record.place, f"{told} large to be meant", "Check the unit.")
    doubts = record.unless_scaled
    if 0 < peak < _FAINTEST_PEAK:
        mend = "Check the unit." + f" {_IF_STRAINS}" * (record.measures == "stress")
        doubts = _invalid(record.place, f"{told} small to be meant", mend).findings
    return History(record.counted, record.source, doubts, factor, None, working)


def _unit(in_shear: bool, written: object) -> str:
    if not isinstance(written, str):
        raise QuantityError(f"{quoted(written)} is not a unit", _GIVE_UNIT)
    sample_unit(written, in_shear)
    return written


def column_named(written: object) -> str:
    if isinstance(written, bool) or not isinstance(written, str | int) or not str(written).strip():
        raise QuantityError(f"{quoted(written)} is no column", "Give its header, or its number.")
    return str(written).strip()


def _inline(reader: ObjectReader, unit: str, in_shear: bool) -> _Record | None:
    samples = listed_samples(reader)
    try:
        return samples and _counted(samples, unit, in_shear, "")
    except InputError as error:
        reader.faults += error.findings
        return None


def listed_samples(reader: ObjectReader) -> Samples | None:
    """Those under the key ``values``; None after a fault."""
    written = reader.values["values"]
    if isinstance(written, np.ndarray):
        written = written.tolist()
    if not isinstance(written, list | tuple) or not written:
        reader.refuse("values", "values: there is no list of samples", "Write [0, 120, -60].")
        return None
    values = np.empty(len(written))
    for index, value in enumerate(written):
        try:
            text = isinstance(value, str)
            values[index] = parse_number(value) if text else parse_quantity(value, "number")
        except QuantityError as error:
            message, place = (
                f"values: sample {index + 1}: {error.message}",
                reader.place("values", index),
            )
            reader.faults.append(finding_at(place, "invalid-value", message, error.mend))
            return None
    return Samples(values, None, reader.place("values"))


def samples_in_file(file: NamedFile, column: str | None, unit: str | None) -> Samples:
    if first_bytes(file.path, len(_NPY)) == _NPY or file.path.lower().endswith(".npy"):
        samples = Samples(_in_array(file.path, column), None, Place(file.path))
    else:
        samples = samples_in_table(file, column, unit)
    if len(samples.values) == 0:
        raise unreadable(samples.place, "the history has no samples", "Check the file.")
    return samples


def _from_file(file: NamedFile, column: str | None, unit: str | None, in_shear: bool) -> _Record:
    samples = samples_in_file(file, column, unit)
    name = samples.name or column
    where = f" from {Path(file.path).name}" + (f", column {name}" if name else "")
    return _counted(samples, _agreed_unit(samples, unit, in_shear), in_shear, where)


def _agreed_unit(samples: Samples, stated: str | None, in_shear: bool) -> str:
    own = samples.unit
    try:
        meant = sample_unit(own, in_shear) if own else None
    except QuantityError as error:
        raise _invalid(samples.place, f"the samples' unit: {error.message}", error.mend) from None
    if meant and stated and not meant.is_like(sample_unit(stated, in_shear)):
        message = f"the header says {quoted(own)}, but the design says {quoted(stated)}"
        raise _invalid(samples.place, message, "Make the two agree.")
    if unit := own or stated:
        return unit
    message = "the samples have no unit"
    raise InputError(finding_at(samples.place, "missing-key", message, _GIVE_UNIT, fact="unit"))


def _counted(samples: Samples, written_unit: str, in_shear: bool, where: str) -> _Record:
    values, place = samples.values, samples.place
    if len(values) == 1:
        mend = "Give at least two. In a file, each sample has its own row."
        raise _invalid(place, "the history has one sample", mend)
    measures, factor = sample_unit(written_unit, in_shear)
    low, high = float(values.min()), float(values.max())
    peak = max(high, -low)
    text = f"{format_number(peak)} {written_unit}"
    try:
        if measures == "stress":
            refuse_slip_of_unit(peak, unit_of_kind(written_unit, "stress"), text)
        if peak * factor > _LARGEST_SAMPLE:
            raise QuantityError(f"'{text}' is too large to be meant", "Check the unit.")
    except QuantityError as error:
        raise _invalid(place, f"the history's peak: {error.message}", error.mend) from None
    doubts: tuple[Finding, ...] = ()
    if measures != "strain" and not samples.unit and _NAMES_STRAIN.fullmatch(samples.name):
        message = f"the column is named {quoted(samples.name)}, but is said to be in {written_unit}"
        mend = f"{_IF_STRAINS} If they are stresses, say so in the header."
        doubts = _invalid(place, message, mend).findings
    with waiting("Counting the cycles of", place.file, len(values)):
        counted = count(values if factor == 1 else values * factor)
    span = f"{format_number(low)} to {format_number(high)} {written_unit}"
    source = f"{len(values)} samples{where}: {span}"
    return _Record(counted, source, measures, peak * factor, text, place, doubts)


def _invalid(place: Place, message: str, mend: str) -> InputError:
    return InputError(finding_at(place, "invalid-value", message, mend))


def _in_array(name: str, column: str | None) -> Array:
    try:
        with warnings.catch_warnings(action="ignore"):
            array = np.lib.format.open_memmap(name, mode="r")  # It never unpickles.
    except Exception:  # A damaged header lets out whatever Python's own parser raises.
        message = "this is not a .npy array of numbers, or it is cut short"
        raise unreadable(Place(name), message, "Save the samples with numpy.save.") from None
    array = _column_of(array, name, column)
    if array.dtype.kind not in "fiu" or array.ndim != 1:
        message = f"the array holds {array.dtype} in shape {array.shape}, not a column of numbers"
        raise unreadable(Place(name), message, "Save the samples as an array of floats.")
    if len(array) > MOST_SAMPLES:
        raise too_many(name)
    with np.errstate(all="ignore"):
        values = np.asarray(array, dtype=float)
    if not (finite := np.isfinite(values)).all():
        row = int(finite.argmin())
        message = f"row {row + 1} (index {row}) is {values[row]}, not a stress"
        raise InputError(finding_at(Place(name), "invalid-value", message, "Mend the gap."))
    return values


def _column_of(array: Any, name: str, column: str | None) -> Any:
    if fields := array.dtype.names:
        if column in fields:
            return array[column]
        mend = f'Give one of {", ".join(fields)} as "column".'
    elif array.ndim > 2 or (column in (None, "1") and array.size == max(array.shape, default=1)):
        return array.reshape(-1) if array.size == max(array.shape, default=1) else array
    else:
        width = array.shape[1] if array.ndim == 2 else 1
        if array.ndim == 2 and width > len(array):
            message = f"the array has {len(array)} rows and {width} columns"
            raise unreadable(Place(name), message, "Transpose it: a row is a sample.")
        if column and column.isdecimal() and len(column) < 10 and 1 <= int(column) <= width:
            return array[:, int(column) - 1]
        mend = f'Give "column" as a number from 1 to {width}.'
    told = f"has no column {quoted(column)}" if column else "has several columns"
    raise unreadable(Place(name), f"the array {told}", mend)
