"""The ``local`` object of a joint whose stresses are read along a toe of a solved model."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from weldcheck.design.files.object_reader import ObjectReader
from weldcheck.design.joints import Joint
from weldcheck.design.loads.references import ONE_CASE, read_references
from weldcheck.design.local.results.entries import Entry
from weldcheck.findings import Finding, InputError, did_you_mean, finding_at, quoted
from weldcheck.rulebook.format.approaches import approaches, local_keys
from weldcheck.rulebook.format.vocabulary import vocabulary
from weldcheck.units.numbers import QuantityError

Point = tuple[float, ...]
Line = str | tuple[int, ...] | tuple[Point, ...]
"""A set's name, the numbers of nodes, or points."""

_KEYS = ("results", "toe", "towards", "reference")
_TOE = "Give two or more points [x, y, z], or node numbers, or the name of a node set."
_TOWARDS = "Give a point [x, y, z] on the plate's surface, about one thickness ahead of the toe."


@dataclass(frozen=True, slots=True)
class Toe:
    """Points are in the model's unit. ``references`` are nominal stresses, by case."""

    results: Entry
    line: Line
    towards: Point
    references: Mapping[str, float]
    extrapolation: str | None
    distance: float | None
    reader: ObjectReader

    def fault(self, key: str, message: str, mend: str) -> InputError:
        place = self.reader.place(key)
        return InputError(finding_at(place, "toe-not-in-model", message, mend, fact=key))


def read_toe(joint: Joint, approach: str) -> Toe | None:
    """None for a joint that has nothing to do with result files. Raises ``InputError``."""
    faults: list[Finding] = []
    reader = joint.reader("local", faults)
    if reader is None or not any(key in reader for key in _KEYS[:3]):
        if joint.loading and joint.loading.combinations:
            message = "the loading combines the cases of a model, but the joint names none"
            mend = 'Give "local" the keys results, toe and towards.'
            place = joint.place("loading")
            raise InputError(*faults, finding_at(place, "missing-key", message, mend, fact="local"))
        return None
    if not (own_key := approaches()[approach].read_out):
        able = " or ".join(name for name, needs in approaches().items() if needs.read_out)
        reader.refuse("results", f"{approach} cannot read a result file", f"Use {able}.")
        raise InputError(*faults)
    hints = dict.fromkeys(local_keys(), f"With results, the approach {approach} does not take it.")
    reader.allow_only((*_KEYS, own_key), hints)
    reader.require("toe", _TOE)
    reader.require("towards", _TOWARDS)
    has_results = reader.require("results", 'Name an entry of the design\'s "results".')
    entry = joint.results.named_by(reader) if has_results else None
    line, towards = reader.read("toe", _line), reader.read("towards", _point)
    extrapolation, distance = _read_out(reader, own_key)
    references = _references(reader, entry, joint) if entry else {}
    if faults or not (entry and line and towards):
        raise InputError(*faults)
    return Toe(entry, line, towards, references, extrapolation, distance, reader)


def _read_out(reader: ObjectReader, key: str) -> tuple[str | None, float | None]:
    if key == "distance":
        reader.require(key, 'Say how far from the toe the nominal stress is read, such as "30 mm".')
        return None, reader.positive(key, "length")
    fact = vocabulary()[key]
    mend = f"Name one of: {', '.join(name for name in fact.options if name != 'none')}."
    reader.require(key, mend)
    if (name := reader.read(key, fact.parse)) == "none":
        reader.refuse(key, "the stress at a toe's own node means nothing", mend)
    return name, None


def _references(reader: ObjectReader, entry: Entry, joint: Joint) -> dict[str, float]:
    known, before, loading = entry.files.cases, len(reader.faults), joint.loading
    used = loading.cases if loading else ()
    references = read_references(reader, used or known)
    for case in dict.fromkeys((*used, *references)):
        if case not in known:
            place = joint.place("loading") if case in used else reader.place("reference")
            mend = did_you_mean(case, known) or f"Their cases are: {', '.join(known)}."
            message = f"the results have no case {quoted(case)}"
            reader.faults.append(finding_at(place, "invalid-value", message, mend))
    if loading is None or len(reader.faults) > before:
        return references
    if references and (lacking := [case for case in used if case not in references]):
        message = f"reference: the case {quoted(lacking[0])} has no nominal stress"
        reader.refuse("reference", message, 'Give it, even if it is "0 MPa".')
    if not used and not (loading.has_stress and len(references) == 1 and all(references.values())):
        message = "the loading does not say which of the model's cases act"
        mend = f'Give it "states" or "channels". Or else: {ONE_CASE}'
        reader.faults.append(finding_at(joint.place("loading"), "missing-key", message, mend))
    return references


def _line(written: object) -> Line:
    if isinstance(written, str) and written.strip():
        return written.strip()
    listed: Any = written.tolist() if hasattr(written, "tolist") else written
    if not isinstance(listed, list | tuple) or len(listed) < 2:
        raise QuantityError("this is not a line", _TOE)
    if all(type(each) is int and 0 <= each < 2**62 for each in listed):
        return tuple(listed)
    return tuple(_point(each, _TOE) for each in listed)


def _point(written: object, mend: str = _TOWARDS) -> Point:
    listed: Any = written.tolist() if hasattr(written, "tolist") else written
    is_three = isinstance(listed, list | tuple) and len(listed) == 3
    if not is_three or not all(_is_coordinate(each) for each in listed):
        raise QuantityError("a point is three plain numbers, in the model's unit", mend)
    return tuple(map(float, listed))


def _is_coordinate(written: object) -> bool:
    is_number = isinstance(written, int | float) and not isinstance(written, bool)
    return is_number and abs(written) < 1e15  # type: ignore[arg-type]
