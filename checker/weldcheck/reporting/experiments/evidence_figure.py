"""Each series' strength over its curve's: by geometry, and against the stress ratio."""

from collections.abc import Sequence

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from weldcheck.experiments.evidence import EvidenceReport, Standing, flatters
from weldcheck.reporting.experiments import figures

_KINDS = (
    (False, "Axial, R ≥ 0", figures.BLUE, figures.BLUE),
    (True, "R < 0 or bending", "none", "0.45"),
)


def figure_of(report: EvidenceReport) -> Figure:
    judges = list({(standing.against, standing.approach): 0 for standing in report.series})
    with_levels = list({level.against: 0 for level in report.mean_stress})
    figure, made = figures.panels(len(judges) + len(with_levels), 2, (6.4, 3.9))
    ratios = [1.0, *(standing.ratio for standing in report.series)]
    for axes, judge in zip(made, judges, strict=False):
        _by_geometry(axes, [s for s in report.series if (s.against, s.approach) == judge])
        axes.set_title(figures.literal(f"Against {judge[0]}: {judge[1].replace('_', ' ')}"))
    for axes, against in zip(made[len(judges) :], with_levels, strict=True):
        _by_stress_ratio(axes, report, against)
    for axes in made:
        axes.set(yscale="log", ylim=(min(ratios) / 1.3, max(ratios) * 1.3))
        axes.set_ylabel("Series' design strength / curve's")
        axes.axhline(1, color=figures.RED, linewidth=1.2)
        figures.plain_numbers(axes.yaxis)
    labelled = {
        label: handle
        for axes in made
        for handle, label in zip(*axes.get_legend_handles_labels(), strict=True)
    }
    figure.legend(labelled.values(), labelled, loc="outside lower center", ncols=4, frameon=False)
    return figure


def _by_geometry(axes: Axes, standings: Sequence[Standing]) -> None:
    names = list({standing.geometry: 0 for standing in standings})
    # Steps of the golden ratio spread a column's points evenly, and alike in every run.
    places = [names.index(s.geometry) + (n * 0.618 % 1 - 0.5) / 2 for n, s in enumerate(standings)]
    _points(axes, places, standings)
    axes.set_xticks(range(len(names)), [figures.literal(name) for name in names])
    axes.set_xlim(-0.6, len(names) - 0.4)


def _by_stress_ratio(axes: Axes, report: EvidenceReport, against: str) -> None:
    judged = (s for s in report.series if (s.against, s.approach) == (against, "nominal"))
    standings = [standing for standing in judged if standing.stress_ratio is not None]
    _points(axes, [standing.stress_ratio or 0 for standing in standings], standings)
    levels = [level for level in report.mean_stress if level.against == against]
    for label, colour, points in (
        ("Case I", figures.GREEN, [(x.stress_ratio, x.case_i) for x in levels if x.case_i]),
        ("Case II", figures.ORANGE, [(x.stress_ratio, x.case_ii) for x in levels if x.case_ii]),
    ):
        if points:
            axes.plot(*zip(*points, strict=True), color=colour, marker="_", label=label, zorder=4)
    axes.set(xlabel="Stress ratio R", title=figures.literal(f"Experimental f(R) against {against}"))


def _points(axes: Axes, places: Sequence[float], standings: Sequence[Standing]) -> None:
    for flattering, label, face, edge in _KINDS:
        pairs = zip(places, standings, strict=True)
        if points := [(x, s.ratio) for x, s in pairs if flatters(s) == flattering]:
            across, up = zip(*points, strict=True)
            axes.scatter(across, up, 16, facecolors=face, edgecolors=edge, lw=0.8, label=label)
