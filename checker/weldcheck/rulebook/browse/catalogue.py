"""Details and rule sets, described for a reader. The commands' JSON mirrors these."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

from weldcheck.rulebook.compile.rules import EVIDENCE, Detail, Row, RuleSet
from weldcheck.rulebook.format.conditions import AllOf, describe
from weldcheck.rulebook.format.models import SECTIONS, Evidence
from weldcheck.rulebook.store.folders import Written, rows_of
from weldcheck.rulebook.store.releases import releases_of
from weldcheck.units.quantities import KINDS

Marks = dict[Evidence, int]


@dataclass(frozen=True, slots=True)
class RowShown:
    """``fat`` is a class or its formula. A row without one is a ``gap``, and says why.

    ``number`` is that of the written row, as ``[[confirm]]`` counts them. ``strength`` is
    that of a class which is no formula; for a named class, that of its first row.
    """

    number: int
    conditions: tuple[str, ...]
    fat: str | None
    strength: float | None
    gap: str | None
    curve: str | None
    clause: str
    evidence: Evidence
    requirements: tuple[str, ...]
    warning: str | None
    note: str | None


@dataclass(frozen=True, slots=True)
class FactShown:
    name: str
    meaning: str
    unit: str | None
    choices: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class DetailShown:
    """One of ``when`` must hold. ``requirements`` are those of every row."""

    rule_sets: tuple[str, ...]
    number: str
    id: str
    title: str
    clause: str
    approach: str
    site: str
    stress: str
    when: tuple[str, ...]
    rows: tuple[RowShown, ...]
    facts: tuple[FactShown, ...]
    requirements: tuple[str, ...]
    overrides: tuple[str, ...]
    note: str | None


@dataclass(frozen=True, slots=True)
class SetShown:
    """``rows`` counts by evidence mark; an entry that has no rows counts as one.

    ``versions`` are all that a pin can name, oldest first.
    """

    id: str
    version: str
    versions: tuple[str, ...]
    sha256: str
    title: str
    kind: str
    extends: str | None
    approaches: tuple[str, ...]
    details: int
    rows: Marks
    rows_by_section: Mapping[str, Marks]
    caveat: str | None
    sources: tuple[str, ...]
    overridden: tuple[str, ...]


def detail_shown(rules: RuleSet, detail: Detail, joint_type: str | None = None) -> DetailShown:
    """With a ``joint_type``, what concerns only other types is left out."""
    entries = rules.contents.entries
    spec = entries["detail", detail.id].entry
    written = rows_of(spec, entries)
    classed = [row.requires for row in detail.rows if row.gap is None] or [()]
    shared = [required for required in classed[0] if all(required in each for each in classed)]
    rows = tuple(
        RowShown(
            number,
            tuple(map(str, _beside_type(row.tests, joint_type))),
            _class_of(row),
            row.fat.strength if row.fat else None,
            row.gap,
            None if row.gap else row.curve,
            row.clause,
            row.evidence,
            tuple(each.text for each in row.requires if each not in shared and not row.gap),
            row.warning,
            written[number - 1].note,
        )
        for number, row in zip(row_numbers(rules, detail), detail.rows, strict=True)
        if _allows(row.tests, joint_type)
    )
    detail = replace(
        detail,
        when=tuple(_beside_type(c, joint_type) for c in detail.when if _allows(c, joint_type)),
        rows=tuple(row for row in detail.rows if _allows(row.tests, joint_type)),
    )
    return DetailShown(
        (rules.name,),
        detail.number,
        detail.id,
        detail.title,
        detail.clause,
        detail.approach,
        detail.site,
        detail.stress,
        tuple(describe((clause,)) for clause in detail.when if clause),
        rows,
        tuple(_deciding_facts(rules, detail)),
        tuple(each.text for each in shared),
        tuple(spec.overrides),
        spec.note,
    )


def details_of_type(rules: RuleSet, joint_type: str) -> tuple[DetailShown, ...]:
    """Those of nominal normal stress first, each kind in printed order."""
    own = [detail for detail in in_printed_order(rules) if joint_type in (detail.types or ())]
    own.sort(key=lambda detail: (detail.approach != "nominal", detail.stress != "normal"))
    return tuple(shown for d in own if (shown := detail_shown(rules, d, joint_type)).rows)


def in_printed_order(rules: RuleSet) -> Iterator[Detail]:
    for number in sorted(rules.by_number, key=printed_order):
        yield from rules.by_number[number]


def printed_order(number: str) -> list[int | str]:
    """A key that sorts 8.2/9 before 8.2/10."""
    parts = re.split(r"([0-9]{1,9})", number)
    return [int(part) if index % 2 else part for index, part in enumerate(parts)]


def row_numbers(rules: RuleSet, detail: Detail) -> list[int]:
    """The written row of each compiled one; a row with a class for each metal makes several."""
    entries = rules.contents.entries
    rows = rows_of(entries["detail", detail.id].entry, entries)
    return [number for number, row in enumerate(rows, 1) for _ in _materials(row)]


def set_shown(rules: RuleSet) -> SetShown:
    manifest, contents = rules.manifest, rules.contents
    sections = {name: marks_of(rules, contents.section(name)) for name in SECTIONS}
    return SetShown(
        manifest.id,
        manifest.version,
        tuple(releases_of(manifest.id)) or (manifest.version,),
        contents.sha256,
        manifest.title,
        manifest.kind or "code",
        manifest.extends,
        tuple(rules.approaches),
        len(rules.by_number),
        marks_of(rules, list(contents.entries.values())),
        {name: marks for name, marks in sections.items() if any(marks.values())},
        manifest.caveat,
        tuple(manifest.sources),
        contents.overridden,
    )


def marks_of(rules: RuleSet, entries: list[Written]) -> Marks:
    found = Counter(mark for written in entries for mark in _marks(rules, written.entry))
    return {mark: found[mark] for mark in EVIDENCE}


def _marks(rules: RuleSet, entry: Any) -> Iterator[Evidence]:
    rows = rows_of(entry, rules.contents.entries)
    for row in rows:
        for material in _materials(row):
            mark = row.evidence[material] if isinstance(row.evidence, dict) else row.evidence
            yield mark or entry.evidence
    if not rows:
        yield from filter(
            None,
            (
                getattr(entry, key, None)
                for key in ("evidence", "tail_evidence", "threshold_evidence")
            ),
        )


def _allows(tests: AllOf, joint_type: str | None) -> bool:
    about_type = (test for test in tests if test.key == "type" and test.choices)
    return joint_type is None or all(test.accepts(joint_type) for test in about_type)


def _beside_type(tests: AllOf, joint_type: str | None) -> AllOf:
    return tuple(test for test in tests if joint_type is None or test.key != "type")


def _materials(row: Any) -> list[str]:
    fat = getattr(row, "fat", None)
    return list(fat) if isinstance(fat, dict) else [""]


def _class_of(row: Row) -> str | None:
    if row.value is not None:
        return row.value.text
    return None if row.fat is None else str(row.fat)


def _deciding_facts(rules: RuleSet, detail: Detail) -> Iterator[FactShown]:
    """Those that pick the detail and its row, also by way of a table."""
    names = [name for clause in detail.when for test in clause for name in test.names]
    for row in detail.rows:
        names += [name for test in row.tests for name in test.names]
        names += row.value.names if row.value else ()
    names = list(dict.fromkeys(names))
    for name in names:
        if table := rules.tables.get(name):
            names += sorted(table.names.union(*(row.names for row in table.rows)) - set(names))
    for fact in filter(None, map(rules.vocabulary.get, names)):
        if fact.source in ("design", "loading"):
            unit = KINDS[fact.kind].unit if fact.numeric else None
            yield FactShown(fact.name, fact.meaning, unit or None, (*map(fact.show, fact.options),))
