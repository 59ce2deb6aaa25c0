"""Each type of joint under each rule set: its details, and what its example comes to."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from weldcheck.assessment.project.runs import Options, run
from weldcheck.assessment.results import VERDICTS, JointResult
from weldcheck.rulebook.browse.catalogue import DetailShown, SetShown, details_of_type, set_shown
from weldcheck.rulebook.browse.examples import example_joint, example_settings
from weldcheck.rulebook.compile.rules import RuleSet
from weldcheck.rulebook.library import Library


@dataclass(frozen=True, slots=True)
class UnderRules:
    """``design`` is the type's example under these rules, and ``result`` what it comes to."""

    rules: SetShown
    details: tuple[DetailShown, ...]
    design: Mapping[str, Any]
    result: JointResult


def survey_types(
    library: Library, sets: Sequence[RuleSet], types: Sequence[str]
) -> dict[str, list[UnderRules]]:
    """By type, the rule sets that have a detail for it, in the order given."""
    shown = {rules: set_shown(rules) for rules in sets}
    details = {(name, rules): details_of_type(rules, name) for name in types for rules in sets}
    pairs = [pair for pair, found in details.items() if found]
    tried = [
        {"id": name, "rules": rules.name, **example_joint(name), **setting} | example_joint(name)
        for name, rules in pairs
        for setting in example_settings()
    ]
    numbered = [joint | {"id": str(number)} for number, joint in enumerate(tried)]
    report = run([{"format": 1, "joints": numbered}], Options(rule_folders=library.folders))
    outcomes: dict[tuple[str, str], list[tuple[dict[str, Any], JointResult]]] = {}
    for joint, result in zip(tried, report.joints, strict=True):
        outcomes.setdefault((joint["type"], joint["rules"]), []).append((joint, result))
    found: dict[str, list[UnderRules]] = {name: [] for name in types}
    for name, rules in pairs:
        joint, result = min(outcomes[name, rules.name], key=lambda pair: _distance(pair[1]))
        design = {"format": 1, "joints": [joint]}
        found[name].append(UnderRules(shown[rules], details[name, rules], design, result))
    return found


def best_example(each: Sequence[UnderRules]) -> UnderRules | None:
    """Of those that pass: a code's, with the fewest findings, and the most confirmed rules."""
    return min(
        (under for under in each if under.result.verdict == "pass"),
        key=lambda u: (u.rules.kind != "code", len(u.result.findings), -u.rules.rows["confirmed"]),
        default=None,
    )


def _distance(result: JointResult) -> tuple[bool, int]:
    """A material that the rule set covers comes first, and then the best verdict."""
    foreign = any(f.fact == "material" and f.severity == "error" for f in result.findings)
    return foreign, VERDICTS.index(result.verdict)
