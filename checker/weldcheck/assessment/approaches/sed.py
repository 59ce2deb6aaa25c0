"""Strain energy density, averaged over a control volume at the notch's tip."""

import math
from functools import partial
from typing import TYPE_CHECKING

from weldcheck.assessment.approaches.shared.local_checks import (
    Demand,
    account_for_shear,
    assess_notch,
    scaled_demand,
    singular_modes,
)
from weldcheck.assessment.approaches.shared.notch_intensities import intensities
from weldcheck.assessment.approaches.shared.section_checks import Found, Quantity, assess_section
from weldcheck.assessment.checks.measures import Measure
from weldcheck.assessment.results import Step
from weldcheck.assessment.site_view import SiteView
from weldcheck.assessment.working import step
from weldcheck.design.local.given import Local
from weldcheck.mechanics.notch_fields import (
    blunt_energy_factor,
    eigenvalue,
    energy_coefficient,
    singularity,
)
from weldcheck.rulebook.format.errors import NotCoveredError
from weldcheck.units.numbers import format_number as shown

if TYPE_CHECKING:
    from weldcheck.mechanics.section.solutions import Reading

_ENERGY = Measure("energy density range", "N*mm/mm^3", power=2)
_MATERIAL = ("control_radius", "elastic_modulus", "poisson_ratio")


def assess(local: Local, at: SiteView) -> None:
    if local.has_section:
        assess_section(at, "sed", Quantity(_modelled, lambda _: _ENERGY))
        return
    has_shear = any(
        nsif and mode != 1 and singularity(mode, local.notch.opening or 0) > 0
        for mode, nsif in local.nsifs.items()
    )
    at = at.stating(mixed_mode=None if local.values else has_shear, from_nsif=not local.values)
    assess_notch(at, "sed", local.notch, partial(_demand, local))
    if local.nsifs.get(3):
        account_for_shear(at, local.notch)


def _demand(local: Local, at: SiteView) -> Demand:
    if "energy_density" in local.values:
        figures = {"control_radius": at.number("control_radius")}
        return scaled_demand(at, local.values["energy_density"], local.reference, _ENERGY, figures)
    if "notch_stress" not in local.values or local.notch.opening is None:
        return _sharp(local, at)
    tip_stress, tip_radius = local.values["notch_stress"], local.facts["reference_radius"]
    radius, modulus, poisson = map(at.number, _MATERIAL)
    sharpest = at.number("sharpest_blunt_notch")
    if tip_radius < sharpest:
        raise NotCoveredError(
            f"a radius of {shown(tip_radius)} mm is too sharp for the formula of a rounded "
            f"notch, which starts at {shown(sharpest)} mm",
            fact="local",
            mend="Model the notch as sharp, and give its N-SIF or its energy_density.",
        )
    factor = blunt_energy_factor(local.notch.opening, radius / tip_radius, poisson)
    energy = factor * tip_stress**2 / modulus
    at.show(
        lambda: step(
            "Energy density of a rounded notch",
            shown(energy),
            formula="F·H × notch_stress^2 / E",
            substituted=f"{shown(factor)} × {shown(abs(tip_stress), 5)}^2 / {shown(modulus, 6)}",
        )
    )
    figures = {"control_radius": radius, "blunt_factor": factor}
    return scaled_demand(at, math.copysign(energy, tip_stress), local.reference, _ENERGY, figures)


def _sharp(local: Local, at: SiteView) -> Demand:
    found = intensities(at, local, "energy_density")
    by_mode = singular_modes(at, found.by_mode, found.opening)
    radius, modulus, poisson = map(at.number, _MATERIAL)

    def mode_step(mode: int, coefficient: float, order: float, part: float) -> Step:
        return step(
            f"Energy density in mode {'I' * mode}",
            f"{shown(part)} {_ENERGY.unit}",
            formula=f"e{mode} × (N-SIF / control_radius^(1 − λ{mode}))^2 / E",
            substituted=f"{shown(coefficient)} × ({shown(by_mode[mode], 5)} / {shown(radius)}"
            f"^{shown(1 - order)})^2 / {shown(modulus, 6)}",
        )

    energy, figures = 0.0, {"control_radius": radius}
    for mode, nsif in sorted(by_mode.items()):
        order = eigenvalue(mode, found.opening)
        coefficient = energy_coefficient(mode, found.opening, poisson)
        part = coefficient * (nsif / radius ** (1 - order)) ** 2 / modulus
        energy += part
        figures |= {f"eigenvalue_{mode}": order, f"energy_coefficient_{mode}": coefficient}
        at.show(mode_step, mode, coefficient, order, part)
    energy = math.copysign(energy, by_mode.get(1, 1))
    return scaled_demand(at, energy, found.reference, _ENERGY, figures)


def _modelled(reading: "Reading", at: SiteView) -> Found:
    radius, modulus, poisson = map(at.number, _MATERIAL)
    return [(reading.energy(radius, poisson) / modulus, reading.notch.tip)]
