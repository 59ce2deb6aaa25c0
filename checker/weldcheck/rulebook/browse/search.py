"""Finding details by number or by words."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from weldcheck.rulebook.browse.catalogue import DetailShown, detail_shown, in_printed_order
from weldcheck.rulebook.browse.trade_words import FILLERS, Called, rank_types, stems, types_called
from weldcheck.rulebook.compile.rules import Detail, RuleSet
from weldcheck.rulebook.format.vocabulary import vocabulary
from weldcheck.rulebook.library import Library

# A detail that allows many choices of a fact is not described by any one of them, bar its types.
_FEW = 3
_DENIALS = ("is not", "is false")
_FEW_TYPES = 6


def find_details(library: Library, query: Sequence[str]) -> list[DetailShown]:
    """Best match first. A word that names a rule set narrows the search; the rest must be found.

    A detail's own number wins over the start of one, and that over words.
    """
    sets, words = split_query(library, query)
    pairs = [(rules, detail) for rules in sets for detail in in_printed_order(rules)]
    by_number = {pair: _number_rank(pair[1], "".join(words)) for pair in pairs}
    if best := max(by_number.values(), default=0):
        return _merged([pair for pair in pairs if by_number[pair] == best])
    called = types_called(" ".join(words))
    scores = {pair: _score(*pair, words, called) for pair in pairs}
    if stems(" ".join(words)) and not any(scores.values()):
        types = rank_types(" ".join(words), every_word=True)
        scores = {pair: _of_types(pair[1], types) for pair in pairs}
    # The entries of one number stay together.
    of_number = {
        (rules, detail): max(scores[rules, entry] for entry in rules.by_number[detail.number])
        for rules, detail in pairs
    }
    found = [pair for pair in pairs if scores[pair] or not words]
    return _merged(sorted(found, key=lambda pair: -of_number[pair]))


def find_types(
    sets: Sequence[RuleSet], words: Sequence[str], found: Sequence[DetailShown]
) -> list[str]:
    """The types of the details that were found, or those among them that the words describe."""
    ids = {(name, detail.id) for detail in found for name in detail.rule_sets}
    details = (d for rules in sets for d in rules.details if (rules.name, d.id) in ids)
    held = {name for detail in details for name in detail.types or ()}
    described = [name for name in rank_types(" ".join(words), every_word=True) if name in held]
    return described or [name for name in rank_types("") if name in held]


def split_query(library: Library, query: Sequence[str]) -> tuple[list[RuleSet], list[str]]:
    """The rule sets that a query names, or else all; and its other words."""
    words = " ".join(query).lower().split()
    named = [word for word in words if word.partition("@")[0] in library.ids]
    words = [word for word in words if word not in named]
    words = [word for word in words if word not in FILLERS] or words
    return [library.get(name) for name in dict.fromkeys(named or library.ids)], words


def _number_rank(detail: Detail, phrase: str) -> int:
    numbers = {detail.number.lower(), detail.id.lower()}
    return 2 if phrase in numbers else any(_starts(number, phrase) for number in numbers)


def _score(rules: RuleSet, detail: Detail, words: list[str], called: Called) -> float:
    """0 unless each word is found. One in the title or among a type's trade words counts most."""
    numbers = {detail.number.lower(), detail.id.lower()}
    title, own = _words_of([detail.title]), _words_of(_searched(rules, detail))
    types = detail.types or frozenset()

    def fit(word: str) -> float:
        if word in numbers or any(_starts(number, word) for number in numbers):
            return 1
        parts = set(stems(word))
        trade = (weight for name in types for phrase, weight in called[name] if parts & phrase)
        # The more types a detail serves, the less any one of them describes it.
        by_type = max(trade, default=0) / len(types) ** 0.5 if 0 < len(types) <= _FEW_TYPES else 0
        return _among(word, own) + _among(word, title) + 4 * by_type

    fits = [fit(word) for word in words]
    is_main = (detail.approach, detail.stress) == ("nominal", "normal")
    return sum(fits) * (1 if is_main else 0.5) if all(fits) else 0


def _of_types(detail: Detail, types: list[str]) -> float:
    own = detail.types if detail.types and len(detail.types) <= _FEW_TYPES else ()
    places = (place for place, name in enumerate(types, 1) if name in own)
    return max((1 / (place + len(own)) for place in places), default=0)


def _words_of(texts: Iterable[str]) -> set[str]:
    return set(re.findall(r"[^\W_]+", " ".join(texts).lower()))


def _among(word: str, own: set[str]) -> bool:
    parts = re.findall(r"[^\W\d_]+|[\d.]+", word)
    starts = [part.removesuffix("s") if len(part) > 3 else part for part in parts]
    # A single letter, as of a K joint, starts too many words to mean any of them.
    return bool(starts) and all(
        start in own if len(start) == 1 else any(each.startswith(start) for each in own)
        for start in starts
    )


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


def _merged(found: list[tuple[RuleSet, Detail]]) -> list[DetailShown]:
    """A detail that several sets share unchanged is given once."""
    owners: dict[DetailShown, tuple[str, ...]] = {}
    for rules, detail in found:
        shown = replace(detail_shown(rules, detail), rule_sets=())
        owners[shown] = (*owners.get(shown, ()), rules.name)
    return [replace(shown, rule_sets=ids) for shown, ids in owners.items()]
