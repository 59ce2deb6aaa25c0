"""The shipped rule files as they are today, and as each release had them.

``rules/archive/N`` lists the files of release N, and holds those that the next release changed.
So a file of that release is the first found in its own folder, the later ones, and today's.
"""

import hashlib
import json
from dataclasses import replace
from functools import cache, cached_property
from pathlib import Path

from weldcheck.findings import InputError, did_you_mean, quoted
from weldcheck.resources import shipped
from weldcheck.rulebook.format.written_facts import (
    WrittenFacts,
    as_released,
    facts_digest,
    read_facts,
)
from weldcheck.rulebook.store.files import fault, read_text
from weldcheck.rulebook.store.folders import (
    MANIFEST,
    Contents,
    Folder,
    overlay,
    read_files,
    toml_files,
)

ARCHIVE, RECORD, LOCK = "archive", "release.json", "versions.lock"


class Release:
    """Today's files in ``root``. What a set extends and includes is of its own release."""

    _offerer = "a shipped rule set"

    def __init__(self, root: Path) -> None:
        self.root = root
        self._folders: dict[str, Folder] = {}

    @cached_property
    def ids(self) -> tuple[str, ...]:
        return tuple(sorted(path.parent.name for path in self.root.glob(f"*/{MANIFEST}")))

    @cached_property
    def earlier(self) -> tuple["ArchivedRelease", ...]:
        """The releases in the archive, oldest first."""
        numbers = sorted(int(path.parent.name) for path in self.root.glob(f"{ARCHIVE}/*/{RECORD}"))
        return tuple(ArchivedRelease(self, numbers[at:]) for at in range(len(numbers)))

    @cached_property
    def facts(self) -> WrittenFacts:
        """The vocabulary with which this release's sets are evaluated."""
        return read_facts(*self.paths("vocabulary"))

    def version(self, set_id: str) -> str:
        return self.folder(set_id).manifest.version

    def paths(self, folder: str) -> list[Path]:
        return toml_files(self.root / folder, "*")

    def folder(self, name: str) -> Folder:
        if name not in self._folders:
            self._folders[name] = read_files(self.root / name, self.paths(name), trusted=True)
        return self._folders[name]

    def contents(self, set_id: str) -> Contents:
        folder = self.folder(set_id)
        extends = folder.manifest.extends
        return self.overlay(folder, self.contents(extends) if extends else None)

    def overlay(self, folder: Folder, base: Contents | None) -> Contents:
        """``folder`` over its base or else the common rules, with the files that it includes."""
        return overlay(folder, base, self._common, self._included(folder), self.facts)

    @cached_property
    def _common(self) -> Folder:
        """Every set rests on the common rules, so the vocabulary enters its hash with them."""
        common = self.folder("common")
        return replace(common, digest=common.digest + self._vocabulary_digest())

    def _vocabulary_digest(self) -> bytes:
        return facts_digest(read_facts(*self.paths("vocabulary")))

    def _included(self, folder: Folder) -> list[Folder]:
        """The files of shipped sets that a manifest names. No other path is ever opened."""
        if not folder.manifest.includes:
            return []
        offered = self.includable
        for name in folder.manifest.includes:
            if name not in offered:
                hint = did_you_mean(name, offered)
                hint = hint or "Write the set's id, a slash and the file's name."
                message = f"includes: {quoted(name)} is not a file of {self._offerer}. {hint}"
                raise InputError(fault(folder.path / MANIFEST, message))
        paths = [offered[name] for name in dict.fromkeys(folder.manifest.includes)]
        return [read_files(path.parent, [path], trusted=True) for path in paths]

    @cached_property
    def includable(self) -> dict[str, Path]:
        return {
            f"{set_id}/{path.name}": path
            for set_id in self.ids
            for path in self.paths(set_id)
            if path.name != MANIFEST
        }


class ArchivedRelease(Release):
    """``numbers`` are its own and those of the later releases."""

    _offerer = "a shipped rule set in the release that 'extends' pins"

    def __init__(self, today: Release, numbers: list[int]) -> None:
        super().__init__(today.root)
        self._today, self.number = today, numbers[0]
        self.shelves = [*(self.root / ARCHIVE / str(number) for number in numbers), self.root]
        record = json.loads((self.shelves[0] / RECORD).read_bytes())
        self.commit: str = record["commit"]
        self.versions: dict[str, str] = record["versions"]
        self.digests: dict[str, str] = record["files"]
        self.ids = tuple(self.versions)

    @cached_property
    def facts(self) -> WrittenFacts:
        return as_released(self._today.facts, read_facts(*self.paths("vocabulary")))

    def version(self, set_id: str) -> str:
        return self.versions[set_id]

    def paths(self, folder: str) -> list[Path]:
        names = sorted(name for name in self.digests if name.startswith(f"{folder}/"))
        for name in names:
            if not self.holds(name, self.shelves):
                raise _damaged(self.root / name, f"the copy of release {self.number} is lost")
        return [_first(name, self.shelves) for name in names]

    def holds(self, name: str, shelves: list[Path]) -> bool:
        """Whether the first file of that name in ``shelves`` is the released one."""
        path = _first(name, shelves)
        return path.is_file() and text_digest(read_text(path, trusted=True)) == self.digests[name]

    def verify(self, contents: Contents) -> None:
        name = f"{contents.manifest.id}@{contents.manifest.version}"
        if json.loads((self.root / LOCK).read_bytes()).get(name) != contents.sha256:
            raise _damaged(self.root / LOCK, f"{name} does not have the hash that is recorded")

    def _vocabulary_digest(self) -> bytes:
        # The hashes of the first release were published without it.
        return b"" if self.number == 1 else super()._vocabulary_digest()


@cache
def today() -> Release:
    return Release(shipped("rules"))


def releases_of(set_id: str) -> dict[str, Release]:
    """Each version of a shipped set, oldest first, with the first release that had it."""
    found: dict[str, Release] = {}
    for release in (*today().earlier, today()):
        if set_id in release.ids:
            found.setdefault(release.version(set_id), release)
    return found


def text_digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()


def _first(name: str, shelves: list[Path]) -> Path:
    return next((s / name for s in shelves if (s / name).is_file()), shelves[-1] / name)


def _damaged(path: Path, message: str) -> InputError:
    mend = "Install weldcheck again. In a checkout, run `python tools/lock_rules.py --amend`."
    return InputError(replace(fault(path, message), mend=mend))
