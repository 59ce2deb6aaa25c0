"""Terms and benefits, which make a rule file readable, spelt out as plain entries.

This is done file by file, so whatever includes, overrides or compares entries never meets them.
"""

import re
from collections.abc import Iterator, Sequence
from typing import Any, TypeVar

from weldcheck.findings import did_you_mean, quoted
from weldcheck.rulebook.format import models
from weldcheck.rulebook.format.bands import outside
from weldcheck.rulebook.format.errors import RuleError

Tests = dict[str, Any]
M = TypeVar("M", bound=models.Model)

# Alternatives multiply, so a short file could otherwise spell out to any size.
MOST_TESTS = 100_000


class ShorthandError(RuleError):
    def __init__(self, section: str, entry_id: str, error: RuleError) -> None:
        super().__init__(f"{section} {quoted(entry_id)}: {error}")
        self.entry_id = entry_id


def spelt_out(file: models.RuleFile) -> models.RuleFile:
    """The file without ``is``, and with a correction for each condition of a benefit."""
    terms = _Terms()
    sections: dict[str, list[Any]] = {name: [] for name in (*models.SECTIONS, "term", "benefit")}
    section = entry_id = ""
    try:
        for term in file.term:
            section, entry_id = "term", term.id
            terms.define(term)
        for benefit in file.benefit:
            for condition in benefit.condition:
                section, entry_id = "condition", condition.id
                sections["correction"].append(_correction(benefit, condition, terms))
        for section in models.SECTIONS:
            for entry in getattr(file, section):
                entry_id = entry.id
                sections[section].append(terms.entry(entry))
        if terms.unused:
            section, entry_id = "term", min(terms.unused)
            raise RuleError("nothing in this file uses it; name it with `is`, or remove it")
    except RuleError as error:
        raise ShorthandError(section, entry_id, error) from None
    return file.model_copy(update=sections)


class _Terms:
    def __init__(self) -> None:
        self._meanings: dict[str, list[Tests]] = {}
        self._spent = 0
        self.unused: set[str] = set()

    def define(self, term: models.Term) -> None:
        if term.id in self._meanings or not term.when:
            raise RuleError("it is given twice" if term.when else "its `when` is empty")
        self._meanings[term.id] = self.alternatives(term.when)
        self.unused.add(term.id)

    def entry(self, entry: M) -> M:
        update: dict[str, Any] = {}
        for key in ("when", "holds"):
            if _uses_terms(written := vars(entry).get(key)):
                single = key == "holds" and isinstance(entry, models.Scope)
                update[key] = self.only(written) if single else _plain(self.alternatives(written))
        if _uses_terms([row.model_extra for row in vars(entry).get("rows", ())]):
            update["rows"] = [self._row(row) for row in vars(entry)["rows"]]
        return entry.model_copy(update=update) if update else entry

    def alternatives(self, written: Any) -> list[Tests]:
        """A term's tests take the place of ``is``, so their order is the written one."""
        if isinstance(written, list):
            return [each for tests in written for each in self.alternatives(tests)]
        found: list[Tests] = [{}]
        for key, wanted in written.items():
            for part in self._named(wanted) if key == "is" else [[{key: wanted}]]:
                found = self.both(found, part)
        return found

    def only(self, written: Any) -> Tests:
        found = self.alternatives(written)
        if len(found) != 1:
            raise RuleError("a term with alternatives cannot be used here; put it in `when`")
        return found[0]

    def both(self, first: Sequence[Tests], second: Sequence[Tests]) -> list[Tests]:
        self._spent += len(first) * sum(len(tests) + 1 for tests in second)
        self._spent += (len(second) - 1) * sum(map(len, first))
        if self._spent > MOST_TESTS:
            raise RuleError(f"a file's terms may spell out to at most {MOST_TESTS} tests")
        return [_joined(a, b) for b in second for a in first]

    def _row(self, row: M) -> M:
        fields = {key: getattr(row, key) for key in row.model_fields_set & vars(row).keys()}
        tests = self.only(row.model_extra)
        if taken := tests.keys() & vars(row).keys():
            raise RuleError(f"a row cannot test {quoted(min(taken))}, which is one of its fields")
        return type(row)(**tests | fields)

    def _named(self, wanted: Any) -> Iterator[list[Tests]]:
        for name in wanted if isinstance(wanted, list) and wanted else [wanted]:
            if not isinstance(name, str) or name not in self._meanings:
                hint = did_you_mean(str(name), self._meanings) or "Define it with [[term]]."
                raise RuleError(f"{quoted(name)} is not an earlier term of this file. {hint}")
            self.unused.discard(name)
            yield self._meanings[name]


