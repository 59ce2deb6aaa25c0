"""Structural hot-spot stress at the toe. Every other site is checked by nominal stress."""

from collections.abc import Callable
from functools import partial
from itertools import product
from typing import TYPE_CHECKING

import numpy as np

from weldcheck.assessment.approaches.shared.extrapolation import (
    EXTRAPOLATED,
    formula_of,
    read_out_points,
)
from weldcheck.assessment.approaches.shared.local_checks import (
    Demand,
    as_nominal,
    check_locally,
    check_other_sites,
    scaled_demand,
)
from weldcheck.assessment.approaches.shared.section_checks import Found, Quantity, assess_section
from weldcheck.assessment.checks.measures import Measure
from weldcheck.assessment.ledger import MissingFactError
from weldcheck.assessment.resistance.classification import classify
from weldcheck.assessment.resistance.site_classes import Classed
from weldcheck.assessment.site_view import SiteView
from weldcheck.assessment.working import step
from weldcheck.design.local.given import Local
from weldcheck.design.local.paths import StressPath
from weldcheck.mechanics.linearisation import membrane_and_bending
from weldcheck.rulebook.format.errors import NotCoveredError
from weldcheck.rulebook.format.vocabulary import vocabulary
from weldcheck.units.numbers import format_number

if TYPE_CHECKING:
    from weldcheck.mechanics.section.solutions import Reading

_ON_A_FACE = "a_"
_MEASURE = Measure("hot-spot stress range")
# With this table, a rule set offers the reference-detail method.
_SCALED_CLASS = "hot_spot_class"
# A path through the plate may end this share of the thickness from the far face.
_AT_FAR_FACE = 0.01


def assess(local: Local, at: SiteView) -> None:
    if local.has_section:
        method = local.facts.get("extrapolation") or usual_extrapolation(at)
        _assess_section(at.given({"extrapolation": method or "none"}))
        return
    at, open_root = at.given({"extrapolation": local.facts.get("extrapolation", "none")}), False
    with at.attempt():
        if local.toe is None:
            toe = _toe(local, at)
            check_locally(toe, partial(_demand, local), limits_own_range=True)
        else:
            # It needs scipy, which a joint with no result file should not wait for.
            from weldcheck.assessment.approaches.shared.toes.methods import check_hot_spots

            toe = check_hot_spots(at, partial(_toe, local), local.toe, _MEASURE)
        open_root = toe.at.get("open_root")
    check_other_sites(at, "toe", open_root)


def usual_extrapolation(at: SiteView) -> str | None:
    """The first that the rule set has for a toe on a plate's face."""
    table = at.rules.tables.get(EXTRAPOLATED)
    names = [str(n) for n in vocabulary()["extrapolation"].options if str(n).startswith(_ON_A_FACE)]
    for row, name in product(table.rows if table else (), names):
        if row.value and at.given({"extrapolation": name}).peek((row.tests,)):
            return name
    return None


def modelled_hot_spot(reading: "Reading", at: SiteView) -> Found:
    path = reading.surface_path()
    return [
        (_extrapolated(at, lambda distance: float(np.interp(distance, *path))), reading.notch.tip)
    ]


def _assess_section(at: SiteView) -> None:
    if not at.rules.details_for("hot_spot", "plate", "normal", None):
        message = f"{at.rules.id} has no hot-spot classes, and the model draws no reference detail"
        raise NotCoveredError(message, fact="local", mend="Give the stresses of both models.")
    if not at.get("extrapolation").startswith(_ON_A_FACE):
        message = "the model needs an extrapolation for a toe on a plate's face"
        mend = "Name one of those, and a rule set that has it."
        raise NotCoveredError(message, fact="local", mend=mend)
    assess_section(at, "hot_spot", Quantity(modelled_hot_spot, lambda _: _MEASURE, structural=True))


def _toe(local: Local, at: SiteView) -> Classed:
    # The design chooses the method, where the set has both.
    has_classes = bool(at.rules.details_for("hot_spot", "plate", "normal", None))
    has_reference = "reference_detail_stress" in local.values
    if (has_reference or not has_classes) and _SCALED_CLASS in at.rules.tables:
        return _by_reference_detail(local, at)
    if has_reference:
        message = f"{at.rules.id} has no reference-detail method"
        raise NotCoveredError(message, fact="local", mend="Remove reference_detail_stress.")
    return classify(at, "hot_spot")


def _by_reference_detail(local: Local, at: SiteView) -> Classed:
    """The class of the catalogue's detail that the joint is described as, in hot-spot terms."""
    at, nominal = classed = classify(as_nominal(at), "nominal")
    if nominal.site.crack != "toe":
        message = "the hot-spot stress describes a toe, and this detail cracks elsewhere"
        raise NotCoveredError(message, fact="approach", mend="Use the nominal approach.")
    if at.request.audit:
        return classed
    if local.toe is not None:
        message = f"{at.rules.id} rates a hot spot only against a reference detail"
        mend = 'Read the nominal stress at a "distance", or type the stresses of both models.'
        raise NotCoveredError(message, fact="local", mend=mend)
    stress = local.values.get("reference_detail_stress")
    if stress is None or local.reference is None:
        raise MissingFactError("reference_detail_stress")
    at = at.given(
        {"approach": "hot_spot", "reference_detail_factor": abs(stress) / local.reference}
    )
    fat = nominal.fat.moved_to(at.number(_SCALED_CLASS))
    return Classed(at, nominal._replace(approach="hot_spot", fat=fat))


def _demand(local: Local, at: SiteView) -> Demand:
    stress = local.values.get("hot_spot_stress")
    if "surface_path" in local.paths:
        stress = _extrapolated(at, local.paths["surface_path"].at)
    elif "thickness_path" in local.paths:
        stress = _linearised(at, local.paths["thickness_path"])
    if stress is None:
        raise MissingFactError("local")
    return scaled_demand(at, stress, local.reference, _MEASURE, {"hot_spot_stress": stress})


def _extrapolated(at: SiteView, stress_at: Callable[[float], float]) -> float:
    for name, distance, _ in read_out_points(at, formula_of(at, "Give hot_spot_stress outright.")):
        at = at.given({name: stress_at(distance)})
        at.show(step, "Read from the path", f"{name} = {format_number(at.get(name), 5)} MPa")
    return at.number(EXTRAPOLATED)


def _linearised(at: SiteView, path: StressPath) -> float:
    if at.get("type") == "edge_gusset":
        message = "this toe lies on the plate's edge, where a path through the thickness misses it"
        raise NotCoveredError(message, fact="local", mend="Extrapolate by b_fine or b_coarse.")
    [thickness] = at.required("thickness")
    first, last = path.distances[[0, -1]]
    if first > 0 or abs(last / thickness - 1) > _AT_FAR_FACE:
        path.refuse(
            f"but the plate runs from 0 to {format_number(thickness)} mm",
            "Give the stresses from the toe to the far face, with a point on each.",
        )
    membrane, bending = membrane_and_bending(path.distances, path.stresses)
    at.show(
        lambda: step(
            "Hot-spot stress, linearised through the thickness",
            f"{format_number(membrane + bending, 5)} MPa",
            formula="membrane + bending = ∫σ dx / t + 6 ∫σ (t/2 − x) dx / t^2",
            substituted=f"{format_number(membrane, 5)} + {format_number(bending, 5)}",
        )
    )
    return membrane + bending
