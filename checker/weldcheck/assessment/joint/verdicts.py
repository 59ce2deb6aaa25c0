"""One joint, from its facts to its result."""

import re
from collections.abc import Callable, Iterable, Sequence

from weldcheck.assessment import approaches
from weldcheck.assessment.joint.claims import audit_claims
from weldcheck.assessment.joint.initial_facts import starting_point
from weldcheck.assessment.joint.merging import Patience, merge
from weldcheck.assessment.ledger import Ledger, Remark, Request, WhatIf
from weldcheck.assessment.resistance.scope import enforce_scope
from weldcheck.assessment.results import JointResult
from weldcheck.design.joints import Joint
from weldcheck.findings import Finding, InputError, did_you_mean, finding_at, quoted
from weldcheck.rulebook.compile.rules import RuleSet
from weldcheck.rulebook.evaluate.scenarios import Scenario, explore
from weldcheck.rulebook.format.errors import NotCoveredError, RuleError
from weldcheck.rulebook.library import Library, UnknownRuleSetError


def assess_joint(
    joint: Joint,
    library: Library,
    *,
    audit: bool,
    explain: bool,
    review: Callable[[Ledger], None] | None = None,
    trying: WhatIf | None = None,
) -> JointResult:
    """The joint's result; bad input gives the verdict ``invalid``, never an exception."""
    faults, rules = list(joint.faults), None
    try:
        rules = rules_of(joint, library)
        claimed = _claimed_number(joint, rules)
        task = Request(joint, rules, audit, explain, claimed, review=review, trying=trying)
        if not faults:
            return _assessed(task)
    except InputError as error:
        faults += error.findings
    except ArithmeticError:
        message = "the figures of this joint are too large or too small to calculate with"
        mend = "Check its values and their units, and any rules of your own."
        faults.append(finding_at(joint.place(), "invalid-value", message, mend))
    except RuleError as error:
        mend = "Mend the rule set; `weldcheck rules lint` shows where."
        faults.append(finding_at(joint.place("rules"), "invalid-rules", str(error), mend))
    return JointResult(
        id=joint.id,
        file=joint.file,
        line=joint.place().line,
        rules=rules.id if rules else None,
        verdict="invalid",
        findings=tuple(sorted(dict.fromkeys(faults), key=lambda f: (f.line or 0, f.column or 0))),
        inputs=joint.written if explain else None,
    )


def rules_of(joint: Joint, library: Library) -> RuleSet:
    if "rules" not in joint.facts:
        mend = f"Name one of: {', '.join(library.ids)}."
        fault = finding_at(joint.place(), "missing-key", "'rules' is missing", mend, fact="rules")
        raise InputError(*([] if joint.has("rules") else [fault]))
    try:
        return library.get(joint.facts["rules"])
    except UnknownRuleSetError as error:
        place = joint.place("rules")
        raise InputError(finding_at(place, "unknown-rule-set", error.message, error.mend)) from None


def _claimed_number(joint: Joint, rules: RuleSet) -> str | None:
    written: str | None = joint.facts.get("detail")
    if written is None:
        return None
    if f"{written}0" in rules.by_number and _may_lose_a_zero(written, joint):
        message = f"a spreadsheet writes both {written} and {written}0 as {written}"
        mend = f"Write 'detail {written}' or 'detail {written}0'."
        raise InputError(finding_at(joint.place("detail"), "unknown-detail", message, mend))
    if written in rules.by_number:
        return written
    plain = re.sub(r"^(detail|type|no\.?|table)|\s", "", written.lower())
    for number in rules.by_number:
        if number.lower() == plain:
            return number
    hint = did_you_mean(written, rules.by_number) or ""
    raise InputError(
        finding_at(
            joint.place("detail"),
            "unknown-detail",
            f"{rules.id} has no detail {quoted(written)}",
            f"{hint} `weldcheck details` searches the catalogues.".strip(),
            fact="detail",
        )
    )


def _may_lose_a_zero(written: str, joint: Joint) -> bool:
    from_table = not joint.file.lower().endswith((".json", ">"))
    return from_table and re.fullmatch(r"\d+\.\d+", written) is not None


