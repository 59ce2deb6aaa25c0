"""``init`` and ``schema``."""

import json
from pathlib import Path

import click

from weldcheck.cli.output import emit, write_whole
from weldcheck.resources import shipped


@click.command(short_help="Write a starter design or weld schedule.")
@click.argument("path", default="design.json", type=click.Path(path_type=Path))
def init(path: Path) -> None:
    """Write a starter design, or a weld schedule if PATH ends in .csv or .xlsx."""
    if path.exists():
        raise click.BadParameter(
            f"{str(path)!r} exists already; name another file", param_hint="PATH"
        )
    write_whole(path, _starter(path.suffix.lower()))
    click.echo(f"Wrote {path}. Check it with: weldcheck check {path}")


def _starter(suffix: str) -> str | bytes:
    design = (shipped("rules") / "starter.json").read_text(encoding="utf-8")
    if suffix in (".xls", ".xlsm", ".ods"):
        raise click.BadParameter("end it in .json, .csv or .xlsx", param_hint="PATH")
    if suffix == ".xlsx":
        from weldcheck.design.starter_workbook import starter_workbook

        return starter_workbook()
    if suffix not in (".csv", ".tsv"):
        return design
    from weldcheck.design.templates import as_csv

    return as_csv(json.loads(design), "," if suffix == ".csv" else "\t")


@click.command()
@click.argument("kind", default="design", type=click.Choice(["design", "rules", "report"]))
def schema(kind: str) -> None:
    """Print the JSON Schema of designs, rule files or reports."""
    from weldcheck.reporting.data.schemas import schema_of

    emit(json.dumps(schema_of(kind), indent=2, ensure_ascii=False) + "\n")
