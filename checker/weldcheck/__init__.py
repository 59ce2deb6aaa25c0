"""Fatigue checks and class audits of welded joints. Only the names in ``__all__`` are public."""

from importlib import import_module
from typing import TYPE_CHECKING

from weldcheck.version import __version__ as __version__

if TYPE_CHECKING:
    from weldcheck.api import audit, check, fit
    from weldcheck.assessment.results import Check, JointResult, Report, Step
    from weldcheck.experiments.results import Fit
    from weldcheck.findings import Finding

__all__ = ["Check", "Finding", "Fit", "JointResult", "Report", "Step", "audit", "check", "fit"]

# Loaded on first use, so that `weldcheck --help` does not pay for numpy.
_HOMES = {
    "audit": "api",
    "check": "api",
    "fit": "api",
    "Fit": "experiments.results",
    "Check": "assessment.results",
    "JointResult": "assessment.results",
    "Report": "assessment.results",
    "Step": "assessment.results",
    "Finding": "findings",
}


def __getattr__(name: str) -> object:
    if name not in _HOMES:
        raise AttributeError(f"module 'weldcheck' has no attribute {name!r}")
    return getattr(import_module(f"weldcheck.{_HOMES[name]}"), name)
