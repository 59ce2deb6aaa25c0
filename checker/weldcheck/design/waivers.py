"""Waivers as they are written: a joint, a finding, who accepted it and why."""

import re
from contextlib import suppress
from datetime import date
from pathlib import Path
from typing import NamedTuple

from weldcheck.design.files.object_reader import ObjectReader
from weldcheck.findings import Place, Waiver, quoted
from weldcheck.paths import real_path
from weldcheck.units.numbers import QuantityError

_MENDS = {
    "joint": "Give the id of the joint.",
    "code": "Give the finding's code, such as fat-overclaimed.",
    "reason": "Say why the finding is acceptable.",
    "approver": "Name who accepted it.",
}
_FILE_MEND = {"file": "Name the joint's design file, from the folder of the settings."}
_HIGHEST_CEILING = 10


class WrittenWaiver(NamedTuple):
    """``design`` is the file that a waiver in the settings is for."""

    joint: str
    code: str
    waiver: Waiver
    place: Place
    design: Path | None = None


def read_waivers(owner: ObjectReader, *, in_settings: bool = False) -> list[WrittenWaiver]:
    """The sound entries under ``waivers``. The faults of the others go to ``owner``."""
    required = _MENDS | _FILE_MEND if in_settings else _MENDS
    found: dict[tuple[Path | None, str, str], WrittenWaiver] = {}
    for reader in owner.children("waivers"):
        before = len(owner.faults)
        reader.allow_only([*required, "expires", "max_utilisation"])
        texts = {
            key: reader.read(key, _text) or ""
            for key, mend in required.items()
            if reader.require(key, mend)
        }
        expires, ceiling = reader.read("expires", _day), _ceiling(reader)
        if len(owner.faults) > before:
            continue
        design = real_path(owner.origin.folder / texts["file"]) if in_settings else None
        joint, code, place = texts["joint"], texts["code"], reader.place("code")
        if (design, joint, code) in found:
            message = f"{code} of {quoted(joint)} is waived twice"
            reader.refuse("code", message, "Keep the waiver that is in force.")
            continue
        waiver = Waiver(texts["reason"], texts["approver"], expires, ceiling, *place[:2])
        found[design, joint, code] = WrittenWaiver(joint, code, waiver, place, design)
    return list(found.values())


def _text(written: object) -> str:
    if isinstance(written, bool) or not isinstance(written, str | int) or "\0" in str(written):
        raise QuantityError(f"{quoted(written)} is not text", "Write it in quotes.")
    if not str(written).strip():
        raise QuantityError("it is empty", "A waiver is a record; fill it in.")
    return str(written).strip().encode(errors="replace").decode()


def _day(written: object) -> str:
    if re.fullmatch(r"[0-9]{4}-[0-9]{2}-[0-9]{2}", str(written)):
        with suppress(ValueError):
            return date.fromisoformat(str(written)).isoformat()
    raise QuantityError(f"{quoted(written)} is not a date", "Write it as YYYY-MM-DD.")


def _ceiling(reader: ObjectReader) -> float | None:
    ceiling = reader.positive("max_utilisation", "number")
    if ceiling is not None and ceiling > _HIGHEST_CEILING:
        message = f"max_utilisation: {ceiling:g} cannot be meant"
        reader.refuse("max_utilisation", message, "Write a ratio such as 1.05, not a percentage.")
    return ceiling
