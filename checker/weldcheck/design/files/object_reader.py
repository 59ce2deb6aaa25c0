"""An object of a design, read key by key. Faults are gathered, so that all are told at once."""

from collections.abc import Callable, Collection, Iterable, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

from weldcheck.design.files.json_source import Keys, Repeating
from weldcheck.findings import Finding, Place, did_you_mean, finding_at, quoted
from weldcheck.units.numbers import QuantityError, narrow
from weldcheck.units.quantities import parse_quantity

T = TypeVar("T")

SUPPLIED = "--set"
"""Stands for the file of facts that come from outside the design."""


class Origin(NamedTuple):
    """Where values come from. ``locate(keys, on_key)`` places a value, or its key, in the file.

    Files that a design names are looked for in ``folder``.
    """

    file: str
    folder: Path
    locate: Callable[[Keys, bool], Place]


def unplaced(name: str, folder: Path = Path()) -> Origin:
    """The origin of values that stand in no file."""
    return Origin(name, folder, lambda keys, on_key: Place(name))


def is_free(key: str) -> bool:
    return key in ("note", "$schema") or key.startswith("x_")


def _which(key: str, known: Collection[str]) -> str | None:
    """A key such as ``stress`` starts several, and the nearest in spelling is no better a guess."""
    *longer, last = sorted(name for name in known if name.startswith(f"{key}_")) or [""]
    return f"Say which it is: {', '.join(longer)} or {last}." if 0 < len(longer) < 8 else None


class BadValue(str):
    """Text that a file's reader already knows cannot be used. Reading it gives that fault."""

    message: str
    mend: str

    @classmethod
    def of(cls, text: str, message: str, mend: str) -> "BadValue":
        value = cls(text)
        value.message, value.mend = message, mend
        return value


class ObjectReader:
    """A null is the same as an absent key. Readers return None for both, and for a fault."""

    __slots__ = ("faults", "keys", "origin", "values")

    def __init__(
        self, values: Mapping[str, Any], origin: Origin, keys: Keys, faults: list[Finding]
    ) -> None:
        self.values, self.origin, self.keys, self.faults = values, origin, keys, faults

    def __contains__(self, key: str) -> bool:
        return self.values.get(key) is not None

    def place(self, *keys: str | int) -> Place:
        return self.origin.locate((*self.keys, *keys), False)

    def refuse(self, key: str | None, message: str, mend: str, code: str = "invalid-value") -> None:
        """Record a fault at a key's value, or at the object itself."""
        place = self.place() if key is None else self.place(key)
        self.faults.append(finding_at(place, code, message, mend, fact=key))

    def allow_only(self, known: Collection[str], hints: Mapping[str, str] | None = None) -> None:
        """Refuse unknown and repeated keys. ``hints`` holds mends for misplaced keys."""
        for key in self.values:
            if key not in known and not is_free(str(key)):
                if (hint := (hints or {}).get(key)) and key not in self:
                    continue
                mend = hint or _which(str(key), known) or did_you_mean(str(key), [*known, "note"])
                mend = mend or "Remove it, or start it with x_ to keep it as your own."
                self._refuse_key(key, "unknown-key", f"{quoted(key)} is not a known key", mend)
        if isinstance(self.values, Repeating):
            for key in self.values.repeated:
                self._refuse_key(key, "duplicate-key", f"{quoted(key)} is given twice", "Keep one.")

    def require(self, key: str, mend: str) -> bool:
        if key not in self:
            self.faults.append(
                finding_at(self.place(), "missing-key", f"'{key}' is missing", mend, fact=key)
            )
        return key in self

    def read(self, key: str, parse: Callable[[Any], T]) -> T | None:
        """A value through ``parse``, which raises ``QuantityError`` for a bad one."""
        written = self.values.get(key)
        if written is None:
            return None
        try:
            if type(written) is BadValue:
                raise QuantityError(written.message, written.mend)
            return parse(written)
        except QuantityError as error:
            if type(written) is str and narrow(written) != written:
                with suppress(QuantityError):
                    return parse(narrow(written))
            self.refuse(key, f"{key}: {error.message}", error.mend)
            return None

    def quantity(self, key: str, kind: str) -> float | None:
        if key not in self.values:
            return None
        return self.read(key, lambda written: parse_quantity(written, kind))

    def positive(self, key: str, kind: str, or_zero: bool = False) -> float | None:
        value = self.quantity(key, kind)
        if value is not None and (value < 0 or (value == 0 and not or_zero)):
            wanted = "cannot be negative" if or_zero else "must be above zero"
            self.refuse(key, f"{key}: {quoted(self.values[key])} {wanted}", "Check the number.")
            return None
        return value

    def child(self, key: str) -> "ObjectReader | None":
        """The object under a key."""
        written = self.values.get(key)
        if isinstance(written, Mapping):
            return ObjectReader(written, self.origin, (*self.keys, key), self.faults)
        if written is not None:
            self.refuse(key, f"{key}: {quoted(written)} is not an object", "Write it as { ... }.")
        return None

    def children(self, key: str) -> list["ObjectReader"]:
        """The objects of the list under a key."""
        written = self.values.get(key)
        if not isinstance(written, list | tuple):
            if written is not None:
                self.refuse(key, f"{key}: {quoted(written)} is not a list", "Write it as [ ... ].")
            return []
        found = []
        for index, item in enumerate(written):
            if isinstance(item, Mapping):
                found.append(ObjectReader(item, self.origin, (*self.keys, key, index), self.faults))
            else:
                message = f"{key}: {quoted(item)} is not an object"
                place = self.place(key, index)
                self.faults.append(finding_at(place, "invalid-value", message, "Write { ... }."))
        return found

    def filled(self, other: "ObjectReader", keys: Iterable[str]) -> "ObjectReader":
        """This object with those of ``other``'s keys that it lacks; each keeps its own place."""
        added = {key: other.values[key] for key in keys if key not in self.values}
        if not added:
            return self
        depth = len(self.keys)

        def locate(path: Keys, on_key: bool) -> Place:
            if len(path) > depth and path[depth] in added:
                return other.origin.locate((*other.keys, *path[depth:]), on_key)
            return self.origin.locate(path, on_key)

        values: dict[str, Any] = {**self.values, **added}
        if isinstance(self.values, Repeating):
            values = Repeating(values)
            values.repeated = self.values.repeated
        return ObjectReader(values, self.origin._replace(locate=locate), self.keys, self.faults)

    def reporting_to(self, faults: list[Finding]) -> "ObjectReader":
        return ObjectReader(self.values, self.origin, self.keys, faults)

    def _refuse_key(self, key: str, code: str, message: str, mend: str) -> None:
        place = self.origin.locate((*self.keys, key), True)
        self.faults.append(finding_at(place, code, message, mend, fact=str(key)))


def nested(values: Iterable[tuple[tuple[str, ...], Any]]) -> dict[str, Any]:
    """Values, each by its path, as objects within objects."""
    joint: dict[str, Any] = {}
    for path, value in values:
        within = joint
        for key in path[:-1]:
            within = within.setdefault(key, {})
        within[path[-1]] = value
    return joint
