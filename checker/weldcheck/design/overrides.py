"""Designs under ``--set`` and ``--override``: what was replaced, and what no joint took.

An override is written over each value that the design states for it, and is then supplied as
``--set`` is, so that it also reaches the joints that state none.
"""

from collections.abc import Iterator, Mapping
from copy import copy
from dataclasses import dataclass, replace
from typing import Any

from weldcheck.design.designs import Design, Source, read_design
from weldcheck.design.files.json_source import Keys
from weldcheck.design.files.object_reader import SUPPLIED, ObjectReader
from weldcheck.design.joints import read_facts
from weldcheck.design.outside_facts import KeyPath, as_joint, by_path, name_of
from weldcheck.design.uptake import Uptake, uptake
from weldcheck.findings import Finding, InputError, Place, finding_at, quoted

OVERRIDING = "--override"
_MOST_TOLD = 4


@dataclass(frozen=True, slots=True)
class Override:
    """One value of a design that was replaced, as text.

    ``joint`` is None for a default or a shared loading.
    """

    fact: str
    value: str
    stated: str
    joint: str | None
    file: str
    line: int | None


class DesignReader:
    """Reads the designs of a run. ``defaults`` fill as ``facts`` do, but need not be taken."""

    def __init__(
        self, defaults: Mapping[str, Any], facts: Mapping[str, Any], overrides: Mapping[str, Any]
    ) -> None:
        self._given = defaults, facts, overrides
        self._not_taken: dict[KeyPath, Any] | None = None
        self.replaced: list[Override] = []

    def read(self, source: Source) -> Design:
        """Its ``top.faults`` tell of the overrides. Raises ``InputError``."""
        defaults, facts = (by_path(each) for each in self._given[:2])
        overrides = by_path(self._given[2], OVERRIDING)
        read_facts(written := as_joint(overrides, OVERRIDING))
        if written.faults:
            raise InputError(*written.faults)
        supplied = _over(overrides, _over(facts, defaults))
        design = replace(read_design(source, {}), supplied=as_joint(supplied))
        for path, value in overrides.items():
            self._override(design, path, value)
        self._not_taken = {
            path: value
            for path, value in (facts if self._not_taken is None else self._not_taken).items()
            if path not in supplied
            or path in overrides
            or not any(Uptake.TAKEN in uptake(design, row, path) for row in design.rows)
        }
        return design

    def not_taken(self) -> Iterator[Finding]:
        """A note for each of ``facts`` that no joint has taken."""
        for path, value in (self._not_taken or {}).items():
            name = name_of(path)
            message = f"no joint takes {name} = {_text(value)}: each has its own, or no use for it"
            mend = f"To replace what the designs state, give {name} with --override."
            yield finding_at(
                Place(SUPPLIED), "set-not-used", message, mend, severity="note", fact=name
            )

    def _override(self, design: Design, path: KeyPath, value: Any) -> None:
        name, told, file = name_of(path), _text(value), design.top.origin.file
        replaced, first = list[Override](), None
        for owner, joint, keys, stated in _written_over(design, path, value):
            place = owner.place(*keys)
            replaced.append(Override(name, told, _text(stated), joint, file, place.line))
            first = first or place
        self.replaced += replaced
        olds = list({each.stated: None for each in replaced})
        more = f" and {len(olds) - _MOST_TOLD} more" if len(olds) > _MOST_TOLD else ""
        message = f"{name} is overridden to {told}; the design states "
        message += f"{', '.join(olds[:_MOST_TOLD]) or 'none'}{more}"
        note = finding_at(first or Place(file), "overridden", message, severity="note", fact=name)
        design.top.faults.append(note)
        missed = [row for row in design.rows if Uptake.UNFIT in uptake(design, row, path)]
        if missed:
            message = f"{name} = {told} may not reach the loading of {len(missed)} of "
            message += f"{len(design.rows)} joints, which state it in another form"
            mend = "Override a key that their loading has, such as scale, or edit the design."
            place = missed[0].place("loading")
            design.top.faults.append(
                finding_at(place, "override-not-used", message, mend, severity="warning", fact=name)
            )


def _over(upper: dict[KeyPath, Any], lower: dict[KeyPath, Any]) -> dict[KeyPath, Any]:
    """Both, without those of ``lower`` that are a part of one of ``upper``, or hold one."""
    return {
        path: value
        for path, value in lower.items()
        if not any(path[: len(other)] == other[: len(path)] for other in upper)
    } | upper


def _written_over(
    design: Design, path: KeyPath, value: Any
) -> Iterator[tuple[ObjectReader, str | None, Keys, Any]]:
    """Replaces each value at ``path``. Gives its object, its joint, its keys and what it was."""
    top, found = design.top, list[tuple[Keys, Any]]()
    top.values = _with(top.values, ("defaults", *path), value, found)
    shared = top.values.get("loadings")
    if path[0] == "loading" and path[1:] and isinstance(shared, Mapping):
        # A shared loading is scaled where it is used, and must not be scaled twice.
        own = None if path[1] == "scale" else value
        for name in shared:
            top.values = _with(top.values, ("loadings", name, *path[1:]), own, found)
    yield from ((top, None, *each) for each in found)
    for number, row in enumerate(design.rows, 1):
        found = []
        row.values = _with(row.values, path, value, found)
        yield from ((row, str(row.values.get("id") or f"#{number}"), *each) for each in found)


def _with(
    written: Any, path: KeyPath, value: Any, found: list[tuple[Keys, Any]], keys: Keys = ()
) -> Any:
    """A copy with ``value`` wherever ``path`` leads, through lists too."""
    if not path:
        found += [] if written is None else [(keys, written)]
        return value
    if isinstance(written, list | tuple):
        return [_with(item, path, value, found, (*keys, n)) for n, item in enumerate(written)]
    if not isinstance(written, Mapping) or path[0] not in written:
        return written
    changed = copy(written) if isinstance(written, dict) else dict(written)
    changed[path[0]] = _with(written[path[0]], path[1:], value, found, (*keys, path[0]))
    return changed


def _text(value: object) -> str:
    return value if isinstance(value, str) else quoted(value)
