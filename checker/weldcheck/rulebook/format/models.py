"""The format of rule files. schemas/rules.schema.json is generated from these models."""

# ruff: noqa: RUF012 (nothing changes a model, so its defaults can be shared)

from typing import Annotated, Any, Literal

from weldcheck.rulebook.format.model_base import Limits
from weldcheck.rulebook.format.model_base import Model as Model

Evidence = Literal["confirmed", "indirect", "recalled"]
Stress = Literal["normal", "shear"]
When = dict[str, Any] | list[dict[str, Any]]
Expression = float | str
Text = Annotated[str, Limits(min_length=1)]
Positive = Annotated[float, Limits(gt=0, allow_inf_nan=False)]
LEAST_SLOPE, MOST_SLOPE = 0.1, 100
Slope = Annotated[float, Limits(ge=LEAST_SLOPE, le=MOST_SLOPE)]
Life = Annotated[float, Limits(ge=1, le=1e15)]


class Manifest(Model):
    """Who a rule set is. It stands in the folder's rule-set.toml."""

    id: Annotated[str, Limits(pattern=r"^[a-z0-9][a-z0-9._-]*$")]
    version: Annotated[str, Limits(pattern=r"^[0-9]+\.[0-9]+\.[0-9]+$")]
    title: Text
    sources: Annotated[list[Text], Limits(min_length=1)]
    extends: str | None = None
    kind: Literal["code", "research"] | None = None
    caveat: str | None = None
    approaches: list[str] | None = None
    ladder: list[Positive] | list[Text] | None = None
    assumed_slopes: list[Slope] | None = None
    traits: dict[str, Any] = {}
    includes: list[str] = []
    removes: list[str] = []


class Entry(Model):
    """What every rule has: a name, where it comes from, and how well that is known."""

    id: Text
    title: Text
    clause: Text
    evidence: Evidence
    note: str | None = None
    when: When = {}


class Row(Model, open=True):
    """A row of a table. Every key that is not a field is a condition on a fact."""

    clause: str | None = None
    evidence: Evidence | dict[str, Evidence] | None = None
    note: str | None = None
    warning: str | None = None
    gap: str | None = None


class DetailRow(Row):
    fat: Expression | dict[str, Expression] | None = None
    fat_formula: str | None = None
    cracks_at: str | None = None
    curve: str | None = None
    traits: dict[str, Any] = {}
    requires: list[str] = []


class Detail(Entry):
    """A detail of a catalogue."""

    number: str | None = None
    approach: str = "nominal"
    site: str = "plate"
    stress: Stress = "normal"
    crack: str | None = None
    curve: str | None = None
    traits: dict[str, Any] = {}
    requires: list[str] = []
    overrides: list[str] = []
    rows: list[DetailRow] = []
    rows_from: str | None = None


class ValueRow(Row):
    value: Expression | None = None


class Table(Entry):
    """A named value: a constant or a formula (``value``), or a decision table (``rows``)."""

    value: Expression | None = None
    rows: list[ValueRow] = []


class Site(Table):
    """Where a joint can crack. The value is the stress there per unit of nominal stress."""

    site: str
    stress: Stress = "normal"
    crack: str


class Segment(Model):
    slope: Expression
    until: Life | None = None
    ends_at: Positive | None = None


class Cap(Model):
    strength: Expression
    curve: str


class Curve(Entry):
    """The shape of an S-N curve. A last segment with ``until`` ends in a limit or a cut-off."""

    name: str | None = None
    reference_cycles: Life
    slope: Slope | None = None
    constant: Annotated[list[Segment], Limits(min_length=1)]
    variable: list[Segment] = []
    tail_evidence: Evidence | None = None
    least_cycles: Life | None = None
    lambda_cycles: Life | None = None
    cap: Cap | None = None
    threshold_factor: str | None = None
    threshold_evidence: Evidence | None = None
    mean: bool = False


LogA = Annotated[float, Limits(gt=0, le=100)]


class ClassRow(Row):
    strength: Expression | None = None
    log_a: LogA | Annotated[list[LogA], Limits(min_length=2, max_length=2)] | None = None
    slope: Expression | None = None
    threshold: Expression | None = None
    curve: str | None = None
    traits: dict[str, Any] = {}


class NamedClass(Entry):
    """A class that has a name, which is its id. Its rows give its curve."""

    curve: str = "normal"
    traits: dict[str, Any] = {}
    rows: Annotated[list[ClassRow], Limits(min_length=1)]


class EffectRow(Row):
    steps: int | None = None
    class_factor: Expression | None = None
    class_cap: Expression | None = None
    life_gain: Expression | None = None
    slope: Slope | None = None
    curve: str | None = None
    traits: dict[str, Any] = {}
    strength_factor: Expression | None = None
    stress_factor: Expression | None = None
    range: str | None = None
    requires: list[str] = []


