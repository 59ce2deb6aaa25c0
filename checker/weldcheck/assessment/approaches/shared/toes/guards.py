"""Slips in a model or its description that give a plausible, wrong stress."""

import numpy as np

from weldcheck.assessment.ledger import MissingFactError
from weldcheck.assessment.site_view import SiteView
from weldcheck.design.loads.blocks import HIGHEST_STRESS
from weldcheck.design.local.results.toe_stresses import SAME_THICKNESS, ToeStresses, point_text
from weldcheck.design.local.results.toes import Toe
from weldcheck.findings import InputError, finding_at, quoted
from weldcheck.mechanics.read_out.toes import ON_SURFACE
from weldcheck.rulebook.format.errors import NotCoveredError
from weldcheck.units.numbers import format_number as shown

# Tables of a rule set: the longest first element of a fine mesh, and the one length of a coarse.
_FINE, _COARSE = "fine_element_length", "coarse_element_length"
_TO_SPARE, _SHORTEST_COARSE = 1.1, 0.8
_MOST_TRACTION = 0.25
# In MPa: a range under the first leaves the joint undecided, and under the second is warned of.
_FAINTEST_RANGE, _FAINT_RANGE = 0.1, 1.0
# In MPa, from below magnesium's to above steel's.
_MODULI = (35e3, 300e3)


def guard_thickness(at: SiteView, found: ToeStresses, thickness: float) -> None:
    """A part on the far side makes some stations thicker, so the thinnest may also agree."""
    measured = found.thicknesses
    agrees = np.abs(measured / thickness - 1) <= SAME_THICKNESS
    if len(measured) and (agrees[measured.argmin()] or agrees.mean() >= 0.5):
        if measured.min() < (1 - SAME_THICKNESS) * thickness:
            message = f"at some stations the model is only {shown(measured.min(), 3)} mm thick"
            mend = "Give that part of the toe a joint of its own."
            at.warn("thickness-mismatch", message, mend=mend, fact="thickness")
        return
    told = f"{shown(float(np.median(measured)), 3)} mm thick" if len(measured) else "not a plate"
    message = f"thickness is {shown(thickness)} mm, but ahead of the toe the model is {told}"
    mend = "Check thickness, length_unit, and that towards lies on the plate that is meant."
    place = at.request.joint.place("thickness")
    raise InputError(finding_at(place, "thickness-mismatch", message, mend, fact="thickness"))


def guard_edge(at: SiteView, found: ToeStresses, thickness: float) -> None:
    """Under a plate's edge lies its width, which is more than its thickness."""
    depth = float(np.median(found.thicknesses)) if len(found.thicknesses) else np.inf
    if depth <= (1 + SAME_THICKNESS) * thickness:
        message = (
            f"{at.get('extrapolation')} is for a toe on a plate's edge, "
            f"but ahead of the toe the model is only {shown(depth, 3)} mm deep"
        )
        mend = "Check thickness and length_unit, or name an extrapolation for a plate's face."
        at.warn("thickness-mismatch", message, mend=mend, fact="thickness")


def guard_mesh(at: SiteView, found: ToeStresses) -> None:
    """Each scheme of extrapolation is made for one length of element."""
    fine, coarse = _length(at, _FINE), _length(at, _COARSE)
    lengths, scheme = found.element_lengths, at.get("extrapolation")

    def refuse(station: int, wanted: str) -> NotCoveredError:
        message = (
            f"{scheme} needs {wanted}, and at {point_text(found.points[station])} the first "
            f"element is {'linear and ' * found.is_linear}{shown(lengths[station], 3)} mm long"
        )
        mend = "Mesh again, or name the extrapolation that suits this mesh."
        return NotCoveredError(message, fact="local", mend=mend, code="mesh-unsuitable")

    longest, shortest = int(lengths.argmax()), int(lengths.argmin())
    if fine and lengths[longest] > _TO_SPARE * fine:
        raise refuse(longest, f"elements of at most {shown(fine)} mm")
    if coarse and (found.is_linear or lengths[shortest] < _SHORTEST_COARSE * coarse):
        raise refuse(shortest, f"quadratic elements of about {shown(coarse)} mm")
    if coarse and lengths[longest] > _TO_SPARE * coarse:
        raise refuse(longest, f"quadratic elements of about {shown(coarse)} mm")
    if not (fine or coarse):
        message = f"{at.rules.id} gives no length of element for {scheme}, so none was checked"
        at.warn("mesh-unsuitable", message, mend="Check the mesh yourself.", fact="local")


