"""What a run found. These types are public, and the JSON report mirrors them.

Those that each joint has many of have no slots, which makes them quick to pass between processes.
"""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from importlib import import_module
from os import PathLike
from pathlib import Path
from types import ModuleType
from typing import Any, Literal, NamedTuple, cast

from weldcheck.design.overrides import Override
from weldcheck.design.title_blocks import Project
from weldcheck.findings import Finding
from weldcheck.mechanics.section.pictures import SectionPicture
from weldcheck.rulebook.format.models import Evidence
from weldcheck.version import __version__

Verdict = Literal["pass", "undecided", "not_covered", "fail", "invalid"]
VERDICTS: tuple[Verdict, ...] = ("pass", "undecided", "not_covered", "fail", "invalid")
"""From best to worst."""

CheckName = Literal["fatigue", "shear", "interaction", "stress_limit", "static"]

# Rounding in the last bit must not fail a joint that is exactly on its limit.
HOLDS_UP_TO = 1 + 1e-9


@dataclass(frozen=True, slots=True)
class Block:
    """Equal cycles; or, with ``least_range``, a bin of counted cycles from there up to ``range``.

    In a damage sum, ``endurance`` is the life at ``design_range``, on the part of the curve that
    has ``slope``; both are None under the cut-off. A bin's ``design_range`` is the one range that
    does the damage of all its cycles.
    """

    range: float
    cycles: float
    least_range: float | None = None
    mean: float | None = None
    shear_range: float | None = None
    design_range: float | None = None
    slope: float | None = None
    endurance: float | None = None
    damage: float | None = None


@dataclass(frozen=True, slots=True)
class Step:
    """One line of the working. Substituted values are in N, mm and MPa.

    ``blocks`` are the terms of a damage sum.
    """

    title: str
    result: str
    clause: str | None = None
    formula: str | None = None
    substituted: str | None = None
    evidence: Evidence | None = None
    blocks: tuple[Block, ...] = ()


@dataclass(frozen=True, slots=True)
class LoadCase:
    """A load case over the design life, before its ``scale``. A shared one has a ``name``.

    ``inputs`` holds it as it was typed, less its blocks. ``repeats`` is already in their cycles.
    """

    name: str | None
    inputs: Mapping[str, Any]
    steps: tuple[Step, ...]
    blocks: tuple[Block, ...]
    repeats: float | None = None
    scale: float = 1.0


@dataclass(frozen=True, slots=True)
class Series:
    label: str
    style: Literal["line", "points", "steps"]
    points: tuple[tuple[float, float], ...]


@dataclass(frozen=True, slots=True)
class Plot:
    """A diagram of a check, as data. Cycles run along x."""

    x_label: str
    y_label: str
    series: tuple[Series, ...]
    logarithmic: bool = True


@dataclass
class Share:
    """A block of a spectrum, or the cycles of a history near one range, and the damage done."""

    range: float
    cycles: float
    damage: float


@dataclass(frozen=True, slots=True)
class Stations:
    """The stations of a toe that was read from a result file, as columns.

    ``along`` is in mm, and the coordinates are in the model's unit. ``largest_range`` is in MPa,
    before any factor of the rule set.
    """

    along: tuple[float, ...]
    x: tuple[float, ...]
    y: tuple[float, ...]
    z: tuple[float, ...]
    largest_range: tuple[float, ...]
    utilisation: tuple[float, ...]


@dataclass(kw_only=True)
class Check:
    """One verification at one crack site. An audit fills only the class.

    ``demand`` and ``resistance`` hold at ``cycles``; under a spectrum, that is the curve's
    reference life and ``demand`` the equivalent range. ``figures`` holds an approach's own results.
    """

    name: CheckName
    site: str
    approach: str
    detail: str | None = None
    title: str | None = None
    fat: float | None = None
    fat_label: str | None = None
    fat_range: tuple[float, float] | None = None
    fat_range_names: tuple[str, str] | None = None
    slope: float | None = None
    demand: float | None = None
    resistance: float | None = None
    unit: str | None = None
    cycles: float | None = None
    life: float | None = None
    life_years: float | None = None
    damage: float | None = None
    damage_limit: float | None = None
    utilisation: float | None = None
    evidence: Evidence | None = None
    shares: tuple[Share, ...] = ()
    figures: Mapping[str, float | None] | None = None
    steps: tuple[Step, ...] = ()
    plot: Plot | None = None
    stations: Stations | None = None
    # Not a field, since a mesh is too large for a report that programs read.
    section = cast(SectionPicture | None, None)

    @property
    def blocks(self) -> tuple[Block, ...]:
        """The terms of its damage sum, if it has one and the working was asked for."""
        return tuple(block for step in self.steps for block in step.blocks)