class Correction(Entry):
    """A change to the class, or to the strength or the stress under load."""

    stage: Literal["class", "load"] = "load"
    order: int = 0
    rows: Annotated[list[EffectRow], Limits(min_length=1)]


class Limit(Entry):
    """An inequality that must hold: ``demand`` at most ``allowed``."""

    demand: Expression
    allowed: Expression


class Requirement(Model):
    """Workmanship that a class presumes. A design that contradicts ``holds`` loses the class.

    It is not listed for a joint whose facts rule out ``when``.
    """

    id: Text
    text: Text
    when: When = {}
    holds: When | None = None


class Scope(Entry):
    """Where ``when`` applies, ``holds`` must hold. ``unstated`` binds only missing facts."""

    holds: dict[str, Any]
    unstated: bool = False


class Claim(Entry):
    """A benefit that a design claims (``when``), and what must hold for it to stand."""

    holds: When
    code: str
    mend: Text
    otherwise: dict[str, Any] = {}


class Implied(Model):
    """A fact that follows from stated ones."""

    id: Text
    fact: str
    when: When
    value: Any = None
    formula: str | None = None
    presumed: str | None = None


class Bound(Model):
    """The least or the most that a missing number can be, in a joint that can be built."""

    id: Text
    fact: str
    when: When = {}
    least: Expression | None = None
    most: Expression | None = None
    because: Text


class Conflict(Model):
    """Stated facts that cannot all be true."""

    id: Text
    fact: str
    when: When
    message: Text
    mend: Text


Probability = Annotated[float, Limits(gt=0, lt=1)]


class Scatter(Entry):
    """The ratio of the strengths at the two survival probabilities of ``band``.

    ``curves`` names the curves that it describes, and ``survival`` is their own probability.
    """

    index: Annotated[float, Limits(gt=1, allow_inf_nan=False)]
    band: Annotated[list[Probability], Limits(min_length=2, max_length=2)]
    basis: Text
    curves: list[str] = []
    survival: Probability | None = None


class Confirmation(Model):
    """Marks an inherited entry, or some of its rows, as checked against the source named."""

    id: Text
    source: Text
    rows: list[Annotated[int, Limits(ge=1)]] | None = None


class Term(Model):
    """A name for a condition. The later terms and the entries of its file use it with ``is``."""

    id: Text
    title: Text | None = None
    when: When


class BenefitRow(Model, open=True):
    """What must hold for some joints. Every key that is not a field says for which."""

    holds: Annotated[dict[str, Any], Limits(min_length=1)]
    otherwise: Text


class BenefitCondition(Model):
    """Unless ``holds``, or where it ``excludes`` the joint, ``otherwise`` is the warning.

    A test of a number in ``if_stated`` is passed over where the design leaves that number out.
    """

    id: Text
    title: Text
    clause: Text | None = None
    evidence: Evidence | None = None
    note: str | None = None
    when: dict[str, Any] = {}
    holds: dict[str, Any] = {}
    excludes: When = {}
    otherwise: Text | None = None
    rows: list[BenefitRow] = []
    if_stated: list[str] = []


class Benefit(Model):
    """The conditions for a benefit. A joint that breaks one loses the flag ``trait``."""

    trait: Text
    clause: Text
    evidence: Evidence
    order: int = 0
    when: dict[str, Any] = {}
    condition: Annotated[list[BenefitCondition], Limits(min_length=1)]


class Symbol(Model):
    """What a code calls a quantity, and how it writes it. ``shear`` is its symbol under shear.

    What follows an underscore is a subscript, as in ``γ_Mf``.
    """

    words: Text
    symbol: Text | None = None
    shear: Text | None = None


class RuleFile(Model):
    """One TOML file of a weldcheck rule set."""

    format: Literal[1] = 1
    rule_set: Manifest | None = None
    detail: list[Detail] = []
    table: list[Table] = []
    site: list[Site] = []
    curve: list[Curve] = []
    named_class: list[NamedClass] = []
    correction: list[Correction] = []
    limit: list[Limit] = []
    interaction: list[Limit] = []
    requirement: list[Requirement] = []
    scope: list[Scope] = []
    claim: list[Claim] = []
    implied: list[Implied] = []
    bound: list[Bound] = []
    conflict: list[Conflict] = []
    scatter: list[Scatter] = []
    confirm: list[Confirmation] = []
    term: list[Term] = []
    benefit: list[Benefit] = []
    symbols: dict[str, Symbol] = {}


_NOT_ENTRIES = ("format", "rule_set", "confirm", "term", "benefit", "symbols")
SECTIONS = tuple(name for name in RuleFile.model_fields if name not in _NOT_ENTRIES)
