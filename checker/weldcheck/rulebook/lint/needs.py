"""Whether a rule set has what each of its approaches needs."""

from collections.abc import Iterator

from weldcheck.findings import Finding
from weldcheck.rulebook.compile.dimensions import Dimensions, in_words
from weldcheck.rulebook.compile.rules import RuleSet
from weldcheck.rulebook.format.approaches import Needs, approaches
from weldcheck.rulebook.store.folders import MANIFEST, fault
from weldcheck.units.dimensions import parse_unit

_ANY_UNIT = "any"


def unmet_needs(rules: RuleSet) -> Iterator[Finding]:
    known, manifest = rules.vocabulary["approach"].options, rules.contents.folder / MANIFEST
    units = dict(approaches()["static"].optional_tables)
    for name in rules.approaches:
        if name not in known:
            yield fault(manifest, f"approaches: '{name}' is not one of {', '.join(known)}")
            continue
        needs = approaches()[name]
        units |= {**needs.tables, **needs.optional_tables}
        if lacking := list(_lacking(rules, name, needs)):
            yield fault(manifest, f"the approach {name} needs {', '.join(lacking)}")
    dimensions = Dimensions(rules)
    for table, unit in units.items():
        if table in rules.tables and unit != _ANY_UNIT:
            found, wanted = dimensions.of_name(table), parse_unit(unit).dimension
            if found not in (None, wanted):
                message = f"the checker needs it to be {in_words(wanted)}"
                mend = f"Give its values in {unit}." if unit else "Give its values without a unit."
                yield rules.contents.fault_in("table", table, message, "rule-dimension", mend)


def _lacking(rules: RuleSet, approach: str, needs: Needs) -> Iterator[str]:
    yield from (f"the table '{name}'" for name in needs.tables if name not in rules.tables)
    has_classes = any(detail.approach == approach for detail in rules.details)
    # With curves alone, a set still checks an assumed class by nominal stress.
    if needs.classes and approach != "nominal" and not has_classes:
        yield from [] if needs.classes_from in rules.tables else ["a detail of that approach"]
