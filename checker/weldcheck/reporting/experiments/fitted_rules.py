"""Fitted curves as a rule set, which holds only within what was tested."""

import json
import math
from collections.abc import Iterator, Sequence
from pathlib import PurePath

from weldcheck.experiments.results import Fit, fit_for_design, mildest_ratio
from weldcheck.experiments.specimens import QUANTITIES
from weldcheck.findings import Finding, Place, finding_at, quoted
from weldcheck.reporting.experiments.figure_wording import percent
from weldcheck.reporting.plain_text import printable
from weldcheck.resources import shipped
from weldcheck.rulebook.store.folders import read_folder

UNNAMED_DETAIL = "tested"

_HEAD = """\
# Written by `weldcheck fit`. A joint names this set as "rules", and its series as "detail".

[rule_set]
id = "{id}"
version = "1.0.0"
title = {title}
kind = "research"
sources = [{source}]
caveat = "These curves hold only for joints made and loaded as the specimens were."
approaches = ["nominal"]
removes = {removes}

[[site]]
id = "plate"
title = "The stress, as in the tests"
clause = "Tests"
evidence = "confirmed"
note = "The specimens were free to crack anywhere, so one curve stands for toe and root."
site = "plate"
crack = "toe"
value = 1

[[requirement]]
id = "as_tested"
text = "Material, shape, welding, alignment and residual stress as in the test specimens"

[[scope]]
id = "named-series"
title = "A tested joint names its series"
clause = "Tests"
evidence = "confirmed"
holds = {{ detail = "stated" }}

[[scope]]
id = "constant-amplitude"
title = "The tests were at constant amplitude"
clause = "Tests"
evidence = "confirmed"
holds = {{ variable_amplitude = false }}
"""
_SERIES = """
[[detail]]
id = {name}
title = {title}
clause = {clause}
evidence = "{evidence}"
when = {{ detail = [{name}], type = {{ not = "plain" }} }}
curve = {curve}
requires = ["as_tested"]
traits = {{ whole_joint = true }}
rows = [{{ fat = {strength} }}]

[[curve]]
id = {curve}
title = "The fitted curve"
clause = {clause}
evidence = "{evidence}"
note = "It starts at the shortest life or the highest range tested, whichever is the more severe."
reference_cycles = {reference:.0f}
slope = {slope:.6g}
constant = [{{ slope = "m" }}]
least_cycles = {shortest}
"""
_BOUND = """
[[correction]]
id = {id}
title = "Outside the tests"
clause = "Tests"
evidence = "confirmed"
when = {{ derived_detail = [{name}]{more} }}
rows = [{{ "{fact}" = "> {most}", gap = "{gap} {most}" }}]
"""


def detail_of(fit: Fit) -> str:
    return UNNAMED_DETAIL if fit.series is None else printable(fit.series)


def obstacle(fits: Sequence[Fit]) -> Finding | None:
    """Why these fits cannot be a rule set."""
    for fit in fits:
        whose = "the tests" if fit.series is None else f"series {quoted(fit.series)}"
        if not fit_for_design(fit):
            reason = f"the fit of {whose} drew a warning or was refused"
            mend = "Mend what it names, or choose another series with --series."
        elif fit.quantity != QUANTITIES["stress_range"].name:
            reason, mend = f"the curve is of the {fit.quantity}", "Fit the nominal stress range."
        else:
            continue
        message = f"no rule set is written, since {reason}"
        return finding_at(Place(fit.file), "not-a-design-curve", message, mend)
    return None


def rule_set_text(fits: Sequence[Fit], set_id: str) -> str:
    common = read_folder(shipped("rules") / "common", against_schema=False).files.values()
    other_sites = [site.id for file in common for site in file.site if site.id != "plate"]
    file = PurePath(fits[0].file).name
    head = _HEAD.format(
        id=set_id,
        title=_quoted(f"Curves fitted to {file}"),
        source=_quoted(f"Fatigue tests in {file}"),
        removes=json.dumps([f"site {site}" for site in other_sites]),
    )
    return head + "".join(part for fit in fits for part in _series(fit))


def _series(fit: Fit) -> Iterator[str]:
    specimens, detail, slope = fit.specimens, detail_of(fit), fit.slope or 0
    failures = [specimen for specimen in specimens if not specimen.runout]
    shortest = min(specimen.cycles for specimen in failures)
    # Below this life the design curve would allow more than any specimen bore.
    excess = fit.strength(shortest) / max(specimen.load for specimen in failures)
    levels = f"{percent(fit.survival or 0)} survival, {percent(fit.confidence or 0)} confidence"
    yield _SERIES.format(
        name=_quoted(detail),
        title=_quoted(f"Joint as tested, {fit.failures} failures"),
        clause=_quoted(f"Tests, method {fit.method}, {levels}"),
        evidence=fit.evidence,
        curve=_quoted(f"series {detail}"),
        strength=_rounded_down(fit.design_strength or 0),
        reference=fit.reference_cycles,
        slope=slope,
        shortest=math.ceil(shortest * max(excess, 1) ** slope),
    )
    longest = f"{max(specimen.cycles for specimen in specimens):.0f}"
    bounds = [
        ("cycles", longest, "no test lasted beyond", ""),
        ("cycles * life_factor", longest, "no test lasted beyond", ', life_factor = "stated"'),
    ]
    # A curve that pools stress ratios flatters all but the mildest.
    if (ratio := mildest_ratio(fit)) is not None:
        bounds.append(("stress_ratio", f"{ratio:g}", "they speak for no stress ratio above", ""))
    if plates := [s.thickness for s in failures if s.thickness is not None]:
        bounds.append(("thickness", f"{max(plates):g} mm", "no specimen was thicker than", ""))
    for fact, most, gap, more in bounds:
        names = {"id": _quoted(f"{detail}: {fact}"), "name": _quoted(detail)}
        yield _BOUND.format(fact=fact, most=most, gap=gap, more=more, **names)


def _rounded_down(strength: float) -> str:
    step = 10 ** (math.floor(math.log10(strength)) - 3)
    return f"{math.floor(strength / step) * step:.4g}"


def _quoted(text: str) -> str:
    """JSON's string is TOML's too, once it is free of control characters."""
    return json.dumps(printable(text), ensure_ascii=False)
