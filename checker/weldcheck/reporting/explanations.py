"""What each finding code means. It is written once, in ``finding_codes/``."""

from collections.abc import Mapping
from functools import cache
from importlib.resources import files
from typing import NamedTuple

import tomli


class Explanation(NamedTuple):
    summary: str
    meaning: str
    mend: str


_OF_A_RULE_SET = Explanation(
    "A finding that a rule set defines",
    "The rule set that the joint is checked against gives this code to one of its own rules.",
    "Read the message, and the clause that it cites.",
)


@cache
def explanations() -> Mapping[str, Explanation]:
    """In the order of the codes."""
    found = {
        code: Explanation(**entry)
        for file in (files("weldcheck") / "finding_codes").iterdir()
        if file.name.endswith(".toml")
        for code, entry in tomli.loads(file.read_text(encoding="utf-8")).items()
    }
    return dict(sorted(found.items()))


def explanation_of(code: str) -> Explanation:
    return explanations().get(code, _OF_A_RULE_SET)
