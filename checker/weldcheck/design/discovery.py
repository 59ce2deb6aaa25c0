"""Which files a run reads: the designs in its folders, and the files that those name."""

import os
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from fnmatch import fnmatchcase
from pathlib import Path
from typing import Any, NamedTuple

from weldcheck.design.designs import Design, Source, looks_like_design
from weldcheck.design.files.object_reader import is_free
from weldcheck.design.files.text import STANDARD_INPUT, decode, read_bytes
from weldcheck.findings import Finding, InputError, Place, finding_at
from weldcheck.paths import is_file, is_folder, real_path

_TOOL_FOLDERS = frozenset({"__pycache__", "node_modules", "site-packages"})
_ENVIRONMENT_MARKS = ("pyvenv.cfg", "conda-meta")
_FILE_KEYS = frozenset({"file", "mesh", "spectrum", "history"})
_WITH_EXTENSION = re.compile(r"\.[A-Za-z]\w{0,7}(?:$|#)")


class Excluded(NamedTuple):
    """Glob patterns of what a search passes over: a name, or a path from ``root``."""

    root: Path = Path()
    patterns: Sequence[str] = ()

    def covers(self, path: Path) -> bool:
        if not self.patterns:
            return False
        texts = (path.name, *self._from_root(path))
        patterns = [self._literal_if_there(pattern, path.parent) for pattern in self.patterns]
        return any(fnmatchcase(text, pattern) for pattern in patterns for text in texts)

    def _literal_if_there(self, pattern: str, beside: Path) -> str:
        """``welds[1].csv`` must not pass over ``welds1.csv`` in its place."""
        text = Path(pattern).as_posix()
        is_there = "[" in text and any(os.path.lexists(at / text) for at in (self.root, beside))
        return text.replace("[", "[[]") if is_there else text

    def _from_root(self, path: Path) -> set[str]:
        """Each way to write the path from ``root``, since any of its folders may be a link."""
        path, root, ways = path.absolute(), real_path(self.root), set[str]()
        for folder in path.parents:
            with suppress(ValueError):  # It is on another drive.
                way = os.path.relpath(real_path(folder) / path.relative_to(folder), root)
                ways.add(Path(way).as_posix())
        return {way for way in ways if not way.startswith("../")} or ways


def discover(sources: Iterable[Source], excluded: Excluded, faults: list[Finding]) -> list[Source]:
    """The sources, with each folder replaced by its designs, and each file only once."""
    found: dict[object, Source] = {}
    for index, source in enumerate(sources):
        if not isinstance(source, str):
            found[index] = source
            continue
        names = [source]
        if source != STANDARD_INPUT and is_folder(source):
            names = [path.as_posix() for path in _designs_in(Path(source), excluded, set(), faults)]
            if not names:
                message, mend = "this folder holds no design", "Name a design file, or its folder."
                faults.append(finding_at(Place(source), "no-joints", message, mend))
        for name in names:
            found.setdefault(real_path(name), name)
    return list(found.values())


def files_named(design: Design) -> set[Path]:
    """Whatever in a design may be the name of a file, even in a joint that was never assessed."""
    names: set[str] = set()
    pending: list[Any] = [
        design.top.values,
        design.supplied.values,
        *(row.values for row in design.rows),
    ]
    while pending:
        value = pending.pop()
        if isinstance(value, list | tuple):
            pending += [item for item in value if isinstance(item, Mapping)]
            continue
        for key, item in value.items():
            if key == "file" and isinstance(item, list | tuple):
                names.update(each for each in item if isinstance(each, str))
            if key in ("joints", "waivers") or is_free(str(key)):
                continue
            if isinstance(item, Mapping | list | tuple):
                pending.append(item)
            elif isinstance(item, str) and (key in _FILE_KEYS or _WITH_EXTENSION.search(item)):
                names |= {item, item.rpartition("#")[0] or item}
    return {design.top.origin.folder / name for name in names}


def files_quoted(broken: str) -> set[Path]:
    """The same for a file that could not be read as a design."""
    with suppress(InputError):
        if is_file(broken):
            texts = re.findall(r'"([^"\n]*)"', decode(read_bytes(broken), broken))
            return {Path(broken).parent / text for text in texts if _WITH_EXTENSION.search(text)}
    return set()


def _designs_in(
    folder: Path, excluded: Excluded, seen: set[Path], faults: list[Finding]
) -> Iterator[Path]:
    seen.add(real_path(folder))
    try:
        entries = sorted(folder.iterdir(), key=lambda path: path.name)
    except OSError as error:
        message = f"the folder cannot be read: {error.strerror}"
        mend = "Allow it to be read, or list it under exclude in the settings."
        faults.append(finding_at(Place(folder.as_posix()), "unreadable-file", message, mend))
        return
    for path in entries:
        if path.name.startswith(".") or excluded.covers(path):
            continue
        if not is_folder(path):
            yield from [path] if looks_like_design(path) else []
        elif real_path(path) not in seen and not _belongs_to_a_tool(path):
            yield from _designs_in(path, excluded, seen, faults)


def _belongs_to_a_tool(folder: Path) -> bool:
    marked = (os.path.lexists(folder / mark) for mark in _ENVIRONMENT_MARKS)
    return folder.name in _TOOL_FOLDERS or any(marked)
