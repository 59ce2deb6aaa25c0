"""A joint under a pinned version that a newer one has replaced."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Any

from weldcheck.assessment.joint.verdicts import assess_joint, rules_of
from weldcheck.assessment.results import JointResult
from weldcheck.design.joints import Joint
from weldcheck.findings import Finding, InputError, finding_at
from weldcheck.rulebook.compile.rules import RuleSet
from weldcheck.rulebook.library import Library

_WOULD = {
    "fail": "would fail",
    "undecided": "would be undecided",
    "not_covered": "would not be covered",
    "invalid": "would be invalid",
}


def assess_pinned(joint: Joint, library: Library, **options: Any) -> JointResult:
    """As ``assess_joint``, and says where a pin holds the joint to an old version."""
    try:
        rules = rules_of(joint, library)
    except InputError:
        return assess_joint(joint, library, **options)
    if (old := rules.contents.superseded) is None:
        return assess_joint(joint, library, **options)
    known = replace(joint, faults=[*joint.faults, *_later_choices(joint, rules, old)])
    result = replace(assess_joint(known, library, **options), pinned_version=rules.manifest.version)
    if result.verdict == "invalid":
        return result
    verdict = "pass"
    if result.verdict == "pass":
        unpinned = replace(joint, facts=joint.facts | {"rules": rules.id})
        verdict = assess_joint(unpinned, library.upgraded, **options).verdict
    set_id = old.partition("@")[0]
    subject = old if set_id == rules.id else f"{rules.id} rests on {old}, which"
    message = f"{subject} is superseded by version {library.versions(set_id)[-1]}"
    finding = finding_at(
        joint.place("rules"),
        "rule-set-superseded",
        message if verdict == "pass" else f"{message}, under which this joint {_WOULD[verdict]}",
        f"See what changes with `weldcheck rules diff {old} {set_id}`, then move the pin.",
        severity="note" if verdict == "pass" else "warning",
        fact="rules",
    )
    return replace(result, findings=(*result.findings, finding))


def rule_sets_used(results: Iterable[JointResult], library: Library) -> list[RuleSet]:
    """The very versions that gave these results."""
    names = {(result.rules, result.pinned_version) for result in results if result.rules}
    return [library.get(f"{name}@{version}" if version else name) for name, version in names]


def _later_choices(joint: Joint, rules: RuleSet, old: str) -> Iterator[Finding]:
    """Rules written before a choice existed would pass over it in silence."""
    for name, value in joint.facts.items():
        fact = rules.vocabulary.get(name)
        if fact and fact.choices and value not in fact.choices:
            message = f"{name}: '{fact.show(value)}' is newer than {old}, which has no rule for it"
            mend = f"Move the pin, or use one of: {', '.join(map(fact.show, fact.options))}."
            yield finding_at(joint.place(name), "invalid-value", message, mend, fact=name)
