"""The N-SIFs of a notch: as given, from a bisector path, or in closed form from the geometry."""

from typing import NamedTuple

import numpy as np

from weldcheck.assessment.approaches.shared.notch_checks import rule_value, state
from weldcheck.assessment.ledger import Ledger, MissingFactError
from weldcheck.assessment.resistance.scope import enforce_scope
from weldcheck.design.local.notches import Notch, NsifSource, nsif_unit
from weldcheck.design.local.stresses import StressPath
from weldcheck.mechanics.notch_fields import apparent_nsifs, singularity
from weldcheck.rulebook.compile.rules import Rule
from weldcheck.rulebook.format.errors import NotCoveredError
from weldcheck.units.numbers import format_number as shown

_CLOSED_FORM = "nsif_shape_factor"


class Intensities(NamedTuple):
    """N-SIFs by mode, at the nominal stress ``reference``."""

    by_mode: dict[int, float]
    opening: float
    reference: float | None


def intensities(
    trial: Ledger, source: NsifSource, notch: Notch, reference: float | None, result: str
) -> Intensities:
    """``result`` is the key to ask for if there is neither a source nor a closed form."""
    if not source:
        return _closed_form(trial, notch, result)
    opening = _fillet_toe(trial, notch) if notch.opening is None else notch.opening
    by_mode = dict(source.given)
    if source.path is not None:
        by_mode[1] = _from_path(trial, source.path, opening)
    return Intensities(by_mode, opening, reference)


def _fillet_toe(trial: Ledger, notch: Notch) -> float:
    """The opening angle, where a path comes without one."""
    if notch.crack != "toe":
        raise MissingFactError("opening_angle")
    opening = rule_value(trial, "fillet_opening")
    trial.presumed[f"the path is from a toe that opens {opening:g} deg"] = None
    return opening


def _from_path(trial: Ledger, path: StressPath, opening: float) -> float:
    reach = rule_value(trial, "singular_zone")
    near = (path.distances > 0) & (path.distances <= reach)
    if not near.any():
        raise NotCoveredError(
            f"an N-SIF is read within {shown(reach)} mm of the tip, and {path.key} has no point "
            "there but the tip itself",
            fact="local",
            mend="Refine the mesh, and give stresses nearer the tip.",
        )
    distances, stresses = path.distances[near], path.stresses[near]
    found = apparent_nsifs(distances, stresses, opening)
    index = int(np.argmax(np.abs(found)))
    nsif, unit = float(found[index]), nsif_unit(1, opening)
    if np.ptp(found) > rule_value(trial, "nsif_spread") * abs(nsif):
        trial.warn(
            "nsif-not-level",
            f"{path.key} gives N-SIFs from {shown(found.min())} to {shown(found.max())} {unit}; "
            "the largest is used",
            mend="Refine the mesh at the tip, and check opening_angle.",
            fact="local",
        )
    if trial.explain:
        power = shown(singularity(1, opening))
        trial.step(
            "N-SIF from the path, the largest near the tip",
            f"{shown(nsif)} {unit}",
            formula="sqrt(2π) × stress × distance^(1 − λ1)",
            substituted=f"2.5066 × {shown(stresses[index])} × {shown(distances[index])}^{power}",
        )
    return nsif


def _closed_form(trial: Ledger, notch: Notch, result: str) -> Intensities:
    table = trial.rules.tables.get(_CLOSED_FORM)
    if table is None or notch.crack != "toe" or not _describes(trial, table):
        raise MissingFactError(result)
    opening = rule_value(trial, "fillet_opening")
    if notch.opening not in (None, opening):
        raise MissingFactError(result)
    state(trial, opening_angle=opening)
    enforce_scope(trial, classified=True)
    # The formula turns within the range of each dimension, so its ends would not bound it.
    formulas = [row.value for row in table.rows if row.value is not None]
    names = {name for formula in formulas for name in formula.names}
    thickness, *_ = trial.stated("thickness", *sorted(names - {"thickness", *trial.rules.tables}))
    factor, power = trial.constant(_CLOSED_FORM), singularity(1, opening)
    nsif = factor * thickness**power
    trial.presumed[f"the closed form describes the joint: {table.title}"] = None
    if trial.explain:
        trial.step(
            "N-SIF for 1 MPa",
            f"{shown(nsif, 5)} {nsif_unit(1, opening)}",
            formula=f"{_CLOSED_FORM} × thickness^(1 − λ1)",
            substituted=f"{shown(factor, 5)} × {shown(thickness, 5)}^{shown(power)}",
        )
    return Intensities({1: nsif}, opening, 1.0)


def _describes(trial: Ledger, table: Rule) -> bool:
    """Whether a closed form is this joint's, and there is a nominal stress to put into it."""
    loading = trial.joint.loading
    if "type" not in trial.world.known or (loading is not None and not loading.has_stress):
        return False
    return trial.world.holds(table.when)
