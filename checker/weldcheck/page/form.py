"""The fields that the page can show, from the vocabulary and the columns of a schedule."""

from typing import Any

from weldcheck.design.schedules import path_of, schedule_names
from weldcheck.page.engine import Engine
from weldcheck.rulebook.format.approaches import approaches, local_keys
from weldcheck.rulebook.format.vocabulary import vocabulary
from weldcheck.units.quantities import KINDS

# The vocabulary says what these mean to a rule, or does not have them.
_MEANINGS = {
    "stress_range": "Nominal range of normal stress in the stressed plate",
    "shear_range": "Nominal range of shear stress",
    "cycles": "How often the range occurs in the design life, such as 2e6",
    "stress_max": "Highest stress of the cycle",
    "stress_min": "Lowest stress of the cycle",
    "repeats": "How often the loading occurs in the design life",
    "period": "The time that the loading stands for; it needs the design life",
    "scale": "A factor on every stress",
    "use": "The name of one of the design's shared loadings",
    "spectrum": "The name of a table of blocks, opened with the design",
    "history.file": "The name of a history's file, opened with the design",
    "loading": "The load cases, as the design writes them",
    "hot_spot_stress": "The structural stress at the toe, from your own model",
    "notch_stress": "The stress in the rounded notch, from your own model",
    "surface_path": "The name of a table of stresses along the surface, opened with the design",
    "thickness_path": "The name of a table of stresses through the plate, opened with the design",
    "bisector_path": "The name of a table of stresses below the notch, opened with the design",
    "model": "A built-in model that finds the local stress from the joint's dimensions",
    "site": "Where the local stress was read: toe or root",
    "reference": "The nominal stress at which the local result was found",
}
_LOCAL_KINDS = {"component": "stress", "magnitude": "stress"}


def form(engine: Engine) -> dict[str, Any]:
    """``local`` has the keys of each approach, and ``defaults`` those of the settings."""
    fields = {
        key: _field(key, ("local", key), _LOCAL_KINDS.get(kind, kind))
        for key, kind in local_keys().items()
    }
    fields |= {
        name: _field(name, path_of(name), kind) for name, kind in schedule_names().kinds.items()
    }
    fields["site"]["choices"] = []  # Those of the fact of that name are sections, not notches.
    fields["loading"] = _field("loading", ("loading",), "text")
    fields["rules"]["choices"] = [(each.id, each.manifest.title) for each in engine.rule_sets]
    return {
        "fields": fields,
        "local": {
            name: {"keys": needs.keys, "results": needs.results, "besideModel": needs.beside_model}
            for name, needs in approaches().items()
        },
        "defaults": engine.options.defaults,
    }


def _field(name: str, path: tuple[str, ...], kind: str) -> dict[str, Any]:
    fact, choices = vocabulary().get(name), list[tuple[object, str]]()
    if fact is not None:
        kind = fact.kind
        choices = [(option, (fact.choices or {}).get(option, "")) for option in fact.options]
    return {
        "name": name,
        "path": path,
        "numeric": kind in KINDS or kind == "class",
        "unit": KINDS[kind].unit if kind in KINDS else "",
        "meaning": _MEANINGS.get(name) or (fact.meaning.replace("`", "") if fact else ""),
        "choices": choices,
        "default": fact.show(fact.default) if fact and fact.default is not None else None,
    }
