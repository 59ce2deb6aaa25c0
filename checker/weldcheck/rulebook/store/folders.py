"""Reading a rule set's folder, and laying it over the set that it extends."""

import hashlib
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, NamedTuple

from weldcheck.findings import Finding, InputError, did_you_mean, quoted
from weldcheck.rulebook.format.models import (
    SECTIONS,
    Confirmation,
    Detail,
    Manifest,
    RuleFile,
    Symbol,
)
from weldcheck.rulebook.format.written_facts import WrittenFacts
from weldcheck.rulebook.store.files import LARGEST_FILE, UnreadableRulesError, parse, read_text
from weldcheck.rulebook.store.files import fault as fault
from weldcheck.rulebook.store.migrations import migrated

MANIFEST = "rule-set.toml"
MOST_FILES = 200
_INHERITED = ("kind", "caveat", "approaches", "ladder", "assumed_slopes")
_CURVE_MARKS = ("tail_evidence", "threshold_evidence")


class Written(NamedTuple):
    """An entry as a file has it, and the set that it comes from."""

    entry: Any
    path: Path
    origin: str


Entries = dict[tuple[str, str], Written]


@dataclass(frozen=True)
class Folder:
    """Only shipped folders are ``trusted``."""

    path: Path
    files: dict[Path, RuleFile]
    digest: bytes
    trusted: bool

    @property
    def manifest(self) -> Manifest:
        first = next((file for path, file in self.files.items() if path.name == MANIFEST), None)
        if first is None or first.rule_set is None:
            raise InputError(
                fault(self.path / MANIFEST, "it has no [rule_set] with id, version, title, sources")
            )
        return first.rule_set

    @property
    def symbols(self) -> dict[str, Symbol]:
        return {name: each for file in self.files.values() for name, each in file.symbols.items()}


@dataclass(frozen=True)
class Contents:
    """A rule set after overlay. ``entries`` is keyed by section and id.

    ``overridden`` says what users' own sets changed in the shipped rules beneath them.
    ``facts`` is the vocabulary of its release. ``superseded`` is the shipped ``id@version`` that
    the set is or rests on, if there is a newer one. ``sources`` are its own, then its base's.
    """

    manifest: Manifest
    entries: Entries
    sha256: str
    folder: Path
    facts: WrittenFacts
    overridden: tuple[str, ...] = ()
    superseded: str | None = None
    sources: tuple[str, ...] = ()
    symbols: Mapping[str, Symbol] = field(default_factory=dict)

    def section(self, name: str) -> list[Written]:
        return [written for (section, _), written in self.entries.items() if section == name]

    def fault_in(self, section: str, entry_id: str, message: str, code: str, mend: str) -> Finding:
        path = self.entries[section, entry_id].path
        found = fault(path, f"{section} '{entry_id}': {message}", entry_id)
        return replace(found, code=code, mend=mend, excerpt=None)


def read_folder(path: Path, *, against_schema: bool) -> Folder:
    """Every TOML file of a folder. Users' own files are first held against the JSON Schema."""
    paths = toml_files(path, "*")
    if len(paths) > MOST_FILES:
        raise UnreadableRulesError(fault(path, f"a rule set may have at most {MOST_FILES} files"))
    for nested in toml_files(path, "*/*") if against_schema else ():
        if not (nested.parent / MANIFEST).exists():
            raise InputError(fault(nested, f"it would not be read; move it beside {MANIFEST}"))
    return read_files(path, paths, trusted=not against_schema)


def read_files(path: Path, paths: Sequence[Path], *, trusted: bool) -> Folder:
    """Some files of the folder ``path``."""
    files, faults, digest = {}, list[Finding](), hashlib.sha256()
    refusal, size = InputError, 0
    for file in paths:
        try:
            text = read_text(file, trusted=trusted)
            if (size := size + len(text)) > LARGEST_FILE:
                break
            files[file] = parse(file, text, trusted=trusted)
            digest.update(f"{file.name}\0{text}\0".encode(errors="surrogateescape"))
            if files[file].rule_set is not None and file.name != MANIFEST:
                faults.append(fault(file, f"[rule_set] belongs in {MANIFEST} alone"))
        except InputError as error:
            faults += error.findings
            refusal = type(error) if refusal is InputError else refusal
    if size > LARGEST_FILE:
        message = f"a rule set's files may hold at most {LARGEST_FILE} characters together"
        raise UnreadableRulesError(fault(path, message))
    if faults:
        raise refusal(*faults)
    return Folder(path, files, digest.digest(), trusted)


