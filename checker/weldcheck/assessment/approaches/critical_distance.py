"""Theory of critical distances: the stress at a point, or over a line, ahead of a sharp notch."""

from typing import NamedTuple

import numpy as np

from weldcheck.assessment.approaches import Calculation
from weldcheck.assessment.approaches.shared.notch_checks import (
    Demand,
    assess_notch,
    rule_value,
    state,
)
from weldcheck.assessment.approaches.shared.notch_intensities import intensities
from weldcheck.assessment.checks.verification import Measure
from weldcheck.assessment.ledger import Ledger, Request
from weldcheck.design.local.notches import (
    NOTCH_KEYS,
    Notch,
    NsifSource,
    allow_one_result,
    read_fact,
    read_notch,
    read_nsifs,
)
from weldcheck.design.local.stresses import StressPath, read_local, read_stress
from weldcheck.mechanics.notch_fields import bisector_stress, mean_bisector_stress, singularity
from weldcheck.units.numbers import format_number as shown

_RESULTS = ("point_stress", "bisector_path", "nsif")


class _Given(NamedTuple):
    method: str
    notch: Notch
    point_stress: float | None
    source: NsifSource
    reference: float | None


def plan(task: Request) -> Calculation:
    local = read_local(task.joint, (*NOTCH_KEYS, "distance_method"), _RESULTS)
    reader = local.reader
    allow_one_result(reader, *([key] for key in _RESULTS))
    method = read_fact(reader, "distance_method") or "point"
    if method == "line" and "point_stress" in reader:
        message = "the line method cannot use the stress at one point"
        reader.refuse("point_stress", message, "Give bisector_path, or use the point method.")
    notch = read_notch(reader, ["nsif"])
    point_stress = read_stress(reader, "point_stress")
    given = _Given(method, notch, point_stress, read_nsifs(reader, notch), local.reference)
    local.finish()

    def assess(trial: Ledger) -> None:
        state(trial, distance_method=method)
        assess_notch(trial, "critical_distance", notch, lambda trial: _demand(trial, given))

    return assess


def _demand(trial: Ledger, given: _Given) -> Demand:
    length, at_point = rule_value(trial, "critical_distance"), given.method == "point"
    reach, reference = length / 2 if at_point else 2 * length, given.reference
    path, formula, substituted = given.source.path, None, None
    if given.point_stress is not None:
        stress = given.point_stress
    elif path is not None:
        stress = path.at(reach) if at_point else _mean_over(path, reach)
    else:
        found = intensities(trial, given.source, given.notch, reference, "point_stress")
        field = bisector_stress if at_point else mean_bisector_stress
        nsif, power = found.by_mode[1], singularity(1, found.opening)
        stress, reference = field(nsif, found.opening, reach), found.reference
        formula = "N-SIF / (sqrt(2π) × distance^(1 − λ1))" + " / λ1" * (not at_point)
        substituted = f"{shown(nsif, 5)} / (2.5066 × {shown(reach)}^{shown(power)})"
        substituted += "" if at_point else f" / {shown(1 - power)}"
    if trial.explain:
        where = "Stress at" if at_point else "Mean stress over"
        title = f"{where} {shown(reach)} mm from the tip"
        trial.step(title, f"{shown(stress, 5)} MPa", None, formula, substituted)
    measure = Measure(f"{given.method} stress range")
    return Demand(stress, reference, measure, {"critical_distance": length})


def _mean_over(path: StressPath, length: float) -> float:
    inside = path.distances[(path.distances > 0) & (path.distances < length)]
    distances = [0.0, *inside.tolist(), length]
    return float(np.trapezoid([path.at(distance) for distance in distances], distances)) / length