@dataclass(frozen=True, kw_only=True)
class JointResult:
    """``requirements`` must be on the drawing. ``presumed`` was taken as so, unasked.

    ``utilisation`` is the worst case, and ``utilisation_range`` what the missing facts allow.
    ``unconfirmed`` names the recalled rules that the result rests on.
    ``inputs`` holds the joint as it was typed. It and ``load_cases`` come only with the working.
    ``waived`` marks a joint that passes only because its errors are waived.
    ``pinned_version`` is the version of ``rules``, where a pin holds the joint to superseded rules.
    """

    id: str
    file: str
    line: int | None = None
    rules: str | None = None
    pinned_version: str | None = None
    verdict: Verdict
    waived: bool = False
    utilisation: float | None = None
    utilisation_range: tuple[float, float] | None = None
    assumed_fat: str | None = None
    missing: tuple[str, ...] = ()
    checks: tuple[Check, ...] = ()
    findings: tuple[Finding, ...] = ()
    requirements: tuple[str, ...] = ()
    presumed: tuple[str, ...] = ()
    unconfirmed: tuple[str, ...] = ()
    inputs: Mapping[str, Any] | None = None
    load_cases: tuple[LoadCase, ...] = ()

    @property
    def governing(self) -> Check | None:
        """The check with the highest utilisation; in an audit, the first."""
        return max(self.checks, key=lambda check: check.utilisation or 0, default=None)

    def __repr__(self) -> str:
        used = "" if self.utilisation is None else f", utilisation {self.utilisation:.3f}"
        codes = "".join(f", {code}" for code in dict.fromkeys(f.code for f in self.findings))
        return f"<JointResult {self.id!r}: {self.verdict}{used}{codes}>"


@dataclass(frozen=True, slots=True)
class SymbolUsed:
    """A code's words and symbol for a quantity; ``shear`` is the symbol under shear."""

    words: str
    symbol: str | None = None
    shear: str | None = None


@dataclass(frozen=True, slots=True)
class RuleSetUsed:
    """``symbols`` comes only with the working."""

    id: str
    version: str
    sha256: str
    title: str
    kind: Literal["code", "research"]
    extends: str | None = None
    overridden: tuple[str, ...] = ()
    caveat: str | None = None
    sources: tuple[str, ...] = ()
    symbols: Mapping[str, SymbolUsed] | None = None


@dataclass(frozen=True, slots=True)
class DesignRead:
    file: str
    title: str | None = None
    project: Project | None = None


@dataclass(frozen=True, slots=True)
class FileRead:
    file: str
    sha256: str


class Located(NamedTuple):
    """A finding and its joint, if it has one."""

    joint: JointResult | None
    finding: Finding


@dataclass(frozen=True, slots=True, kw_only=True)
class Report:
    """The result of a run. ``findings`` are those about a file, and no one joint."""

    format: Literal[1] = 1
    version: str = __version__
    command: Literal["check", "audit"]
    verdict: Verdict = field(init=False)
    strict: bool = False
    max_utilisation: float | None = None
    overrides: tuple[Override, ...] = ()
    designs: tuple[DesignRead, ...] = ()
    files: tuple[FileRead, ...] = ()
    rule_sets: tuple[RuleSetUsed, ...]
    joints: tuple[JointResult, ...]
    findings: tuple[Finding, ...] = ()

    def __post_init__(self) -> None:
        verdicts = {joint.verdict for joint in self.joints}
        if not verdicts or any(finding.severity == "error" for finding in self.findings):
            verdicts.add("invalid")
        object.__setattr__(self, "verdict", worst(verdicts))

    def all_findings(self) -> Iterator[Located]:
        """The findings about files, then those of each joint."""
        yield from (Located(None, finding) for finding in self.findings)
        yield from (Located(joint, finding) for joint in self.joints for finding in joint.findings)

    def exit_code(self, strict: bool = False) -> int:
        """0 for a pass, 2 for bad input, else 1. If strict, a warning not waived gives 1."""
        if self.verdict != "pass":
            return 2 if self.verdict == "invalid" else 1
        warned = (f.severity == "warning" and not f.waiver for _, f in self.all_findings())
        return int((strict or self.strict) and any(warned))

    def rows(self) -> list[dict[str, Any]]:
        """A flat dict for each check, named as the CSV's columns, ready for a ``DataFrame``."""
        found: list[dict[str, Any]] = _methods().rows(self)
        return found

    def write(self, path: str | PathLike[str]) -> None:
        """Write the format that the extension names. HTML and XLSX want ``explain=True``.

        Raises ``ValueError`` for an unknown extension, and ``OSError`` if the file cannot be
        written or is a design.
        """
        _methods().write(self, Path(path))

    def __repr__(self) -> str:
        return str(_methods().brief(self))

    def _repr_html_(self) -> str:
        return str(_methods().in_notebook(self))


def _methods() -> ModuleType:
    """Reporters build on these types, so they can only be looked up when they are wanted."""
    return import_module("weldcheck.reporting.methods")


def worst(verdicts: Iterable[Verdict]) -> Verdict:
    return max(verdicts, key=VERDICTS.index)
