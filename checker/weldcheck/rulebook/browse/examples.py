"""A typical joint of each type, as a design writes it."""

import tomllib
from functools import cache
from typing import Any

from weldcheck.resources import shipped


def example_joint(joint_type: str) -> dict[str, Any]:
    return {"type": joint_type, **_written()["joint"].get(joint_type, {})}


def example_settings() -> list[dict[str, Any]]:
    """For each material, what a design needs besides the joint: its safety facts and a load."""
    return [dict(setting) for setting in _written()["setting"]]


@cache
def _written() -> dict[str, Any]:
    return tomllib.loads((shipped("rules") / "examples.toml").read_text(encoding="utf-8"))
