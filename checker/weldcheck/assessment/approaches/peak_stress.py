"""Peak stress method: the nodal stress at a sharp tip in a coarse mesh of known element size."""

import math
from functools import partial
from typing import NamedTuple

from weldcheck.assessment.approaches import Calculation
from weldcheck.assessment.approaches.shared.notch_checks import (
    Demand,
    assess_notch,
    check_grade,
    rule_value,
    singular_modes,
    state,
)
from weldcheck.assessment.checks.verification import Measure
from weldcheck.assessment.ledger import Ledger, MissingFactError, Request
from weldcheck.assessment.resistance.classification import classify
from weldcheck.assessment.results import HOLDS_UP_TO
from weldcheck.design.local.notches import NOTCH_KEYS, Notch, read_fact, read_notch
from weldcheck.design.local.stresses import read_local
from weldcheck.mechanics.notch_fields import energy_coefficient, singularity
from weldcheck.rulebook.format.errors import NotCoveredError
from weldcheck.units.numbers import format_number as shown

_PEAK_KEYS = {1: "peak_stress", 2: "peak_stress_ii", 3: "peak_stress_iii"}
_MESH_KEYS = ("element_size", "element_type", "notch_size")
_EQUIVALENT = Measure("equivalent peak stress range")
# A third of the thickness, typed to four figures, is still a third.
_ROUNDING = HOLDS_UP_TO + 5e-4


class _Model(NamedTuple):
    notch: Notch
    reference: float | None
    peaks: dict[int, float]
    element_size: float | None
    notch_size: float | None


def plan(task: Request) -> Calculation:
    local = read_local(task.joint, (*NOTCH_KEYS, *_MESH_KEYS), _PEAK_KEYS.values())
    reader = local.reader
    if any(key in reader for key in _PEAK_KEYS.values()):
        reader.require("element_size", "Give the size that was set for the free mesher.")
    read = {mode: reader.quantity(key, "stress") for mode, key in _PEAK_KEYS.items()}
    model = _Model(
        read_notch(reader, list(_PEAK_KEYS.values())),
        local.reference,
        {mode: peak for mode, peak in read.items() if peak is not None},
        reader.positive("element_size", "length"),
        reader.positive("notch_size", "length"),
    )
    element_type = read_fact(reader, "element_type")
    local.finish()

    def assess(trial: Ledger) -> None:
        state(trial, element_type=element_type or "quad4")
        if element_type is None and model.peaks:
            trial.presumed["the peak stress is from four-node plane elements"] = None
        _assess(trial, model)

    return assess


def _assess(trial: Ledger, model: _Model) -> None:
    """Opening alone is always checked: the mixed-mode curve is higher, but shear is no help."""
    peaks = singular_modes(trial, model.peaks, model.notch.opening or 0.0)
    opening_alone = {1: peaks.get(1, 0.0)} if peaks else {}
    assess_notch(trial, "peak_stress", model.notch, partial(_demand, model, opening_alone))
    if any(peak for mode, peak in peaks.items() if mode != 1):
        grade = classify(trial, "peak_stress", stress="shear", crack=model.notch.crack)
        check_grade(trial, grade, partial(_demand, model, peaks))


def _demand(model: _Model, peaks: dict[int, float], trial: Ledger) -> Demand:
    opening, size = model.notch.opening, model.element_size
    if not peaks or opening is None or size is None:
        raise MissingFactError("peak_stress")
    radius, poisson = rule_value(trial, "control_radius"), rule_value(trial, "poisson_ratio")
    factors = {}
    for mode in (mode for mode, peak in sorted(peaks.items()) if peak):
        state(trial, notch_mode=mode)
        calibration = rule_value(trial, "peak_calibration")
        _require_density(trial, model.notch_size or rule_value(trial, "notch_size"), size)
        energy, power = energy_coefficient(mode, opening, poisson), singularity(mode, opening)
        factor = calibration * math.sqrt(2 * energy / (1 - poisson**2)) * (size / radius) ** power
        factors[mode] = factor
        if trial.explain:
            trial.step(
                f"Weight of the peak stress in mode {'I' * mode}",
                f"f_w{mode} = {shown(factor)}",
                formula=f"K_FE × sqrt(2 e{mode} / (1 − ν^2)) × (element_size / control_radius)"
                f"^(1 − λ{mode})",
                substituted=f"{calibration:g} × sqrt(2 × {shown(energy)} / (1 − {poisson:g}^2)) × "
                f"({shown(size)} / {shown(radius)})^{shown(power)}",
            )
    equivalent = math.hypot(*(factor * peaks[mode] for mode, factor in factors.items()))
    if trial.explain:
        terms = " + ".join(f"({shown(f)} × {shown(peaks[m], 5)})^2" for m, f in factors.items())
        result, formula = f"{shown(equivalent)} MPa", "sqrt(Σ (f_w × peak stress)^2)"
        trial.step("Equivalent peak stress", result, None, formula, f"sqrt({terms or 0})")
    figures = {f"peak_weight_{mode}": factor for mode, factor in factors.items()}
    return Demand(math.copysign(equivalent, peaks.get(1, 1)), model.reference, _EQUIVALENT, figures)


def _require_density(trial: Ledger, notch_size: float, element_size: float) -> None:
    least = rule_value(trial, "least_mesh_density")
    if element_size * least > notch_size * _ROUNDING:
        raise NotCoveredError(
            f"the mesh is too coarse: the notch's size of {shown(notch_size)} mm holds "
            f"{shown(notch_size / element_size, 3)} elements, and must hold {least:g}",
            clause=trial.rules.tables["least_mesh_density"].clause,
            fact="local",
            mend=f"Mesh again, with an element_size of at most {shown(notch_size / least)} mm.",
        )
