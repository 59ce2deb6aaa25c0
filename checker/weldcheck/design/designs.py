"""A design: the joints of one file, with what they share."""

import json
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import chain
from pathlib import Path
from typing import Any

from weldcheck.design.files.json_source import JsonSource, lists_more_than
from weldcheck.design.files.named_files import named_folders
from weldcheck.design.files.object_reader import ObjectReader, Origin, unplaced
from weldcheck.design.files.progress import waiting
from weldcheck.design.files.tabular.signatures import SAVE_AGAIN, is_workbook
from weldcheck.design.files.text import decode, decode_start, first_bytes, read_bytes, unreadable
from weldcheck.design.joints import Joint, JointReader
from weldcheck.design.loads.loading import Service
from weldcheck.design.loads.reader import LoadingReader
from weldcheck.design.local.results.entries import ResultEntries
from weldcheck.design.outside_facts import outside_facts
from weldcheck.design.python_values import FileInMemory
from weldcheck.digests import note_file
from weldcheck.findings import InputError, Place, finding_at, quoted

Source = str | Mapping[str, Any] | FileInMemory

FORMAT = 1
MOST_JOINTS = 2_000_000
DESIGN_KEYS = (
    "format",
    "title",
    "project",
    "defaults",
    "joints",
    "loadings",
    "results",
    "rule_sets",
    "waivers",
)

_TABLES = (".csv", ".tsv", ".tab")
_TEXTS = (".txt", ".prn")
_JSON = (".json", ".jsonc", ".json5")
# Not all of these can be read, but each may hold a schedule.
_WORKBOOKS = (".xlsx", ".xlsm", ".xltx", ".xltm", ".xlsb", ".xls", ".ods", ".fods", ".numbers")
_SPREADSHEET_XML = re.compile(rb"urn:schemas-microsoft-com:office:spreadsheet|opendocument\.spread")
_LFS_POINTER = b"version https://git-lfs."
_TELLING_KEYS = ("joint", "loadings", "rule_sets", "assumed_fat")
_ENOUGH_TO_TELL = 2**18
_PACKING = 10  # Of a usual workbook.
# A title such as "[Bridge 4]" starts a table; a fence or a comment may come before JSON.
_AS_JSON_STARTS = re.compile(r'(?:\s*(?:```|//).*\n)*\s*(?:\{|\[\s*[]["{]|$)')


@dataclass(frozen=True)
class Design:
    """``top`` is the file's outermost object; its ``faults`` are those of no one joint.

    ``supplied`` holds facts from outside the file, which fill what it lacks.
    """

    top: ObjectReader
    rows: list[ObjectReader]
    rule_folders: tuple[Path, ...]
    supplied: ObjectReader

    def joints(self) -> Iterator[Joint]:
        """Each joint in turn, read only now, so that a large design is never held twice."""
        seen: set[str] = set()
        for index in range(len(self.rows)):
            joint = self.joint(index)
            yield as_duplicate(joint) if joint.id in seen else joint
            seen.add(joint.id)

    def joint(self, index: int) -> Joint:
        """One joint, without regard to the others."""
        return self._reader.read(self.rows[index], index + 1)

    def check_shared(self) -> None:
        """Add to ``top.faults`` those of what the joints share, as reading any joint does."""
        _ = self._reader

    @cached_property
    def _reader(self) -> JointReader:
        reader = joint_reader(self.top, self.supplied)
        defaults, loadings = reader.defaults, reader.loadings
        # A fault in a loading that no joint takes is the design's own.
        fallback = next((layer for layer in defaults if "loading" in layer.values), None)
        inherited = [fallback.values["loading"]] if fallback else []
        own = (row.values.get("loading") for row in self.rows)
        loadings.check_unused(chain(inherited, own))
        overridden = all("loading" in row.values for row in self.rows)
        if fallback and fallback is not self.supplied and "loading" in fallback and overridden:
            loadings.read(fallback, "loading", Service())
        return reader


def joint_reader(top: ObjectReader, supplied: ObjectReader) -> JointReader:
    shared = top.child("loadings")
    if shared is not None:
        shared.allow_only(shared.values)
    defaults = [layer for layer in (top.child("defaults"), supplied) if layer]
    given = isinstance(supplied.values.get("loading"), Mapping)
    return JointReader(
        defaults,
        LoadingReader(shared, supplied.child("loading") if given else None),
        ResultEntries(top.child("results")),
    )


def as_duplicate(joint: Joint) -> Joint:
    """The joint, with the fault that an earlier one has its id."""
    message, mend = f"the id {quoted(joint.id)} is given twice", "Give each joint its own id."
    joint.faults.append(finding_at(joint.place(), "duplicate-id", message, mend))
    return joint


def read_design(source: Source, supplied: Mapping[str, Any]) -> Design:
    """The design in a file, or in a mapping of the same shape. Raises ``InputError``."""
    if isinstance(source, Mapping):
        return design_of(source, unplaced("<design>"), supplied)
    if isinstance(source, FileInMemory):
        source, data = source
    else:
        data = read_bytes(source)
        note_file(source, data)
    _refuse_other_formats(source, data)
    with waiting("Reading", source, len(data) * (_PACKING if is_workbook(data) else 1)):
        if not _is_json(source, data):
            from weldcheck.design.schedules import read_schedule

            top, rows = read_schedule(source, data)
            return _checked(top, rows, supplied, "Add a row for each joint under the header.")
        text = decode(data, source)
        del data
        if lists_more_than(text, MOST_JOINTS):
            raise _too_many(Place(source))
        document = JsonSource(source, text)
        origin = Origin(source, Path(source).parent, document.locate)
        return design_of(document.data, origin, supplied)


