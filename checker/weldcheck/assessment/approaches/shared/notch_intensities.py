"""The N-SIFs of a notch: as given, from a bisector path, or in closed form from the geometry."""

from typing import NamedTuple

import numpy as np

from weldcheck.assessment.ledger import MissingFactError
from weldcheck.assessment.scope import enforce_scope
from weldcheck.assessment.site_view import SiteView
from weldcheck.assessment.working import step
from weldcheck.design.local.given import Local
from weldcheck.design.local.notches import Notch, nsif_unit
from weldcheck.design.local.paths import StressPath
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


def intensities(at: SiteView, local: Local, result: str) -> Intensities:
    """``result`` is the key to ask for if the design gives none, and there is no closed form."""
    notch, path = local.notch, local.paths.get("bisector_path")
    if not local.nsifs and path is None:
        return _closed_form(at, notch, result)
    opening = _fillet_toe(at, notch) if notch.opening is None else notch.opening
    by_mode = dict(local.nsifs)
    if path is not None:
        by_mode[1] = _from_path(at, path, opening)
    return Intensities(by_mode, opening, local.reference)


def _fillet_toe(at: SiteView, notch: Notch) -> float:
    """The opening angle, where a path comes without one."""
    if notch.crack != "toe":
        raise MissingFactError("opening_angle")
    opening = at.number("fillet_opening")
    at.list_under("presumed", f"the path is from a toe that opens {opening:g} deg")
    return opening


def _from_path(at: SiteView, path: StressPath, opening: float) -> float:
    reach = at.number("singular_zone")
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
    nsif, unit, power = float(found[index]), nsif_unit(1, opening), singularity(1, opening)
    if np.ptp(found) > at.number("nsif_spread") * abs(nsif):
        at.warn(
            "nsif-not-level",
            f"{path.key} gives N-SIFs from {shown(found.min())} to {shown(found.max())} {unit}; "
            "the largest is used",
            mend="Refine the mesh at the tip, and check opening_angle.",
            fact="local",
        )
    at.show(
        lambda: step(
            "N-SIF from the path, the largest near the tip",
            f"{shown(nsif)} {unit}",
            formula="sqrt(2π) × stress × distance^(1 − λ1)",
            substituted=f"2.5066 × {shown(stresses[index])} × {shown(distances[index])}"
            f"^{shown(power)}",
        )
    )
    return nsif


def _closed_form(at: SiteView, notch: Notch, result: str) -> Intensities:
    table = at.rules.tables.get(_CLOSED_FORM)
    if table is None or notch.crack != "toe" or not _describes(at, table):
        raise MissingFactError(result)
    opening = at.number("fillet_opening")
    if notch.opening not in (None, opening):
        raise MissingFactError(result)
    _refuse_one_face(at, table, result)
    at = at.stating(opening_angle=opening)
    enforce_scope(at, classified=True)
    # The formula turns within the range of each dimension, so its ends would not bound it.
    formulas = [row.value for row in table.rows if row.value is not None]
    names = {name for formula in formulas for name in formula.names}
    thickness, *_ = at.required("thickness", *sorted(names - {"thickness", *at.rules.tables}))
    factor, power = at.number(_CLOSED_FORM), singularity(1, opening)
    nsif = factor * thickness**power
    at.list_under("presumed", f"the closed form describes the joint: {table.title}")
    at.show(
        lambda: step(
            "N-SIF for 1 MPa",
            f"{shown(nsif, 5)} {nsif_unit(1, opening)}",
            formula=f"{_CLOSED_FORM} × thickness^(1 − λ1)",
            substituted=f"{shown(factor, 5)} × {shown(thickness, 5)}^{shown(power)}",
        )
    )
    return Intensities({1: nsif}, opening, 1.0)


def _describes(at: SiteView, table: Rule) -> bool:
    """Whether a closed form is this joint's, and there is a nominal stress to put into it."""
    loading = at.request.joint.loading
    if not at.knows("type") or (loading is not None and not loading.has_stress):
        return False
    return at.holds(table.when)


def _refuse_one_face(at: SiteView, table: Rule, result: str) -> None:
    """A closed form is for a symmetric section, unless its table asks about the faces."""
    asked = {test.key for tests in (*table.when, *(r.tests for r in table.rows)) for test in tests}
    if at.get("attachment_sides") == 1 and "attachment_sides" not in asked:
        raise NotCoveredError(
            "the closed-form N-SIF is for attachments on both faces; with one, the true value "
            "is higher in bending, and in tension if the back face is held",
            fact="attachment_sides",
            mend=f'Use the built-in model, "local": {{"model": "section"}}, or give {result}.',
        )
