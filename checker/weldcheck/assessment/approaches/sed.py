"""Strain energy density, averaged over a control volume at the notch's tip."""

import math
from typing import NamedTuple

from weldcheck.assessment.approaches import Calculation
from weldcheck.assessment.approaches.shared.notch_checks import (
    Demand,
    assess_notch,
    rule_value,
    singular_modes,
    state,
)
from weldcheck.assessment.approaches.shared.notch_intensities import intensities
from weldcheck.assessment.checks.verification import Measure
from weldcheck.assessment.ledger import Ledger, Request
from weldcheck.design.local.notches import (
    NOTCH_KEYS,
    NSIF_KEYS,
    Notch,
    NsifSource,
    allow_one_result,
    read_fact,
    read_notch,
    read_nsifs,
)
from weldcheck.design.local.stresses import read_local, read_stress
from weldcheck.mechanics.notch_fields import blunt_energy_factor, eigenvalue, energy_coefficient
from weldcheck.rulebook.format.errors import NotCoveredError
from weldcheck.units.numbers import format_number as shown

_ENERGY = Measure("energy density range", "N*mm/mm^3", power=2)
_FROM_STRESSES = (*NSIF_KEYS.values(), "bisector_path", "notch_stress")
_MATERIAL = ("control_radius", "elastic_modulus", "poisson_ratio")


class _Given(NamedTuple):
    notch: Notch
    reference: float | None
    energy: float | None
    source: NsifSource
    tip_stress: float | None
    tip_radius: float | None


def plan(task: Request) -> Calculation:
    keys = (*NOTCH_KEYS, "reference_radius")
    local = read_local(task.joint, keys, ("energy_density", *_FROM_STRESSES))
    reader = local.reader
    sharp, blunt = _FROM_STRESSES[:-1], ("notch_stress", "reference_radius")
    allow_one_result(reader, ["energy_density"], sharp, blunt)
    allow_one_result(reader, ["nsif"], ["bisector_path"])
    if any(key in reader for key in blunt):
        for key in blunt:
            reader.require(key, "A rounded notch needs its peak stress and its radius.")
    notch = read_notch(reader, _FROM_STRESSES)
    given = _Given(
        notch,
        local.reference,
        reader.positive("energy_density", "stress"),
        read_nsifs(reader, notch),
        read_stress(reader, "notch_stress"),
        read_fact(reader, "reference_radius"),
    )
    local.finish()
    return lambda trial: assess_notch(trial, "sed", notch, lambda trial: _demand(trial, given))


def _demand(trial: Ledger, given: _Given) -> Demand:
    if given.energy is not None:
        figures = {"control_radius": rule_value(trial, "control_radius")}
        return Demand(given.energy, given.reference, _ENERGY, figures)
    if given.tip_stress is None or given.tip_radius is None or given.notch.opening is None:
        return _sharp(trial, given)
    radius, modulus, poisson = (rule_value(trial, name) for name in _MATERIAL)
    sharpest = rule_value(trial, "sharpest_blunt_notch")
    if given.tip_radius < sharpest:
        raise NotCoveredError(
            f"a radius of {shown(given.tip_radius)} mm is too sharp for the formula of a rounded "
            f"notch, which starts at {shown(sharpest)} mm",
            fact="local",
            mend="Model the notch as sharp, and give its N-SIF or its energy_density.",
        )
    factor = blunt_energy_factor(given.notch.opening, radius / given.tip_radius, poisson)
    energy = factor * given.tip_stress**2 / modulus
    if trial.explain:
        substituted = f"{shown(factor)} × {shown(abs(given.tip_stress), 5)}^2 / {shown(modulus, 6)}"
        formula = "F·H × notch_stress^2 / E"
        trial.step("Energy density of a rounded notch", shown(energy), None, formula, substituted)
    figures = {"control_radius": radius, "blunt_factor": factor}
    return Demand(math.copysign(energy, given.tip_stress), given.reference, _ENERGY, figures)


def _sharp(trial: Ledger, given: _Given) -> Demand:
    found = intensities(trial, given.source, given.notch, given.reference, "energy_density")
    by_mode = singular_modes(trial, found.by_mode, found.opening)
    state(trial, mixed_mode=any(nsif for mode, nsif in by_mode.items() if mode != 1))
    radius, modulus, poisson = (rule_value(trial, name) for name in _MATERIAL)
    energy, figures = 0.0, {"control_radius": radius}
    for mode, nsif in sorted(by_mode.items()):
        order = eigenvalue(mode, found.opening)
        coefficient = energy_coefficient(mode, found.opening, poisson)
        part = coefficient * (nsif / radius ** (1 - order)) ** 2 / modulus
        energy += part
        figures |= {f"eigenvalue_{mode}": order, f"energy_coefficient_{mode}": coefficient}
        if trial.explain:
            trial.step(
                f"Energy density in mode {'I' * mode}",
                f"{shown(part)} {_ENERGY.unit}",
                formula=f"e{mode} × (N-SIF / control_radius^(1 − λ{mode}))^2 / E",
                substituted=f"{shown(coefficient)} × ({shown(nsif, 5)} / {shown(radius)}"
                f"^{shown(1 - order)})^2 / {shown(modulus, 6)}",
            )
    return Demand(math.copysign(energy, by_mode.get(1, 1)), found.reference, _ENERGY, figures)
