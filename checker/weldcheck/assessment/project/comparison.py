"""The same joints under each rule set, and each approach, that covers them."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial

from weldcheck.assessment.joint.verdicts import assess_joint
from weldcheck.assessment.project.runs import Options, Run, describe_rule_set
from weldcheck.assessment.results import JointResult, RuleSetUsed
from weldcheck.design.files.object_reader import ObjectReader
from weldcheck.design.joints import Joint
from weldcheck.design.overrides import DesignReader
from weldcheck.findings import Finding
from weldcheck.rulebook.compile.rules import RuleSet
from weldcheck.rulebook.format.approaches import approaches, local_keys
from weldcheck.rulebook.library import Library

# These speak of one code's catalogue, and mean nothing under another.
_CLAIMS = ("detail", "assumed_fat")


@dataclass(frozen=True, slots=True)
class Alternative:
    rules: str
    approach: str
    result: JointResult


@dataclass(frozen=True, slots=True)
class JointComparison:
    """``governing`` is the code with the highest utilisation; research never governs."""

    id: str
    file: str
    alternatives: tuple[Alternative, ...]
    governing: str | None
    not_covered: tuple[str, ...]
    findings: tuple[Finding, ...]


@dataclass(frozen=True, slots=True)
class Comparison:
    rule_sets: tuple[RuleSetUsed, ...]
    joints: tuple[JointComparison, ...]
    findings: tuple[Finding, ...]


def compare(source: str, options: Options) -> Comparison:
    """Raises ``InputError`` if the file cannot be read."""
    reader = DesignReader(options.defaults, options.facts, options.overrides)
    design = reader.read(source)
    library = Run(options).library_for(design)
    rule_sets = sorted(map(library.get, library.ids), key=lambda r: r.manifest.kind == "research")
    joints = tuple(_compared(joint, rule_sets, library) for joint in design.joints())
    used = {alternative.rules for joint in joints for alternative in joint.alternatives}
    described = tuple(describe_rule_set(rules) for rules in rule_sets if rules.id in used)
    return Comparison(described, joints, (*design.top.faults, *reader.not_taken()))


def _compared(joint: Joint, rule_sets: Sequence[RuleSet], library: Library) -> JointComparison:
    faults = tuple(joint.faults)
    if "rules" in joint.facts:
        own = _with_own_results(joint, library)
        faults = own.findings if own.verdict == "invalid" else ()
    if faults:
        return JointComparison(joint.id, joint.file, (), None, (), faults)
    found = [each for rules in rule_sets for each in _alternatives(joint, rules, library)]
    codes = [rules.id for rules in rule_sets if rules.manifest.kind != "research"]
    governing = max((a for a in found if a.rules in codes), key=_severity, default=None)
    absent = tuple(code for code in codes if all(each.rules != code for each in found))
    governs = governing.rules if governing else None
    return JointComparison(joint.id, joint.file, tuple(found), governs, absent, ())


def _severity(alternative: Alternative) -> tuple[float, float]:
    result = alternative.result
    return result.utilisation or 0, -min((c.fat for c in result.checks if c.fat), default=0)


def _alternatives(joint: Joint, rules: RuleSet, library: Library) -> Iterator[Alternative]:
    own_rules = str(joint.facts.get("rules", "")).partition("@")[0].strip().lower()
    own_approach, audit = joint.facts.get("approach", "nominal"), joint.loading is None
    for approach in rules.approaches:
        facts = joint.facts | {"rules": rules.id, "approach": approach}
        if "type" in facts or (rules.id, approach) != (own_rules, own_approach):
            facts = {name: value for name, value in facts.items() if name not in _CLAIMS}
        if audit and approach not in ("nominal", own_approach):
            continue
        variant = replace(joint, facts=facts, layers=[_only_fatigue(joint), *joint.layers[1:]])
        result = _with_own_results(variant, library)
        # Without its local result, an approach has only checked the other sites as nominal.
        has_figures = any(
            audit or (check.approach == approach and check.utilisation is not None)
            for check in result.checks
        )
        if has_figures and result.verdict not in ("invalid", "not_covered"):
            yield Alternative(rules.id, approach, result)


def _only_fatigue(joint: Joint) -> ObjectReader:
    return _with(joint.layers[0], static=None)


def _with_own_results(joint: Joint, library: Library) -> JointResult:
    """The joint's result, without the local results that its approach refuses as another's."""
    assess = partial(assess_joint, library=library, audit=joint.loading is None, explain=False)
    result, local = assess(joint), joint.written.get("local")
    if result.verdict != "invalid" or not isinstance(local, Mapping):
        return result
    refused = {finding.fact for finding in result.findings if finding.code == "unknown-key"}
    if any(finding.fact == "local" for finding in result.findings):
        refused = set(local)
    kept = {k: v for k, v in local.items() if k not in refused or k not in local_keys()}
    # What is left must hold a result, or it only qualified those that are gone.
    results = {key for needs in approaches().values() for key in needs.results}
    has_result = any(key in results or key not in local_keys() for key in kept)
    own = _with(joint.layers[0], local=kept if has_result else None)
    return assess(replace(joint, layers=[own, *joint.layers[1:]]))


def _with(section: ObjectReader, **values: object) -> ObjectReader:
    return ObjectReader({**section.values, **values}, section.origin, section.keys, section.faults)
