"""A short way to write the joints of the Eurocode 3 tests."""

from support import STEEL
from weldcheck.rulebook.format.vocabulary import vocabulary

EC3 = {"rules": "ec3-2005", **STEEL}
_PHRASES = {
    "BUTT": "transverse_butt penetration=full welded_sides=2 backing=none ndt=yes "
    "finish=as_welded cap_width=20",
    "GROUND": "finish=ground_flush",
    "SEAM": "longitudinal_weld penetration=full welded_sides=2",
}
_UNITS = {"length": " mm", "angle": " deg", "temperature": " degC", "density": " kg/m^3"}


def facts(text):
    """The facts of ``lap thickness=20``. A bare word is the type, and a later fact wins."""
    found = {}
    for word in text.split():
        name, _, value = word.partition("=")
        if word in _PHRASES:
            found |= facts(_PHRASES[word])
        elif value:
            found[name] = value + _UNITS.get(vocabulary()[name].kind, "")
        else:
            found["type"] = word
    return found