def overlay(
    folder: Folder,
    base: Contents | None,
    common: Folder,
    included: Sequence[Folder],
    facts: WrittenFacts,
) -> Contents:
    """``folder`` over the files that it includes, over its base or else the common rules."""
    entries = dict(base.entries) if base else dict(_entries(common, common.path.name))
    manifest = folder.manifest if folder.trusted else migrated(folder.manifest, entries)
    changes = []

    def lay(layer: Folder, origin: str) -> None:
        for key, written in _entries(layer, origin):
            if base is not None or key in entries:
                changes.append(f"{'replaced' if key in entries else 'added'} {' '.join(key)}")
            entries[key] = written

    for layer in included:
        lay(layer, layer.path.name)
    for name in manifest.removes:
        key = _key_of(name, entries, folder.path / MANIFEST)
        del entries[key]
        changes.append(f"removed {' '.join(key)}")
    lay(folder, manifest.id)
    # A report may show only the first few, and these matter most.
    changes.sort(key=lambda change: change.startswith("added"))
    changes += _confirm(folder, entries)
    beneath = bytes.fromhex(base.sha256) if base else common.digest
    digests = [beneath, *(layer.digest for layer in included), folder.digest]
    if base is not None:
        merged = {key: getattr(manifest, key) for key in _INHERITED}
        merged = {k: getattr(base.manifest, k) if v is None else v for k, v in merged.items()}
        merged["traits"] = base.manifest.traits | manifest.traits
        changes += [f"replaced {k}" for k, v in merged.items() if v != getattr(base.manifest, k)]
        changes += base.overridden
        manifest = manifest.model_copy(update=merged)
    sha256 = hashlib.sha256(b"".join(digests)).hexdigest()
    overridden, superseded = (
        () if folder.trusted else (*changes,),
        base.superseded if base else None,
    )
    sources = (*manifest.sources, *(base.sources if base else ()))
    layers = (base or common, *included, folder)
    symbols = {name: each for layer in layers for name, each in layer.symbols.items()}
    return Contents(
        manifest, entries, sha256, folder.path, facts, overridden, superseded, sources, symbols
    )


def rows_of(entry: Any, entries: Entries) -> list[Any]:
    """An entry's written rows, with those that a detail borrows through ``rows_from``."""
    lender = entries.get(("detail", entry.rows_from or "")) if isinstance(entry, Detail) else None
    return [*getattr(entry, "rows", []), *(lender.entry.rows if lender else [])]


def toml_files(folder: Path, pattern: str) -> list[Path]:
    """In the same order on every system, since the hash depends on it."""
    paths = folder.glob(f"{pattern}.[tT][oO][mM][lL]")
    shown = [p for p in paths if not any(n.startswith(".") for n in p.relative_to(folder).parts)]
    return sorted(shown, key=lambda path: path.name)


def _entries(folder: Folder, origin: str) -> Iterator[tuple[tuple[str, str], Written]]:
    seen: dict[tuple[str, str], Path] = {}
    for path, file in folder.files.items():
        for section in SECTIONS:
            for entry in getattr(file, section):
                if (key := (section, entry.id)) in seen:
                    also = "" if seen[key] == path else f", here and in {seen[key].name}"
                    message = f"{section} {quoted(entry.id)} is given twice{also}"
                    raise InputError(fault(path, message, entry.id))
                seen[key] = path
                yield key, Written(entry, path, origin)


def _key_of(name: str, entries: Entries, path: Path) -> tuple[str, str]:
    """The entry that ``name`` means: an id, or a section and an id."""
    keys = [(section, name) for section in SECTIONS if (section, name) in entries]
    section, _, entry_id = name.partition(" ")
    keys = keys or [key for key in [(section, entry_id)] if key in entries]
    if not keys:
        hint = did_you_mean(name, [key[1] for key in entries]) or ""
        raise InputError(fault(path, f"no rule has the id {quoted(name)}. {hint}".strip(), name))
    if len(keys) > 1:
        options = " or ".join(f"'{' '.join(key)}'" for key in keys)
        raise InputError(fault(path, f"'{name}' names several rules; write {options}", name))
    return keys[0]


def _confirm(folder: Folder, entries: Entries) -> Iterator[str]:
    """Raise the marks that a folder confirms, and tell of each."""
    wanted = [(path, each) for path, file in folder.files.items() for each in file.confirm]
    keys = [_key_of(confirmation.id, entries, path) for path, confirmation in wanted]
    # Details that share rows part here, so that confirming one does not confirm another.
    named, before = set(keys), dict(entries)
    for key, written in before.items():
        lender = ("detail", getattr(written.entry, "rows_from", None))
        if lender in before and {key, lender} & named:
            update = {"rows": rows_of(written.entry, before), "rows_from": None}
            entries[key] = written._replace(entry=written.entry.model_copy(update=update))
    for key, (path, confirmation) in zip(keys, wanted, strict=True):
        entries[key] = _confirmed(entries[key], confirmation, path)
        numbers = confirmation.rows or []
        rows = f", row{'s' * (len(numbers) > 1)} {', '.join(map(str, numbers))},"
        yield f"confirmed {' '.join(key)}{rows if numbers else ''} against {confirmation.source}"


def _confirmed(written: Written, confirmation: Confirmation, path: Path) -> Written:
    entry, mark = written.entry, {"evidence": "confirmed"}
    rows = getattr(entry, "rows", [])
    problem = None
    if not hasattr(entry, "evidence"):
        problem = "has no evidence mark to confirm"
    elif confirmation.rows == []:
        problem = "is confirmed for no rows; name some, or leave out `rows` to confirm it whole"
    elif max(confirmation.rows or [0]) > len(rows):
        problem = f"has no row {max(confirmation.rows or [0])} to confirm; it has {len(rows)}"
    if problem:
        raise InputError(fault(path, f"confirm: '{entry.id}' {problem}", confirmation.id))
    chosen = set(confirmation.rows or range(1, len(rows) + 1))
    update: dict[str, Any] = {} if confirmation.rows else mark | dict.fromkeys(_CURVE_MARKS)
    update["rows"] = [
        row.model_copy(update=mark) if number in chosen and row.evidence != "confirmed" else row
        for number, row in enumerate(rows, 1)
    ]
    update = {key: value for key, value in update.items() if key in type(entry).model_fields}
    return written._replace(entry=entry.model_copy(update=update))
