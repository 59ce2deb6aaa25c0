"""A project's settings: weldcheck.toml, or ``[tool.weldcheck]`` in pyproject.toml."""

import os
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import Any

import tomli

from weldcheck.design.discovery import Excluded
from weldcheck.design.files.json_source import Keys
from weldcheck.design.files.object_reader import ObjectReader, Origin
from weldcheck.design.files.text import decode, read_bytes, unreadable
from weldcheck.design.joints import SECTIONS
from weldcheck.design.waivers import WrittenWaiver, read_waivers
from weldcheck.digests import note_file
from weldcheck.findings import InputError, Place, finding_at, quoted
from weldcheck.paths import is_folder, real_path
from weldcheck.rulebook.format.vocabulary import design_facts

OWN_FILE, PYPROJECT = "weldcheck.toml", "pyproject.toml"
_KEYS = ("strict", "max_utilisation", "rule_sets", "defaults", "exclude", "waivers")
_HINTS = {
    "rules": 'Name folders of rule sets as rule_sets, and the rule set as "rules" under defaults.',
    "tool": f"In {OWN_FILE} the keys stand at the top, under no heading.",
}
_NOT_A_FACT = dict.fromkeys(SECTIONS, "Settings hold only facts; give this in the design.")


@dataclass(frozen=True)
class Settings:
    file: Path | None = None
    strict: bool = False
    max_utilisation: float | None = None
    rule_folders: tuple[Path, ...] = ()
    facts: Mapping[str, Any] = field(default_factory=dict)
    excluded: Excluded = field(default_factory=Excluded)
    waivers: tuple[WrittenWaiver, ...] = ()


def with_settings(
    folders: Iterable[Path], design: str | None = None
) -> tuple[tuple[Path, ...], Mapping[str, Any]]:
    """A command's rule folders with those of the settings that `check` takes; their defaults."""
    settings = read_settings(settings_file([design] if design else []))
    return (*settings.rule_folders, *folders), settings.facts


def settings_file(names: Iterable[str]) -> Path | None:
    """The settings nearest to these files and folders, or else to the working folder.

    A run has one verdict, so designs under different settings are refused, and none is ignored.
    """
    here, owners, folders = _nearest(Path.cwd()), dict[Path | None, str](), set[Path]()
    for name in names:
        path = Path(os.path.normpath(Path.cwd() / name))
        folder = path if is_folder(path) else path.parent
        if folder not in folders:
            folders.add(folder)
            owners.setdefault(_nearest(folder) or _nearest(real_path(folder)) or here, name)
    if len(owners) > 1:
        told = [f"{name} has {_shown(file) if file else 'none'}" for file, name in owners.items()]
        message = f"the designs have different settings: {'; '.join(told)}"
        mend = "Check them in separate runs, or name one file with --config."
        raise InputError(finding_at(Place("."), "settings-differ", message, mend))
    return next(iter(owners), here)


def read_settings(path: Path | None) -> Settings:
    """Raises ``InputError`` with every fault in the file."""
    if path is None:
        return Settings()
    name = _shown(path)
    note_file(name, data := read_bytes(name))
    text = decode(data, name)
    table = _parsed(name, text)
    if path.name == PYPROJECT:
        table = _own_table(table)
    if not isinstance(table, dict):
        raise unreadable(Place(name), "there is no table [tool.weldcheck]", "Add it.")
    if "max-utilisation" in table and "max_utilisation" not in table:
        table["max_utilisation"] = table.pop("max-utilisation")
    folder = Path(name).parent
    top = ObjectReader(table, Origin(name, folder, partial(_locate, name, text)), (), [])
    top.allow_only(_KEYS, _HINTS)
    if not isinstance(strict := table.get("strict", False), bool):
        top.refuse("strict", f"strict: {quoted(strict)} is not a flag", "Write true or false.")
    if (ceiling := top.positive("max_utilisation", "number")) and ceiling > 1:
        message = f"max_utilisation: {ceiling:g} is above 1, and it can only tighten the check"
        top.refuse("max_utilisation", message, "To accept a joint above 1, write a waiver.")
    if defaults := top.child("defaults"):
        facts = design_facts()
        defaults.allow_only(facts, _NOT_A_FACT)
        for key in (key for key in defaults.values if key in facts):
            defaults.read(key, facts[key].parse)
    settings = Settings(
        Path(name),
        strict,
        ceiling,
        tuple(folder / each for each in _texts(top, "rule_sets")),
        defaults.values if defaults else {},
        Excluded(folder, _texts(top, "exclude")),
        tuple(read_waivers(top, in_settings=True)),
    )
    if top.faults:
        raise InputError(*top.faults)
    return settings


def _nearest(start: Path) -> Path | None:
    for folder in (start, *start.parents):
        own, shared = folder / OWN_FILE, folder / PYPROJECT
        found = [own] if os.path.lexists(own) else []
        found += [shared] if os.path.lexists(shared) and _has_own_table(shared) else []
        if len(found) > 1:
            message = f"{_shown(shared)} holds settings too"
            raise InputError(
                finding_at(Place(_shown(own)), "settings-differ", message, "Keep one of the two.")
            )
        if found:
            return real_path(folder) / found[0].name
    return None


def _has_own_table(pyproject: Path) -> bool:
    name = _shown(pyproject)
    text = decode(read_bytes(name), name)
    return "weldcheck" in text and _own_table(_parsed(name, text)) is not None


def _own_table(pyproject: dict[str, Any]) -> Any:
    tools = pyproject.get("tool")
    return tools.get("weldcheck") if isinstance(tools, dict) else None


def _parsed(name: str, text: str) -> dict[str, Any]:
    try:
        return tomli.loads(text)
    except (ValueError, RecursionError) as error:
        line = re.search(r"at line ([0-9]+)", str(error))
        place = Place(name, int(line[1]) if line else None)
        mend = "Check the quotes and brackets there."
        raise unreadable(place, f"this is not valid TOML: {error}", mend) from None


def _texts(top: ObjectReader, key: str) -> list[str]:
    written = top.values.get(key, [])
    texts = [written] if isinstance(written, str) else written
    if isinstance(texts, list) and all(isinstance(t, str) and "\0" not in t for t in texts):
        return texts
    top.refuse(key, f"{key} must be a list of paths", 'Write it as ["one", "another"].')
    return []


def _shown(path: Path) -> str:
    try:
        return Path(os.path.relpath(path)).as_posix()
    except ValueError:  # It is on another drive.
        return str(path)


def _locate(name: str, text: str, keys: Keys, on_key: bool) -> Place:
    """The line of a key, found by its look, since tomli keeps no places."""
    lines, at = text.split("\n"), None
    path = ("weldcheck", *keys) if Path(name).name == PYPROJECT else keys
    for key, following in zip(path, (*path[1:], None), strict=False):
        if isinstance(key, int):
            continue
        word = re.escape(key).replace("_", "[-_]")
        pattern = re.compile(rf"""^\s*(\[+([\w.]+\.)?{word}[].]|["']?{word}["']?\s*[=.])""")
        hits = [n for n in range(at or 0, len(lines)) if pattern.match(lines[n])]
        wanted = following if isinstance(following, int) else 0
        if not hits:
            break
        at = hits[min(wanted, len(hits) - 1)]
    return Place(name) if at is None else Place(name, at + 1)
