"""What each shipped rule set covers, and how well that is known, from the rule files."""

from collections.abc import Iterable, Iterator
from itertools import takewhile
from pathlib import Path

from weldcheck.rulebook.browse.catalogue import marks_of, printed_order, set_shown
from weldcheck.rulebook.compile.rules import RuleSet
from weldcheck.rulebook.format.vocabulary import vocabulary
from weldcheck.rulebook.library import Library, shipped_ids
from weldcheck.rulebook.store.folders import Written

_INTRO = """\
# Coverage

<!-- Generated from rules/ by tools/generate.py. -->

What each shipped rule set holds, what it lacks, and how well its values are known. A joint that
no row describes is `not_covered`; the nearest row is never taken.

- **Confirmed:** read in a source that its set lists, which is not always the printed standard.
- **Indirect:** read in a draft, another edition or a document that quotes the source.
- **Recalled:** written from a language model's memory, and checked against nothing. A result that
  rests on such a value carries the warning `unconfirmed-rule`.

A model did the reading and gave the marks. Once you have checked a value in your own copy, you can
[confirm it](rule-sets.md#confirming-values). The counts are of rows; an entry with no rows is one,
and a row with a class for two metals is two.
"""
_MARKS = ("Confirmed", "Indirect", "Recalled")


def files() -> dict[str, str]:
    sets = sorted(map(Library().get, shipped_ids()), key=lambda r: r.manifest.kind == "research")
    summary = [
        [f"[{s.id}](#{s.id})", s.version, s.kind, s.details, *s.rows.values()]
        for s in map(set_shown, sets)
    ]
    lines = [_INTRO, *_table(["Rule set", "Version", "Kind", "Details", *_MARKS], summary)]
    lines += [line for rules in sets for line in _section(rules)]
    return {"docs/coverage.md": "\n".join(lines).rstrip() + "\n"}


def _section(rules: RuleSet) -> Iterator[str]:
    shown = set_shown(rules)
    yield f"## {shown.id}\n\n{shown.title}. Approaches: {_named(shown.approaches)}.\n"
    if shown.extends:
        yield f"It extends `{shown.extends}`, and only what it replaces or adds is listed here.\n"
    yield from [f"{shown.caveat}\n"] if shown.caveat else []
    yield "Sources:\n\n" + "".join(f"- {source}\n" for source in shown.sources)
    inherited = {"common", (shown.extends or "").partition("@")[0]}
    own = {k: w for k, w in rules.contents.entries.items() if w.origin not in inherited}
    by_file: dict[Path, list[Written]] = {}
    for written in own.values():
        by_file.setdefault(written.path, []).append(written)
    rows = [
        _file_row(rules, path, entries)
        for path, entries in sorted(by_file.items())
        if any(marks_of(rules, entries).values())
    ]
    yield from _table(["File", "Holds", "Details", *_MARKS], rows)
    yield from _missing(rules, [written for key, written in own.items() if key[0] == "detail"])
    recalled = [
        f"{written.entry.title} ({written.entry.clause})"
        for key, written in own.items()
        if key[0] != "detail" and marks_of(rules, [written])["recalled"]
    ]
    if recalled:
        yield "Other rules that are recalled, in whole or in part:\n"
        yield "".join(f"- {title}\n" for title in dict.fromkeys(recalled))


def _file_row(rules: RuleSet, path: Path, entries: list[Written]) -> list[object]:
    numbers: dict[str, bool] = {}
    details = {detail.id: detail for detail in rules.details}
    for written in entries:
        if rules.contents.entries.get(("detail", written.entry.id)) is written:
            number = details[written.entry.id].number
            numbers[number] = numbers.get(number) or bool(marks_of(rules, [written])["recalled"])
    listed = ", ".join(n + "†" * numbers[n] for n in sorted(numbers, key=printed_order))
    lines = path.read_text(encoding="utf-8").splitlines()
    heading = " ".join(line.lstrip("# ") for line in takewhile(lambda t: t.startswith("#"), lines))
    link = f"[{path.stem}](../rules/{path.parent.name}/{path.name})"
    return [link, heading, listed, *marks_of(rules, entries).values()]


def _missing(rules: RuleSet, own: list[Written]) -> Iterator[str]:
    if any(marks_of(rules, [written])["recalled"] for written in own):
        yield "† The detail has a recalled row.\n"
    nominal = [d for d in rules.details if (d.approach, d.stress) == ("nominal", "normal")]
    classed = [d for d in nominal if any(row.gap is None for row in d.rows)]
    covered = {kind for detail in classed for kind in detail.types or ()}
    lacking = [kind for kind in vocabulary()["type"].options if kind not in covered]
    if covered and len(covered) < len(lacking):
        yield f"Its only nominal classes in normal stress are for {_named(sorted(covered))}.\n"
    elif covered and lacking:
        yield f"It has no nominal class in normal stress for {_named(lacking)}.\n"
    ids, gaps = {written.entry.id for written in own}, dict[str, dict[str, None]]()
    for detail in sorted(rules.details, key=lambda detail: printed_order(detail.number)):
        for row in detail.rows:
            if row.gap and detail.id in ids:
                gaps.setdefault(row.gap, {})[detail.number] = None
    if gaps:
        rows = [[", ".join(numbers), why] for why, numbers in gaps.items()]
        yield from _table(["Details", "Where they give no class"], rows)


def _named(names: Iterable[str]) -> str:
    return ", ".join(f"`{name}`" for name in names)


def _table(titles: list[str], rows: Iterable[list[object]]) -> Iterator[str]:
    rule = ["--:" if title in _MARKS else "---" for title in titles]
    for cells in (titles, rule, *rows):
        yield (
            "| "
            + " | ".join(str(cell).replace("|", "\\|").replace("*", "\\*") for cell in cells)
            + " |"
        )
    yield ""
