"""What is asked about a joint."""

from collections.abc import Callable, Iterable, Set
from typing import NamedTuple

from weldcheck.assessment.results import Check, Step
from weldcheck.design.joints import Joint
from weldcheck.rulebook.compile.rules import Detail, RuleSet
from weldcheck.rulebook.evaluate.view import View
from weldcheck.rulebook.format.classes import FatClass

Commentary = Callable[[View, FatClass, str], Iterable[Step]]
"""Lines for the working, given a site, its class and its curve's name. No verdict rests on them."""


class WhatIf(NamedTuple):
    """A change is only being tried, so all that counts is whether the joint passes.

    With ``check``, that check is made as if its class were ``fat``.
    """

    check: Check | None = None
    fat: FatClass | float = 0.0


class Request(NamedTuple):
    """``claimed`` is the number of the detail that the joint names.

    ``taken`` is that detail, where the joint has no type and is taken to be what the number says.
    Failures with a code in ``waived`` do not count. Unless ``staged``, every part of the
    calculation is run in each scenario; only then can the working be written.
    """

    joint: Joint
    rules: RuleSet
    audit: bool = False
    claimed: str | None = None
    taken: Detail | None = None
    max_utilisation: float | None = None
    waived: Set[str] = frozenset()
    what_if: WhatIf | None = None
    commentary: Commentary | None = None
    staged: bool = True
