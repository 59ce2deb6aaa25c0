"""Finding types of joint by what the trades call them."""

import re
from collections.abc import Iterator
from functools import cache

from weldcheck.rulebook.format.vocabulary import as_word, vocabulary

FILLERS = frozenset(
    {"a", "an", "the", "of", "on", "in", "with", "to", "detail", "table", "type", "no"}
)
_SHORTEST_START = 3
_OF_A_MEANING = 0.4

Called = dict[str, list[tuple[set[str], float]]]
"""By type, the words and the weight of each of its phrases that a query holds."""


def rank_types(query: str, every_word: bool = False) -> list[str]:
    """The types that fit most words, or ``every_word``, best first. No words give every type."""
    words = stems(query)
    scores = {name: [_fit(name, word, words) for word in words] for name in _phrases()}
    found = {name: sum(map(bool, fits)) for name, fits in scores.items()}
    most = len(words) if every_word else max(*found.values(), bool(words))
    meant = (vocabulary()["type"].spellings or {}).get(as_word(query))
    best = (name for name in scores if found[name] == most)
    return sorted(best, key=lambda name: (name != meant, -sum(scores[name])))


def types_called(query: str) -> Called:
    words = set(stems(query))
    return {
        name: [(set(phrase), weight) for phrase, weight in phrases if words.issuperset(phrase)]
        for name, phrases in _phrases().items()
    }


def stems(text: str) -> list[str]:
    words = (word for word in re.findall(r"[^\W_]+", text.lower()) if word not in FILLERS)
    return [re.sub(r"(?<=\w\w[^s])s$", "", word) for word in words]


def _fit(name: str, word: str, query: list[str]) -> float:
    """A phrase counts for more, the more of it the query has. The start of a word counts half."""
    best = 0.0
    for phrase, weight in _phrases()[name]:
        begun = len(word) >= _SHORTEST_START and any(own.startswith(word) for own in phrase)
        if word in phrase or begun:
            share = sum(own in query for own in phrase) / len(phrase)
            best = max(best, weight * (1 + share) / (1 if word in phrase else 2))
    return best


@cache
def _phrases() -> dict[str, list[tuple[list[str], float]]]:
    return {name: list(_weighted(name)) for name in vocabulary()["type"].options}


def _weighted(name: str) -> Iterator[tuple[list[str], float]]:
    fact = vocabulary()["type"]
    yield from ((stems(word), 1) for word, meant in (fact.spellings or {}).items() if meant == name)
    for place, phrase in enumerate((fact.words or {}).get(name, ())):
        yield stems(phrase), 1 - 0.03 * place
    yield stems((fact.choices or {})[name]), _OF_A_MEANING
