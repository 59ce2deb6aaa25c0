"""Finding rule sets by name: the shipped ones, and users' own."""

from collections.abc import Iterable
from copy import copy
from dataclasses import replace
from functools import cache, cached_property
from pathlib import Path

from weldcheck.findings import Finding, InputError, Place, did_you_mean, finding_at, quoted
from weldcheck.paths import is_folder
from weldcheck.resources import shipped
from weldcheck.rulebook.compile.compiler import compile_rules
from weldcheck.rulebook.compile.dimensions import dimension_faults
from weldcheck.rulebook.compile.rules import RuleSet
from weldcheck.rulebook.compile.vetting import refuse_excess, unread_tables
from weldcheck.rulebook.store.files import MOST_FAULTS_TOLD, UnreadableRulesError, fault
from weldcheck.rulebook.store.folders import MANIFEST, Contents, Folder, read_folder
from weldcheck.rulebook.store.releases import ArchivedRelease, Release, releases_of, today

MOST_SETS = 50
_LONGEST_CHAIN = 10


class UnknownRuleSetError(Exception):
    def __init__(self, message: str, mend: str) -> None:
        super().__init__(message)
        self.message, self.mend = message, mend


class Library:
    """The shipped rule sets and those in ``folders``. A set is compiled when first asked for."""

    def __init__(self, folders: Iterable[Path] = ()) -> None:
        self.folders = tuple(folders)
        self._own: dict[str, Folder] = {}
        self._loaded: dict[str, RuleSet | InputError] = {}
        self._keeps_pins = True
        paths = {p.resolve(): p for f in dict.fromkeys(self.folders) for p in rule_set_folders(f)}
        if len(paths) > MOST_SETS:
            message = f"at most {MOST_SETS} rule sets of your own can be used at once"
            raise UnreadableRulesError(fault(self.folders[-1], message))
        for path in paths.values():
            if not is_shipped(path):
                self._add(read_folder(path, against_schema=True))

    @property
    def ids(self) -> list[str]:
        return [*shipped_ids(), *self._own]

    @cached_property
    def upgraded(self) -> "Library":
        """The same sets, with every pin of a shipped set moved to its newest version."""
        library = copy(self)
        library._loaded, library._keeps_pins = {}, False
        return library

    def versions(self, set_id: str) -> list[str]:
        """Oldest first."""
        own = self._own.get(set_id)
        return [own.manifest.version] if own else list(releases_of(set_id))

    def get(self, name: str) -> RuleSet:
        """The set that ``name`` means; it may be pinned, as in ``name@1.0``."""
        if name not in self._loaded:
            try:
                self._loaded[name] = self._load(name)
            except InputError as error:
                self._loaded[name] = InputError(*error.findings[:MOST_FAULTS_TOLD])
        loaded = self._loaded[name]
        if isinstance(loaded, InputError):
            raise InputError(*loaded.findings)
        return loaded

    def contents(self, name: str) -> Contents:
        """The set as written, over everything that it extends."""
        return self._resolved(name, 0)[0]

    def replace(self, folder: Folder) -> None:
        """Add a user's set, in place of any of theirs with the same id."""
        self._own.pop(folder.manifest.id, None)
        self._loaded.clear()
        self._add(folder)

    def silent_faults(self, rules: RuleSet) -> list[Finding]:
        """Faults that would raise no error in a run, but give a wrong number."""
        unread = unread_tables(rules.contents, self._own, _shipped_tables)
        return [*dimension_faults(rules), *unread]

    def _find(self, name: str) -> tuple[str, Release]:
        """The id that ``name`` means, and the release of the newest version that its pin allows."""
        set_id, pinned, pin = (part.strip() for part in name.lower().partition("@"))
        if set_id not in self.ids:
            # An id may go without its year where only one fits.
            fitting = [each for each in self.ids if each.rpartition("-")[0] == set_id]
            has_year = len(fitting) == 1 and fitting[0].rpartition("-")[2].isdigit()
            set_id = fitting[0] if has_year else set_id
        if set_id not in self.ids:
            known = f"The rule sets are: {', '.join(self.ids)}."
            known += " Name a folder of your own with --rules."
            begun = [each for each in self.ids if set_id and each.startswith(set_id.lower())]
            hint = did_you_mean(begun[-1] if begun else set_id, self.ids)
            raise UnknownRuleSetError(
                f"there is no rule set {quoted(name)}", f"{hint or ''} {known}".strip()
            )
        if not pinned:
            return set_id, today()
        versions, parts = self.versions(set_id), pin.split(".")
        allowed = [version for version in versions if version.split(".")[: len(parts)] == parts]
        if not allowed:
            earlier = f" The earlier versions are: {', '.join(versions[:-1])}." * (
                len(versions) > 1
            )
            raise UnknownRuleSetError(
                f"{quoted(name)} is pinned to another version: {set_id} is at {versions[-1]}",
                f"Review what changed, then pin {set_id}@{versions[-1]}.{earlier}",
            )
        if set_id in self._own or not self._keeps_pins:
            return set_id, today()
        return set_id, releases_of(set_id)[allowed[-1]]

    def _load(self, name: str) -> RuleSet:
        set_id, release = self._find(name)
        if set_id not in self._own:
            return _shipped_rules(set_id, release)
        if name != set_id:
            return self.get(set_id)
        rules = compile_rules(self.contents(set_id))
        if faults := self.silent_faults(rules):
            raise InputError(*faults)
        return rules

    def _resolved(self, name: str, depth: int) -> tuple[Contents, Release]:
        """A user's set belongs to the release of the shipped set beneath it."""
        set_id, release = self._find(name)
        if (folder := self._own.get(set_id)) is None:
            return _shipped_contents(set_id, release), release
        base, release = self._base_of(folder, depth)
        contents = release.overlay(folder, base)
        refuse_excess(contents)
        return contents, release

    def _base_of(self, folder: Folder, depth: int) -> tuple[Contents | None, Release]:
        if folder.manifest.extends is None:
            return None, today()
        path = folder.path / MANIFEST
        if depth > _LONGEST_CHAIN:
            raise InputError(fault(path, "its chain of 'extends' is too long, or leads back to it"))
        try:
            return self._resolved(folder.manifest.extends, depth + 1)
        except UnknownRuleSetError as error:
            raise InputError(fault(path, f"extends: {error.message}. {error.mend}")) from None

    def _add(self, folder: Folder) -> None:
        set_id = folder.manifest.id
        earlier = self._own.get(set_id)
        if set_id in shipped_ids() or (earlier and earlier.digest != folder.digest):
            by = f"the set in {earlier.path}" if earlier else "a shipped set"
            message = f"the id '{set_id}' is taken by {by}; choose another, and use 'extends'"
            raise InputError(fault(folder.path / MANIFEST, message, set_id))
        self._own[set_id] = folder


