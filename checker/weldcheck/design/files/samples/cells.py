"""What the cells of a logger's file are: samples, time stamps, units or labels."""

import re

from weldcheck.design.files.object_reader import BadValue
from weldcheck.design.files.tabular.grids import Cell, Row
from weldcheck.design.files.tabular.headers import (
    LONGEST_HEADER,
    cell_text,
    label_and_unit,
    unit_fault,
)
from weldcheck.units.numbers import tidy
from weldcheck.units.quantities import unit_of_kind

_STRESS = r"[kmg]pa|[kp]si|(?:(?:da|[km])?n|kgf|kp|lbf|kips?)/(?:[cm]?m|in)\^?[2²]"
_STRAIN = r"[µμu] ?(?:m/m|in/in|ε|e|eps|str|strain)|(?:micro|milli|m)[- ]?strains?|m?m/mm?|in/in"
_SIGNAL = r"[µμum]?v/v|mv|(?:milli)?volts?"
_LOAD = rf"{_STRESS}|{_STRAIN}|{_SIGNAL}|[km]nm?|kips?|lbf"
_TIME = r"[mµμ]?s|secs?|seconds?|hh:mm(?::ss)?"
_OTHER = r"pa|bar|nm?|v|ma|mm|m?ε|me|m?eps|°[cf]|deg ?[cf]|%|‰|counts|digits|\w{1,4}/\w{1,2}\^?2"
_UNIT = re.compile(rf"(?i){_LOAD}|{_TIME}|{_OTHER}")
_LAST_WORD_UNIT = re.compile(rf"(?i)([^ _,:]+)(?: in)?[ _,/:]+({_LOAD})$")
_UNIT_IN_TITLE = re.compile(
    rf"(?i)(?:\bunits?\s*[:=]|\b(?:stress(?:es)?|strains?|values)(?: are)? in"
    r"|^\W*(?:time\S* )?(?:stress(?:es)?|strains?|values)(?= ?[\[(]))"
    rf"\s*[\[(]?({_LOAD}|pa)[\])]?\.?$"
)
_UNIT_LABEL = re.compile(
    r"(?i)\W*(?:y_?|eng\w*\.? ?|phys\w*\.? ?)?(?:units?|einheit)(?:_label)?\W*"
)
_NAMES_IN_A_STAMP = re.compile(
    r"(?i)(?<![a-z])(?:jan|feb|m[aä]r|mrz|apr|ma[iy]|ju[nl]|aug|sep|o[ck]t|nov|de[cz]"
    r"|mon|tue|wed|thu|fri|sat|sun|[ap]m|utc|gmt|ces?t)"
    r"(?:uary|ruary|ch|il|e|y|ust|t|tember|ober|ember|(?:s|nes|rs|ur)?day)?(?![a-z])[.,]?"
)
# A number, a time stamp, or what stands for a lost sample.
_DATUM = re.compile(
    rf"(?i)(?:[-+] ?)?(?:[.,]?[0-9](?:[-+0-9.,:/' etz]|d[-+])*(?:{_STRESS}|pa|s)?|nan|inf)"
    r"|#?n/a|null|err(?:or)?|over(?:flow|load|range)"
)
_STAMP = re.compile(r"[0-9]:[0-9]{2}|[0-9]+([-/.])\w+\1[0-9]")
_CLOCK = re.compile(
    r"(?i)\W*(?:(?:t|seconds?|index|sample|step|record|scan|x_value)(?:[ _,/]+(?:m?s|h))?"
    r"|(?:(?:elapsed|relative|test|total) ?)?(?:time(?: ?stamp)?|zeit|date(?:[ /]?time)?|datum)"
    r"(?:[ _,/]+(?:in )?(?:m?s|sec|min|h|utc)| +(?:[0-9]+ +- .*|ch=.*))?)"
)
_CASE = re.compile(r"(?i)(?:load[ _]?)?(?:case|state|stage|phase|position|label)s?")
_NOTE = re.compile(r"(?i)(?:comment|note|remark|event|marker)s?")


def is_datum(cell: Cell) -> bool:
    if not isinstance(cell, str) or type(cell) is BadValue:
        return True
    text = tidy(cell)
    return bool(_DATUM.fullmatch(text)) or _is_date_in_words(text)


