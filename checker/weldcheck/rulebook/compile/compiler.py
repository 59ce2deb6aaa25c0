"""From a rule set as written to one that can be evaluated, reporting every fault at once."""

import math
from collections.abc import Callable, Iterable
from graphlib import CycleError, TopologicalSorter
from typing import Any, TypeVar

from weldcheck.findings import Finding, InputError
from weldcheck.resources import shipped
from weldcheck.rulebook.compile import rules
from weldcheck.rulebook.compile.candidates import Candidates
from weldcheck.rulebook.compile.row_compiler import RowCompiler, parse_traits
from weldcheck.rulebook.format import models
from weldcheck.rulebook.format.classes import FatClass
from weldcheck.rulebook.format.conditions import Reader, names_in
from weldcheck.rulebook.format.errors import RuleError
from weldcheck.rulebook.format.formula import Formula
from weldcheck.rulebook.format.vocabulary import parse_facts
from weldcheck.rulebook.store.files import MOST_FAULTS_TOLD
from weldcheck.rulebook.store.folders import MANIFEST, Contents, fault
from weldcheck.units.numbers import QuantityError

T = TypeVar("T")

# Tables may name tables. This bounds the work of one lookup, so that a rule file cannot hang a run.
_MOST_LOOKUPS = 200


def compile_rules(contents: Contents) -> rules.RuleSet:
    return _Compiler(contents).rule_set()


