"""Compiles the rows of details, tables and corrections."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from typing import Any

from weldcheck.rulebook.compile.named_classes import class_in
from weldcheck.rulebook.compile.rules import CYCLE_NAMES, CurveShape, Requirement, Row
from weldcheck.rulebook.format import models
from weldcheck.rulebook.format.classes import FatClass, class_among, read_class
from weldcheck.rulebook.format.conditions import Reader, names_in
from weldcheck.rulebook.format.errors import RuleError
from weldcheck.rulebook.format.vocabulary import Fact

_CLASS_EFFECTS = ("class_factor", "class_cap", "life_gain")
_LOAD_EFFECTS = ("range", "stress_factor", "strength_factor")


def parse_traits(written: Mapping[str, Any], facts: Mapping[str, Fact]) -> dict[str, Any]:
    for name in written:
        if name not in facts or facts[name].source != "detail":
            known = ", ".join(n for n, fact in facts.items() if fact.source == "detail")
            raise RuleError(f"'{name}' is not a trait; the traits are {known}")
    return {name: facts[name].parse(value) for name, value in written.items()}


class RowCompiler:
    def __init__(
        self, reader: Reader, curves: Collection[str], requirements: Mapping[str, Requirement]
    ) -> None:
        self._reader, self._curves, self._requirements = reader, curves, requirements
        self.class_names: Mapping[str, FatClass] = {}

    def fat(self, written: object) -> FatClass:
        fat = read_class(written)
        return class_among(self.class_names, fat) if isinstance(fat, str) else fat

    def class_rows(
        self, spec: models.NamedClass, curves: Mapping[str, Sequence[CurveShape]]
    ) -> tuple[Row, ...]:
        if read_class(spec.id) != spec.id:
            raise RuleError("a name is a letter, and then up to 19 letters, digits and '-._")
        if all(row.gap for row in spec.rows):
            raise RuleError("it has no row with a curve")
        compiled = []
        for row in spec.rows:
            curve = self.curve_name(row.curve or spec.curve)
            fat = None if row.gap else class_in(spec.id, row, curves.get(curve, ()))
            traits = parse_traits(spec.traits | row.traits, self._reader.facts)
            compiled.append(Row(**self._left(spec, row, ()), fat=fat, curve=curve, traits=traits))
        return tuple(compiled)

    def curve_name(self, name: str) -> str:
        if name not in self._curves:
            raise RuleError(f"there is no curve '{name}'; the set has {sorted(self._curves)}")
        return name

    def detail_rows(self, spec: models.Detail, rows: list[models.DetailRow]) -> tuple[Row, ...]:
        if not rows:
            raise RuleError("it has no rows")
        return tuple(compiled for row in rows for compiled in self._detail_row(spec, row))

    def value_rows(self, spec: models.Table) -> tuple[Row, ...]:
        if (spec.value is None) == (not spec.rows):
            raise RuleError("give either a value or rows")
        compiled = []
        for row in spec.rows or [models.ValueRow(value=spec.value)]:
            if (row.value is None) == (row.gap is None):
                raise RuleError("each row needs either a value or a gap")
            value = None if row.value is None else self._reader.formula(row.value)
            compiled.append(Row(**self._left(spec, row, value.names if value else ()), value=value))
        return tuple(compiled)

    def effect_rows(self, spec: models.Correction) -> tuple[Row, ...]:
        return tuple(self._effect_row(spec, row) for row in spec.rows)

    def _detail_row(self, spec: models.Detail, row: models.DetailRow) -> Iterator[Row]:
        if [row.fat, row.fat_formula, row.gap].count(None) != 2:
            raise RuleError("each row needs one of fat, fat_formula and gap")
        formula = self._reader.formula(row.fat_formula) if row.fat_formula else None
        requires = self._required([*spec.requires, *row.requires])
        reads = {name for r in requires if r.holds for name in names_in(r.holds)}
        reads.update(formula.names if formula else ())
        crack = row.cracks_at or spec.crack
        self._reader.clause({"crack": crack} if crack else {})
        by_material = row.fat if isinstance(row.fat, dict) else {"": row.fat}
        for material, fat in by_material.items():
            found = None if fat is None else self.fat(fat)
            curve = row.curve or spec.curve
            if curve and found and found.name:
                raise RuleError(f"class {found} has a curve of its own, so the detail gives none")
            # A named class brings its curve, so a set of them needs none for the stress.
            ordinary = found.name is None if found else formula is not None
            yield Row(
                **self._left(spec, row, reads, material),
                fat=found,
                value=formula,
                crack=crack,
                curve=self.curve_name(curve or spec.stress) if curve or ordinary else None,
                traits=parse_traits(spec.traits | row.traits, self._reader.facts),
                requires=requires,
            )

    def _effect_row(self, spec: models.Correction, row: models.EffectRow) -> Row:
        on_load = spec.stage == "load"
        misplaced = (*_CLASS_EFFECTS, "steps", "slope", "curve", "traits")
        for name in misplaced if on_load else _LOAD_EFFECTS:
            if name in row.model_fields_set:
                raise RuleError(f"'{name}' does not belong in a correction of stage '{spec.stage}'")
        effects = {
            name: self._reader.formula(written)
            for name in (*_CLASS_EFFECTS, *_LOAD_EFFECTS)
            if (written := getattr(row, name)) is not None
        }
        left = self._left(spec, row, [name for f in effects.values() for name in f.names])
        by_cycle = tuple(
            test
            for test in left["tests"]
            if on_load and not test.asks_if_stated and CYCLE_NAMES.intersection(test.names)
        )
        left["tests"] = tuple(test for test in left["tests"] if test not in by_cycle)
        return Row(
            **left,
            cycle_tests=by_cycle,
            effects=effects,
            steps=row.steps,
            slope=row.slope,
            curve=row.curve and self.curve_name(row.curve),
            traits=parse_traits(row.traits, self._reader.facts),
            requires=self._required(row.requires),
        )

    def _left(
        self, spec: models.Entry, row: models.Row, reads: Iterable[str], material: str = ""
    ) -> dict[str, Any]:
        """What all rows share: their tests and their provenance."""
        conditions = ({"material": material} if material else {}) | row.model_extra
        tests = self._reader.clause(conditions)
        evidence = row.evidence
        if isinstance(evidence, dict):
            if material not in evidence:
                raise RuleError("evidence by material needs a mark for each material of its fat")
            evidence = evidence[material]
        return {
            "tests": tests,
            "clause": row.clause or spec.clause,
            "evidence": evidence or spec.evidence,
            "names": names_in((tests,)) | frozenset(reads),
            "warning": row.warning,
            "gap": row.gap,
        }

    def _required(self, ids: list[str]) -> tuple[Requirement, ...]:
        for name in ids:
            if name not in self._requirements:
                raise RuleError(f"there is no requirement '{name}'")
        return tuple(self._requirements[name] for name in ids)
