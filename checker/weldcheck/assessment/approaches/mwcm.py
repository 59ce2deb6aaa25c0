"""Modified Wöhler Curve Method: the shear range on the critical plane, on a curve of its own.

The curve's strength and slope follow from the ratio of normal stress to shear on that plane.
"""

from functools import partial

import numpy as np

from weldcheck.assessment.approaches import Calculation
from weldcheck.assessment.approaches.shared.notch_checks import (
    Demand,
    check_grade,
    check_other_sites,
    located,
    rule_value,
    state,
)
from weldcheck.assessment.checks.nominal_sites import nominal_cycles, sites_of, stress_factor
from weldcheck.assessment.checks.verification import Measure, verify
from weldcheck.assessment.ledger import Ledger, MissingFactError, Request
from weldcheck.assessment.resistance.classification import classify
from weldcheck.assessment.resistance.site_classes import SiteClass
from weldcheck.design.files.object_reader import ObjectReader
from weldcheck.design.local.notches import Notch, read_fact, read_notch
from weldcheck.design.local.stresses import read_local
from weldcheck.mechanics.critical_plane import (
    CriticalPlane,
    critical_plane,
    resolved_on_weld,
    weld_plane,
)
from weldcheck.mechanics.cycles import Array, Cycles
from weldcheck.rulebook.format.errors import NotCoveredError
from weldcheck.units.numbers import format_number as shown

_SHEAR = Measure("shear range on the critical plane")
_COMPONENTS = ("xx", "yy", "zz", "xy", "yz", "xz")
_QUALIFIERS = ("stress_basis", "reference_radius", "site")
_SAME_RATIO = 1e-3


def plan(task: Request) -> Calculation:
    local = read_local(task.joint, _QUALIFIERS, ["stress_tensor"])
    reader = local.reader
    if any(key in reader for key in (*_QUALIFIERS, "reference")):
        reader.require("stress_tensor", "Give it, or leave out local to use the nominal loading.")
    basis, notch = read_fact(reader, "stress_basis"), read_notch(reader)
    radius, tensor = read_fact(reader, "reference_radius"), _read_tensor(reader)
    local.finish()
    if tensor is None:
        return _from_loading
    plane = critical_plane(tensor)

    def assess(trial: Ledger) -> None:
        state(trial, reference_radius=radius)
        # Only a notch stress model has a radius. With no hint at all, each basis is tried.
        kind = basis or ("notch" if radius else trial.world.value("stress_basis"))
        _from_tensor(trial, plane, kind, notch, local.reference)

    return assess


def _read_tensor(reader: ObjectReader) -> Array | None:
    components = reader.child("stress_tensor")
    if components is None:
        return None
    components.allow_only(_COMPONENTS)
    if not any(key in components for key in _COMPONENTS):
        mend = f"Give the ranges, with their signs, of some of: {', '.join(_COMPONENTS)}."
        reader.refuse("stress_tensor", "stress_tensor has no components", mend)
    xx, yy, zz, xy, yz, xz = (components.quantity(key, "stress") or 0.0 for key in _COMPONENTS)
    return np.array([[xx, xy, xz], [xy, yy, yz], [xz, yz, zz]])


def _from_tensor(
    trial: Ledger, plane: CriticalPlane, basis: str, notch: Notch, reference: float | None
) -> None:
    notch = located(trial, notch)

    def demand(factor: float) -> Demand:
        return Demand(plane.shear * factor, reference, _SHEAR, _figures(plane))

    check_grade(trial, _graded(trial, plane, basis, "plate", notch.crack), lambda _: demand(1))
    if (basis, notch.crack) != ("nominal", "toe"):
        check_other_sites(trial, notch)
        return
    # A nominal tensor passes through the throat, its shear too.
    for site in (site for site in sites_of(trial) if site.crack != "toe"):
        grade = _graded(trial, plane, basis, site.site, site.crack)
        check_grade(trial, grade, partial(lambda at, t: demand(stress_factor(t, at)), site))


def _from_loading(trial: Ledger) -> None:
    """The nominal version, at every site: the loading's stresses, resolved on the weld."""
    if "type" not in trial.world.known:
        raise MissingFactError("type")
    cycles = nominal_cycles(trial)
    plane, on_plane = _resolved(trial, cycles)
    for site in sites_of(trial):
        with trial.attempt():
            grade = _graded(trial, plane, "nominal", site.site, site.crack)
            if on_plane is None:
                trial.add(grade.check())
                continue
            if trial.explain:
                trial.step(
                    "Shear range on the critical plane" + ", largest" * (len(on_plane.ranges) > 1),
                    f"{shown(on_plane.ranges.max(), 5)} MPa",
                    formula="sqrt((stress across the weld / 2)^2 + (shear along it)^2), where a "
                    "range S at weld_angle θ gives S cos²θ across and S sinθ cosθ along",
                )
            at_site = on_plane.scaled(stress_factor(trial, site))
            verify(trial, grade, at_site, _SHEAR).figures = _figures(plane)


def _resolved(trial: Ledger, cycles: Cycles | None) -> tuple[CriticalPlane, Cycles | None]:
    """The plane of the largest cycle, or of a unit stress, and each cycle's shear range on it."""
    world, loading = trial.world, trial.joint.loading
    angle = world.known.get("weld_angle", 0.0)
    trial.used.add("weld_angle")
    if "weld_angle" not in world.known:
        trial.presumed["the weld is square to the load"] = None
    unit = weld_plane(*resolved_on_weld(angle))
    if loading is None or loading.cycles.shears is None:
        return unit, cycles and cycles.scaled(unit.shear)
    if angle:
        mend = "Resolve both stresses on the weld yourself, and leave out weld_angle."
        message = "a shear_range on an inclined weld has no known sign"
        raise NotCoveredError(message, fact="weld_angle", mend=mend)
    normal, shear = loading.cycles.ranges, loading.cycles.shears
    if normal.any() and not world.value("proportional"):
        message = "the critical plane is found only for stresses in phase"
        raise NotCoveredError(message, fact="proportional", mend="Use a code's interaction rule.")
    ranges = np.hypot(normal / 2, shear)
    if np.ptp(normal[ranges > 0] / 2 / ranges[ranges > 0]) > _SAME_RATIO:
        message = "the blocks mix normal stress and shear differently, so no one curve serves all"
        raise NotCoveredError(message, fact="loading", mend="Use a code's interaction rule.")
    largest = int(np.argmax(ranges))
    plane = weld_plane(float(normal[largest]), float(shear[largest]))
    return plane, cycles and Cycles(ranges, np.full_like(ranges, np.nan), cycles.counts)


def _graded(trial: Ledger, plane: CriticalPlane, basis: str, site: str, crack: str) -> SiteClass:
    if plane.shear <= plane.normal * 1e-6:
        message = "the stress raises no shear on any plane, so the method says nothing of it"
        raise NotCoveredError(message, fact="local", mend="Check the stress tensor.")
    ratio = plane.normal / plane.shear
    state(trial, stress_basis=basis, critical_plane_ratio=ratio)
    grade = classify(trial, "mwcm", site, crack=crack)
    if trial.explain:
        trial.step(
            "On the critical plane",
            f"critical_plane_ratio = {shown(ratio)}",
            formula="normal range / shear range",
            substituted=f"{shown(plane.normal, 5)} / {shown(plane.shear, 5)}",
        )
    grade.facts["slope"] = trial.world.known["slope"] = rule_value(trial, "mwcm_slope")
    return grade


def _figures(plane: CriticalPlane) -> dict[str, float]:
    return {"critical_plane_ratio": plane.normal / plane.shear}
