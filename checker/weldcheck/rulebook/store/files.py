"""Reading one rule file, which may come from anyone."""

import math
import re
from collections.abc import Iterator
from functools import cache, lru_cache
from pathlib import Path
from typing import Any

import tomli

from weldcheck.digests import note_file
from weldcheck.findings import Finding, InputError, Place, did_you_mean, finding_at, quoted
from weldcheck.rulebook.format.models import RuleFile
from weldcheck.rulebook.format.shorthand import ShorthandError, spelt_out

LARGEST_FILE = 1_000_000
MOST_FAULTS_TOLD = 50
_DEEPEST = 10
_LONGEST_TEXT = 5000
_LONGEST_LIST = 2000
_LARGEST_NUMBER = 1e30
# The parser takes quadratic time and memory over a long dotted key.
_MOST_DOTS = 100
_ID = re.compile(r"""\bid[ \t]*=[ \t]*(["'])(.{1,200}?)\1""")
_SECTION = re.compile(r"[ \t]*\[\[?(\w+)\]")

_Problem = tuple[list[Any], str]


class UnreadableRulesError(InputError):
    """Rule files that could not even be parsed, so nothing is known of what they say."""


def fault(
    path: Path, message: str, entry_id: str | None = None, line: int | None = None
) -> Finding:
    """A fault in a rule file, placed on the line of the entry's id.

    Where sections share an id, the message's first word says which is meant.
    """
    place = Place(str(path), line, 1 if line else None)
    if entry_id is not None and path.is_file():
        status = path.stat()
        places = _places_of_ids(path, path.resolve(), status.st_mtime_ns, status.st_size)
        sections = places.get(entry_id, {"": place})
        place = sections.get(message.partition(" ")[0]) or next(iter(sections.values()))
    mend = "Mend the rule file; `weldcheck schema rules` gives its format."
    return finding_at(place, "invalid-rules", message, mend)


def read_text(path: Path, *, trusted: bool) -> str:
    try:
        if not trusted and path.is_symlink() and path.resolve().parent != path.parent.resolve():
            problem = "it is a link to a file outside its folder; copy the file in"
        elif not path.is_file() or path.stat().st_size > LARGEST_FILE:
            problem = f"it must be a plain file of at most {LARGEST_FILE} bytes"
        else:
            if not trusted:
                note_file(path)
            return path.read_text(encoding="utf-8-sig")
    except UnicodeDecodeError:
        problem = "it is not UTF-8 text; save it as UTF-8"
    except OSError as error:
        problem = f"it cannot be read: {error.strerror}"
    except RuntimeError:
        problem = "it is a link that leads back to itself"
    raise UnreadableRulesError(fault(path, problem))


def parse(path: Path, text: str, *, trusted: bool) -> RuleFile:
    """A file that is not ``trusted`` is held against limits of size and the JSON Schema first."""
    data = _toml(path, text, trusted)
    problems = [] if trusted else list(_excesses(data, [])) or _schema_problems(data)
    try:
        if not problems:
            return spelt_out(RuleFile(**data) if trusted else RuleFile.model_validate(data))
    except ShorthandError as error:
        raise InputError(fault(path, str(error), error.entry_id)) from None
    except ValueError as error:
        from pydantic import ValidationError

        if not isinstance(error, ValidationError):
            raise
        problems = [(list(item["loc"]), item["msg"]) for item in error.errors()]
    raise InputError(*(_located(path, data, *each) for each in problems[:MOST_FAULTS_TOLD]))


@lru_cache(maxsize=16)
def _places_of_ids(path: Path, *_: object) -> dict[str, dict[str, Place]]:
    """By id and then by section. The other arguments tell one state of the file from another."""
    places: dict[str, dict[str, Place]] = {}
    section = ""
    lines = path.read_text(encoding="utf-8-sig", errors="replace").split("\n")
    for number, text in enumerate(lines, 1):
        section = header[1] if (header := _SECTION.match(text)) else section
        for match in _ID.finditer(text[:_LONGEST_TEXT]):
            place = Place(str(path), number, match.start() + 1, match.end() + 1, text[:500])
            places.setdefault(match[2], {}).setdefault(section, place)
    return places


