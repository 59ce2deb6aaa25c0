"""Finding details by number or by words."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from weldcheck.rulebook.browse.catalogue import DetailShown, detail_shown
from weldcheck.rulebook.compile.rules import Detail, RuleSet
from weldcheck.rulebook.format.vocabulary import vocabulary
from weldcheck.rulebook.library import Library

# A detail that allows many choices of a fact is not described by any one of them, bar its types.
_FEW = 3
_DENIALS = ("is not", "is false")
_FILLERS = frozenset({"a", "an", "the", "of", "on", "in", "with", "detail", "table", "type", "no"})


def find_details(library: Library, query: Sequence[str]) -> list[DetailShown]:
    """A word that names a rule set narrows the search to it. The others must all be found.

    A detail's own number wins over the start of one, and that over words.
    """
    words = " ".join(query).lower().split()
    named = [word for word in words if word.partition("@")[0] in library.ids]
    words = [word for word in words if word not in named]
    words = [word for word in words if word not in _FILLERS] or words
    sets = [library.get(name) for name in dict.fromkeys(named or library.ids)]
    pairs = [(rules, d) for rules in sets for d in _in_order(rules)]
    ranks = {(rules, detail): _rank(rules, detail, words) for rules, detail in pairs}
    best = min((rank for rank in ranks.values() if rank is not None), default=None)
    return _merged([pair for pair, rank in ranks.items() if rank == best is not None])


def printed_order(number: str) -> list[int | str]:
    """A key that sorts 8.2/9 before 8.2/10."""
    parts = re.split(r"([0-9]{1,9})", number)
    return [int(part) if index % 2 else part for index, part in enumerate(parts)]


def _rank(rules: RuleSet, detail: Detail, words: list[str]) -> int | None:
    numbers, phrase = {detail.number.lower(), detail.id.lower()}, "".join(words)
    if phrase in numbers:
        return 0
    if any(_starts(number, phrase) for number in numbers):
        return 1
    text = " ".join(_searched(rules, detail)).lower()
    own = {*re.findall(r"[^\W_]+", text)}

    def found(word: str) -> bool:
        if word in numbers or any(_starts(number, word) for number in numbers):
            return True
        parts = re.findall(r"[^\W\d_]+|[\d.]+", word)
        stems = [part.removesuffix("s") if len(part) > 3 else part for part in parts]
        return bool(stems) and all(any(o.startswith(stem) for o in own) for stem in stems)

    return 2 if all(map(found, words)) else None


def _starts(number: str, word: str) -> bool:
    """``8.1`` starts ``8.1/3`` but not ``8.10/3``; ``5`` starts ``511``."""
    if not (number.startswith(word) and any(letter.isdigit() for letter in word)):
        return False
    return word.isdigit() or not word[-1].isdigit() or not number[len(word) :][:1].isdigit()


def _searched(rules: RuleSet, detail: Detail) -> Iterator[str]:
    yield from (rules.id, detail.title, detail.clause, detail.approach, detail.stress, detail.site)
    tests = [test for clause in detail.when for test in clause]
    for test in [*tests, *(test for row in detail.rows for test in row.tests)]:
        telling = test.key == "type" or len(test.choices or ()) <= _FEW
        if test.choices and telling and not test.wanted.startswith(_DENIALS):
            spellings = vocabulary()[test.key].spellings
            yield from (word for word, meant in (spellings or {}).items() if meant in test.choices)
            yield "" if spellings else test.key


def _in_order(rules: RuleSet) -> Iterator[Detail]:
    for number in sorted(rules.by_number, key=printed_order):
        yield from rules.by_number[number]


def _merged(found: list[tuple[RuleSet, Detail]]) -> list[DetailShown]:
    """A detail that several sets share unchanged is given once."""
    owners: dict[DetailShown, tuple[str, ...]] = {}
    for rules, detail in found:
        shown = replace(detail_shown(rules, detail), rule_sets=())
        owners[shown] = (*owners.get(shown, ()), rules.name)
    return [replace(shown, rule_sets=ids) for shown, ids in owners.items()]
