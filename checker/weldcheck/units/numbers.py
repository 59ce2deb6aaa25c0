"""Numbers as engineers type them, parsed strictly: a text is read one way or refused."""

import math
import re
import unicodedata


class QuantityError(ValueError):
    """A text that is not the number or quantity wanted, and how to mend it."""

    def __init__(self, message: str, mend: str) -> None:
        super().__init__(message)
        self.message = message
        self.mend = mend


class MaybeThousands(float):
    """A JSON number typed as ``100.000``: a decimal to JSON, but as a count perhaps thousands."""


_LONGEST = 200
_FULL_WIDTH = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)} | {0x3000: 0x20}
_LOOKALIKES = _FULL_WIDTH | str.maketrans(
    dict.fromkeys("\u2212\u2010\u2011\u2012\u2013", "-")
    | dict.fromkeys("\u00a0\u2007\u2009\u202f\t", " ")
    | dict.fromkeys("\u2219\u2022\u22c5", "·")
    | {"\u2019": "'", "\u2044": "/", "\u200b": "", "\ufeff": ""}
)
_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺", "0123456789-+")
_FRACTION = re.compile(r"(?:([0-9]+)[ -]+)?([0-9]+) ?/ ?([0-9]+)(?![0-9.,])")
_TAKES_FRACTIONS = re.compile(r"""(?i)$|in|["″”']|ft|y|a$|d$|day|h|week|month|min""")
_FRACTION_SIGN = re.compile(r"(?:([0-9]+)[ -]?)?([¼½¾⅛⅜⅝⅞⅓⅔])")
_POWER_OF_TEN = re.compile(r"10 ?(?:\^|\*\*) ?([-+]?[0-9]{1,3})(?![0-9.,])")
_DIGITS = re.compile(r"[0-9]{1,3}(?:[ '_][0-9]{3})+(?![0-9])[0-9.,]*|[0-9.,]*[0-9][0-9.,]*")
# Fortran writes 1.5D+02.
_EXPONENT = re.compile(
    r"(?:[eE]|D(?=[-+])| ?[·×xX*] ?10 ?(?:\^|\*\*) ?)([-+]?[0-9]{1,3})(?![0-9.,])"
)
_USUAL = re.compile(r"(-?[0-9]{1,15}(?:[.,][0-9]{1,20})?)(?: (mm|MPa|N/mm[2²]|ksi|in))?")
_ONE_GROUP = re.compile(r"[1-9][0-9]{0,2}[.,][0-9]{3}")
_IN_DOUBT = re.compile(rf"[^0-9.,]{{0,3}}{_ONE_GROUP.pattern}(?![0-9.,]|[eE][-+]?[0-9])")


def narrow(text: str) -> str:
    """With ordinary digits, letters and signs for the full-width ones of East Asian keyboards."""
    return text if text.isascii() else text.translate(_FULL_WIDTH)


def tidy(text: str) -> str:
    """Replace look-alike signs and spaces, and write superscripts after a ``^``."""
    text = text.translate(_LOOKALIKES).strip()
    if text.isascii():
        return text
    return re.sub("[⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺]+", lambda run: "^" + run[0].translate(_SUPERSCRIPTS), text)


def split_number(text: str, decimal: str | None = None, whole: bool = False) -> tuple[float, str]:
    """The number that starts ``text``, and the rest.

    ``decimal`` is the decimal mark where the file shows it, or ``?`` where it may be either.
    ``whole`` says that a count is expected, so that ``100.000`` is as doubtful as ``100,000``.
    """
    if (usual := _USUAL.fullmatch(text)) and not in_doubt(text):
        return float(usual[1].replace(",", ".")), (usual[2] or "").replace("²", "^2")
    if len(text) > _LONGEST:
        raise QuantityError("the text is too long to be a number", "Write a number and its unit.")
    body = tidy(text)
    sign = -1.0 if body.startswith("-") else 1.0
    if body.startswith(("-", "+")):
        body = body[1:].lstrip()
    value, end = _unsigned(body, text, decimal, whole)
    rest = body[end:].strip()
    if not math.isfinite(value) or re.match(r"[-+0-9.,^]", rest):
        raise _not_a_number(text)
    return sign * value, rest


