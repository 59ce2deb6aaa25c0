"""The JSON Schemas, generated from the models and the vocabulary."""

from typing import Any

from pydantic import TypeAdapter

from weldcheck.assessment.results import Report
from weldcheck.design.designs import FORMAT
from weldcheck.design.loads.blocks import FORCE_KINDS, STRESS_KEYS
from weldcheck.design.loads.reader import FACT_KEYS, QUALIFIER_KINDS
from weldcheck.design.local.results.entries import ENTRY_KEYS
from weldcheck.design.title_blocks import PROJECT_KEYS
from weldcheck.rulebook.format.approaches import local_keys
from weldcheck.rulebook.format.models import RuleFile
from weldcheck.rulebook.format.vocabulary import Fact, design_facts, vocabulary
from weldcheck.units.quantities import KINDS

Schema = dict[str, Any]

_TEXT: Schema = {"type": "string"}
_NUMBER: Schema = {"type": ["number", "string"]}


def schema_of(kind: str) -> Schema:
    """``kind`` is design, rules or report."""
    if kind == "design":
        body = _design()
    elif kind == "rules":
        body = RuleFile.model_json_schema()
    else:
        body = TypeAdapter(Report).json_schema(mode="serialization")
    return {"$schema": "https://json-schema.org/draft/2020-12/schema", **body}


def _design() -> Schema:
    facts = {name: _fact(fact) for name, fact in design_facts().items()}
    sections = {
        "loading": _reference("loading"),
        "local": _object({key: _local(key, kind) for key, kind in local_keys().items()} | _toe()),
        "static": _object(dict.fromkeys(("normal_stress", "shear_stress"), _quantity("stress"))),
    }
    top = {
        "format": {"const": FORMAT},
        "title": _TEXT,
        "project": _object({key: {"type": ["string", "integer"]} for key in PROJECT_KEYS}),
        "defaults": _reference("joint"),
        "joints": {"type": "array", "minItems": 1, "items": _reference("joint")},
        "loadings": {"type": "object", "additionalProperties": _reference("loading")},
        "results": {"type": "object", "additionalProperties": _results()},
        "rule_sets": {"type": ["array", "string"], "items": _TEXT},
        "waivers": {"type": "array", "items": _waiver()},
    }
    cases = {"type": "array", "minItems": 1, "items": _reference("load_case")}
    return {
        "title": "weldcheck design",
        **_object(top),
        "required": ["joints"],
        "$defs": {
            "joint": _object({n: _or_null(s) for n, s in (facts | sections).items()}),
            "loading": {"anyOf": [_reference("load_case"), cases]},
            "load_case": _object(_load_case()),
            "block": _object(_block()) | {"required": ["cycles"]},
        },
    }


def _local(key: str, kind: str) -> Schema:
    if kind == "path":
        point = _object({"distance": _quantity("length"), "stress": _quantity("stress")})
        return {"type": ["array", "string"], "items": point}
    if kind == "tensor":
        return {"type": ["object", "array"]}
    kind = vocabulary()[key].kind if kind == "fact" else kind
    kind = "stress" if kind in ("component", "magnitude") else kind
    return _quantity(kind) if kind in KINDS else _TEXT


def _toe() -> dict[str, Schema]:
    point = {"type": "array", "items": {"type": "number"}, "minItems": 3, "maxItems": 3}
    stress = _quantity("stress")
    return {
        "results": _TEXT,
        "toe": {"type": ["array", "string"], "items": {"anyOf": [point, {"type": "integer"}]}},
        "towards": point,
        "distance": _quantity("length"),
        "reference": {"anyOf": [stress, {"type": "object", "additionalProperties": stress}]},
    }


def _results() -> Schema:
    several = {key: {"type": ["array", "string"], "items": _TEXT} for key in ("file", "cases")}
    required = [key for key in ENTRY_KEYS if key != "mesh"]
    return _object(dict.fromkeys(ENTRY_KEYS, _TEXT) | several) | {"required": required}


def _waiver() -> Schema:
    required = ["joint", "code", "reason", "approver"]
    optional = {"expires": {"type": "string", "format": "date"}, "max_utilisation": _NUMBER}
    return _object(dict.fromkeys(required, _TEXT) | optional) | {"required": required}


def _block() -> dict[str, Schema]:
    stresses = dict.fromkeys((*STRESS_KEYS, "stress_mean"), _quantity("stress"))
    forces = {key: _quantity(kind) for key, kind in FORCE_KINDS.items()}
    return stresses | forces | {"stress_ratio": _NUMBER, "cycles": _NUMBER}


def _load_case() -> dict[str, Schema]:
    history = {
        "file": _TEXT,
        "column": {"type": ["string", "integer"]},
        "unit": _TEXT,
        "values": {"type": "array", "items": _NUMBER},
    }
    facts = {n: _fact(vocabulary()[n]) for n in (*FACT_KEYS, *QUALIFIER_KINDS) if n in vocabulary()}
    factors = {"type": ["number", "string", "array"], "items": _NUMBER}
    return {
        **_block(),
        **facts,
        "spectrum": {"type": ["array", "string"], "items": _reference("block")},
        **{key: {"anyOf": [_TEXT, _object(history)]} for key in ("history", "shear_history")},
        **dict.fromkeys(("weibull_shape", "weibull_cycles"), _NUMBER),
        "repeats": _NUMBER,
        "period": _quantity("time"),
        **dict.fromkeys(("lambda", "lambda_shear"), factors),
        "states": {"type": "array", "minItems": 2, "items": {"type": ["object", "string"]}},
        "channels": {
            "type": "object",
            "additionalProperties": {"anyOf": [_NUMBER, _object(history | {"per": _NUMBER})]},
        },
        "use": _TEXT,
        "scale": _NUMBER,
    }


def _fact(fact: Fact) -> Schema:
    if fact.kind == "choice":
        form: Schema = {"enum": list(dict.fromkeys([*fact.options, *(fact.spellings or {})]))}
    elif fact.kind == "flag":
        form = {"type": "boolean"}
    elif fact.kind == "text":
        form = {"type": ["string", "integer"]}
    else:
        form = _quantity(fact.kind) if fact.kind in KINDS and KINDS[fact.kind].unit else _NUMBER
    return {"description": fact.meaning, **form}


def _quantity(kind: str) -> Schema:
    return {"type": "string", "examples": [f"20 {KINDS[kind].unit}"]}


def _or_null(schema: Schema) -> Schema:
    form = {key: value for key, value in schema.items() if key != "description"}
    described = {"description": schema["description"]} if "description" in schema else {}
    return {**described, "anyOf": [form, {"type": "null"}]}


def _reference(name: str) -> Schema:
    return {"$ref": f"#/$defs/{name}"}


def _object(properties: dict[str, Schema]) -> Schema:
    return {
        "type": "object",
        "properties": properties,
        "patternProperties": {r"^(note$|\$schema$|x_)": {}},
        "additionalProperties": False,
    }
