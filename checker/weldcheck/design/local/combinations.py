"""The keys of ``local`` that need one another, and those that exclude one another."""

from collections.abc import Mapping
from typing import Any

from weldcheck.design.files.object_reader import ObjectReader
from weldcheck.design.local.notches import Notch
from weldcheck.rulebook.format.approaches import approaches
from weldcheck.rulebook.format.vocabulary import vocabulary


def refuse_bad_combinations(
    reader: ObjectReader, approach: str, facts: Mapping[str, Any], notch: Notch
) -> None:
    needs = approaches()[approach]
    for companion in needs.companions:
        if any(key in reader for key in companion.of):
            reader.require(companion.key, companion.mend)
    for groups in needs.alternatives:
        given = [key for group in groups for key in [k for k in group if k in reader][:1]]
        if len(given) > 1:
            reader.refuse(given[1], f"both {given[0]} and {given[1]} are given", "Keep one.")
    if "surface_path" in reader:
        methods = [name for name in vocabulary()["extrapolation"].options if name != "none"]
        mend = f"Name one of: {', '.join(methods)}."
        if reader.require("extrapolation", mend) and facts.get("extrapolation") == "none":
            reader.refuse("extrapolation", "a surface_path must be extrapolated", mend)
    if "hot_spot_stress" in reader and notch.crack == "root":
        reader.refuse("hot_spot_stress", "a root has no hot_spot_stress", "Remove it.")
    if "point_stress" in reader and facts.get("distance_method") == "line":
        message = "the line method cannot use the stress at one point"
        reader.refuse("point_stress", message, "Give bisector_path, or use the point method.")
