"""One joint, from its facts to its result."""

import re
from collections.abc import Iterable, Sequence, Set
from dataclasses import replace

from weldcheck.assessment.checks.load_cases import load_cases
from weldcheck.assessment.checks.wheel_loads import with_wheel_stresses
from weldcheck.assessment.joint.cases import Cases
from weldcheck.assessment.joint.initial_facts import initial_facts
from weldcheck.assessment.joint.merging import Merged, merge
from weldcheck.assessment.joint.reliance import bounds_relied_on
from weldcheck.assessment.joint.search import Calculation
from weldcheck.assessment.ledger import Remark
from weldcheck.assessment.request import Commentary, Request, WhatIf
from weldcheck.assessment.results import JointResult
from weldcheck.assessment.stages import RefutedError
from weldcheck.design.joints import Joint
from weldcheck.findings import Finding, InputError, did_you_mean, finding_at, quoted
from weldcheck.mechanics.cycles import Cycles
from weldcheck.rulebook.compile.rules import RuleSet
from weldcheck.rulebook.evaluate.facts import Facts
from weldcheck.rulebook.evaluate.scenarios import Search
from weldcheck.rulebook.evaluate.view import View
from weldcheck.rulebook.format.errors import RuleError
from weldcheck.rulebook.library import Library, UnknownRuleSetError
from weldcheck.units.numbers import QuantityError

_CITED = re.compile(
    r"(?:tab(?:le|\.)? ?)?([a-z]?[\w.-]+?)[ ,;:]*(?:det(?:ail|\.)?|type|no\.?|/|\() ?([\w.]+)\)?"
)


def assess_joint(
    joint: Joint,
    library: Library,
    *,
    audit: bool,
    explain: bool,
    max_utilisation: float | None = None,
    waived: Set[str] = frozenset(),
    what_if: WhatIf | None = None,
    commentary: Commentary | None = None,
) -> JointResult:
    """The joint's result; bad input gives the verdict ``invalid``, never an exception."""
    faults, rules = list(joint.faults), None
    try:
        rules = rules_of(joint, library)
        claimed, joint = _claimed_number(joint, rules), _with_class_named(joint, rules)
        if not faults:
            asked = (max_utilisation, waived, what_if, commentary)
            return assess_request(Request(joint, rules, audit, claimed, None, *asked), explain)
    except RefutedError:
        return JointResult(id=joint.id, file=joint.file, verdict="undecided")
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


def plain_request(joint: Joint, library: Library) -> Request:
    """A check of the joint, on no terms of the project's own. Raises ``InputError``."""
    rules = rules_of(joint, library)
    return Request(_with_class_named(joint, rules), rules, False, _claimed_number(joint, rules))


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
    # "Table 8.5, detail 1" is 8.5/1, or the detail 1 whose clause is that table.
    cited = _CITED.fullmatch(written.lower())
    for number, (detail, *_) in rules.by_number.items():
        table = cited and re.search(rf"table {re.escape(cited[1])}(?![\w.])", detail.clause.lower())
        spellings = [f"{cited[1]}/{cited[2]}", cited[2] if table else ""] if cited else []
        if number.lower() in (plain, *spellings):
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


def _with_class_named(joint: Joint, rules: RuleSet) -> Joint:
    """Only the rule set can say what the name of an assumed class means."""
    if (written := joint.facts.get("assumed_fat")) is None:
        return joint
    try:
        fat = rules.class_written(written)
    except QuantityError as error:
        place, told = joint.place("assumed_fat"), f"assumed_fat: {error.message}"
        fault = finding_at(place, "invalid-value", told, error.mend, fact="assumed_fat")
        raise InputError(fault) from None
    return joint if fat is written else replace(joint, facts=joint.facts | {"assumed_fat": fat})


def _may_lose_a_zero(written: str, joint: Joint) -> bool:
    from_table = not joint.file.lower().endswith((".json", ">"))
    return from_table and re.fullmatch(r"\d+\.\d+", written) is not None


def assess_request(request: Request, explain: bool) -> JointResult:
    """The result of a joint that was read without fault."""
    joint, start, search = request.joint, initial_facts(request), Search()
    if joint.loading is not None and (wheels := joint.loading.wheel_loads) is not None:
        view = View.of(request.rules, start.facts, start.region)
        joint = replace(joint, loading=with_wheel_stresses(joint.loading, wheels, view))
        request = request._replace(joint=joint)
        start = initial_facts(request)
    request = request._replace(taken=start.taken) if start.taken else request
    calculation = Calculation(request, start.facts)
    cases = Cases(search.explore(start.region, calculation.run))
    merged = merge(cases, search, request)

    def search_again(facts: Facts) -> Merged:
        again = Search()
        return merge(Cases(again.explore(start.region, calculation.on(facts).run)), again, request)

    if request.what_if is None:
        start.presumed.extend(bounds_relied_on(start.facts, search, merged, search_again))
    checks, remarks = merged.checks, merged.remarks
    if explain:
        for check, worked in zip(checks, calculation.worked_checks(merged.reported), strict=False):
            check.steps, check.plot, check.section = worked.steps, worked.plot, worked.section
    lists: dict[str, list[str]] = {
        "presumed": start.presumed,
        "requirements": [],
        "unconfirmed": [],
    }
    for heading, text in dict.fromkeys(merged.listings):
        lists.setdefault(heading, []).append(text)
    recalled = [] if merged.verdict == "not_covered" else lists["unconfirmed"]
    if merged.verdict != "not_covered":
        remarks = [*remarks, *_cautions(request, recalled)]
    used = [check.utilisation for check in checks if check.utilisation is not None]
    assumed = joint.facts.get("assumed_fat")
    return JointResult(
        id=joint.id,
        file=joint.file,
        line=joint.place().line,
        rules=request.rules.id,
        verdict=merged.verdict,
        utilisation=max(used, default=None),
        utilisation_range=merged.utilisation_range,
        assumed_fat=assumed and str(assumed),
        missing=tuple(merged.missing),
        checks=tuple(checks),
        findings=_placed(joint, remarks),
        requirements=tuple(lists["requirements"]),
        presumed=tuple(lists["presumed"]),
        unconfirmed=tuple(recalled),
        inputs=joint.written if explain else None,
        load_cases=load_cases(joint) if explain and not request.audit else (),
    )


def _cautions(request: Request, recalled: Sequence[str]) -> Iterable[Remark]:
    """What a reader must know of the result, whatever it is."""
    rules, loading = request.rules, request.joint.loading
    if loading and not request.audit and not loading.needs and _is_idle(loading.cycles):
        mend = "Check the loading. A formula that was never calculated may be stored as 0."
        yield Remark("no-load", "warning", "every stress range is zero", mend, fact="loading")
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


def _is_idle(cycles: Cycles) -> bool:
    return not cycles.summary.largest and (cycles.shears is None or not cycles.shears.any())


def _placed(joint: Joint, remarks: Iterable[Remark]) -> tuple[Finding, ...]:
    return tuple(
        finding_at(
            joint.place(r.fact),
            r.code,
            str(r.message),
            None if r.mend is None else str(r.mend),
            severity=r.severity,
            clause=r.clause,
            fact=r.fact,
        )
        for r in dict.fromkeys(map(Remark.worded, remarks))
    )