def looks_like_design(path: str | Path) -> bool:
    """Whether a file found in a folder is meant as a design or a schedule, sound or broken.

    Spectra, histories, test results, the checker's own reports and other files are not.
    """
    from weldcheck.design.files.tabular.header_rows import header_in_text
    from weldcheck.design.files.tabular.tables import NoHeaderError, headed_grids
    from weldcheck.design.schedules import is_schedule, schedule_names

    name, suffix = str(path), Path(path).suffix.lower()
    if Path(path).name.startswith(("~$", "._")):  # Left by office programs and file managers.
        return False
    try:
        if Path(path).exists() and not Path(path).is_file():
            return False  # Reading a pipe would wait for ever.
        if suffix not in (*_TABLES, *_TEXTS, *_JSON, *_WORKBOOKS, ".xml"):
            return False
        start = first_bytes(name, _ENOUGH_TO_TELL)
        if suffix == ".xml":
            return bool(_SPREADSHEET_XML.search(start[:4096]))
        if is_workbook(start):
            headers = [found for _, found in headed_grids(name, read_bytes(name), schedule_names())]
            return any(map(is_schedule, headers))
        if suffix in _WORKBOOKS or start.startswith(_LFS_POINTER):
            return True
        if _is_json(name, start):
            return _meant_as_design(name)
        delimiter, header = header_in_text(name, decode_start(start).split("\n"), schedule_names())
        may_be_prose = suffix in _TEXTS or delimiter.startswith(" ")
        return bool(header and is_schedule(header) and (header.is_mostly_known or not may_be_prose))
    except NoHeaderError:
        return False
    except (InputError, OSError):
        return True  # What cannot be looked into must not be passed over in silence.


def _refuse_other_formats(name: str, data: bytes) -> None:
    if data.startswith(_LFS_POINTER):
        message = "this is a Git LFS pointer, not the file itself"
        raise unreadable(Place(name), message, "Fetch the file with `git lfs pull`.")
    if (
        data[:200]
        .lstrip(b"\xef\xbb\xbf \r\n")
        .startswith((b"<?xml", b"<html", b"<!DOC", b"<table"))
    ):
        raise unreadable(Place(name), "this is XML or HTML, which is not read", SAVE_AGAIN)


def _meant_as_design(name: str) -> bool:
    text = decode_start(read_bytes(name))
    if not re.search(r"""(?i)joints?["'”]?\s*:|["'](?:assumed_fat|loading)["']""", text):
        return False
    try:
        data = json.loads(text, object_hook=lambda found: found)  # So that Ctrl-C is answered.
    except (ValueError, RecursionError):
        return True
    if not isinstance(data, dict) or {"verdict", "command"} <= data.keys():
        return False
    return "joints" in map(str.lower, data) or not data.keys().isdisjoint(_TELLING_KEYS)


def _is_json(name: str, data: bytes) -> bool:
    suffix = Path(name).suffix.lower()
    if is_workbook(data) or suffix in (*_TABLES, *_WORKBOOKS):
        return False
    return suffix in _JSON or bool(_AS_JSON_STARTS.match(decode_start(data[:4096])))


def design_of(data: object, origin: Origin, supplied: Mapping[str, Any]) -> Design:
    if not isinstance(data, Mapping):
        mend = 'Write { "format": 1, "joints": [ ... ] }; `weldcheck init` gives a start.'
        raise unreadable(origin.locate((), False), "this is not a design", mend)
    top = ObjectReader(data, origin, (), [])
    version = data.get("format", FORMAT)
    if isinstance(version, bool) or version not in (FORMAT, str(FORMAT)):
        message = f"format {quoted(version)} is not known; this release reads format {FORMAT}"
        raise unreadable(top.place("format"), message, "Correct it, or upgrade weldcheck.")
    top.allow_only(DESIGN_KEYS)
    return _checked(top, top.children("joints"), supplied, 'List them under "joints".')


def _checked(
    top: ObjectReader, rows: list[ObjectReader], supplied: Mapping[str, Any], mend: str
) -> Design:
    if len(rows) > MOST_JOINTS:
        raise _too_many(top.place("joints"))
    if not rows:
        top.refuse("joints", "the design has no joints", mend, "no-joints")
        raise InputError(*top.faults)
    return Design(top, rows, _rule_folders(top), outside_facts(supplied))


def _too_many(place: Place) -> InputError:
    message = f"a design may have at most {MOST_JOINTS} joints"
    return unreadable(place, message, "Split it into several files.")


def _rule_folders(top: ObjectReader) -> tuple[Path, ...]:
    written = top.values.get("rule_sets") or []
    names = [written] if isinstance(written, str) else written
    if not isinstance(names, list) or not all(isinstance(n, str) and "\0" not in n for n in names):
        top.refuse("rule_sets", "rule_sets must be a list of folders", 'Write ["our-rules"].')
        return ()
    return named_folders(top, "rule_sets", names)