def _is_date_in_words(text: str) -> bool:
    figures = _NAMES_IN_A_STAMP.sub("", text[:60]).strip(" -")
    return len(re.findall("[0-9]+", figures)) > 1 and bool(_DATUM.fullmatch(figures))


def is_stamp(cell: Cell) -> bool:
    text = cell_text(cell)
    in_words = bool(_NAMES_IN_A_STAMP.search(text))
    return is_datum(cell) and (in_words or bool(_STAMP.search(text)))


def line_starts_with_datum(line: str) -> bool:
    text = tidy(line.lstrip('"'))
    if re.fullmatch(r"[0-9]+(?: [a-z]{3,}){2,}\.?", text):  # "4 rows written"
        return False
    return bool(_DATUM.match(text)) or _is_date_in_words(re.split('[\t;|"]|,(?! )', text)[0])


def label_of(row: Row) -> Cell:
    return next(cell for cell in row.cells if cell != "")


def starts_with_datum(row: Row) -> bool:
    return is_datum(label_of(row))


def cell_at(row: Row, at: int) -> Cell:
    return row.cells[at] if at < len(row.cells) else ""


def names_a_clock(header: Cell) -> bool:
    return bool(_CLOCK.fullmatch(label_and_unit(cell_text(header))[0]))


def heads_cases(header: Row | None) -> bool:
    """Whether the rows are load cases, so that a row with a label is a sample like any other."""
    return header is not None and bool(_CASE.fullmatch(cell_text(header.cells[0])))


def names_a_note(header: Cell) -> bool:
    return bool(_NOTE.fullmatch(cell_text(header)))


def is_time(unit: str) -> bool:
    return bool(re.fullmatch(f"(?i){_TIME}", unit))


def is_strain(unit: str) -> bool:
    """Gauges' loggers write microstrain as µS too."""
    return bool(re.fullmatch(rf"(?i){_STRAIN}|[µμ]s|m?ε|strain|%|‰", unit))


def is_signal(unit: str) -> bool:
    return bool(re.fullmatch(rf"(?i){_SIGNAL}|v|ma", unit))


def unit_in(cell: Cell) -> str:
    """The unit that a cell holds, if that is all it holds."""
    text = tidy(cell_text(cell)).lstrip("#!") if cell != "" else ""
    label, unit = label_and_unit(text)
    return unit if not label else cell_text(cell).lstrip("#!") if _UNIT.fullmatch(text) else ""


def is_labelled_units(row: Row) -> bool:
    return bool(_UNIT_LABEL.fullmatch(cell_text(label_of(row))))


def unit_in_header(header: Cell) -> str:
    """The unit in ``SG1 [ksi]`` or ``stress_ksi``; not in ``SG(2)``, nor in ``crane 50 kN``."""
    text = cell_text(header)[-LONGEST_HEADER:]
    if (unit := label_and_unit(text)[1]) and not unit.isdecimal():
        return unit
    if within := re.search(rf"(?i)[\[(]({_LOAD})[\])]", text):
        return within[1]
    ending = _LAST_WORD_UNIT.search(text)
    if ending is None or (is_datum(ending[1]) and unit_fault(ending[2], "stress")):
        return ""
    return ending[2]


def unit_in_title(row: Row) -> str:
    """The unit in ``Unit: ksi`` or ``All stresses in ksi``."""
    texts = [cell_text(cell) for cell in row.cells if cell != ""]
    if len(texts) == 2 and is_labelled_units(row):
        return "" if is_time(unit := unit_in(texts[1])) else unit
    match = _UNIT_IN_TITLE.search(" ".join(texts)[-400:])
    return match[1] if match else ""


def is_known_unit(unit: str) -> bool:
    return bool(_UNIT.fullmatch(unit)) or unit_fault(unit, "stress") is None


def same_unit(one: str, other: str) -> bool:
    if unit_fault(one, "stress") or unit_fault(other, "stress"):
        return one.casefold() == other.casefold()
    return abs(unit_of_kind(one, "stress").factor / unit_of_kind(other, "stress").factor - 1) < 1e-9