def open_rule_set(target: str, folders: Iterable[Path] = ()) -> tuple[Library, RuleSet]:
    """The set that a command's argument means, by its name or else by its folder."""
    library, path = Library(folders), Path(target)
    if target not in library.ids and is_folder(path):
        own, *others = rule_set_folders(path)
        if others:
            raise InputError(fault(path, "it holds several rule sets; name one of their folders"))
        # It stands in for any other version of itself, so that two versions can be compared.
        folder = read_folder(own, against_schema=True)
        target = folder.manifest.id
        if not is_shipped(own):
            library.replace(folder)
    try:
        return library, library.get(target)
    except UnknownRuleSetError as error:
        raise unknown_argument(error) from None


def unknown_argument(error: UnknownRuleSetError) -> InputError:
    """The refusal of a name that was given on the command line."""
    return UnreadableRulesError(
        finding_at(Place(""), "unknown-rule-set", error.message, error.mend)
    )


def rule_set_folders(folder: Path) -> list[Path]:
    """``folder`` if it is a rule set, else the rule sets directly in it."""
    if not is_folder(folder) and str(folder).partition("@")[0] in shipped_ids():
        message = f"{folder} is the id of a rule set, but a folder of your own rule files is wanted"
        mend = f'Write "rules": "{folder}" in the design, or give it with --set rules={folder}; '
        mend += f'in Python, with facts={{"rules": "{folder}"}}.'
        raise UnreadableRulesError(replace(fault(folder, message), mend=mend))
    if not is_folder(folder):
        raise UnreadableRulesError(fault(folder, "there is no such folder of rule files"))
    try:
        found = [*folder.glob(MANIFEST)] or sorted(folder.glob(f"*/{MANIFEST}"))
    except OSError as error:
        raise UnreadableRulesError(fault(folder, f"it cannot be read: {error.strerror}")) from None
    if not found:
        message = f"there is no {MANIFEST} in this folder or those in it"
        raise UnreadableRulesError(fault(folder, message))
    return [manifest.parent for manifest in found]


def is_shipped(folder: Path) -> bool:
    return folder.resolve().parent == shipped("rules").resolve()


def shipped_ids() -> tuple[str, ...]:
    return today().ids


def _shipped_contents(set_id: str, release: Release) -> Contents:
    contents, version = release.contents(set_id), release.version(set_id)
    if isinstance(release, ArchivedRelease):
        release.verify(contents)
    newest = version == today().version(set_id)
    return contents if newest else replace(contents, superseded=f"{set_id}@{version}")


@cache
def _shipped_rules(set_id: str, release: Release) -> RuleSet:
    return compile_rules(_shipped_contents(set_id, release))


def _shipped_tables() -> set[str]:
    folders = map(today().folder, ("common", *shipped_ids()))
    return {
        table.id for folder in folders for file in folder.files.values() for table in file.table
    }
