"""A class's S-N curve, in numbers, and its diagram."""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from weldcheck.assessment.resistance.site_classes import SiteClass, shape_of
from weldcheck.assessment.results import Plot, Series
from weldcheck.mechanics.curves import Curve
from weldcheck.mechanics.cycles import Array
from weldcheck.rulebook.compile.rules import CurveShape
from weldcheck.rulebook.evaluate.view import View
from weldcheck.rulebook.format.classes import FatClass
from weldcheck.rulebook.format.errors import RuleError
from weldcheck.rulebook.format.formula import Formula

_PLOTTED_LIVES = (1e4, 1e9)
_MOST_PLOTTED_STEPS = 200


class DesignCurves(NamedTuple):
    """The curves of a class as printed; the design curves are ``factor`` times as strong.

    Many joints share a class, but not its factor. So ranges are divided by it instead.
    """

    shape: CurveShape
    constant: Curve
    variable: Curve
    factor: float = 1.0


def design_curves(view: View, site_class: SiteClass, factor: float) -> DesignCurves:
    shape, fat = shape_of(view, site_class.curve), site_class.fat
    if fat.threshold and shape.threshold_factor:
        threshold = fat.threshold * shape.threshold_factor.number(view.value)
        if threshold <= 0:
            raise RuleError(f"curve '{shape.id}' gives a threshold that is not above zero")
        fat = fat._replace(threshold=threshold)
    printed = printed_curves(view, shape, fat, site_class.slope)
    return DesignCurves(shape, printed.constant, printed.variable, factor)


def printed_curves(view: View, shape: CurveShape, fat: FatClass, slope: float) -> DesignCurves:
    caps = None
    if shape.cap is not None:
        formula, name = shape.cap
        cap_shape = shape_of(view, name)
        caps = curves_through(cap_shape, formula.number(view.value), cap_shape.spec.slope or slope)
    return curves_through(shape, fat.strength, slope, caps, fat.knee, fat.threshold, fat.life_gain)


@lru_cache(maxsize=4096)
def curves_through(
    shape: CurveShape,
    strength: float,
    slope: float,
    caps: DesignCurves | None = None,
    knee: float | None = None,
    threshold: float | None = None,
    life_gain: float = 1.0,
) -> DesignCurves:
    """``knee`` and ``threshold`` take the place of the shape's first knee and its fatigue limit."""

    def through(segments: tuple[tuple[Formula, float], ...], cap: Curve | None) -> Curve:
        slopes = [(m.number({"m": slope}.__getitem__), until) for m, until in segments]
        slopes[0] = slopes[0][0], knee or slopes[0][1]
        slopes = [(m, until * life_gain) for m, until in slopes]
        return Curve.through(strength, shape.spec.reference_cycles, slopes, cap)

    constant = through(shape.constant, caps and caps.constant)
    variable = through(shape.variable or shape.constant, caps and caps.variable)
    return DesignCurves(shape, constant.level_at(threshold) if threshold else constant, variable)


def plot_of(curve: Curve, ranges: Array, counts: Array, variable: bool, label: str) -> Plot:
    """The curve, with the load point or the spectrum's cumulative cycles."""
    order = np.argsort(-ranges, kind="stable")
    kept = order[(ranges[order] > 0) & (counts[order] > 0)]
    totals = np.cumsum(counts[kept])
    shown = (
        np.unique(np.geomspace(1, max(len(kept), 1), _MOST_PLOTTED_STEPS).round()).astype(int) - 1
    )
    shown = np.arange(len(kept)) if len(kept) <= _MOST_PLOTTED_STEPS else shown
    load = tuple((float(totals[i]), float(ranges[kept[i]])) for i in shown)
    first = min([_PLOTTED_LIVES[0], *(cycles for cycles, _ in load[-1:])])
    last = max([_PLOTTED_LIVES[1], *(cycles for cycles, _ in load[-1:])])
    knees = [piece.until for piece in curve.pieces if math.isfinite(piece.until)]
    lives = sorted({*np.geomspace(first, last, 41 if curve.cap else 2).tolist(), *knees})
    line = Series("Design curve", "line", tuple((n, curve.strength(n)) for n in lives))
    loads = Series("Spectrum", "steps", load) if variable else Series("Load", "points", load)
    return Plot("Cycles", label, (line, loads))
