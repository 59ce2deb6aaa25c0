"""``check`` and ``audit``."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from weldcheck.cli.destinations import Destinations, InputGuard, destinations
from weldcheck.cli.options import colour_option, facts_option, overrides_option, rule_folders_option
from weldcheck.cli.output import emit, show, terminal_width, write_whole
from weldcheck.cli.progress import progress
from weldcheck.findings import Finding, InputError
from weldcheck.reporting import ALL_FORMATS, WITH_WORKING, file_content, render, without_working
from weldcheck.resources import shipped

if TYPE_CHECKING:
    from weldcheck.assessment.results import Report


@dataclass(frozen=True, kw_only=True)
class _Flags:
    paths: tuple[str, ...]
    format_name: str | None
    outputs: tuple[str, ...]
    explain: bool
    units: str
    strict: bool | None
    max_utilisation: float | None = None
    config: Path | None
    rule_folders: tuple[Path, ...]
    facts: dict[str, str]
    overrides: dict[str, str]
    jobs: int | None
    colour: bool | None


def _as_ceiling(context: click.Context, _: click.Parameter, value: float | None) -> float | None:
    if value is not None and not 0 < value <= 1:
        raise click.BadParameter(
            "it must be above 0 and at most 1, such as 0.9; only a waiver accepts more than 1"
        )
    return value


_ceiling_option = click.option(
    "--max-utilisation",
    type=float,
    metavar="U",
    callback=_as_ceiling,
    help="Fail a joint above this utilisation, at most 1.",
)


def _command(name: str, summary: str, own_option: Callable[[Any], Any]) -> click.Command:
    @click.command(name, help=f"{summary}\n\nA PATH is a file, a folder, or - for standard input.")
    @click.argument("paths", nargs=-1, required=True, metavar="PATH...")
    @click.option(
        "--format",
        "format_name",
        type=click.Choice(list(ALL_FORMATS)),
        metavar="FORMAT",
        help=f"One of {', '.join(ALL_FORMATS)}.",
    )
    @click.option(
        "-o",
        "--output",
        "outputs",
        multiple=True,
        metavar="[FORMAT=]FILE",
        help="Write a report, in --format or by its extension. It may be repeated.",
    )
    @click.option("--explain", is_flag=True, help="Show the working, step by step.")
    @click.option(
        "--units",
        type=click.Choice(["si", "us"]),
        default="si",
        help="With us, report in ksi and inches.",
    )
    @click.option("--strict/--no-strict", default=None, help="Exit 1 on a warning too.")
    @own_option
    @click.option(
        "--config",
        type=click.Path(path_type=Path),
        metavar="FILE",
        help="Use these settings, not the nearest.",
    )
    @rule_folders_option
    @facts_option
    @overrides_option
    @click.option(
        "-j",
        "--jobs",
        type=click.IntRange(min=1),
        metavar="N",
        help="Use at most N processes.",
    )
    @colour_option
    def command(**given: Any) -> int:
        flags = _Flags(**given)
        targets = destinations(flags.format_name, flags.outputs)
        report = _report(flags, targets, audit=name == "audit")
        _deliver(report, flags, targets)
        return report.exit_code()

    return command


def _report(flags: _Flags, targets: Destinations, audit: bool) -> "Report":
    from weldcheck.assessment.project.runs import Options, run
    from weldcheck.cli.settings import read_settings, settings_file
    from weldcheck.digests import recording
    from weldcheck.experiments.precedent import published_tests

    with recording({}) as files:
        settings = read_settings(flags.config or settings_file(flags.paths))
    folders, guard = (*settings.rule_folders, *flags.rule_folders), InputGuard(targets.files)
    with progress() as tell:
        options = Options(
            audit=audit,
            explain=flags.explain or _wants_working(targets),
            commentary=published_tests,
            strict=settings.strict if flags.strict is None else flags.strict,
            max_utilisation=None if audit else flags.max_utilisation or settings.max_utilisation,
            jobs=flags.jobs,
            rule_folders=folders,
            defaults=settings.facts,
            facts=flags.facts,
            overrides=flags.overrides,
            files=files,
            waivers=settings.waivers,
            excluded=settings.excluded,
            progress=tell,
            on_inputs=guard.note if targets.files else None,
        )
        report = run(flags.paths, options)
    if flags.config is None:
        # Only now is it known which designs the folders hold.
        settings_file([*flags.paths, *(design.file for design in report.designs)])
    if targets.files:
        guard.note([shipped("rules"), *folders, *filter(None, [settings.file])])
        guard.note(Path(each.file) for each in report.files)
        guard.check()
    return report


def _wants_working(targets: Destinations) -> bool:
    return not WITH_WORKING.isdisjoint((targets.printed, *targets.files.values()))


def _deliver(report: "Report", flags: _Flags, targets: Destinations) -> None:
    if flags.units == "us":
        from weldcheck.reporting.us_units import in_us_units

        report = in_us_units(report)
    brief = without_working(report) if _wants_working(targets) and not flags.explain else report

    unwritten: list[Finding] = []
    # One that fails must not leave the others as an earlier run wrote them.
    for path, format_name in [(None, targets.printed), *targets.files.items()]:
        told = report if format_name in WITH_WORKING else brief
        try:
            if path is not None:
                write_whole(path, file_content(told, format_name))
            elif format_name == "terminal":
                from weldcheck.reporting.terminal.verdicts import lines_of

                show(lines_of(brief, terminal_width()), flags.colour)
            else:
                emit(render(told, format_name))
        except InputError as error:
            unwritten += error.findings
    if unwritten:
        raise InputError(*unwritten)


check = _command("check", "Audit each joint's class and check its strength.", _ceiling_option)
audit = _command("audit", "Audit the claimed classes alone; needs no loading.", lambda same: same)
