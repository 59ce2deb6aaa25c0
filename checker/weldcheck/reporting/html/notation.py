"""The working as a code prints it: its symbols, raised powers, and conditions in words."""

import re
from collections.abc import Mapping
from functools import cache, lru_cache

from markupsafe import Markup, escape

from weldcheck.assessment.results import Check, SymbolUsed
from weldcheck.reporting.plain_text import printable
from weldcheck.reporting.wording import capitalised, working_unit
from weldcheck.rulebook.format.vocabulary import vocabulary
from weldcheck.units.numbers import format_number

# Holds the place of a term while the rest of a formula is set.
_HELD = "\ue000"
_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_POWER_OF_TEN = re.compile(r"(/ )?(?<![^\s(\[-])(\d+(?:\.\d+)?)e(-?\d+)(?![^\s),;:^])(\^)?")
_EXPONENT = re.compile(rf"\^(?:\(((?:[^()]|\([^()]*\))*)\)|(-?[\w.]*\w|{_HELD}))")
_SUBSCRIPT = re.compile(r"_([^\s]+)")
# Units are left to stand beside their numbers.
_NAME = r"(?<![\w.])(?<!\w-)(?!(?:MPa|mm|N|deg|degC)\b)[A-Za-z]\w*(?![\w-])"
_CONDITION = r"(?:^|(?<=[,;] ))(\w+) (is [^,;]+|(?:[<>]=?|=) ?-?\d[^,;×]*(?=[,;]|$))"
_TOKEN = re.compile(f"{_CONDITION}|{_NAME}")
_IN_A_PHRASE = re.compile(r"[a-z] \||\| [a-z]")
_MOST_CHOICES = 5
_NOTHING = re.compile(r"<?= ?0(?: \w+)?")
_SIGNS = {"<=": "≤", ">=": "≥", " * ": " × ", "MPa*mm": "MPa·mm", "N*mm": "N·mm"}
_SIGNS |= {" - ": " − ", "sqrt(": "√(", " degC": " °C", " deg": "°"}
_TRUTHS = {"is true": "yes", "is false": "no"}
# Rule files call the class `fat`.
_ALIASES = {"fat": "class"}


def figure(value: float | None, digits: int = 4) -> str | None:
    """``5.48 × 10⁵``."""
    return None if value is None else powers_of_ten(format_number(value, digits))


def powers_of_ten(text: str) -> str:
    """A divisor or a base gets brackets, so that it can be keyed in as it stands."""

    def written(match: re.Match[str]) -> str:
        over, mantissa, power, raised = match.groups("")
        number = f"{mantissa}\u00a0×\u00a0" * (mantissa != "1") + f"10{power.translate(_RAISED)}"
        return (
            f"{over}({number}){raised}" if raised or (over and mantissa != "1") else over + number
        )

    return _POWER_OF_TEN.sub(written, text)


def spaced(name: str) -> str:
    return name.replace("_", " ")


@lru_cache(maxsize=4096)
def prose(text: str) -> Markup:
    """Text with figures and units in it."""
    text = powers_of_ten(printable(text))
    for sign, printed in _SIGNS.items():
        text = re.sub(rf"{re.escape(sign)}(?!(?<=\w)\w)", printed, text) if sign in text else text
    return _raised(str(escape(text)))


@lru_cache(maxsize=256)
def symbol_markup(symbol: str) -> Markup:
    return Markup(_SUBSCRIPT.sub(r"<sub>\1</sub>", str(escape(printable(symbol)))))


