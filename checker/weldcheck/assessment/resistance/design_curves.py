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
    shape = shape_of(view, site_class.curve)
    caps = None
    if shape.cap is not None:
        formula, name = shape.cap
        cap_shape = shape_of(view, name)
        strength = formula.number(view.value)
        caps = curves_through(cap_shape, strength, cap_shape.spec.slope or site_class.slope)
    printed = curves_through(shape, site_class.fat.strength, site_class.slope, caps)
    return DesignCurves(shape, printed.constant, printed.variable, factor)


@lru_cache(maxsize=4096)
def curves_through(
    shape: CurveShape, strength: float, slope: float, caps: DesignCurves | None = None
) -> DesignCurves:
    cycles, lookup = shape.spec.reference_cycles, {"m": slope}.__getitem__
    constant, variable = (
        Curve.through(strength, cycles, [(m.number(lookup), until) for m, until in segments], cap)
        for segments, cap in (
            (shape.constant, caps and caps.constant),
            (shape.variable or shape.constant, caps and caps.variable),
        )
    )
    return DesignCurves(shape, constant, variable)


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