def parse_number(text: str, decimal: str | None = None, whole: bool = False) -> float:
    """A number with nothing after it."""
    value, rest = split_number(text, decimal, whole)
    if rest:
        raise QuantityError(f"'{text}' is not a plain number", "Write the number alone.")
    return value


def in_doubt(text: str) -> bool:
    """Whether a text starts with a number such as ``1,200``, whose mark may be either kind."""
    return _IN_DOUBT.match(narrow(text)) is not None


def decimal_mark(text: str) -> str | None:
    """The decimal mark that the number at the start of a text proves, if it proves one."""
    match = _DIGITS.match(tidy(text[:_LONGEST]).lstrip("+- "))
    marks = re.findall("[.,]", match[0]) if match else []
    if not match or not marks or in_doubt(text) or not match[0][-1].isdigit():
        return None
    if len(marks) == 1:
        return str(marks[0])
    try:
        _plain(match[0], text, None, False)
    except QuantityError:
        return None
    return "," if marks[0] == "." else "."


def _unsigned(body: str, text: str, decimal: str | None, whole: bool) -> tuple[float, int]:
    if match := _FRACTION.match(body):
        if int(match[3]) == 0:
            raise _not_a_number(text)
        unit = body[match.end() :].strip()
        if not _TAKES_FRACTIONS.match(unit):
            raise QuantityError(
                f"'{text}' may be two values; only inches and times take fractions",
                "Write one number, with decimals.",
            )
        if unit and not match[1] and len(match[2]) > 1 and int(match[2]) > int(match[3]):
            raise QuantityError(
                f"'{text}' may be a mixed number that lost its space",
                "Write a mixed number as '1 1/2 in', or use decimals.",
            )
        return int(match[1] or 0) + int(match[2]) / int(match[3]), match.end()
    if match := _FRACTION_SIGN.match(body):
        return int(match[1] or 0) + unicodedata.numeric(match[2]), match.end()
    if match := _POWER_OF_TEN.match(body):
        return float(f"1e{match[1]}"), match.end()
    if not (match := _DIGITS.match(body)):
        raise _not_a_number(text)
    if exponent := _EXPONENT.match(body, match.end()):
        # A mantissa has no thousands, so its one mark is the decimal mark.
        mark = "," if "," in match[0] and "." not in match[0] else "."
        return float(f"{_plain(match[0], text, mark, False)}e{exponent[1]}"), exponent.end()
    return float(_plain(match[0], text, decimal, whole)), match.end()


def _plain(digits: str, text: str, decimal: str | None, whole: bool) -> str:
    """``digits`` without thousands marks, and with a decimal point."""
    if _ONE_GROUP.fullmatch(digits):
        return _one_group(digits, text, decimal, whole)
    digits = re.sub("[ '_]", "", digits)
    marks = re.findall("[.,]", digits)
    if len(marks) <= 1:
        return digits.replace(",", ".")
    thousands = marks[0]
    point = "," if thousands == "." else "."
    if not re.fullmatch(
        rf"[1-9][0-9]{{0,2}}(?:[{thousands}][0-9]{{3}})+(?:[{point}][0-9]+)?", digits
    ):
        raise _not_a_number(text)
    return digits.replace(thousands, "").replace(",", ".")


def _one_group(digits: str, text: str, decimal: str | None, whole: bool) -> str:
    mark = digits[-4]
    as_decimal, as_thousands = digits.replace(",", "."), digits.replace(mark, "")
    if decimal in (".", ",") and mark != decimal and (whole or mark == ","):
        return as_thousands
    if not whole and (mark == decimal or (decimal is None and mark == ".")):
        return as_decimal
    raise QuantityError(
        f"'{text}' may mean {as_thousands} or {float(as_decimal):g}",
        f"Write {as_thousands} or {float(as_decimal):g}, whichever is meant.",
    )


def _not_a_number(text: str) -> QuantityError:
    return QuantityError(f"'{text}' is not a number", "Write a number such as 55, 60.5 or 2e6.")


def format_number(value: float, digits: int = 4) -> str:
    """A number for people: ``52.59``, ``1749``, ``2e6``."""
    if 10**digits <= abs(value) < 1e5:
        return f"{value:.0f}"
    return re.sub(r"e\+?(-?)0*", r"e\1", f"{value:.{digits}g}")
