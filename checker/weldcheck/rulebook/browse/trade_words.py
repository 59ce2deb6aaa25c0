"""Finding types of joint by what the trades call them."""

import re
from collections.abc import Iterator
from functools import cache

from weldcheck.rulebook.format.vocabulary import vocabulary

FILLERS = frozenset({"a", "an", "the", "of", "on", "in", "with", "to", "detail", "table", "type"})
_SHORTEST_START = 3


def rank_types(query: str) -> list[str]:
    """The types that fit most of the words, best first. No words give every type."""
    words = stems(query)
    scores = {name: [_fit(name, word, words) for word in words] for name in _phrases()}
    found = {name: sum(map(bool, fits)) for name, fits in scores.items()}
    most = max(*found.values(), bool(words))
    return sorted((name for name in scores if found[name] == most), key=lambda n: -sum(scores[n]))


def type_score(name: str, word: str) -> float:
    """How well one word describes a type; 0 if it does not."""
    parts = stems(word)
    return min((_fit(name, part, parts) for part in parts), default=0)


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
    yield stems((fact.choices or {})[name]), 0.4
