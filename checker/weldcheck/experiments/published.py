"""The published series that the package carries, and what is known of their geometries."""

# ruff: noqa: RUF012 (nothing changes a model, so its defaults can be shared)

import csv
from collections.abc import Mapping
from functools import cache
from typing import Any

import tomli

from weldcheck.experiments.series import TestedSeries, read_series_table, series_in
from weldcheck.resources import shipped
from weldcheck.rulebook.format.conditions import Reader
from weldcheck.rulebook.format.models import Model, Positive

MODEL_FILE = "aluminium-model.csv"


class Conditional(Model):
    when: dict[str, Any] = {}

    def applies(self, facts: Mapping[str, Any]) -> bool:
        tests = Reader().clause(self.when)
        return all(test.key in facts and test.accepts(facts[test.key]) for test in tests)


class LocalResult(Conditional):
    """How a series' local strength is put to a rule set: under ``key``, with ``settings``."""

    approach: str
    key: str
    settings: dict[str, str] = {}


class PaperCurve(Conditional):
    """With no ``geometries`` it is for all of the paper's."""

    against: str
    approach: str = "nominal"
    geometries: list[str] | None = None
    strength: Positive
    unit: str = "MPa"
    cycles: Positive | None = None
    slope: Positive


class Geometry(Model):
    id: str
    title: str
    facts: dict[str, Any] = {}
    presumed: dict[str, Any] = {}
    modelled: dict[str, Any] = {}


class OtherLife(Model):
    """Series whose nominal strengths seem to be printed at ``cycles``."""

    cycles: Positive
    series: list[str]


class Collection(Model):
    source: str
    reference_cycles: Positive
    band: list[float]
    mean_stress_rules: str
    mean_stress_geometry: str
    other_life: OtherLife
    model_rules: dict[str, str]
    presumption: str
    presumed: dict[str, Any]
    local: list[LocalResult]
    geometry: list[Geometry]
    curve: list[PaperCurve]

    def geometry_named(self, name: str) -> Geometry | None:
        return next((geometry for geometry in self.geometry if geometry.id == name), None)


@cache
def collection() -> Collection:
    written: dict[str, Any] = {}
    for path in sorted((shipped("rules") / "evidence").glob("*.toml")):
        written |= tomli.loads(path.read_text(encoding="utf-8"))
    return Collection.model_validate(written)


@cache
def published_series() -> tuple[TestedSeries, ...]:
    path = shipped("rules") / "evidence" / "aluminium-series.csv"
    return tuple(series_in(read_series_table(str(path))))


def modelled_factors() -> dict[str, dict[str, float]]:
    """The built-in model's results for 1 MPa, by series and approach."""
    text = (shipped("rules") / "evidence" / MODEL_FILE).read_text(encoding="utf-8")
    return {
        row["series"]: {name: float(cell) for name, cell in row.items() if name != "series"}
        for row in csv.DictReader(text.splitlines())
    }


def is_flattering(facts: Mapping[str, Any]) -> bool:
    """Whether a series was tested with compression in the cycle, or in bending."""
    return facts.get("stress_ratio", 0) < 0 or facts.get("load_type") == "bending"
