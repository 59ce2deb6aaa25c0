"""The JSON Schemas."""

import json

from weldcheck.reporting.data.schemas import schema_of


def files() -> dict[str, str]:
    return {
        f"schemas/{kind}.schema.json": json.dumps(schema_of(kind), indent=2, ensure_ascii=False)
        + "\n"
        for kind in ("design", "rules", "report")
    }
