"""A design's ``results``: the solved models that its joints may name."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

from weldcheck.design.files.named_files import NamedFile, ReadOnce, named_file
from weldcheck.design.files.object_reader import ObjectReader
from weldcheck.findings import Finding, InputError, did_you_mean, quoted
from weldcheck.units.numbers import QuantityError
from weldcheck.units.quantities import unit_of_kind

if TYPE_CHECKING:
    from weldcheck.design.local.results.models import Model

ENTRY_KEYS = ("file", "cases", "length_unit", "stress_unit", "mesh")

_CASES = 'Name the cases of the file, as in ["tension", "bending"].'


class Files(NamedTuple):
    """The units are in mm and MPa."""

    results: tuple[str, ...]
    deck: str | None
    cases: tuple[str, ...]
    length_unit: float
    stress_unit: float


class Entry(NamedTuple):
    """``model`` reads the files when it is first called, and raises ``InputError``."""

    files: Files
    model: "Callable[[], Model]"


class ResultEntries:
    def __init__(self, given: ObjectReader | None) -> None:
        self._given, self._models = given, ReadOnce()
        if given is not None:
            given.allow_only(given.values)

    def named_by(self, local: ObjectReader) -> Entry | None:
        """None after a fault, which is reported to ``local``."""
        name, given = local.values["results"], self._given
        if given is None or not isinstance(name, str) or name not in given:
            mend = did_you_mean(str(name), given.values if given else ())
            mend = mend or 'Define it under the design\'s "results".'
            local.refuse("results", f"results: there are none named {quoted(name)}", mend)
            return None
        reader = given.reporting_to(local.faults).child(name)
        files = reader and _files(reader)
        return Entry(files, partial(self._model, reader, files)) if reader and files else None

    def _model(self, reader: ObjectReader, files: Files) -> "Model":
        faults: list[Finding] = []
        first = NamedFile(files.results[0], None)
        model = self._models.get(reader.reporting_to(faults), _read_model, first, files)
        if model is None:
            raise InputError(*faults)
        return model


def _read_model(_: NamedFile, files: Files) -> "Model":
    from weldcheck.design.local.results.models import Model

    return Model(files)


def _files(reader: ObjectReader) -> Files | None:
    before = len(reader.faults)
    reader.allow_only(ENTRY_KEYS)
    reader.require("file", "Name the result file.")
    reader.require("cases", _CASES)
    reader.require("length_unit", 'A result file states no units. Give this one, such as "mm".')
    reader.require("stress_unit", 'A result file states no units. Give this one, such as "MPa".')
    length, stress = (reader.read(f"{k}_unit", partial(_unit, k)) for k in ("length", "stress"))
    cases, deck = reader.read("cases", _names), named_file(reader, "mesh")
    written = reader.values.get("file")
    each = written if isinstance(written, list | tuple) else [written]
    found = [
        named_file(ObjectReader({"file": one}, reader.origin, reader.keys, reader.faults), "file")
        for one in each
    ]
    results = tuple(file.path for file in found if file)
    if len(reader.faults) == before and cases and len(results) not in (1, len(cases)):
        message = f"file: there are {len(results)} files for {len(cases)} cases"
        reader.refuse("file", message, "Name one file for all, or one for each case.")
    if len(reader.faults) > before or not (cases and length and stress):
        return None
    return Files(results, deck.path if deck else None, cases, length, stress)


def _unit(kind: str, written: object) -> float:
    return unit_of_kind(str(written), kind).factor


def _names(written: object) -> tuple[str, ...]:
    names = [written] if isinstance(written, str) else written
    if not (names and isinstance(names, list | tuple) and all(isinstance(n, str) for n in names)):
        raise QuantityError("this is not a list of names", _CASES)
    if len(set(names)) < len(names):
        raise QuantityError("a name is given twice", "Give each case its own.")
    return tuple(names)