def _correction(
    benefit: models.Benefit, condition: models.BenefitCondition, terms: _Terms
) -> models.Correction:
    """It applies to a joint that breaks the condition, and takes the benefit's trait away."""
    given = [key for key in ("holds", "excludes", "rows") if getattr(condition, key)]
    if len(given) != 1 or (condition.otherwise is None) != bool(condition.rows):
        raise RuleError("give `holds` or `excludes` with `otherwise`, or else give `rows`")

    tested = re.findall(r"\w+", str([condition.holds, *(row.holds for row in condition.rows)]))
    if idle := set(condition.if_stated).difference(tested):
        raise RuleError(f"if_stated names {quoted(min(idle))}, which `holds` does not test")

    def losing(tests: Tests, warning: str | None) -> models.EffectRow:
        effect: Tests = {"traits": {benefit.trait: False}, "warning": warning}
        if taken := tests.keys() & models.EffectRow.model_fields.keys():
            raise RuleError(f"a condition cannot test {quoted(min(taken))}")
        return models.EffectRow(**tests | effect)

    def breaches(holds: Tests) -> list[Tests]:
        return list(_breaches(terms.only(holds), condition.if_stated))

    rows = [
        losing(tests, row.otherwise)
        for row in condition.rows
        for tests in terms.both([terms.only(row.model_extra)], breaches(row.holds))
    ]
    broken = breaches(condition.holds) or terms.alternatives(condition.excludes)
    if len(broken) == 1 and condition.holds:
        # The working quotes a row's tests. Several breaches may coincide, which rows may not.
        rows, broken = [losing(broken[0], condition.otherwise)], [{}]
    # What a condition asks of a fact takes the place of what the benefit asks of it.
    narrow = terms.both(terms.alternatives(condition.when), broken)
    general = {benefit.trait: True} | terms.only(benefit.when)
    when = [
        each
        for tests in narrow
        for each in terms.both([{k: v for k, v in general.items() if k not in tests}], [tests])
    ]
    return models.Correction(
        id=condition.id,
        title=condition.title,
        clause=condition.clause or benefit.clause,
        evidence=condition.evidence or benefit.evidence,
        note=condition.note,
        stage="class",
        order=benefit.order,
        when=_plain(when),
        rows=rows or [losing({}, condition.otherwise)],
    )


def _breaches(holds: Tests, if_stated: Sequence[str]) -> Iterator[Tests]:
    """Each way in which one of the tests can fail."""
    for key, wanted in holds.items():
        guards = {name: "stated" for name in re.findall(r"\w+", key) if name in if_stated}
        for opposite in _opposites(wanted):
            yield _joined(guards, {key: opposite})


def _opposites(wanted: Any) -> list[Any]:
    if isinstance(wanted, bool):
        return [not wanted]
    if isinstance(wanted, dict) and list(wanted) == ["not"]:
        return [wanted["not"]]
    if wanted in ("stated", "unstated"):
        return ["unstated" if wanted == "stated" else "stated"]
    if isinstance(wanted, str) and wanted.lstrip().startswith(tuple("<>=≤≥")):
        return outside(wanted)
    return [{"not": wanted}]


def _joined(first: Tests, second: Tests) -> Tests:
    joined = dict(first)
    for key, wanted in second.items():
        if first.get(key) == "stated" and str(wanted).startswith(tuple("<>=≤≥")):
            wanted = f"stated, {wanted}"
        elif first.get(key, wanted) != wanted:
            raise RuleError(f"{quoted(key)} is tested twice, in different ways")
        joined[key] = wanted
    return joined


def _uses_terms(written: Any) -> bool:
    return any(
        tests and "is" in tests for tests in (written if isinstance(written, list) else [written])
    )


def _plain(alternatives: list[Tests]) -> models.When:
    return alternatives[0] if len(alternatives) == 1 else alternatives
