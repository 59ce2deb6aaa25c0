"""A history: samples of stress, listed in the design or in a file, and counted by rainflow."""

import re
import warnings
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from weldcheck.design.files.named_files import NamedFile, ReadOnce, named_file
from weldcheck.design.files.object_reader import ObjectReader
from weldcheck.design.files.progress import waiting
from weldcheck.design.files.samples.cells import is_signal, is_strain, same_unit
from weldcheck.design.files.samples.tables import (
    MOST_SAMPLES,
    Samples,
    samples_in_table,
    too_many,
)
from weldcheck.design.files.tabular.headers import unit_fault
from weldcheck.design.files.text import first_bytes, unreadable
from weldcheck.design.loads.blocks import HIGHEST_STRESS
from weldcheck.findings import Finding, InputError, Place, finding_at, quoted
from weldcheck.mechanics.cycles import Array
from weldcheck.mechanics.rainflow import Counted, count
from weldcheck.units.numbers import QuantityError, format_number, parse_number
from weldcheck.units.quantities import parse_quantity, refuse_slip_of_unit, unit_of_kind

_FILE_KEYS = ("file", "column", "unit")
_INLINE_KEYS = ("values", "unit")
_ONE_SOURCE = dict.fromkeys((*_FILE_KEYS, *_INLINE_KEYS), "Give either values, or a file.")
_GIVE_UNIT = 'Give the unit of the samples, such as "unit": "MPa".'
_CONVERT = "Convert them to stress, and give that unit in the file."
_IF_STRAINS = 'If they are strains, give the stress for a sample of 1 as "scale".'
_NAMES_STRAIN = re.compile(r"(?i)\W*(?:micro ?)?(?:strain|dehnung|eps(?:ilon)?|ε)[\W_\d]*")
# In MPa. Elastic strains in m/m lie well below this figure, and stresses that matter far above.
_FAINTEST_PEAK = 0.02
_NPY = b"\x93NUMPY"


class History(NamedTuple):
    """One pass, counted. ``source`` says in words what was read.

    ``unless_scaled`` are its faults if no ``scale`` turns the samples into stresses.
    """

    counted: Counted
    source: str
    unless_scaled: tuple[Finding, ...]


def read_history(
    owner: ObjectReader, files: ReadOnce, supplied: ObjectReader | None
) -> History | None:
    """One pass of the history under the key ``history``; None after a fault.

    A history in ``supplied`` fills the keys that this one lacks.
    """
    if isinstance(owner.values["history"], str):
        file = named_file(owner, "history")
        return file and files.get(owner, _from_file, file, None, None)
    before = len(owner.faults)
    if (reader := owner.child("history")) is None:
        return None
    keys = _INLINE_KEYS if "values" in reader else _FILE_KEYS
    reader.allow_only(keys, _ONE_SOURCE)
    if supplied and (given := supplied.child("history")):
        reader = reader.filled(given, [key for key in keys if key in given])
    unit = reader.read("unit", _stress_unit)
    if "values" in reader:
        has_unit = reader.require("unit", _GIVE_UNIT)
        return _inline(reader, unit) if has_unit and unit else None
    reader.require("file", 'Name the file of samples, or list them under "values".')
    file, column = named_file(reader, "file"), reader.read("column", _column)
    if file is None or len(owner.faults) > before:
        return None
    return files.get(reader, _from_file, file, column, unit)


def _stress_unit(written: object) -> str:
    if not isinstance(written, str):
        raise QuantityError(f"{quoted(written)} is not a unit", _GIVE_UNIT)
    if error := _not_a_stress(written):
        raise error
    return written


def _not_a_stress(unit: str) -> QuantityError | None:
    if is_strain(unit):
        mend = "Multiply them by the elastic modulus, and give them a unit of stress."
        return QuantityError(f"{quoted(unit)} is a strain, and no unit of stress", mend)
    if is_signal(unit):
        return QuantityError(f"{quoted(unit)} is a gauge's signal, and no unit of stress", _CONVERT)
    if (error := unit_fault(unit, "stress")) and "pa" not in unit.lower():
        return QuantityError(f"{quoted(unit)} is no unit of stress", _CONVERT)
    return error


