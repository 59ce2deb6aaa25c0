"""Everything that can be found wrong with a rule set without a design."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import partial
from pathlib import Path

from weldcheck.findings import Finding, InputError
from weldcheck.mechanics.curves import Curve
from weldcheck.paths import is_folder
from weldcheck.rulebook.compile.compiler import compile_rules
from weldcheck.rulebook.compile.rules import CurveShape, RuleSet
from weldcheck.rulebook.format.errors import RuleError
from weldcheck.rulebook.library import (
    Library,
    UnknownRuleSetError,
    is_shipped,
    rule_set_folders,
    shipped_ids,
    unknown_argument,
)
from weldcheck.rulebook.lint.accounting import unaccounted, unknown_numbers
from weldcheck.rulebook.lint.counterexamples import SET_TOO_HARD, TooHardError
from weldcheck.rulebook.lint.needs import unmet_needs
from weldcheck.rulebook.lint.rows import Fault, RowLinter
from weldcheck.rulebook.store.files import UnreadableRulesError
from weldcheck.rulebook.store.folders import read_folder

_MENDS = {
    "rule-curve": "Check the slopes, the knees and the printed ratio.",
    "rule-overlap": "Narrow one of the two rows, so that each joint has one.",
    "rule-gap": 'Add a row, narrow `when`, or declare the hole with gap = "why".',
    "rule-unreachable": "Correct its `when`, or narrow, override or replace what wins over it.",
    "rule-too-complex": "Split it into smaller tables.",
    "invalid-rules": "Add what is missing, or correct the name.",
}


@dataclass(frozen=True, slots=True)
class Linted:
    """One rule set's faults. Where it is not ``readable``, it may have more."""

    name: str
    findings: tuple[Finding, ...]
    readable: bool = True

    @property
    def faults(self) -> int:
        """A warning is none: it tells of joints that get no pass, and not of a wrong one."""
        return sum(finding.severity == "error" for finding in self.findings)


def lint_all(targets: Sequence[str], folders: Iterable[Path] = ()) -> Iterator[Linted]:
    """Each target is a set's name or a folder. With none, the shipped sets and ``folders``."""
    folders = list(folders)
    targets = targets or [*shipped_ids(), *map(str, folders)]
    named = {t: Path(t) for t in targets if t not in shipped_ids() and is_folder(Path(t))}
    # A folder that cannot be read must not hide the faults of the others, which may extend it.
    ids: dict[Path, str] = {}
    for folder in dict.fromkeys([*folders, *named.values()]):
        try:
            paths = rule_set_folders(folder)
        except InputError as error:
            yield _refused(str(folder), error)
            continue
        for path in paths:
            try:
                ids[path] = read_folder(path, against_schema=True).manifest.id
            except InputError as error:
                yield _refused(str(path), error)
    try:
        library = Library(ids)
    except InputError as error:
        yield _refused(", ".join(map(str, ids)), error)
        return
    names = [target for target in targets if target not in named]
    names += [name for path, name in ids.items() if {path, path.parent} & {*named.values()}]
    yield from (_linted(library, name) for name in dict.fromkeys(names))


def _linted(library: Library, name: str) -> Linted:
    try:
        contents = library.contents(name)
        if is_shipped(contents.folder):
            read_folder(contents.folder, against_schema=True)
        rules = compile_rules(contents)
    except UnknownRuleSetError as error:
        return _refused(name, unknown_argument(error))
    except InputError as error:
        return _refused(name, error)
    findings = [*unmet_needs(rules), *library.silent_faults(rules), *_entry_faults(rules)]
    findings += [*unaccounted(rules), *unknown_numbers(rules)]
    return Linted(name, tuple(sorted(findings, key=lambda f: (f.file, f.line or 0))))


def _entry_faults(rules: RuleSet) -> Iterator[Finding]:
    """What a set inherits is searched too, since its own scope may open a gap there."""
    for section, entry_id, find in _searches(rules):
        faults: list[Fault] = []
        try:
            for found in find():
                faults.append(found)
        except TooHardError as error:
            faults.append(("rule-too-complex", str(error)))
        except RuleError as error:
            faults.append(("invalid-rules", str(error)))
        for code, message in dict.fromkeys(faults):
            yield rules.contents.fault_in(section, entry_id, message, code, _MENDS[code])
        if ("rule-too-complex", SET_TOO_HARD) in faults:
            return


def _refused(name: str, error: InputError) -> Linted:
    return Linted(name, error.findings, readable=not isinstance(error, UnreadableRulesError))


def _searches(rules: RuleSet) -> Iterator[tuple[str, str, Callable[[], Iterable[Fault]]]]:
    rows = RowLinter(rules)
    for shape in (shape for shapes in rules.curves.values() for shape in shapes):
        yield "curve", shape.id, partial(_curve_faults, shape)
        yield "curve", shape.id, partial(rows.of_curve, shape)
    named = ("named_class", rules.named_classes.values())
    for section, tables in (("table", rules.tables.values()), ("site", rules.sites), named):
        yield from ((section, table.id, partial(rows.of_table, table)) for table in tables)
    for rule in (*rules.class_corrections, *rules.load_corrections):
        yield "correction", rule.id, partial(rows.of_correction, rule)
        if not rules.manifest.ladder and any(row.steps for row in rule.rows):
            unladdered = ("invalid-rules", "it has steps, but the rule set has no ladder")
            yield "correction", rule.id, partial(list, [unladdered])
    for detail in rules.details:
        yield "detail", detail.id, partial(rows.of_detail, detail)


def _curve_faults(shape: CurveShape) -> Iterator[Fault]:
    spec, firsts = shape.spec, set()
    for name in ("constant", "variable"):
        written, segments = getattr(spec, name), getattr(shape, name)
        if not segments:
            continue
        firsts.add(segments[0][0].number({"m": spec.slope or 3.0}.__getitem__))
        if spec.reference_cycles > segments[0][1]:
            yield "rule-curve", f"its first {name} segment ends before reference_cycles"
        if not any(segment.ends_at for segment in written):
            continue
        if spec.slope is None and any(slope.names for slope, _ in segments):
            yield "rule-curve", "ends_at cannot be checked, since the curve has no slope for m"
            continue
        slopes = [(m.number({"m": spec.slope}.__getitem__), until) for m, until in segments]
        pieces = Curve.through(1.0, spec.reference_cycles, slopes).pieces
        for number, (segment, piece) in enumerate(zip(written, pieces, strict=True), 1):
            if segment.ends_at and not _as_printed(piece.floor, segment.ends_at):
                message = f"{name} segment {number} ends at {piece.floor:.4f} of the class"
                yield "rule-curve", f"it does not join up: {message}, not at {segment.ends_at:g}"
    if len(firsts) > 1:
        yield "rule-curve", "its constant and variable curves start with different slopes"
    if spec.least_cycles and spec.least_cycles > spec.reference_cycles:
        yield "rule-curve", "least_cycles lies past reference_cycles"


def _as_printed(exact: float, printed: float) -> bool:
    """Whether the two agree to the last printed digit; tables round, and some cut off."""
    decimals = max(2, -int(Decimal(repr(printed)).as_tuple().exponent))
    return abs(exact - printed) < 10.0**-decimals
