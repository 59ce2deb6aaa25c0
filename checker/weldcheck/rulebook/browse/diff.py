"""What differs between two rule sets, after overlay."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any, Literal

from weldcheck.rulebook.format.written_facts import without_prose
from weldcheck.rulebook.store.folders import Contents, rows_of

# These say which set it is, and how it is put together. Their effect shows in its entries.
_IDENTITY = {"id", "version", "title", "sources", "extends", "includes", "removes"}
_Kind = Literal["added", "removed", "changed"]


@dataclass(frozen=True, slots=True)
class Change:
    """A field's value in each set; None where it has none. ``row`` holds a row's conditions."""

    row: str | None
    field: str
    before: str | None
    after: str | None


@dataclass(frozen=True, slots=True)
class Difference:
    section: str
    id: str
    title: str
    change: _Kind
    changes: tuple[Change, ...]


_Fields = dict[tuple[str | None, str], str]


def differences(first: Contents, second: Contents) -> list[Difference]:
    """Rows are paired by their conditions, so that moving one is no change."""
    found = []
    manifests = [_fields(c.manifest.model_dump(exclude=_IDENTITY)) for c in (first, second)]
    if changes := _changes(*manifests):
        found.append(Difference("rule_set", second.manifest.id, "Settings", "changed", changes))
    for name in {**first.facts, **second.facts}:
        facts = [_fields(without_prose(c.facts.get(name, {}))) for c in (first, second)]
        if changes := _changes(*facts):
            found.append(Difference("fact", name, "", _kind(*facts), changes))
    for key, written in (first.entries | second.entries).items():
        before, after = (_entry_fields(contents, key) for contents in (first, second))
        if changes := _changes(before, after):
            title = getattr(written.entry, "title", "")
            found.append(Difference(*key, title, _kind(before, after), changes))
    return found


def _kind(before: _Fields, after: _Fields) -> _Kind:
    return "added" if not before else "changed" if after else "removed"


def _changes(before: _Fields, after: _Fields) -> tuple[Change, ...]:
    return tuple(
        Change(row, field, before.get((row, field)), after.get((row, field)))
        for row, field in before | after
        if before.get((row, field)) != after.get((row, field))
    )


def _entry_fields(contents: Contents, key: tuple[str, str]) -> _Fields:
    if key not in contents.entries:
        return {}
    entry = contents.entries[key].entry
    rows = rows_of(entry, contents.entries)
    # An entry's mark only stands in for those of its rows.
    elsewhere = {"id", "rows", "rows_from", *(["evidence"] if rows else [])}
    fields = _fields(entry.model_dump(exclude=elsewhere, exclude_defaults=True))
    for row in rows:
        conditions = row.model_extra
        outputs = row.model_dump(exclude=set(conditions), exclude_defaults=True)
        label = _pairs(conditions) or "always"
        while (label, "evidence") in fields:
            label += " (again)"
        fields |= _fields(outputs | {"evidence": row.evidence or entry.evidence}, label)
    return fields


def _fields(values: Mapping[str, Any], row: str | None = None) -> _Fields:
    return dict(_flat(values, row))


def _flat(
    values: Mapping[str, Any], row: str | None
) -> Iterator[tuple[tuple[str | None, str], str]]:
    for name, value in values.items():
        if name in ("fat", "traits") and isinstance(value, dict):
            yield from _flat({f"{name}.{key}": item for key, item in value.items()}, row)
        elif value is not None:
            yield (row, name), _written(value)


def _pairs(values: Mapping[str, Any]) -> str:
    def pair(key: str, text: str) -> str:
        return f"{key} {text}" if text.startswith(tuple("<>=≤≥")) else f"{key} = {text}"

    return ", ".join(pair(key, _written(values[key])) for key in sorted(values))


def _written(value: Any) -> str:
    if isinstance(value, dict):
        return f"{{{_pairs(value)}}}"
    if isinstance(value, list):
        return f"[{', '.join(map(_written, value))}]"
    if isinstance(value, bool):
        return str(value).lower()
    return " ".join(value.split()) if isinstance(value, str) else f"{value:.12g}"
