"""A joint: its facts, parsed, and the places where they were written."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

from weldcheck.design.files.object_reader import SUPPLIED, ObjectReader
from weldcheck.design.loads.forces import section_of
from weldcheck.design.loads.loading import Loading, Service
from weldcheck.design.loads.reader import LOADING_KEYS, LoadingReader, states_a_load
from weldcheck.design.loads.references import read_references, with_nominal_stress
from weldcheck.design.local.results.entries import ResultEntries
from weldcheck.findings import Finding, Place
from weldcheck.rulebook.format.vocabulary import design_facts

SECTIONS = ("loading", "local", "static")
_BELONGS_IN_LOADING = dict.fromkeys(LOADING_KEYS, 'It belongs inside "loading": { ... }.')


@dataclass(slots=True)
class Joint:
    """``layers`` are the joint's own object, then the defaults that fill its gaps, in order."""

    id: str
    facts: dict[str, Any]
    loading: Loading | None
    layers: Sequence[ObjectReader]
    faults: list[Finding]
    results: ResultEntries

    @property
    def file(self) -> str:
        return self.layers[0].origin.file

    @property
    def written(self) -> dict[str, Any]:
        """Everything as it was typed."""
        merged: dict[str, Any] = {}
        for layer in self.layers:
            merged |= {k: v for k, v in layer.values.items() if k not in merged}
        return {key: value for key, value in merged.items() if value is not None}

    def has(self, key: str) -> bool:
        """Whether the design gives a key, well or badly."""
        return self._layer_of(key) is not None

    def place(self, key: str | None = None, *within: str | int) -> Place:
        """Where a fact, or a value within an object, stands; failing that, where the joint does."""
        if key in LOADING_KEYS:
            key, within = "loading", (key,)
        layer = self._layer_of(key) if key else None
        if key is None or layer is None or layer.origin.file != self.file:
            return self.layers[0].place(*(["id"] if "id" in self.layers[0] else []))
        return layer.place(key, *within)

    def reader(self, key: str, faults: list[Finding]) -> ObjectReader | None:
        """An object such as ``local``, to be read by the approach that knows it."""
        layer, last = self._layer_of(key), self.layers[-1]
        own = layer.reporting_to(faults).child(key) if layer else None
        supplied = last.reporting_to(faults).child(key) if last.origin.file == SUPPLIED else None
        return own.filled(supplied, supplied.values) if own and supplied else own

    def _layer_of(self, key: str) -> ObjectReader | None:
        layer = next((layer for layer in self.layers if key in layer.values), None)
        return layer if layer and key in layer else None


class JointReader:
    """Reads the joints of one design. The first of ``defaults`` that has a key decides it."""

    def __init__(
        self, defaults: Sequence[ObjectReader], loadings: LoadingReader, results: ResultEntries
    ) -> None:
        self.defaults, self.loadings, self._results = tuple(defaults), loadings, results
        self._facts: dict[str, Any] = {}
        self._faults: list[Finding] = []
        for layer in reversed(defaults):
            self._facts |= read_facts(layer.reporting_to(self._faults))
            if "id" in layer:
                layer.reporting_to(self._faults).refuse(
                    "id", "id cannot be a default", "Remove it."
                )

    def read(self, reader: ObjectReader, number: int) -> Joint:
        """The joint; ``number`` names it if it has no id. A null undoes a default."""
        faults = list(self._faults)
        reader = reader.reporting_to(faults)
        facts = {k: v for k, v in (self._facts | read_facts(reader)).items() if v is not None}
        joint = Joint(
            facts.pop("id", f"#{number}"),
            facts,
            None,
            (reader, *self.defaults),
            faults,
            self._results,
        )
        layer = joint._layer_of("loading")
        if layer and not _only_qualifies(layer, joint):
            life = Service(
                facts.get("design_life"), facts.get("life_factor", 1.0), section_of(facts)
            )
            joint.loading = self.loadings.read(layer.reporting_to(faults), "loading", life)
            # The faults of the references are told with the rest of local.
            if joint.loading and joint.loading.cases and (local := joint.reader("local", [])):
                joint.loading = with_nominal_stress(
                    joint.loading, read_references(local, joint.loading.cases), life.life_factor
                )
        return joint


def _only_qualifies(layer: ObjectReader, joint: Joint) -> bool:
    """Whether a supplied loading has no load of its own, so that it can only fill the joint's."""
    loading = layer.values["loading"]
    supplied = layer.origin.file == SUPPLIED and isinstance(loading, Mapping)
    # Local results without a reference are a load, and lack only their cycles.
    return (
        supplied and not states_a_load(loading) and not ("cycles" in loading and joint.has("local"))
    )


def read_facts(reader: ObjectReader) -> dict[str, Any]:
    """The facts that an object states; None for a null or a fault."""
    facts = design_facts()
    reader.allow_only(_joint_keys(), _BELONGS_IN_LOADING)
    return {key: reader.read(key, facts[key].parse) for key in reader.values if key in facts}


@cache
def _joint_keys() -> frozenset[str]:
    return frozenset({*design_facts(), *SECTIONS})
