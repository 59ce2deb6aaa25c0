"""``fit`` and ``evidence``."""

import re
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from weldcheck.cli.options import colour_option, format_option
from weldcheck.cli.output import emit, show, terminal_width, write_whole
from weldcheck.findings import InputError, Place, finding_at
from weldcheck.reporting.plain_text import printable

if TYPE_CHECKING:
    from collections.abc import Sequence

    from matplotlib.figure import Figure

    from weldcheck.experiments.results import Fit

_PICTURES = ("png", "svg", "pdf")
_MOST_PANELS = 36


def _as_probability(context: click.Context, _: click.Parameter, text: str | None) -> float | None:
    if text is None:
        return None
    try:
        number = float(text.removesuffix("%"))
    except ValueError:
        number = 0
    probability = round(number / 100, 12) if number > 1 or text.endswith("%") else number
    if not 0 < probability < 1:
        raise click.BadParameter(f"write {text!r} as a percentage under 100, such as 97.7")
    return probability


def _as_picture(context: click.Context, _: click.Parameter, name: str | None) -> Path | None:
    if name is not None and Path(name).suffix[1:].lower() not in _PICTURES:
        raise click.BadParameter(f"end the name with one of .{', .'.join(_PICTURES)}")
    return None if name is None else Path(name)


_survival_option = click.option(
    "--survival",
    metavar="PERCENT",
    callback=_as_probability,
    help="The survival probability at which curves are wanted.",
)
_rules_option = click.option(
    "--rules", multiple=True, metavar="ID|DIR", help="A rule set, or a folder of your own."
)
_sheet_option = click.option("--sheet", metavar="NAME", help="The sheet of a workbook.")
_plot_option = click.option(
    "--plot", metavar="FILE", callback=_as_picture, help="Draw it, as PNG, SVG or PDF."
)


@click.command(short_help="Fit S-N curves to test results.")
@click.argument("file")
@click.option(
    "--method",
    type=click.Choice(["tolerance", "iiw", "likelihood"]),
    default="tolerance",
    show_default=True,
    help="Only likelihood uses the run-outs.",
)
@click.option("--slope", type=float, metavar="M", help="Fix the slope.")
@click.option("--stress-on-life", is_flag=True, help="Regress the other way; not for design.")
@_survival_option
@click.option("--confidence", metavar="PERCENT", callback=_as_probability, help="Its confidence.")
@click.option("--quantity", metavar="COLUMN", help="The column of loads, if there are several.")
@click.option("--series", metavar="NAME", help="Fit this series alone.")
@_sheet_option
@click.option("--assumed-fat", metavar="CLASS", help="Exit 1 unless the tests support this class.")
@_rules_option
@_plot_option
@click.option(
    "--write-rules",
    type=click.Path(file_okay=False, path_type=Path),
    metavar="DIR",
    help="Write the curves as a rule set, named after the folder.",
)
@format_option
@colour_option
def fit(
    file: str,
    plot: Path | None,
    write_rules: Path | None,
    format_name: str,
    colour: bool | None,
    **options: Any,
) -> int:
    """Fit an S-N curve to each series of tests in a CSV or XLSX file.

    \b
    The file has a row for each specimen:
        stress range [MPa],cycles,runout
        60,15617,0
        40,2000000,1
    """
    from weldcheck.experiments.fit_runs import FitOptions, fit_tests
    from weldcheck.experiments.results import exit_code
    from weldcheck.reporting.data.json_report import as_json
    from weldcheck.reporting.experiments import fit_text

    fits = fit_tests(file, FitOptions(**options))
    if format_name == "json":
        emit(as_json(fits[0] if len(fits) == 1 else fits))
    else:
        show(fit_text.lines_of(fits, terminal_width()), colour)
    if plot is not None and fits[0].specimens:
        from weldcheck.reporting.experiments.fit_figure import figure_of

        if len(fits) > _MOST_PANELS:
            raise click.UsageError(f"a plot holds {_MOST_PANELS} series; choose one with --series")
        _save(figure_of(fits), plot, file)
    if write_rules is not None and fits[0].specimens:
        _write_rules(fits, write_rules)
    return exit_code(fits)


