"""Forces, moments and strains, and the properties of the joint that turn them into stress."""

import math
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from weldcheck.design.files.object_reader import ObjectReader
from weldcheck.design.loads.blocks import HIGHEST_STRESS, SHEAR_FORCES, Block, together
from weldcheck.design.loads.loading import Loading, LoadingStep, Section
from weldcheck.mechanics.cycles import mean_per_range
from weldcheck.units.numbers import format_number as shown

_NECK_WELDS = ("longitudinal_weld", "intermittent_weld")
_AT_POINTS = ("stud_connector", "bolt", "plug_weld")
_OF_A_SEAM = ("throat", "leg", "penetration", "web_thickness")
# What each force is divided by. A shear flow is divided by the section's ``sheared_plate``.
_PROPERTIES = {
    "axial_force_range": "section_area",
    "moment_range": "section_modulus",
    "shear_force_range": "shear_area",
}


class Divisor(NamedTuple):
    """A fact of the joint, with its value if the joint states it."""

    name: str
    value: float | None


def section_of(facts: Mapping[str, Any]) -> Section:
    get, plate = facts.get, "thickness"
    kind, web = get("type"), get("web_thickness")
    # Where a detail's number stands for the type, the thinner plate is the safe one.
    if web and (kind in _NECK_WELDS or (kind is None and web <= get("thickness", web))):
        plate = "web_thickness"
    # A shear flow is a seam's load, and a detail's number alone may be that of a stud.
    described = kind or ("detail" in facts and not facts.keys().isdisjoint(_OF_A_SEAM))
    sheared = (plate, get(plate)) if described else ("type", None)
    areas = get("section_area"), get("section_modulus"), get("shear_area")
    return Section(*areas, get("elastic_modulus"), sheared, kind not in _AT_POINTS)


def refuse_shear_flow(reader: ObjectReader, key: str | None) -> None:
    message = (
        "a shear flow is the load of a seam, and this joint carries its shear at single points"
    )
    mend = "Give the shear force on one stud, bolt or plug, and its shear_area."
    reader.refuse(key, message, mend)


def divisor_of(force: str, section: Section) -> Divisor:
    if name := _PROPERTIES.get(force):
        return Divisor(name, getattr(section, name))
    return Divisor(*section.sheared_plate)


def loading_of_blocks(
    blocks: list[Block], section: Section, reader: ObjectReader, variable: bool
) -> Loading:
    """The blocks, with their forces as stresses. A wheel's stress is left to the rule set."""
    keys = dict.fromkeys(key for block in blocks for key in block.forces)
    divisors = {key: divisor_of(key, section) for key in keys if key != "wheel_load"}
    needs = tuple(name for name, value in divisors.values() if value is None)
    stressed = [_stressed(block, divisors) for block in blocks] if keys else blocks
    cycles, shear_ratio = together(stressed)
    if not keys:
        return Loading(cycles, variable, {}, shear_ratio=shear_ratio)
    if "shear_flow_range" in keys and not section.has_seam:
        refuse_shear_flow(reader, None)
    if max(max(block.range, block.shear) for block in stressed) > HIGHEST_STRESS:
        message = "the forces give a stress that is too large to be meant"
        reader.refuse(None, message, "Check their units, and those of the section.")
    wheels = np.array([block.forces.get("wheel_load", 0.0) for block in blocks])
    if wheels.any():
        cycles.shears = cycles.shear_part().ranges
    return Loading(
        cycles,
        variable,
        {},
        needs=needs,
        shear_ratio=shear_ratio,
        working=() if needs else _working(blocks, stressed, divisors),
        wheel_loads=wheels if wheels.any() else None,
    )


def _stressed(block: Block, divisors: Mapping[str, Divisor]) -> Block:
    """The peaks of a force and a moment are taken to come together."""
    normal, shear, mean = block.range, block.shear, block.mean
    for key, force in block.forces.items():
        if key in divisors:
            # With a property missing, the loading is never checked.
            stress = force / (divisors[key].value or force or 1)
            normal += stress * (key not in SHEAR_FORCES)
            shear += stress * (key in SHEAR_FORCES)
    if block.ratio is not None and math.isnan(mean):
        mean = normal * mean_per_range(block.ratio)
    return block._replace(range=normal, shear=shear, mean=mean)


def _working(
    blocks: list[Block], stressed: list[Block], divisors: Mapping[str, Divisor]
) -> tuple[LoadingStep, ...]:
    lines = []
    for title, field in (("Stress range", "range"), ("Shear range", "shear")):
        found = [
            (getattr(result, field), keys, block)
            for block, result in zip(blocks, stressed, strict=True)
            if (keys := [k for k in divisors if k in block.forces and _field_of(k) == field])
        ]
        if found:
            stress, keys, block = max(found, key=lambda each: each[0])
            figures = [(block.forces[key], divisors[key].value or 0) for key in keys]
            lines.append(
                LoadingStep(
                    f"{title} from the forces" + ", largest" * (len(found) > 1),
                    f"{shown(stress)} MPa",
                    " + ".join(f"{key} / {divisors[key].name}" for key in keys),
                    " + ".join(f"{shown(force, 5)} / {shown(by, 5)}" for force, by in figures),
                )
            )
    return tuple(lines)


def _field_of(force: str) -> str:
    return "shear" if force in SHEAR_FORCES else "range"