class Notation:
    """A rule set's words and symbols. ``used`` gathers each symbol written, with its meaning."""

    def __init__(
        self, symbols: Mapping[str, SymbolUsed], used: dict[str, str] | None = None
    ) -> None:
        self._symbols, self.used = symbols, {} if used is None else used
        self._formulas: dict[str, Markup] = {}
        self._variants: dict[bool, Notation] = {}

    def of_checks(self, checks: tuple[Check, ...]) -> "list[Notation]":
        """One for each check. A limit is on the stress of the class that comes before it."""
        found, in_shear = [], False
        for check in checks:
            in_shear = check.name == "shear" or (in_shear and check.name == "stress_limit")
            of_stress = check.name != "static" and working_unit(check) in ("MPa", None)
            found.append(self if of_stress and not in_shear else self._variant(of_stress))
        return found

    def words(self, name: str) -> str:
        known = self._symbols.get(_ALIASES.get(name, name))
        return known.words if known else spaced(name)

    def symbol(self, name: str) -> Markup | None:
        known = self._symbols.get(_ALIASES.get(name, name))
        if known is None or known.symbol is None:
            return None
        is_class = _ALIASES.get(name, name) == "class"
        meaning = f"strength of the {known.words} at the reference life"
        self.used.setdefault(known.symbol, meaning if is_class else known.words)
        return symbol_markup(known.symbol)

    def term(self, name: str) -> Markup:
        """The symbol, or else the words."""
        return self.symbol(name) or escape(printable(self.words(name)))

    def formula(self, text: str) -> Markup:
        """A formula in symbols, or a list of conditions in words."""
        if text not in self._formulas:
            terms: list[Markup] = []

            def held(match: re.Match[str]) -> str:
                terms.append(self._condition(*match.groups()) if match[1] else self._name(match))
                return _HELD

            outline = prose(_TOKEN.sub(held, text.replace(_HELD, "").replace("sqrt(", "√(")))
            parts = zip(outline.split(_HELD), [*terms, ""], strict=True)
            self._formulas[text] = Markup("".join(part for pair in parts for part in pair))
        return self._formulas[text]

    def result(self, text: str) -> Markup:
        """What a step gives. Only its first word is a name; the rest may be a user's text."""
        if match := re.match(r"(\w+)(?= [=×] )", text):
            return self.term(match[1]) + prose(text[match.end() :])
        return prose(re.sub(r"^class\b", lambda _: self.words("class"), text))

    def sentence(self, text: str) -> Markup:
        """Prose in which a rule or a step names a fact."""

        def in_words(match: re.Match[str]) -> str:
            known = match[0] in self._symbols or match[0] in _names_and_choices()
            return self.words(match[0]) if known else match[0]

        return prose(capitalised(re.sub(r"\w+_\w+", in_words, text)))

    def _name(self, match: re.Match[str]) -> Markup:
        """A plain word that stands beside another is part of a phrase."""
        name, text = match[0], match.string
        if "_" in name:
            return self.term(name)
        around = f"{text[max(match.start() - 2, 0) : match.start()]}|{text[match.end() :][:2]}"
        return (not _IN_A_PHRASE.search(around) and self.symbol(name)) or escape(name)

    def _condition(self, name: str, wanted: str) -> Markup:
        words, fact = self.words(name), vocabulary().get(name)
        if wanted in _TRUTHS:
            return prose(f"{words}: {_TRUTHS[wanted]}")
        if _NOTHING.fullmatch(wanted) and fact and fact.range and not fact.range.contains(-1e-6):
            return prose(f"no {words}")
        if (choices := wanted.count(" or ") + 1) > _MOST_CHOICES:
            which = "none" if wanted.startswith("is not ") else "one"
            return prose(f"{words}: {which} of the {choices} that the rule names")
        if wanted.startswith("is "):
            return prose(f"{words}: {spaced(wanted[3:])}")
        return prose(f"{words} {wanted}")

    def _variant(self, shear: bool) -> "Notation":
        """For shear; or else for what is no stress range, and so has none of those symbols."""
        if shear not in self._variants:
            changed = {
                name: SymbolUsed(own.words, own.shear if shear else None)
                for name, own in self._symbols.items()
                if own.shear
            }
            self._variants[shear] = Notation({**self._symbols, **changed}, self.used)
        return self._variants[shear]


@cache
def _names_and_choices() -> frozenset[object]:
    return frozenset(name for fact in vocabulary().values() for name in (fact.name, *fact.options))


def _raised(text: str) -> Markup:
    return Markup(_EXPONENT.sub(lambda m: f"<sup>{_raised(m[1] or m[2] or '')}</sup>", text))
