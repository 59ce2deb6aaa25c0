"""One module for each approach, named as the vocabulary names it and imported when first used.

A module has ``plan(task)``. It reads what the approach needs from the joint, raises ``InputError``
if that is wrong, and returns the calculation, which is then run once for each trial.
"""

from collections.abc import Callable
from functools import cache
from importlib import import_module

from weldcheck.assessment.ledger import Ledger, Request
from weldcheck.findings import InputError, finding_at

Calculation = Callable[[Ledger], None]


def plan(approach: str, task: Request) -> Calculation:
    return _planner(approach)(task)


@cache
def _planner(approach: str) -> Callable[[Request], Calculation]:
    planner: Callable[[Request], Calculation] = import_module(f"{__name__}.{approach}").plan
    return planner


def refuse_local(task: Request) -> None:
    """For an approach that reads no ``local``, which would otherwise be lost without a word."""
    if task.joint.has("local"):
        message = "local results are given, but the joint's approach does not use them"
        mend = 'Name their approach, such as "approach": "hot_spot", or remove them.'
        place = task.joint.place("local")
        raise InputError(finding_at(place, "invalid-value", message, mend, fact="local"))
