"""The public functions."""

from collections.abc import Iterable, Mapping
from concurrent.futures import Executor
from os import PathLike, fspath
from pathlib import Path
from typing import Any

from weldcheck.assessment.project.runs import Options, Source, run
from weldcheck.assessment.results import Report
from weldcheck.design.python_values import DataFrame, as_schedule, plain
from weldcheck.experiments.precedent import published_tests
from weldcheck.experiments.results import Fit, Method

AnyPath = str | PathLike[str]
Design = AnyPath | Mapping[str, Any] | DataFrame


def check(
    *designs: Design,
    rules: AnyPath | Iterable[AnyPath] = (),
    facts: Mapping[str, Any] | None = None,
    overrides: Mapping[str, Any] | None = None,
    explain: bool = False,
    executor: Executor | None = None,
) -> Report:
    """Audit each joint's claims and check its strength.

    A design is a file, a folder, a mapping shaped like a design file, or a pandas ``DataFrame``
    shaped like a schedule. Its values may be numpy's or pint's. ``rules`` names folders of your
    own rule sets, ``facts`` supplies what the designs lack, ``overrides`` replaces what they state,
    and ``explain`` adds the working. With an ``executor``, its workers assess the joints.
    Bad input raises nothing: it gives the verdict ``invalid``, with findings.
    """
    return run(_sources(designs), _options(False, rules, facts, overrides, explain, executor))


def audit(
    *designs: Design,
    rules: AnyPath | Iterable[AnyPath] = (),
    facts: Mapping[str, Any] | None = None,
    overrides: Mapping[str, Any] | None = None,
    explain: bool = False,
    executor: Executor | None = None,
) -> Report:
    """Audit each joint's claims alone, with no loading. Arguments are as for ``check``."""
    return run(_sources(designs), _options(True, rules, facts, overrides, explain, executor))


def fit(
    tests: AnyPath | Iterable[Mapping[str, Any]],
    *,
    method: Method = "tolerance",
    slope: float | None = None,
    stress_on_life: bool = False,
    survival: float | None = None,
    confidence: float | None = None,
    quantity: str | None = None,
    series: str | None = None,
    sheet: str | None = None,
    assumed_fat: float | str | None = None,
    rules: AnyPath | Iterable[AnyPath] = (),
) -> tuple[Fit, ...]:
    """Fit an S-N curve to each series of tests. The options are those of ``weldcheck fit``.

    ``tests`` is a CSV or XLSX file, or rows such as ``{"stress_range": "60 MPa", "cycles": 1e5}``.
    Bad input raises nothing: it gives a fit with the verdict ``invalid``, and findings.
    """
    from weldcheck.experiments.fit_runs import FitOptions, fit_tests

    options = FitOptions(
        method=method,
        slope=slope,
        stress_on_life=stress_on_life,
        survival=survival,
        confidence=confidence,
        quantity=quantity,
        series=series,
        sheet=sheet,
        assumed_fat=assumed_fat,
        rules=tuple(fspath(name) for name in _listed(rules)),
    )
    if isinstance(tests, str | PathLike):
        return fit_tests(fspath(tests), options)
    return fit_tests(plain(tests if isinstance(tests, DataFrame) else list(tests)), options)


def _listed(paths: AnyPath | Iterable[AnyPath]) -> Iterable[AnyPath]:
    return [paths] if isinstance(paths, str | PathLike) else paths


def _sources(designs: Iterable[Design]) -> list[Source]:
    return [
        as_schedule(design)
        if isinstance(design, DataFrame)
        else plain(design if isinstance(design, Mapping) else fspath(design))
        for design in designs
    ]


def _options(
    audit: bool,
    rules: AnyPath | Iterable[AnyPath],
    facts: Mapping[str, Any] | None,
    overrides: Mapping[str, Any] | None,
    explain: bool,
    executor: Executor | None,
) -> Options:
    return Options(
        audit=audit,
        explain=explain,
        commentary=published_tests,
        executor=executor,
        rule_folders=tuple(map(Path, _listed(rules))),
        facts=plain(facts or {}),
        overrides=plain(overrides or {}),
    )