@click.command(short_help="Hold classes against published tests.")
@click.argument("file", required=False)
@_rules_option
@click.option(
    "--approach",
    multiple=True,
    type=click.Choice(["nominal", "hot_spot", "notch", "nsif", "critical_distance"]),
    help="Only this approach.",
)
@click.option("--each", is_flag=True, help="List every series too.")
@_sheet_option
@_plot_option
@click.option("--scatter", is_flag=True, help="List the published scatter indices instead.")
@_survival_option
@format_option
@colour_option
def evidence(
    file: str | None,
    rules: tuple[str, ...],
    approach: tuple[str, ...],
    each: bool,
    sheet: str | None,
    plot: Path | None,
    scatter: bool,
    survival: float | None,
    format_name: str,
    colour: bool | None,
) -> int:
    """Hold curves against the published aluminium series, or against those in FILE.

    The curves are the classes of each set named with --rules, or else those of the paper that
    gathered the series. With --survival, each curve that has a scatter index is instead listed
    at that probability.
    """
    from weldcheck.experiments.evidence import APPROACHES, weigh_evidence
    from weldcheck.experiments.survival import list_scatter
    from weldcheck.reporting.data.json_report import as_json
    from weldcheck.reporting.experiments import evidence_text

    result: object
    if scatter or survival is not None:
        if file or approach or each or plot:
            raise click.UsageError("--scatter and --survival take only --rules and --format")
        result = listings = list_scatter(rules, survival)
        lines = evidence_text.scatter_lines(listings, terminal_width())
    else:
        result = report = weigh_evidence(file, rules, approach or APPROACHES, sheet)
        lines = evidence_text.lines_of(report, terminal_width(), each)
        if plot is not None and not report.series:
            raise _not_written(plot, "no series is compared with a curve", "Use `fit --plot`.")
        if plot is not None:
            from weldcheck.reporting.experiments.evidence_figure import figure_of

            _save(figure_of(report), plot, file)
    if format_name == "json":
        emit(as_json(result))
    else:
        show(lines, colour)
    return 0


def _save(figure: "Figure", path: Path, source: str | None) -> None:
    from weldcheck.reporting.experiments.figures import as_bytes

    if source is not None and path.resolve() == Path(source).resolve():
        raise _not_written(path, "this is the file of tests", "Name another file.")
    write_whole(path, as_bytes(figure, path.suffix[1:].lower()))


def _write_rules(fits: "Sequence[Fit]", folder: Path) -> None:
    from weldcheck.reporting.experiments.fitted_rules import detail_of, obstacle, rule_set_text
    from weldcheck.rulebook.library import shipped_ids
    from weldcheck.rulebook.store.folders import MANIFEST

    set_id = re.sub(r"[^a-z0-9._]+", "-", folder.resolve().name.lower()).strip("-._") or "tests"
    if set_id in shipped_ids():
        raise _not_written(folder, f"the id '{set_id}' is taken", "Name another folder.")
    if found := obstacle(fits):
        raise InputError(found)
    text, path = rule_set_text(fits, set_id), folder / MANIFEST
    # Any other TOML file would become part of the set, and an older set may hold someone's edits.
    for other in folder.glob("*.toml"):
        if other != path or not other.is_file() or other.read_bytes() != text.encode():
            message = "no rule set is written, since the folder already holds this file"
            raise _not_written(other, message, "Remove it, or name a new folder.")
    write_whole(path, text)
    usage = f'"rules": "{set_id}", "detail": "{detail_of(fits[0])}"'
    click.echo(
        printable(f"Wrote {path}. Give `check` its folder with --rules, and state"), err=True
    )
    click.echo(f"  {usage}", err=True)


def _not_written(path: Path, message: str, mend: str) -> InputError:
    return InputError(finding_at(Place(str(path)), "unwritable-file", message, mend))