class _Compiler:
    def __init__(self, contents: Contents) -> None:
        self.contents, self.shipped = contents, shipped("rules")
        self.faults: list[Finding] = []
        self.facts = parse_facts(contents.facts)
        self.reader = Reader({w.entry.id for w in contents.section("table")}, self.facts)
        self.specs = {written.entry.id: written.entry for written in contents.section("detail")}
        curves = {w.entry.name or w.entry.id for w in contents.section("curve")}
        requirements = {r.id: r for r in self.each("requirement", self.requirement)}
        self.rows = RowCompiler(self.reader, curves, requirements)

    def rule_set(self) -> rules.RuleSet:
        curves: dict[str, tuple[rules.CurveShape, ...]] = {}
        for shape in self.each("curve", self.curve):
            name = shape.spec.name or shape.id
            curves[name] = (*curves.get(name, ()), shape)
        named = self.each("named_class", lambda spec: self.named_class(spec, curves))
        if self.faults and self.contents.section("named_class"):
            raise InputError(*self.faults)  # Every detail of a faulty class would repeat it.
        self.rows.class_names = rules.by_name(named)
        corrections = sorted(self.each("correction", self.correction), key=lambda c: c[0].order)
        tables = {table.id: table for table in self.each("table", self.table)}
        self.refuse_endless_lookups(tables)
        # The plate comes first, since an assumed class is audited against the first site.
        sites = sorted(self.each("site", self.site), key=lambda site: site.site != "plate")
        parts: dict[str, Any] = {
            "details": self.each("detail", self.detail),
            "named_classes": {rule.id: rule for rule in named},
            "ladder": self.ladder(),
            "sites": tuple(sites),
            "limits": self.each("limit", self.limit),
            "interactions": self.each("interaction", self.limit),
            "scope": self.each("scope", self.scope),
            "claims": self.each("claim", self.claim),
            "implied": self.each("implied", self.implied),
            "bounds": tuple(side for sides in self.each("bound", self.bound) for side in sides),
            "conflicts": self.each("conflict", self.conflict),
            "traits": self.traits(),
        }
        if self.faults:
            raise InputError(*self.faults)
        facts, condition = self.facts.values(), self.reader.condition
        read = {name for test in self.reader.tests.values() for name in test.names}
        return rules.RuleSet(
            contents=self.contents,
            vocabulary=self.facts,
            tables=tables,
            curves=curves,
            class_corrections=tuple(rule for spec, rule in corrections if spec.stage == "class"),
            last_words=frozenset(
                entry.id
                for entry, path, _ in self.contents.section("correction")
                if "order" not in entry.model_fields_set
                and not path.is_relative_to(shipped("rules"))
            ),
            load_corrections=tuple(rule for spec, rule in corrections if spec.stage == "load"),
            presumptions=tuple(
                rules.Presumption(
                    fact.name,
                    fact.presumed,
                    condition({**(fact.presumed_for or {}), fact.name: "unstated"}),
                )
                for fact in facts
                if fact.presumed and fact.name in read
            ),
            candidates=Candidates(self.reader.tests.values(), self.facts),
            **parts,
        )

    def each(self, section: str, build: Callable[[Any], T]) -> tuple[T, ...]:
        built = []
        for entry, path, _ in self.contents.section(section):
            if len(self.faults) >= MOST_FAULTS_TOLD:
                break
            try:
                built.append(build(entry))
            except (RuleError, QuantityError) as error:
                self.faults.append(fault(path, f"{section} '{entry.id}': {error}", entry.id))
        return tuple(built)

    def basics(self, entry: models.Entry, reads: Iterable[str] = ()) -> dict[str, Any]:
        when = self.reader.condition(entry.when)
        heading = {key: getattr(entry, key) for key in ("id", "title", "clause", "evidence")}
        return heading | {"when": when, "names": names_in(when) | frozenset(reads)}

    def traits(self) -> dict[str, Any]:
        defaults = {n: fact.default for n, fact in self.facts.items() if fact.source == "detail"}
        try:
            return defaults | parse_traits(self.contents.manifest.traits, self.facts)
        except (RuleError, QuantityError) as error:
            self.faults.append(fault(self.contents.folder / MANIFEST, f"traits: {error}"))
            return defaults

    def named_class(
        self, spec: models.NamedClass, curves: dict[str, tuple[rules.CurveShape, ...]]
    ) -> rules.Rule:
        for other, *_ in self.contents.section("named_class"):
            if other.id != spec.id and other.id.lower() == spec.id.lower():
                raise RuleError(f"it differs from '{other.id}' only in letter case")
        return rules.Rule(**self.basics(spec), rows=self.rows.class_rows(spec, curves))

    def ladder(self) -> tuple[FatClass, ...]:
        try:
            rungs = [self.rows.fat(rung) for rung in self.contents.manifest.ladder or ()]
        except QuantityError as error:
            self.faults.append(fault(self.contents.folder / MANIFEST, f"ladder: {error}"))
            return ()
        return tuple(sorted(rungs, key=lambda rung: rung.rank))

    def requirement(self, spec: models.Requirement) -> rules.Requirement:
        holds = None if spec.holds is None else self.reader.condition(spec.holds)
        return rules.Requirement(spec.id, spec.text, holds, self.reader.condition(spec.when))

    def detail(self, spec: models.Detail) -> rules.Detail:
        for other in [*spec.overrides, *filter(None, [spec.rows_from])]:
            if other not in self.specs:
                raise RuleError(f"it names the detail '{other}', which does not exist")
        self.reader.clause({"approach": spec.approach, "site": spec.site})
        written = [*spec.rows, *(self.specs[spec.rows_from].rows if spec.rows_from else [])]
        basics = self.basics(spec)
        types = [
            next((test.choices for test in clause if test.key == "type"), None)
            for clause in basics["when"]
        ]
        return rules.Detail(
            **basics,
            rows=self.rows.detail_rows(spec, written),
            own=not self.contents.entries["detail", spec.id].path.is_relative_to(self.shipped),
            number=spec.number or spec.id,
            approach=spec.approach,
            site=spec.site,
            stress=spec.stress,
            overrides=self.overridden_by(spec),
            types=None if None in types else frozenset().union(*filter(None, types)),
        )

    def overridden_by(self, spec: models.Detail) -> frozenset[str]:
        found, waiting = set[str](), list(spec.overrides)
        while waiting:
            if (other := waiting.pop()) not in found and other in self.specs:
                found.add(other)
                waiting += self.specs[other].overrides
        if spec.id in found:
            raise RuleError("its overrides lead back to itself")
        return frozenset(found)

    def table(self, spec: models.Table) -> rules.Rule:
        if not spec.id.isidentifier():
            raise RuleError("formulas name a table by its id, so use letters, digits and _ only")
        return rules.Rule(**self.basics(spec), rows=self.rows.value_rows(spec))

    def site(self, spec: models.Site) -> rules.Site:
        self.reader.clause({"site": spec.site, "crack": spec.crack})
        place: dict[str, Any] = {"site": spec.site, "stress": spec.stress, "crack": spec.crack}
        return rules.Site(**self.basics(spec), rows=self.rows.value_rows(spec), **place)

    def curve(self, spec: models.Curve) -> rules.CurveShape:
        cap = None
        if spec.cap is not None:
            cap = (self.reader.formula(spec.cap.strength), self.rows.curve_name(spec.cap.curve))
        factor = self.reader.formula(spec.threshold_factor) if spec.threshold_factor else None
        return rules.CurveShape(
            **self.basics(spec, factor.names if factor else ()),
            threshold_factor=factor,
            spec=spec,
            constant=_segments(spec.constant),
            variable=_segments(spec.variable),
            cap=cap,
        )

    def correction(self, spec: models.Correction) -> tuple[models.Correction, rules.Rule]:
        return spec, rules.Rule(**self.basics(spec), rows=self.rows.effect_rows(spec))

    def limit(self, spec: models.Limit) -> rules.Limit:
        demand, allowed = self.reader.formula(spec.demand), self.reader.formula(spec.allowed)
        basics = self.basics(spec, demand.names + allowed.names)
        return rules.Limit(**basics, demand=demand, allowed=allowed)

    def scope(self, spec: models.Scope) -> rules.Scope:
        holds = self.reader.clause(spec.holds)
        basics = self.basics(spec, names_in((holds,)))
        return rules.Scope(**basics, holds=holds, unstated=spec.unstated)

    def claim(self, spec: models.Claim) -> rules.Claim:
        if any(self.reader.fact(name) is None for name in spec.otherwise):
            raise RuleError("'otherwise' may set only facts")
        return rules.Claim(
            **self.basics(spec),
            holds=self.reader.condition(spec.holds),
            code=spec.code,
            mend=spec.mend,
            otherwise={n: self.facts[n].parse(value) for n, value in spec.otherwise.items()},
        )

    def implied(self, spec: models.Implied) -> rules.Implied:
        if (fact := self.reader.fact(spec.fact)) is None:
            raise RuleError(f"'{spec.fact}' is a table, not a fact")
        if spec.formula and not fact.numeric:
            raise RuleError(f"'{spec.fact}' is not a number, so give it a value, not a formula")
        value = self.reader.formula(spec.formula) if spec.formula else fact.parse(spec.value)
        return rules.Implied(spec.fact, self.reader.condition(spec.when), value, spec.presumed)

    def bound(self, spec: models.Bound) -> list[rules.Bound]:
        if spec.least is None and spec.most is None:
            raise RuleError("give it a least, a most, or both")
        fact = self.reader.fact(spec.fact)
        if fact is None or not fact.numeric or fact.source != "design":
            raise RuleError(f"'{spec.fact}' is not a number that a design states")
        when, formula = self.reader.condition(spec.when), self.reader.formula
        return [
            rules.Bound(spec.id, spec.fact, when, is_most, formula(written), spec.because)
            for is_most, written in ((False, spec.least), (True, spec.most))
            if written is not None
        ]

    def conflict(self, spec: models.Conflict) -> rules.Conflict:
        if spec.fact not in ("loading", "local", "static"):
            self.reader.fact(spec.fact)
        return rules.Conflict(spec, self.reader.condition(spec.when))

    def refuse_endless_lookups(self, tables: dict[str, rules.Rule]) -> None:
        needs = {name: _tables_read(table, tables) for name, table in tables.items()}
        lookups: dict[str, int] = {}
        try:
            for name in TopologicalSorter(needs).static_order():
                lookups[name] = 1 + sum(lookups[other] for other in needs[name])
                if lookups[name] > _MOST_LOOKUPS:
                    raise CycleError("", [name])
        except CycleError as error:
            name = error.args[1][0]
            message = f"table '{name}' depends on itself, or on too long a chain of tables"
            self.faults.append(fault(self.contents.entries["table", name].path, message, name))


def _tables_read(table: rules.Rule, tables: dict[str, rules.Rule]) -> list[str]:
    """The tables that one lookup of ``table`` may ask for, once for each time."""
    tests = [test for clause in table.when for test in clause]
    tests += [test for row in table.rows for test in row.tests]
    formulas = [test.formula for test in tests] + [row.value for row in table.rows]
    names = [test.key for test in tests if not test.asks_if_stated]
    names += [n for f in formulas if f for n in f.names for _ in range(f.text.count(n))]
    return [name for name in names if name in tables]


def _segments(segments: list[models.Segment]) -> tuple[tuple[Formula, float], ...]:
    built = tuple((Formula(segment.slope), segment.until or math.inf) for segment in segments)
    ends = [until for _, until in built]
    if ends != sorted(set(ends)):
        raise RuleError("its segments do not join up: each must end later than the one before")
    least, most = models.LEAST_SLOPE, models.MOST_SLOPE
    for slope, _ in built:
        extremes = (slope.number({"m": m}.__getitem__) for m in (1.0, 50.0))
        if set(slope.names) - {"m"} or not all(least <= value <= most for value in extremes):
            raise RuleError(
                f"slope '{slope.text}' must be from {least} to {most}, or a formula in m"
            )
    return built
