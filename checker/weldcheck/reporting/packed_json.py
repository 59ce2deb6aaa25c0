"""JSON for people to copy."""

import json
from collections.abc import Mapping
from typing import Any


def packed_json(values: Mapping[str, Any], width: int) -> list[str]:
    """The lines of an object, with as many keys on each as fit."""
    lines = [""]
    for key, value in values.items():
        pair = f" {json.dumps(key)}: {json.dumps(value)},"
        if len(lines[-1] + pair) > width:
            lines.append("")
        lines[-1] += pair
    lines[0] = "{" + lines[0][1:]
    lines[-1] = lines[-1][:-1] + "}"
    return lines
