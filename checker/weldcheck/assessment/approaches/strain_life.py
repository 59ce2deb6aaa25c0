"""Strain-life: a short crack grows from the notch step by step, then a long one by Paris' law."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from weldcheck.assessment.approaches.shared.growing_cracks import (
    close,
    start_at_toe,
    table_by_depth,
)
from weldcheck.assessment.approaches.shared.local_checks import check_other_sites
from weldcheck.assessment.checks.load_corrections import apply_loads
from weldcheck.assessment.checks.verification import life_factor
from weldcheck.assessment.results import Check, Step
from weldcheck.assessment.site_view import SiteView
from weldcheck.assessment.working import step
from weldcheck.design.local.given import Local
from weldcheck.mechanics.crack_growth import (
    ParisLaw,
    depth_steps,
    passes_to_reach,
    unit_intensities,
)
from weldcheck.mechanics.cycles import Array
from weldcheck.mechanics.strain_life import Bilinear, StrainLife, yielded_plate
from weldcheck.rulebook.format.errors import NotCoveredError
from weldcheck.units.numbers import format_number as shown

_ALWAYS_NEEDED = (
    "thickness",
    "section_area",
    "tensile_strength",
    "hardness_hv",
    "grain_size",
    "notch_depth",
    "static_bending_stress",
    "stress_ratio",
)
_BEAD = ("cap_height", "cap_width", "flank_angle", "notch_flank_angle", "notch_radius")
_MISALIGNMENTS = ("axial_misalignment", "angular_misalignment")
_HALVINGS = 22


class Life(NamedTuple):
    """``cycles`` are those that reach each of ``depths``; the first ``steps`` are initiation."""

    cycles: Array
    depths: Array
    steps: int

    @property
    def initiation(self) -> float:
        return float(self.cycles[self.steps])

    @property
    def total(self) -> float:
        return float(self.cycles[-1])


def assess(_: Local, at: SiteView) -> None:
    if at.request.audit:
        return
    joint = at.with_working(at.record)
    at, loading = start_at_toe(at)
    from_model = at.knows("effective_notch_factor")
    at.required(*_ALWAYS_NEEDED, *_needed_for_k_m(at), *(() if from_model else _BEAD))
    loaded = apply_loads(at, loading.cycles)
    required = loading.cycles.summary.total * life_factor(at, mean_curve=True)
    model, stress_range = _Model(at), float(loaded.ranges[0]) / loaded.strength
    life = model.life(at, stress_range)
    check = Check(name="fatigue", site="toe", approach="strain_life")
    check.demand = float(loaded.ranges[0])
    check.resistance = _strength(at, model, stress_range, life, required) * loaded.strength
    check.utilisation = check.demand / check.resistance
    check.figures = {
        "initiation_life": life.initiation,
        "propagation_life": life.total - life.initiation,
        "notch_factor": None if from_model else at.number("notch_factor"),
        "effective_notch_factor": model.notch_factor,
    }
    at.show(_steps, life, check.resistance)
    close(at, check, required, life.cycles, life.depths)
    check_other_sites(joint, "toe")


def _derives_k_m(at: SiteView) -> bool:
    has_causes = any(map(at.knows, _MISALIGNMENTS)) and "k_m" in at.rules.tables
    return has_causes and not at.knows("misalignment_factor")


def _needed_for_k_m(at: SiteView) -> tuple[str, ...]:
    if not _derives_k_m(at):
        return ("misalignment_factor",)
    return ("half_span",) if at.get("angular_misalignment") else ()


def _magnification(at: SiteView) -> float:
    if not _derives_k_m(at):
        return at.number("misalignment_factor")
    at.list_under("presumed", "the assessed face is the one that the misalignment stretches")
    for name in _MISALIGNMENTS:
        if not at.knows(name):
            at.list_under("presumed", f"there is no {name}")
    return at.number("k_m")


def _steps(life: Life, resistance: float) -> Iterator[Step]:
    yield step(
        f"Initiation: {life.steps} steps, each by Neuber's rule and Smith-Watson-Topper",
        f"{shown(life.initiation)} cycles",
        formula="σ_max ε_a = σf'² / E × (2N)^2b + σf' εf' × (2N)^(b+c)",
    )
    yield step(
        f"Propagation from {shown(life.depths[life.steps])} to {shown(life.depths[-1])} mm",
        f"{shown(life.total - life.initiation)} cycles",
        formula="∫ da / (C ΔK^n)",
    )
    result = f"resistance = {shown(resistance)} MPa"
    yield step("Range at which the life is the required one, over gamma_m", result)


class _Model:
    def __init__(self, at: SiteView) -> None:
        value = at.number
        modulus = value("elastic_modulus")
        self.cyclic = StrainLife(
            modulus,
            value("strength_coefficient"),
            value("strength_exponent"),
            value("ductility_coefficient"),
            value("ductility_exponent"),
        )
        self.zone = Bilinear(modulus, value("zone_yield_strength"), value("zone_tangent_modulus"))
        self.parent = None
        if at.value("parent_yielding"):
            strength = at.get("yield_strength") or value("parent_yield_strength")
            self.parent = Bilinear(modulus, strength, value("parent_tangent_modulus"))
        self.notch_factor, self.step = value("effective_notch_factor"), value("averaging_length")
        self.magnification = _magnification(at)
        self.bending = value("static_bending_stress")
        self.threshold = value("growth_threshold") / value("threshold_geometry")
        self.law = ParisLaw(value("paris_coefficient"), value("paris_exponent"))
        self.geometry = value("growth_geometry")

    def life(self, at: SiteView, nominal: float) -> Life:
        """The life at a nominal range from zero. Raises ``NotCoveredError`` outside the model."""
        peak_product, stress_range = self._at_surface(nominal)
        at = at.given({"stress_range": nominal})
        critical = at.number("critical_crack")
        long_crack = (self.threshold / stress_range) ** 2 / math.pi
        if long_crack >= critical:
            told = "too low for a long crack to grow" if critical else "above the tensile strength"
            message = f"the range is {told}, so the model gives no life"
            raise NotCoveredError(message, fact="loading", mend="Use a code's S-N curve.")
        steps = max(1, math.ceil(long_crack / self.step))
        short = self.step * np.arange(1, steps + 1, dtype=np.float64)
        squares = (self.notch_factor * table_by_depth(at, "step_factor", short)) ** 2
        amplitude = self.cyclic.neuber_strain(squares * (stress_range / 2) ** 2 / self.zone.modulus)
        lives = self.cyclic.cycles(self.zone.neuber_stress(squares * peak_product) * amplitude)
        depths = depth_steps(long_crack, critical)
        intensities = unit_intensities(depths, self.geometry)
        growth = passes_to_reach(
            self.law, depths, intensities, np.array([stress_range]), np.ones(1)
        )
        cycles = np.concatenate([[0], np.cumsum(lives), lives.sum() + growth[1:]])
        return Life(cycles, np.concatenate([[0], short[:-1], depths]), steps)

    def _at_surface(self, nominal: float) -> tuple[float, float]:
        """Stress times strain at the first peak, and the later range, before the notch."""
        peak = self.magnification * nominal + self.bending
        if nominal <= 0 or peak <= 0:
            raise NotCoveredError("the face is never in tension", fact="static_bending_stress")
        if self.parent is None:
            return peak**2 / self.zone.modulus, self.magnification * nominal
        strain, straightened = yielded_plate(self.parent, nominal, self.magnification, self.bending)
        if strain <= 0:
            raise NotCoveredError("the face is never in tension", fact="static_bending_stress")
        return float(self.zone.stress(np.array([strain]))[0]) * strain, straightened * nominal


def _strength(at: SiteView, model: _Model, applied: float, life: Life, required: float) -> float:
    """The range that lasts the required cycles, or the one at which the model ends."""
    unrecorded = at.unrecorded()
    lasts = life.total >= required
    low, high = (applied, at.number("tensile_strength")) if lasts else (0.0, applied)
    for _ in range(_HALVINGS):
        middle = (low + high) / 2
        try:
            holds = model.life(unrecorded, middle).total >= required
        except NotCoveredError:
            holds = not lasts
        low, high = (middle, high) if holds else (low, middle)
    return low