def _length(at: SiteView, table: str) -> float | None:
    has_row = table in at.rules.tables and at.row_of(at.rules.tables[table]) is not None
    return at.number(table) if has_row else None


def guard_toe(at: SiteView, found: ToeStresses, thickness: float) -> None:
    """Where the toe lies, and whether the model holds its weld."""
    if found.is_shell:
        if at.get("type") == "transverse_attachment":
            message = "a shell model has no weld, so it shows no stress raised in this plate"
            mend = "Check this toe by nominal stress too."
            at.warn("weld-not-modelled", message, mend=mend, fact="local")
        return
    station = int(found.edge_distances.argmax())
    if (distance := found.edge_distances[station]) > ON_SURFACE * thickness:
        told = f"{shown(distance, 3)} mm from the nearest" if np.isfinite(distance) else "on no"
        message = f"at {point_text(found.points[station])}, the toe is {told} concave edge"
        mend = "Check toe and towards. A toe that is placed too far out reads too low."
        at.warn("toe-off-edge", message, mend=mend, fact="local")


def guard_model(at: SiteView, toe: Toe, found: ToeStresses) -> None:
    deck = toe.results.model().deck
    if found.is_linear:
        layers = ", and under two layers of them" * (found.layers < 1.9 and not found.is_shell)
        message = f"the plate has linear elements{layers}, which can read bending far too low"
        at.warn("mesh-unsuitable", message, mend="Use quadratic elements.", fact="local")
    for name, case in found.cases.items():
        if case.traction > _MOST_TRACTION and not found.is_shell:
            message = (
                f"in the case {quoted(name)}, the free surface has a stress across it of "
                f"{shown(case.traction, 2)} times the largest in it"
            )
            mend = (
                "Check the order and the axes of the shear stresses, unless a pressure acts here."
            )
            at.warn("surface-not-free", message, mend=mend, fact="local")
    if deck and deck.not_linear:
        message = f"the deck has {', '.join(deck.not_linear)}, so its cases may not add up"
        mend = "Solve each state as a case of its own, and give it no factor."
        at.warn("model-not-linear", message, mend=mend, fact="local")
    at.list_under("presumed", "the model is linear, and no case holds a load of the step before")
    at.list_under("presumed", "the stresses of the result file are in its global axes")


def guard_stress_unit(at: SiteView, found: ToeStresses, largest: float) -> None:
    """``largest`` is the largest range at any station."""
    moduli = [case.modulus for case in found.cases.values() if case.modulus]
    is_metal = any(_MODULI[0] <= modulus <= _MODULI[1] for modulus in moduli)
    mend = "Check stress_unit, and the factors of the loading."
    if moduli and not is_metal:
        message = (
            f"the stresses and displacements give a Young's modulus of {shown(moduli[0], 3)} MPa"
        )
        raise NotCoveredError(
            message, fact="local", mend="Check stress_unit.", code="stress-unit-doubtful"
        )
    if largest > HIGHEST_STRESS:
        message = f"a stress range of {shown(largest, 3)} MPa is too large to be meant"
        raise NotCoveredError(message, fact="local", mend=mend, code="stress-unit-doubtful")
    if largest < _FAINT_RANGE and not is_metal:
        message = f"no station has a stress range above {shown(largest, 3)} MPa"
        at.warn("stress-unit-doubtful", message, mend=mend, fact="local")
        if largest < _FAINTEST_RANGE:
            raise MissingFactError("stress_unit")
