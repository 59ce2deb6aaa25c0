"""What a metal's designation says of it."""

import re
from collections.abc import Mapping
from functools import lru_cache
from typing import Any

from weldcheck.design.joints import Joint
from weldcheck.findings import InputError, finding_at, quoted
from weldcheck.rulebook.format.vocabulary import Fact, as_word, vocabulary
from weldcheck.units.numbers import narrow

_LONGEST = 40
_ANY_OTHER = "other"


def facts_of_grade(joint: Joint) -> dict[str, Any]:
    """What the joint's ``grade`` adds to its facts. Raises ``InputError`` if they disagree."""
    grade, place = joint.facts["grade"], joint.place("grade")
    if (named := _named_by(grade)) is None:
        message = f"grade: {quoted(grade)} is no designation that weldcheck knows"
        mend = "Write it like S355J2+N or 6082-T6, or state material and yield_strength instead."
        mend += " Of two grades, give the weaker."
        raise InputError(finding_at(place, "invalid-value", message, mend, fact="grade"))
    for name, value in named.items():
        fact, stated = vocabulary()[name], joint.facts.get(name, value)
        # A weathering steel may be painted, and a metal may be one half of a mixed joint.
        if fact.choices and str(value) not in str(stated).split("_"):
            message = f"{name} is {fact.show(stated)}, but the grade {quoted(grade)} is {value}"
            raise InputError(finding_at(place, "inconsistent-facts", message, "Correct one."))
    return {name: value for name, value in named.items() if name not in joint.facts}


@lru_cache(maxsize=200)
def _named_by(grade: str) -> Mapping[str, Any] | None:
    text, facts = re.sub(r"\s", "", narrow(grade)).upper(), vocabulary()
    for designation in facts["grade"].designations if len(text) <= _LONGEST else ():
        if match := re.fullmatch(designation["pattern"], text):
            return {
                name: _value(facts[name], str(written).format(**match.groupdict()))
                for name, written in designation["implies"].items()
            }
    return None


def _value(fact: Fact, written: str) -> Any:
    is_unlisted = _ANY_OTHER in fact.options and as_word(written) not in (fact.spellings or ())
    return _ANY_OTHER if is_unlisted else fact.parse(written)
