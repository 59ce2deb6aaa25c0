"""``compare``."""

from pathlib import Path

import click

from weldcheck.cli.options import (
    colour_option,
    facts_option,
    format_option,
    overrides_option,
    rule_folders_option,
)
from weldcheck.cli.output import emit, show, terminal_width


@click.command()
@click.argument("path")
@format_option
@rule_folders_option
@facts_option
@overrides_option
@colour_option
def compare(
    path: str,
    format_name: str,
    rule_folders: tuple[Path, ...],
    facts: dict[str, str],
    overrides: dict[str, str],
    colour: bool | None,
) -> int:
    """Set rule sets and approaches side by side.

    It is no gate: the exit code is 0 whatever the verdicts are, and 2 for bad input.
    """
    from weldcheck.assessment.project import comparison
    from weldcheck.assessment.project.runs import Options
    from weldcheck.cli.settings import with_settings
    from weldcheck.reporting.data import json_report
    from weldcheck.reporting.terminal import comparison_table

    folders, defaults = with_settings(rule_folders, path)
    options = Options(rule_folders=folders, defaults=defaults, facts=facts, overrides=overrides)
    compared = comparison.compare(path, options)
    if format_name == "json":
        emit(json_report.as_json(compared))
    else:
        show(comparison_table.lines_of(compared, terminal_width()), colour)
    is_faulty = any(finding.severity == "error" for finding in compared.findings)
    return 2 if is_faulty or any(joint.findings for joint in compared.joints) else 0
