"""Types of joint for people: those that fit a search, and one in full."""

from collections.abc import Iterator, Mapping, Sequence

from weldcheck.reporting.packed_json import packed_json
from weldcheck.reporting.terminal.catalogues import labelled, nominal_classes
from weldcheck.reporting.terminal.styled_text import Line, wrapped
from weldcheck.rulebook.browse.catalogue import DetailShown
from weldcheck.rulebook.browse.examples import example_joint
from weldcheck.rulebook.format.vocabulary import vocabulary

_MOST_TYPES = 5


def fitting_types(types: Sequence[str], advice: str | None, width: int) -> Iterator[Line]:
    if advice:
        yield from [*wrapped(advice, width, style="bold"), []]
    if types:
        yield from wrapped("Types that fit, best first", width, style="bold underline")
        room = max(map(len, types[:_MOST_TYPES]))
        for name in types[:_MOST_TYPES]:
            yield from labelled([(f"  {name:<{room}}  ", "cyan")], _meaning(name), width)
        yield []


def type_lines(
    name: str, details: Mapping[str, Sequence[DetailShown]], width: int
) -> Iterator[Line]:
    """``details`` are the type's own, by rule set."""
    yield from wrapped(f"{name}: {_meaning(name)}", width, style="bold")
    if words := (vocabulary()["type"].words or {}).get(name):
        yield from wrapped(f"Related words: {', '.join(words)}.", width)
    yield from [[], [("Nominal classes, and their details", "bold")]]
    room = max(map(len, details), default=0)
    for rules, own in details.items():
        others = dict.fromkeys(d.approach for d in own if d.approach != "nominal")
        numbers = ", ".join(dict.fromkeys(d.number for d in own if d.approach == "nominal"))
        told = [f"{nominal_classes(own)} ({numbers})"] * bool(numbers)
        told += [f"by {', '.join(others)}"] * bool(others)
        label = [(f"  {rules:<{room}}  ", "cyan")]
        yield from labelled(label, "; ".join(told), width)
    yield from [[], [("An example", "bold")]]
    yield from ([(f"  {line}", "")] for line in packed_json(example_joint(name), width - 2))
    more = f"`weldcheck details {name}` lists them, and `weldcheck details {name} -o atlas.html`"
    yield from [[], *wrapped(f"{more} draws the joint.", width, style="dim")]


def _meaning(name: str) -> str:
    return (vocabulary()["type"].choices or {})[name]
