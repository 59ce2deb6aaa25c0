"""Asking a rule set for its strength of a tested series, by checking the series as a joint."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from weldcheck.assessment.joint.verdicts import assess_joint
from weldcheck.assessment.results import JointResult
from weldcheck.design.designs import read_design
from weldcheck.experiments.published import collection
from weldcheck.experiments.series import TestedSeries
from weldcheck.rulebook.library import Library

# Under so small a share of its strength a joint passes whenever it is covered. Utilisation is in
# proportion to load, so the share divides out.
_LOAD = 1e-3
_WITH_FILLETS = ("transverse_attachment", "cruciform")


class Reading(NamedTuple):
    """A series' strength over the curve's, and that curve."""

    ratio: float
    curve: str
    slope: float | None


def reading_of(series: TestedSeries, approach: str, rules: str, library: Library) -> Reading | str:
    """The reading, or the reason why there is none."""
    joint = _described(series.geometry, series.written)
    nominal = series.strengths.get("nominal") or series.strengths[approach]
    joint["loading"]["stress_range"] = f"{nominal.value * _LOAD:.12g} MPa"
    if approach != "nominal":
        forms = (form for form in collection().local if form.approach == approach)
        if (form := next((f for f in forms if f.applies(series.facts)), None)) is None:
            return "the thickness is not stated"
        value, unit = series.strengths[approach]
        local = {form.key: f"{value * _LOAD:.12g} {unit}", **form.settings}
        local["reference"] = joint["loading"]["stress_range"]
        joint |= {"approach": approach, "local": local, "misalignment_factor": 1}
    result = _checked(joint, rules, library)
    checks = [c for c in result.checks if (c.name, c.approach) == ("fatigue", approach)]
    if result.verdict != "pass" or not checks:
        return _reason(result)
    if any(check.fat_range and len(set(check.fat_range)) > 1 for check in checks):
        return "the class depends on facts that are not stated"
    worst = max(checks, key=lambda check: check.utilisation or 0)
    curve = f"{worst.fat:.4g}{' root' * (worst.site == 'root')}"
    return Reading((worst.utilisation or 0) / _LOAD, curve, worst.slope)


def modelled_factor(series: TestedSeries, approach: str, library: Library) -> float:
    """The built-in model's result for 1 MPa: at the toe, and for notch stress at the worse site."""
    tests = collection()
    geometry = tests.geometry_named(series.geometry)
    joint = _described(
        series.geometry, {**series.written, **(geometry.modelled if geometry else {})}
    )
    joint["loading"]["stress_range"] = "1 MPa"
    joint |= {"approach": approach, "local": {"model": "section"}, "misalignment_factor": 1}
    result = _checked(joint, tests.model_rules[approach], library)
    found = [
        abs(factor)
        for check in result.checks
        if (factor := (check.figures or {}).get("unit_result"))
        and (check.site == "toe" or approach == "notch")
    ]
    if not found:
        raise ValueError(f"{series.name} cannot be modelled for {approach}: {_reason(result)}")
    return max(found)


def mean_stress_factors(
    ratios: Sequence[float], case: str, rules: str, library: Library
) -> list[float | None]:
    """The factor f(R) that a set grants under a mean stress case, at each stress ratio."""

    def utilisation(ratio: float, **claim: Any) -> float | None:
        joint = _described(collection().mean_stress_geometry, {"stress_ratio": ratio, **claim})
        joint["loading"]["stress_range"] = "1 MPa"
        result = _checked(joint | {"thickness": "4 mm"}, rules, library)
        fatigue = (check.utilisation for check in result.checks if check.name == "fatigue")
        return next(fatigue, None) if result.verdict == "pass" else None

    # The claim that earns the whole of the case's benefit.
    claim: dict[str, Any] = {"mean_stress_case": case}
    claim |= {"stress_relieved": True} if case == "I" else {"residual_stress": "0 MPa"}
    pairs = [(utilisation(ratio), utilisation(ratio, **claim)) for ratio in ratios]
    return [plain / claimed if plain and claimed else None for plain, claimed in pairs]


def _described(geometry_id: str, written: Mapping[str, Any]) -> dict[str, Any]:
    tests, joint = collection(), dict(written)
    loading = {key: joint.pop(key) for key in ("stress_ratio", "load_type") if key in joint}
    if geometry := tests.geometry_named(geometry_id):
        joint = tests.presumed | geometry.presumed | geometry.facts | joint
        if joint["type"] in _WITH_FILLETS and "thickness" in joint:
            # Where the tables give both, they are mostly near the plate's thickness.
            joint = dict.fromkeys(("attachment_thickness", "leg"), joint["thickness"]) | joint
    return joint | {"gamma_m": 1, "loading": loading | {"cycles": tests.reference_cycles}}


def _checked(joint: Mapping[str, Any], rules: str, library: Library) -> JointResult:
    [read] = read_design({"joints": [{**joint, "rules": rules}]}, {}).joints()
    return assess_joint(read, library, audit=False, explain=False)


def _reason(result: JointResult) -> str:
    if result.missing:
        return f"these facts are missing: {', '.join(result.missing)}"
    errors = (finding.message for finding in result.findings if finding.severity == "error")
    return next(errors, "the rule set makes no such check")
