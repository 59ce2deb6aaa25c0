"""Peak stress method: the nodal stress at a sharp tip in a coarse mesh of known element size."""

import math
from functools import partial
from typing import TYPE_CHECKING

from weldcheck.assessment.approaches.shared.local_checks import (
    Demand,
    account_for_shear,
    assess_notch,
    check_locally,
    scaled_demand,
    singular_modes,
)
from weldcheck.assessment.approaches.shared.section_checks import Found, Quantity, assess_section
from weldcheck.assessment.checks.measures import Measure
from weldcheck.assessment.ledger import MissingFactError
from weldcheck.assessment.resistance.classification import classify
from weldcheck.assessment.resistance.site_classes import CrackSite
from weldcheck.assessment.results import HOLDS_UP_TO, Step
from weldcheck.assessment.site_view import SiteView
from weldcheck.assessment.working import step
from weldcheck.design.local.given import Local
from weldcheck.mechanics.notch_fields import (
    energy_coefficient,
    singularity,
)
from weldcheck.rulebook.format.errors import NotCoveredError
from weldcheck.units.numbers import format_number as shown

if TYPE_CHECKING:
    from weldcheck.mechanics.section.solutions import Reading

_PEAK_KEYS = {1: "peak_stress", 2: "peak_stress_ii", 3: "peak_stress_iii"}
_EQUIVALENT = Measure("equivalent peak stress range")
# A third of the thickness, typed to four figures, is still a third.
_ROUNDING = HOLDS_UP_TO + 5e-4


def assess(local: Local, at: SiteView) -> None:
    """Opening alone is always checked: the mixed-mode curve is higher, but shear is no help."""
    if local.has_section:
        assess_section(at, "peak_stress", Quantity(_modelled, lambda _: _EQUIVALENT))
        return
    given = {mode: local.values[key] for mode, key in _PEAK_KEYS.items() if key in local.values}
    if given and "element_type" not in local.facts:
        at.list_under("presumed", "the peak stress is from four-node plane elements")
    at = at.stating(element_type=local.facts.get("element_type", "quad4"))
    peaks = singular_modes(at, given, local.notch.opening or 0.0)
    opening_alone = {1: peaks.get(1, 0.0)} if peaks else {}
    at = assess_notch(at, "peak_stress", local.notch, partial(_demand, local, opening_alone))
    if peaks.get(3):
        account_for_shear(at, local.notch)
    if any(peak for mode, peak in peaks.items() if mode != 1):
        mixed = CrackSite(stress="shear", crack=local.notch.crack)
        classed = classify(at, "peak_stress", mixed, beside_normal=True)
        check_locally(classed, partial(_demand, local, peaks))


def _demand(local: Local, peaks: dict[int, float], at: SiteView) -> Demand:
    opening, size = local.notch.opening, local.values.get("element_size")
    if not peaks or opening is None or size is None:
        raise MissingFactError("peak_stress")
    radius, poisson = at.number("control_radius"), at.number("poisson_ratio")
    factors: dict[int, float] = {}

    def weight_step(mode: int, calibration: float, energy: float, power: float) -> Step:
        return step(
            f"Weight of the peak stress in mode {'I' * mode}",
            f"f_w{mode} = {shown(factors[mode])}",
            formula=f"K_FE × sqrt(2 e{mode} / (1 − ν^2)) × (element_size / control_radius)"
            f"^(1 − λ{mode})",
            substituted=f"{calibration:g} × sqrt(2 × {shown(energy)} / (1 − {poisson:g}^2)) × "
            f"({shown(size)} / {shown(radius)})^{shown(power)}",
        )

    def sum_step() -> Step:
        terms = " + ".join(f"({shown(f)} × {shown(peaks[m], 5)})^2" for m, f in factors.items())
        result, formula = f"{shown(equivalent)} MPa", "sqrt(Σ (f_w × peak stress)^2)"
        return step("Equivalent peak stress", result, None, formula, f"sqrt({terms or 0})")

    for mode in (mode for mode, peak in sorted(peaks.items()) if peak):
        in_mode = at.stating(notch_mode=mode)
        calibration = in_mode.number("peak_calibration")
        notch_size = local.values.get("notch_size") or in_mode.number("notch_size")
        _require_density(in_mode, notch_size, size)
        energy, power = energy_coefficient(mode, opening, poisson), singularity(mode, opening)
        plane_strain = math.sqrt(2 * energy / (1 - poisson**2))
        factors[mode] = calibration * plane_strain * (size / radius) ** power
        at.show(weight_step, mode, calibration, energy, power)
    equivalent = math.hypot(*(factor * peaks[mode] for mode, factor in factors.items()))
    at.show(sum_step)
    figures = {f"peak_weight_{mode}": factor for mode, factor in factors.items()}
    signed = math.copysign(equivalent, peaks.get(1, 1))
    return scaled_demand(at, signed, local.reference, _EQUIVALENT, figures)


def _require_density(at: SiteView, notch_size: float, element_size: float) -> None:
    least = at.number("least_mesh_density")
    if element_size * least > notch_size * _ROUNDING:
        raise NotCoveredError(
            f"the mesh is too coarse: the notch's size of {shown(notch_size)} mm holds "
            f"{shown(notch_size / element_size, 3)} elements, and must hold {least:g}",
            clause=at.rules.tables["least_mesh_density"].clause,
            fact="local",
            mend=f"Mesh again, with an element_size of at most {shown(notch_size / least)} mm.",
        )


def _modelled(reading: "Reading", at: SiteView) -> Found:
    """A calibration K_FE belongs to one mesher, so the stress is taken from the energy itself."""
    radius, poisson = at.number("control_radius"), at.number("poisson_ratio")
    energy = reading.energy(radius, poisson)
    stress = math.sqrt(2 * abs(energy) / (1 - poisson**2))
    formula = "sqrt(2 E × energy density / (1 − ν^2))"
    substituted = f"sqrt(2 × {shown(abs(energy), 5)} / (1 − {poisson:g}^2))"
    at.show(step, "Equivalent peak stress", f"{shown(stress, 5)} MPa", None, formula, substituted)
    return [(math.copysign(stress, energy), reading.notch.tip)]
