"""One module for each approach, named as the vocabulary names it and imported when first used.

A module has ``assess(local, at)``, which is run in each scenario. What it needs of the design and
of the rule set is declared in rules/approaches.toml.
"""

from collections.abc import Callable
from functools import cache
from importlib import import_module

from weldcheck.assessment.site_view import SiteView
from weldcheck.design.local.given import Local

Approach = Callable[[Local, SiteView], None]


@cache
def approach_named(name: str) -> Approach:
    assess: Approach = import_module(f"{__name__}.{name}").assess
    return assess
