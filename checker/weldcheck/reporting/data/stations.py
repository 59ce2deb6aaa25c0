"""A row for each station of each toe that was read from a result file."""

from collections.abc import Iterator
from dataclasses import astuple

from weldcheck.assessment.results import Report
from weldcheck.reporting.data.csv_report import as_csv

_OF_A_STATION = ("along [mm]", "x", "y", "z", "largest_range [MPa]", "utilisation")
COLUMNS = ("file", "joint", "site", "station", *_OF_A_STATION)


def render(report: Report) -> str:
    return as_csv(COLUMNS, _rows(report))


def _rows(report: Report) -> Iterator[dict[str, object]]:
    for joint in report.joints:
        for check in joint.checks:
            columns = astuple(check.stations) if check.stations else ()
            for number, values in enumerate(zip(*columns, strict=True), 1):
                row = (joint.file, joint.id, check.site, number, *values)
                yield dict(zip(COLUMNS, row, strict=True))