def _toml(path: Path, text: str, trusted: bool) -> dict[str, Any]:
    for number, content in enumerate(() if trusted else text.split("\n"), 1):
        if content.count(".") > _MOST_DOTS:
            message = f"a line may hold at most {_MOST_DOTS} dots; split it"
            raise UnreadableRulesError(fault(path, message, line=number))
    try:
        return tomli.loads(text)
    except RecursionError:
        raise UnreadableRulesError(fault(path, "it is nested too deeply")) from None
    except tomli.TOMLDecodeError as error:
        line = re.search(r"at line (\d+)", str(error))
        message = f"it is not valid TOML: {str(error)[:200]}"
        raise UnreadableRulesError(fault(path, message, line=line and int(line[1]))) from None
    except ValueError:
        raise UnreadableRulesError(fault(path, "it has a number with too many digits")) from None


def _excesses(value: object, where: list[Any]) -> Iterator[_Problem]:
    if len(where) > _DEEPEST:
        yield where[:4], "it is nested too deeply"
    elif isinstance(value, dict | list):
        items = value.items() if isinstance(value, dict) else enumerate(value)
        if len(value) > _LONGEST_LIST:
            yield where, f"it may have at most {_LONGEST_LIST} items"
        for key, item in items:
            yield from _excesses(key, where)
            yield from _excesses(item, [*where, key])
    elif isinstance(value, str):
        if len(value) > _LONGEST_TEXT:
            yield where, f"a text may be at most {_LONGEST_TEXT} characters long"
    elif not isinstance(value, int | float):
        yield where, "a date or a time has no meaning here; put it in quotes"
    elif abs(value) > _LARGEST_NUMBER or math.isnan(value):
        yield where, f"a number must be finite, and at most {_LARGEST_NUMBER:g}"


@cache
def _validator() -> Any:
    from jsonschema import Draft202012Validator

    return Draft202012Validator(RuleFile.model_json_schema())


def _schema_problems(data: dict[str, Any]) -> list[_Problem]:
    problems: list[_Problem] = []
    for error in _validator().iter_errors(data):
        problems += _explained(error)
        if len(problems) > MOST_FAULTS_TOLD:
            break
    return problems


def _explained(error: Any) -> Iterator[_Problem]:
    where = list(error.absolute_path)
    if error.context:
        # Of several permitted forms, speak of the one that the value is nearest to.
        wrong_type = [e for e in error.context if e.validator == "type" and not e.relative_path]
        for inner in (near := [e for e in error.context if e not in wrong_type]):
            yield from _explained(inner)
        if not near:
            yield where, _must_be(error.instance, [e.validator_value for e in wrong_type])
    elif error.validator == "type":
        yield where, _must_be(error.instance, [error.validator_value])
    elif error.validator == "additionalProperties":
        known = error.schema["properties"]
        for key in [key for key in error.instance if key not in known][:MOST_FAULTS_TOLD]:
            hint = did_you_mean(key, known) or f"The keys are: {', '.join(known)}."
            yield where, f"{quoted(key)} is not a key here. {hint}"
    else:
        yield where, error.message[:300]


def _must_be(value: object, types: list[str]) -> str:
    words = {
        "string": "text in quotes",
        "number": "a number",
        "integer": "a whole number",
        "boolean": "true or false",
        "object": "a table",
        "array": "a list",
    }
    return f"it must be {' or '.join(words[t] for t in types if t in words)}, not {quoted(value)}"


def _located(path: Path, data: dict[str, Any], where: list[Any], message: str) -> Finding:
    entry = data[where[0]][where[1]] if len(where) > 1 and isinstance(where[1], int) else None
    entry_id = entry.get("id") if isinstance(entry, dict) else None
    parts = [f"{part + 1}" if isinstance(part, int) else str(part)[:60] for part in where]
    if isinstance(entry_id, str):
        parts[1] = quoted(entry_id)
    prefix = f"{' '.join(parts)}: " if parts else ""
    return fault(path, prefix + message, entry_id if isinstance(entry_id, str) else None)