def _assessed(task: Request) -> JointResult:
    joint, rules = task.joint, task.rules
    start = starting_point(task)
    task = task._replace(taken=start.taken) if start.taken else task
    approach = start.world.known["approach"]
    offered = rules.approaches
    calculations = _calculations(task, approach) if approach in offered else None

    def tried(world: Scenario) -> Ledger:
        trial = Ledger(task, world)
        with trial.attempt():
            if calculations is None:
                message = f"{rules.id} has no approach {approach}"
                mend = f"Use another rule set, or one of: {', '.join(offered)}."
                raise NotCoveredError(message, fact="approach", mend=mend)
            enforce_scope(trial)
            if task.claimed is None or task.taken or "type" in world.known:
                for calculation in calculations:
                    with trial.attempt():
                        calculation(trial)
            else:
                # The facts contradict the number, so nothing says what the joint is.
                trial.needs["type"] = None
            audit_claims(trial)
        if task.review is not None:
            task.review(trial)
        return trial

    outcomes, complete = explore(start.world, tried, Patience(task).is_spent)
    trials = [outcome.result for outcome in outcomes]
    verdict, worst, missing, remarks = merge(trials, complete)
    # A pass rests on every trial. Any other verdict is told by its worst.
    relied_on = trials if verdict == "pass" else [worst]
    recalled: tuple[str, ...] = ()
    if verdict != "not_covered":
        recalled = tuple({title: None for trial in relied_on for title in trial.recalled})
        remarks = [*remarks, *_cautions(task, start.world, trials, recalled)]
    assumed = joint.facts.get("assumed_fat")
    return JointResult(
        id=joint.id,
        file=joint.file,
        line=joint.place().line,
        rules=rules.id,
        verdict=verdict,
        utilisation=worst.utilisation,
        assumed_fat=assumed and str(assumed),
        missing=tuple(missing),
        checks=tuple(worst.checks),
        findings=_placed(joint, remarks),
        requirements=tuple({text: None for trial in relied_on for text in trial.requirements}),
        presumed=(*start.presumed, *{text: None for t in relied_on for text in t.presumed}),
        unconfirmed=recalled,
        inputs=joint.written if task.explain else None,
    )


def _calculations(task: Request, approach: str) -> list[approaches.Calculation]:
    """Fatigue, then any static checks. A joint with static stresses alone has only those."""
    fatigue, joint = approaches.plan(approach, task), task.joint
    if not joint.has("static"):
        return [fatigue]
    from weldcheck.assessment.approaches import static

    only_static = not (task.audit or joint.has("loading") or joint.has("local"))
    return [*([] if only_static else [fatigue]), *filter(None, [static.plan(task)])]


def _cautions(
    task: Request, world: Scenario, trials: Sequence[Ledger], recalled: Sequence[str]
) -> Iterable[Remark]:
    """What a reader must know of the result, whatever it is."""
    rules, facts = task.rules, task.joint.facts
    if recalled:
        yield Remark(
            "unconfirmed-rule",
            "warning",
            f"the result rests on values not checked against their source: {'; '.join(recalled)}",
            "Check them in your copy of the source, and confirm them in a rule set of your own.",
            fact="rules",
        )
    if rules.manifest.kind == "research":
        message = f"{rules.id} is research, and a result under it is not code compliance"
        yield Remark("not-code-compliance", "note", message, fact="rules")
    if task.audit or not any(trial.utilisation is not None for trial in trials):
        return
    for name in filter(rules.harmless.__contains__, facts):
        adverse = world.peek(rules.harmless[name]) is False
        if adverse and not any(name in trial.used for trial in trials):
            message = f"{name} is stated, but no rule of {rules.id} allows for it in this joint"
            mend = "Judge its effect yourself, and put it into the stress."
            yield Remark("fact-not-used", "warning", message, mend, fact=name)


def _placed(joint: Joint, remarks: Iterable[Remark]) -> tuple[Finding, ...]:
    return tuple(
        finding_at(
            joint.place(r.fact),
            r.code,
            r.message,
            r.mend,
            severity=r.severity,
            clause=r.clause,
            fact=r.fact,
        )
        for r in dict.fromkeys(remarks)
    )
