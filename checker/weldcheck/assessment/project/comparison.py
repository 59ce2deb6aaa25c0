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
class NoResult:
    """Why a rule set gave no result. ``other_material`` says that none was to be expected."""

    rules: str
    reason: str
    other_material: bool


@dataclass(frozen=True, slots=True)
class JointComparison:
    """``governing`` is the code with the highest utilisation; research never governs.

    It is ``complete`` only if every code for the joint's material gave a result.
    """

    id: str
    file: str
    alternatives: tuple[Alternative, ...]
    governing: str | None
    not_covered: tuple[str, ...]
    findings: tuple[Finding, ...]
    no_result: tuple[NoResult, ...] = ()
    complete: bool = False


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
    found: list[Alternative] = []
    lacking: list[NoResult] = []
    for rules in rule_sets:
        tried = list(_alternatives(joint, rules, library))
        usable = [each for each in tried if _has_result(each, audit=joint.loading is None)]
        found += usable
        lacking += [] if usable else [_no_result(joint, rules, tried)]
    codes = [rules.id for rules in rule_sets if rules.manifest.kind != "research"]
    governing = max((a for a in found if a.rules in codes), key=_severity, default=None)
    absent = [each for each in lacking if each.rules in codes]
    return JointComparison(
        id=joint.id,
        file=joint.file,
        alternatives=tuple(found),
        governing=governing.rules if governing else None,
        not_covered=tuple(each.rules for each in absent),
        findings=(),
        no_result=tuple(lacking),
        complete=governing is not None and all(each.other_material for each in absent),
    )


def _has_result(alternative: Alternative, audit: bool) -> bool:
    # Without its local result, an approach has only checked the other sites as nominal.
    return alternative.result.verdict not in ("invalid", "not_covered") and any(
        audit or (check.approach == alternative.approach and check.utilisation is not None)
        for check in alternative.result.checks
    )


def _no_result(joint: Joint, rules: RuleSet, tried: list[Alternative]) -> NoResult:
    """The reason under the joint's own approach, or else the nearest that the rule set has."""
    wanted = (joint.facts.get("approach", "nominal"), "nominal")
    tried = sorted(tried, key=lambda each: [each.approach != name for name in wanted])
    errors = [f for each in tried for f in each.result.findings if f.severity == "error"]
    if not errors:
        return NoResult(rules.id, f"it has only {', '.join(rules.approaches)}", False)
    if errors[0].code == "facts-missing":
        missing = next(each.result.missing for each in tried if each.result.missing)
        return NoResult(rules.id, f"it needs {', '.join(missing)}", False)
    return NoResult(rules.id, errors[0].message, errors[0].fact == "material")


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
        own = _only_fatigue(joint)
        if approach == "nominal" and _needs_no_model(joint):
            own = _with(own, local=None)
        variant = replace(joint, facts=facts, layers=[own, *joint.layers[1:]])
        yield Alternative(rules.id, approach, _with_own_results(variant, library))


def _needs_no_model(joint: Joint) -> bool:
    """Whether the loading gives the nominal stress, and no result file is to be read for it."""
    local, loading = joint.written.get("local"), joint.loading
    is_typed = loading is not None and loading.has_stress and not loading.combinations
    return is_typed and isinstance(local, Mapping) and "toe" in local and "distance" not in local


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
