"""Structural hot-spot stress at the toe. Every other site is checked by nominal stress."""

from dataclasses import replace
from functools import partial
from typing import NamedTuple

from weldcheck.assessment.approaches import Calculation
from weldcheck.assessment.approaches.shared.local_cycles import local_cycles
from weldcheck.assessment.approaches.shared.nominal_stress import as_nominal, check_nominal_limits
from weldcheck.assessment.checks.limits import check_stress_limits
from weldcheck.assessment.checks.nominal_sites import check_site, nominal_cycles, sites_of
from weldcheck.assessment.checks.verification import Measure, verify
from weldcheck.assessment.ledger import Ledger, MissingFactError, Request
from weldcheck.assessment.resistance.classification import classify, is_described
from weldcheck.assessment.resistance.site_classes import SiteClass
from weldcheck.design.local.stresses import StressPath, read_local, read_path, read_stress
from weldcheck.rulebook.format.errors import NotCoveredError
from weldcheck.rulebook.format.vocabulary import vocabulary
from weldcheck.units.numbers import format_number

_MEASURE = Measure("hot-spot stress range")
# Tables of a rule set. With the second, it offers the reference-detail method.
_EXTRAPOLATED, _SCALED_CLASS = "extrapolated_stress", "hot_spot_class"


class _Results(NamedTuple):
    stress: float | None
    path: StressPath | None
    extrapolation: str
    reference: float | None
    reference_detail_stress: float | None


def plan(task: Request) -> Calculation:
    keys = ("hot_spot_stress", "surface_path", "reference_detail_stress")
    local = read_local(task.joint, ("extrapolation",), keys)
    reader, methods = local.reader, vocabulary()["extrapolation"]
    extrapolation = reader.read("extrapolation", methods.parse)
    if "surface_path" in reader:
        mend = f"Name one of: {', '.join(m for m in methods.options if m != 'none')}."
        if reader.require("extrapolation", mend) and extrapolation == "none":
            reader.refuse("extrapolation", "a surface_path must be extrapolated", mend)
        if "hot_spot_stress" in reader:
            reader.refuse("hot_spot_stress", "surface_path gives this stress too", "Keep one.")
    if "reference_detail_stress" in reader:
        reader.require("reference", "Give the nominal stress at which both models were run.")
    results = _Results(
        read_stress(reader, "hot_spot_stress"),
        read_path(reader, "surface_path"),
        extrapolation or "none",
        local.reference,
        read_stress(reader, "reference_detail_stress"),
    )
    local.finish()
    return partial(_assess, results)


def _assess(results: _Results, trial: Ledger) -> None:
    trial.world.known["extrapolation"] = results.extrapolation
    with trial.attempt():
        _assess_toe(results, trial)
    if trial.task.audit or not is_described(trial):
        return
    open_root = trial.world.known.get("open_root")
    with as_nominal(trial):
        for site in [site for site in sites_of(trial) if open_root or site.site != "plate"]:
            with trial.attempt():
                if (cycles := nominal_cycles(trial)) is not None:
                    check_site(trial, site, cycles)


def _assess_toe(results: _Results, trial: Ledger) -> None:
    # The design chooses the method, where the set has both.
    has_classes = bool(trial.rules.details_for("hot_spot", "plate", "normal", None))
    by_reference = results.reference_detail_stress is not None or not has_classes
    if by_reference and _SCALED_CLASS in trial.rules.tables:
        grade = _by_reference_detail(results, trial)
    elif results.reference_detail_stress is None:
        grade = classify(trial, "hot_spot")
    else:
        message = f"{trial.rules.id} has no reference-detail method"
        raise NotCoveredError(message, fact="local", mend="Remove reference_detail_stress.")
    if trial.task.audit:
        trial.add(grade.check())
        return
    stress = results.stress if results.path is None else _extrapolated(trial, results.path)
    if stress is None:
        raise MissingFactError("local")
    cycles = local_cycles(trial, stress, results.reference)
    verify(trial, grade, cycles, _MEASURE).figures = {"hot_spot_stress": stress}
    check_stress_limits(trial, grade, cycles)
    check_nominal_limits(trial, grade)


def _by_reference_detail(results: _Results, trial: Ledger) -> SiteClass:
    """The class of the catalogue's detail that the joint is described as, in hot-spot terms."""
    with as_nominal(trial):
        grade = classify(trial, "nominal")
    if grade.crack != "toe":
        message = "the hot-spot stress describes a toe, and this detail cracks elsewhere"
        raise NotCoveredError(message, fact="approach", mend="Use the nominal approach.")
    if trial.task.audit:
        return grade
    if results.reference_detail_stress is None or results.reference is None:
        raise MissingFactError("reference_detail_stress")
    known = trial.world.known
    known["reference_detail_factor"] = abs(results.reference_detail_stress) / results.reference
    fat = grade.fat._replace(strength=trial.constant(_SCALED_CLASS))
    return replace(grade, approach="hot_spot", fat=fat)


def _extrapolated(trial: Ledger, path: StressPath) -> float:
    """Each ``path_stress_n`` that the formula names is read at the table ``path_distance_n``."""
    world, tables = trial.world, trial.rules.tables
    row = world.row_of(tables[_EXTRAPOLATED]) if _EXTRAPOLATED in tables else None
    if row is None or row.value is None:
        message = f"{trial.rules.id} has no extrapolation {world.known['extrapolation']}"
        raise NotCoveredError(message, fact="local", mend="Give hot_spot_stress outright.")
    for name in row.value.names:
        if (table := tables.get(name.replace("path_stress", "path_distance"))) is None:
            continue
        # A missing thickness is asked for, since its extremes would lie off any path.
        if (point := world.row_of(table)) and point.value:
            trial.stated(*(fact for fact in point.value.names if fact not in tables))
        world.known[name] = path.at(trial.constant(table.id))
        if trial.explain:
            trial.step("Read from the path", f"{name} = {format_number(world.known[name], 5)} MPa")
    return trial.constant(_EXTRAPOLATED)
