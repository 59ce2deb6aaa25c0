"""The Wöhler diagram of each series."""

from collections.abc import Sequence

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from weldcheck.experiments.results import ClassSupport, Fit
from weldcheck.reporting.experiments import figures
from weldcheck.reporting.experiments.figure_wording import band_text, percent
from weldcheck.units.numbers import format_number as shown


def figure_of(fits: Sequence[Fit]) -> Figure:
    """A series with no curve still shows its points, which tell why."""
    figure, made = figures.panels(len(fits), 2 if len(fits) <= 4 else 3, (6.6, 5.4))
    for fit, axes in zip(fits, made, strict=True):
        _draw_specimens(fit, axes)
        if fit.slope is not None:
            _draw_curves(fit, axes)
        if fit.support is not None:
            _draw_support(fit, fit.support, axes)
        title = fit.file if fit.series is None else fit.series
        title += ": no curve" if fit.slope is None else f": slope {shown(fit.slope, 3)}"
        axes.set(xscale="log", yscale="log", xlabel="Cycles", title=figures.literal(title))
        axes.set_ylabel(f"{str(fit.quantity)[0].upper()}{str(fit.quantity)[1:]} ({fit.unit})")
        figures.plain_numbers(axes.xaxis)
        figures.plain_numbers(axes.yaxis)
        axes.legend(fontsize="small", loc="upper center", bbox_to_anchor=(0.5, -0.14), ncols=2)
    return figure


def _draw_specimens(fit: Fit, axes: Axes) -> None:
    for runout, label, marker, face in (
        (False, "Failures", "o", "black"),
        (True, "Run-outs", ">", "white"),
    ):
        if points := [(s.cycles, s.load) for s in fit.specimens if s.runout == runout]:
            lives, loads = zip(*points, strict=True)
            label += f" ({len(points)})"
            axes.scatter(lives, loads, 30, face, marker=marker, ec="black", zorder=3, label=label)


def _draw_curves(fit: Fit, axes: Axes) -> None:
    reference = fit.reference_cycles or 0
    tested = [*(specimen.cycles for specimen in fit.specimens), reference]
    lives = [min(tested) / 1.5, max(tested) * 1.5]
    mean = [fit.strength(cycles, design=False) for cycles in lives]
    if fit.scatter is not None:
        half = fit.scatter.index**0.5
        label = f"Scatter band, {band_text(fit.scatter.band)}"
        low, high = [value / half for value in mean], [value * half for value in mean]
        axes.fill_between(lives, low, high, color=figures.BLUE, alpha=0.14, lw=0, label=label)
    at = f"at {shown(reference)}"
    label = f"Mean: {shown(fit.mean_strength or 0)} {at}"
    axes.plot(lives, mean, color=figures.BLUE, linestyle="--", label=label)
    if fit.design_strength is not None:
        label = f"Design, {percent(fit.survival or 0)}: {shown(fit.design_strength)} {at}"
        axes.plot(lives, [fit.strength(n) for n in lives], color=figures.BLUE, label=label)
    axes.axvline(reference, color="0.6", linewidth=0.8, linestyle=":")


def _draw_support(fit: Fit, support: ClassSupport, axes: Axes) -> None:
    """The class, the curve that it was held against, and the life that decided."""
    lives, strengths = zip(*support.curve, strict=True)
    if support.factor != 1:
        label = f"Design × {support.factor:g} for the low R, as judged"
        judged = [fit.strength(cycles) * support.factor for cycles in lives]
        axes.plot(lives, judged, color=figures.GREEN, linewidth=2, label=label)
    label = f"Class {support.assumed_fat}, {support.rules}: {fit.verdict.replace('_', ' ')}"
    axes.plot(lives, strengths, color=figures.RED, label=figures.literal(label))
    tests = fit.strength(support.cycles) * support.factor
    label = f"Least ratio to the class: {support.ratio:.3f}"
    axes.plot([support.cycles] * 2, [tests, tests / support.ratio], "k_-", zorder=4, label=label)