def _column(written: object) -> str:
    if isinstance(written, bool) or not isinstance(written, str | int) or not str(written).strip():
        raise QuantityError(f"{quoted(written)} is no column", "Give its header, or its number.")
    return str(written).strip()


def _inline(reader: ObjectReader, unit: str) -> History | None:
    written = reader.values["values"]
    if isinstance(written, np.ndarray):
        written = written.tolist()
    if not isinstance(written, list | tuple) or not written:
        reader.refuse("values", "values: there is no list of samples", "Write [0, 120, -60].")
        return None
    values = np.empty(len(written))
    try:
        for index, value in enumerate(written):
            try:
                text = isinstance(value, str)
                values[index] = parse_number(value) if text else parse_quantity(value, "number")
            except QuantityError as error:
                message = f"values: sample {index + 1}: {error.message}"
                place = reader.place("values", index)
                raise InputError(finding_at(place, "invalid-value", message, error.mend)) from None
        return _counted(Samples(values, None, reader.place("values")), unit, "")
    except InputError as error:
        reader.faults += error.findings
        return None


def _from_file(file: NamedFile, column: str | None, unit: str | None) -> History:
    if first_bytes(file.path, len(_NPY)) == _NPY or file.path.lower().endswith(".npy"):
        samples = Samples(_in_array(file.path, column), None, Place(file.path))
    else:
        samples = samples_in_table(file, column, unit)
    if len(samples.values) == 0:
        raise unreadable(samples.place, "the history has no samples", "Check the file.")
    name = samples.name or column
    where = f" from {Path(file.path).name}" + (f", column {name}" if name else "")
    return _counted(samples, _agreed_unit(samples, unit), where)


def _agreed_unit(samples: Samples, stated: str | None) -> str:
    own = samples.unit
    if own and (error := _not_a_stress(own)):
        raise _invalid(samples.place, f"the samples' unit: {error.message}", error.mend)
    if own and stated and not same_unit(own, stated):
        message = f"the header says {quoted(own)}, but the design says {quoted(stated)}"
        raise _invalid(samples.place, message, "Make the two agree.")
    if unit := own or stated:
        return unit
    message = "the samples have no unit"
    raise InputError(finding_at(samples.place, "missing-key", message, _GIVE_UNIT, fact="unit"))


def _counted(samples: Samples, written_unit: str, where: str) -> History:
    values, place = samples.values, samples.place
    if len(values) == 1:
        mend = "Give at least two. In a file, each sample has its own row."
        raise _invalid(place, "the history has one sample", mend)
    unit = unit_of_kind(written_unit, "stress")
    low, high = float(values.min()), float(values.max())
    peak = max(high, -low)
    text = f"{format_number(peak)} {written_unit}"
    try:
        refuse_slip_of_unit(peak, unit, text)
        if peak * unit.factor > HIGHEST_STRESS:
            raise QuantityError(f"'{text}' is too large to be meant", "Check the unit.")
    except QuantityError as error:
        raise _invalid(place, f"the history's peak: {error.message}", error.mend) from None
    doubts: tuple[Finding, ...] = ()
    if 0 < peak * unit.factor < _FAINTEST_PEAK:
        message = f"the history's peak: '{text}' is too small to be meant"
        doubts = _invalid(place, message, f"Check the unit. {_IF_STRAINS}").findings
    elif not samples.unit and _NAMES_STRAIN.fullmatch(samples.name):
        message = f"the column is named {quoted(samples.name)}, but is said to be in {written_unit}"
        mend = f"{_IF_STRAINS} If they are stresses, say so in the header."
        doubts = _invalid(place, message, mend).findings
    with waiting("Counting the cycles of", place.file, len(values)):
        counted = count(values if unit.factor == 1 else values * unit.factor)
    span = f"{format_number(low)} to {format_number(high)} {written_unit}"
    return History(counted, f"{len(values)} samples{where}: {span}", doubts)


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
