"""A joint's ``local`` object: the user's finite-element or gauge results, for one approach."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from weldcheck.design.files.object_reader import ObjectReader
from weldcheck.design.joints import Joint
from weldcheck.design.loads.blocks import HIGHEST_STRESS
from weldcheck.design.local.combinations import refuse_bad_combinations
from weldcheck.design.local.notches import Notch, read_notch, read_nsifs
from weldcheck.design.local.paths import StressPath, read_path
from weldcheck.design.local.results.toes import Toe, read_toe
from weldcheck.findings import Finding, InputError, finding_at
from weldcheck.mechanics.cycles import Array
from weldcheck.rulebook.format.approaches import approaches, local_keys
from weldcheck.rulebook.format.vocabulary import vocabulary

_OF_ANOTHER_APPROACH = (
    "It belongs to another approach. Only `weldcheck compare` takes several at once."
)
_COMPONENTS = ("xx", "yy", "zz", "xy", "yz", "xz")


@dataclass(frozen=True, slots=True)
class Local:
    """``reference`` is the nominal stress at which the results were found.

    Without it they are the ranges of the one load. ``facts`` are the keys that rules may ask about.
    ``names_site`` says that the design itself names the notch.
    """

    reference: float | None = None
    notch: Notch = field(default=Notch("toe", None, False))
    names_site: bool = False
    facts: Mapping[str, Any] = field(default_factory=dict)
    values: Mapping[str, float] = field(default_factory=dict)
    paths: Mapping[str, StressPath] = field(default_factory=dict)
    nsifs: Mapping[int, float] = field(default_factory=dict)
    tensor: Array | None = None
    toe: Toe | None = None

    @property
    def has_section(self) -> bool:
        """Whether the built-in model gives the results. It holds only the facts that it draws."""
        return "model" in self.facts

    @property
    def is_modelled(self) -> bool:
        """Whether there is a result that holds the joint's own shape."""
        if self.toe is not None:
            return self.toe.extrapolation is not None
        has_tensor = self.tensor is not None and self.facts.get("stress_basis") != "nominal"
        return bool(self.values or self.paths or self.nsifs or has_tensor)


_NOTHING = Local()


def read_local(joint: Joint, approach: str) -> Local:
    """An absent ``local`` reads as an empty one. Raises ``InputError`` with every fault."""
    if toe := read_toe(joint, approach):
        return Local(
            facts={"extrapolation": toe.extrapolation} if toe.extrapolation else {}, toe=toe
        )
    if not joint.has("local"):
        return _NOTHING
    needs, faults = approaches()[approach], list[Finding]()
    if not needs.results:
        message = "local results are given, but the joint's approach does not use them"
        mend = 'Name their approach, such as "approach": "hot_spot", or remove them.'
        place = joint.place("local")
        raise InputError(finding_at(place, "invalid-value", message, mend, fact="local"))
    reader = joint.reader("local", faults)
    if reader is None:
        raise InputError(*faults)
    if "model" in reader and "model" in needs.results:
        return _of_section(reader, needs.beside_model, faults)
    reader.allow_only(needs.keys, dict.fromkeys(local_keys(), _OF_ANOTHER_APPROACH))
    own = {key: value for key, value in reader.values.items() if key in needs.keys}
    reader = ObjectReader(own, reader.origin, reader.keys, faults)
    _require_reference(reader, needs.results, joint)
    kinds = {key: local_keys()[key] for key in needs.keys if key in reader}

    def read(kind: str) -> dict[str, Any]:
        found = {key: _READERS[kind](reader, key) for key in kinds if kinds[key] == kind}
        return {key: value for key, value in found.items() if value is not None}

    facts = read("fact")
    values = read("stress") | read("component") | read("magnitude") | read("length")
    notch = read_notch(reader, facts.get("opening_angle"))
    refuse_bad_combinations(reader, approach, facts, notch)
    paths, nsifs = read("path"), read_nsifs(reader, notch.opening)
    tensor = read("tensor").get("stress_tensor")
    if faults:
        raise InputError(*faults)
    reference = values.pop("reference", None)
    return Local(reference, notch, "site" in reader, facts, values, paths, nsifs, tensor)


def _of_section(reader: ObjectReader, qualifiers: list[str], faults: list[Finding]) -> Local:
    keys = ("model", *qualifiers)
    reader.allow_only(
        keys, dict.fromkeys(local_keys(), "The model finds its own. Keep one of the two.")
    )
    facts = {key: _READERS["fact"](reader, key) for key in keys if key in reader}
    if faults:
        raise InputError(*faults)
    return Local(facts=facts)


def _require_reference(reader: ObjectReader, results: list[str], joint: Joint) -> None:
    given = next((key for key in results if key in reader), None)
    if given and "reference" not in reader and joint.loading and joint.loading.has_stress:
        reader.refuse(
            given,
            f"{given} has no reference, so it is the range of the one load, "
            "but the loading has stresses too",
            'Add "reference", the nominal stress at which it was found; or give only cycles.',
        )


def _stress(reader: ObjectReader, key: str) -> float | None:
    """It may be negative, where tension in the plate compresses the spot."""
    stress = reader.quantity(key, "stress")
    if stress is not None and not 1 / HIGHEST_STRESS <= abs(stress) <= HIGHEST_STRESS:
        size = "large" if abs(stress) > 1 else "small"
        reader.refuse(key, f"{key}: it is too {size} to be meant", "Check it and its unit.")
        return None
    return stress


def _tensor(reader: ObjectReader, key: str) -> Array | None:
    components = reader.child(key)
    if components is None:
        return None
    components.allow_only(_COMPONENTS)
    if not any(name in components for name in _COMPONENTS):
        mend = f"Give the ranges, with their signs, of some of: {', '.join(_COMPONENTS)}."
        reader.refuse(key, f"{key} has no components", mend)
    xx, yy, zz, xy, yz, xz = (components.quantity(name, "stress") or 0.0 for name in _COMPONENTS)
    return np.array([[xx, xy, xz], [xy, yy, yz], [xz, yz, zz]])


_READERS: Mapping[str, Any] = {
    "fact": lambda reader, key: reader.read(key, vocabulary()[key].parse),
    "stress": _stress,
    "component": lambda reader, key: reader.quantity(key, "stress"),
    "magnitude": lambda reader, key: reader.positive(key, "stress"),
    "length": lambda reader, key: reader.positive(key, "length"),
    "path": read_path,
    "tensor": _tensor,
}
