"""Damage-equivalent factors: each load case's own, and the one range that they come to."""

import math
from dataclasses import replace

import numpy as np

from weldcheck.assessment.checks.load_corrections import Loaded, apply_loads
from weldcheck.assessment.checks.measures import Measure
from weldcheck.assessment.resistance.design_curves import DesignCurves
from weldcheck.assessment.resistance.site_classes import SiteClass
from weldcheck.assessment.results import Step
from weldcheck.assessment.site_view import SiteView
from weldcheck.assessment.working import step
from weldcheck.design.loads.loading import Equivalent, Loading
from weldcheck.mechanics.cycles import Array, Cycles
from weldcheck.rulebook.format.errors import NotCoveredError
from weldcheck.units.numbers import format_number as shown


def apply_equivalents(
    at: SiteView, loading: Loading, site_class: SiteClass, cycles: Cycles, power: float
) -> Loaded:
    """The corrections under load, block by block, each with its own factor."""
    found = []
    for index, equivalent in enumerate(loading.equivalents):
        block = cycles.where(np.arange(len(cycles.ranges)) == index)
        in_shear = site_class.site.stress == "shear"
        factor = _factor(at, equivalent, in_shear)
        holds_shear = block.shears is None and loading.cycles.shears is not None
        if not in_shear and (site_class.curve == "shear" or holds_shear):
            # The range is a shear that the normal stress causes, or it holds both already.
            factor = max(factor, _factor(_on_shear_curve(at), equivalent, in_shear=True))
        elif block.shears is not None and at.get("shear_combined"):
            shear = _factor(_on_shear_curve(at), equivalent, in_shear=True)
            block = replace(block, shears=block.shears * shear / factor)
            if shear != factor:
                at.show(_shear_step, factor, shear)
        found.append(apply_loads(at.given({"damage_equivalent_factor": factor}), block, power))
    ranges = [each.ranges * (found[0].strength / each.strength) for each in found]
    return replace(found[0], factored=np.concatenate(ranges))


def as_one_block(
    at: SiteView, curves: DesignCurves, ranges: Array, counts: Array, measure: Measure
) -> tuple[DesignCurves, Array, Array]:
    """The range that does the damage of all, with its cycles, and the curve for it.

    A factor allows for the knee and the fatigue limit already, so only the first slope is used.
    """
    spec, slope = curves.shape.spec, curves.constant.slope
    reference = spec.lambda_cycles or spec.reference_cycles
    others = [count for count in counts.tolist() if count and not math.isclose(count, reference)]
    if others:
        at.warn(
            "lambda-with-cycles",
            f"lambda stands for the whole life at {shown(reference)} cycles, "
            f"but the loading also gives {shown(others[0])} cycles",
            mend="Remove the cycles, or give the real cycles and no lambda.",
            fact="cycles",
        )
    counts = np.maximum(counts, reference)
    if others and len(ranges) == 1:
        return curves, ranges, counts
    if len(ranges) > 1:
        weights = counts / reference
        summed = np.array([float(weights @ ranges**slope) ** (1 / slope)])
        at.show(_sum_step, ranges, weights, slope, summed.item(), measure)
        ranges = summed
    return curves._replace(constant=curves.constant.first_slope), ranges, np.array([reference])


def _factor(at: SiteView, equivalent: Equivalent, in_shear: bool) -> float:
    """A table gives the factor that suits the view's ``slope``."""
    table = equivalent.table
    if table is None:
        return equivalent.shear if in_shear else equivalent.normal
    if table not in at.rules.tables:
        key = next(iter(equivalent.facts))
        raise NotCoveredError(
            f"{at.rules.id} has no rule that makes a damage-equivalent factor of {key}",
            fact=key,
            mend="Give lambda, or the cycles of the design life; or use another rule set.",
        )
    return at.given(equivalent.facts, stated=True).number(table)


def _on_shear_curve(at: SiteView) -> SiteView:
    """The site, with the slope on which its shear would be checked apart."""
    slope = next((shape.spec.slope for shape in at.rules.curves.get("shear", ())), None)
    return at.given({"slope": slope}) if slope else at


def _shear_step(normal: float, shear: float) -> Step:
    return step(
        "The shear joins the normal range, but keeps its own factor",
        f"shear_range × {shown(shear / normal)}",
        formula="lambda_shear / lambda",
        substituted=f"{shown(shear, 5)} / {shown(normal, 5)}",
    )


def _sum_step(ranges: Array, weights: Array, slope: float, summed: float, measure: Measure) -> Step:
    terms = [
        f"{shown(weight, 5)} × " * (weight != 1) + f"{shown(each, 5)}^{slope:g}"
        for each, weight in zip(ranges.tolist(), weights.tolist(), strict=True)
    ]
    return step(
        "The load cases together, on the first slope",
        f"{shown(summed)} {measure.unit}",
        formula=f"(Σ design {measure.name}^m)^(1/m)",
        substituted=f"({' + '.join(terms)})^(1/{slope:g})",
    )
