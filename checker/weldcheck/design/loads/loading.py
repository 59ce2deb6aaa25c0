"""A joint's loading as counted cycles over the design life, and what each form of it provides."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from weldcheck.design.files.named_files import ReadOnce
from weldcheck.design.files.object_reader import ObjectReader
from weldcheck.design.loads.combinations import Combination
from weldcheck.findings import Finding
from weldcheck.mechanics.cycles import Array, Cycles


class LoadingStep(NamedTuple):
    """A line of the working that tells how the cycles were found."""

    title: str
    result: str
    formula: str | None = None
    substituted: str | None = None


class Equivalent(NamedTuple):
    """A block's damage-equivalent factors: those stated, or those of a rule set's ``table``."""

    normal: float
    shear: float
    table: str | None
    facts: Mapping[str, Any]


@dataclass(frozen=True, slots=True)
class Loading:
    """``facts`` are those of the vocabulary that a loading states.

    Without ``has_stress`` the design gave only cycles, and the range is 1. ``years`` is the time
    that the cycles stand for. ``needs`` names facts without which they are not known.
    ``shear_ratio`` is as in ``Blocks``. A longer life closes more of a history's cycles, so a
    loading with a history has ``recount``, which gives its cycles for a factor on life.
    ``unless_scaled`` are faults that a ``scale`` mends, which may be given where it is used.
    ``equivalents`` and ``wheel_loads``, if there are any, have an item for each block.
    ``combinations`` are the load cases of a loading that is made of a model's cases.

    The rest serves the report. ``repeats`` is already in the cycles. ``parts`` are the loadings
    that this one sums or scales, each with its scale. ``shared`` is a name, and what it stands for.
    """

    cycles: Cycles
    variable: bool
    facts: Mapping[str, Any]
    has_stress: bool = True
    years: float | None = None
    needs: tuple[str, ...] = ()
    shear_ratio: float | None = None
    working: tuple[LoadingStep, ...] = ()
    recount: Callable[[float], Cycles] | None = None
    unless_scaled: tuple[Finding, ...] = ()
    repeats: "Repeats | None" = None
    parts: "tuple[tuple[Loading, float], ...]" = ()
    shared: tuple[str, Any] | None = None
    equivalents: tuple[Equivalent, ...] = ()
    wheel_loads: Array | None = None
    combinations: tuple[Combination, ...] = ()

    @property
    def cases(self) -> tuple[str, ...]:
        """The cases of a model that it combines."""
        return tuple({case: None for each in self.combinations for case in each.cases})

    @property
    def lacks_section(self) -> bool:
        """Whether it needs a fact without which its stresses mean nothing."""
        return any(name != "design_life" for name in self.needs)

    def scaled(self, factor: float) -> "Loading":
        recount = self.recount
        again = recount and (lambda life_factor: recount(life_factor).scaled(factor))
        wheels = None if self.wheel_loads is None else self.wheel_loads * abs(factor)
        scaled = replace(self, cycles=self.cycles.scaled(factor), recount=again, wheel_loads=wheels)
        return scaled.combining(*(c._replace(scale=c.scale * factor) for c in self.combinations))

    def combining(self, *combinations: Combination) -> "Loading":
        return replace(self, combinations=combinations) if combinations else self

    def cycles_for(self, life_factor: float) -> Cycles:
        """The cycles of one design life, in a service that is so many times as long."""
        return self.cycles if self.recount is None else self.recount(life_factor)


class Repeats(NamedTuple):
    """How often a load case comes in the design life, and its period in years if it has one."""

    times: float
    period: float | None


class Section(NamedTuple):
    """The facts of a joint that turn forces and strains into stress.

    ``sheared_plate`` is the name and the value of the thickness that carries a shear flow.
    """

    section_area: float | None = None
    section_modulus: float | None = None
    shear_area: float | None = None
    elastic_modulus: float | None = None
    sheared_plate: tuple[str, float | None] = ("thickness", None)
    has_seam: bool = True


class Service(NamedTuple):
    """The facts of a joint that its cycles depend on."""

    design_life: float | None = None
    life_factor: float = 1.0
    section: Section = Section()


class Sources(NamedTuple):
    """What a load case may draw on. ``supplied`` holds keys from outside the design."""

    service: Service
    files: ReadOnce
    supplied: ObjectReader | None


class LoadForm(NamedTuple):
    """One way to write a load case. A case has the first form whose ``marks`` it holds one of.

    ``read`` reports its faults to the reader, and then gives None or what means nothing.
    """

    marks: tuple[str, ...]
    keys: frozenset[str]
    read: Callable[[ObjectReader, Sources], Loading | None]
