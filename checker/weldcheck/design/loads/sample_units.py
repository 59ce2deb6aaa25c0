"""What the samples of a history measure, by their unit, and the stress that one of them means."""

import math
import re
from typing import NamedTuple

from weldcheck.design.files.samples.cells import is_signal, is_strain
from weldcheck.design.files.tabular.headers import unit_fault
from weldcheck.design.loads.blocks import FORCE_KINDS, NORMAL_FORCES, SHEAR_FORCES
from weldcheck.findings import quoted
from weldcheck.units.numbers import QuantityError
from weldcheck.units.quantities import unit_of_kind

_CONVERT = "Convert them to stress, and give that unit in the file."
_STRAINS = {
    r"[µμu].*|micro.*": 1e-6,
    r"mm/m|‰|milli.*|m[- ]?strains?|mε": 1e-3,
    "%": 1e-2,
    r"m/m|mm/mm|in/in|ε|strain": 1.0,
}


class SampleUnit(NamedTuple):
    """``measures`` is "stress", "strain" or the key of a force; ``factor`` gives base units."""

    measures: str
    factor: float

    def is_like(self, other: "SampleUnit") -> bool:
        return self.measures == other.measures and math.isclose(self.factor, other.factor)


def sample_unit(written: str, in_shear: bool) -> SampleUnit:
    """Raises ``QuantityError`` for a unit that such a history cannot have."""
    if is_strain(written):
        factor = next((f for p, f in _STRAINS.items() if re.fullmatch(p, written.lower())), None)
        if in_shear or factor is None:
            mend = "Multiply them by the modulus, and give them a unit of stress."
            raise QuantityError(f"{quoted(written)} is a strain, and no unit of stress", mend)
        return SampleUnit("strain", factor)
    if is_signal(written):
        message = f"{quoted(written)} is a gauge's signal, and no unit of stress"
        raise QuantityError(message, _CONVERT)
    forces = SHEAR_FORCES if in_shear else NORMAL_FORCES
    for measures, kind in (("stress", "stress"), *((key, FORCE_KINDS[key]) for key in forces)):
        if unit_fault(written, kind) is None:
            return SampleUnit(measures, unit_of_kind(written, kind).factor)
    if "pa" in written.lower() and (error := unit_fault(written, "stress")):
        raise error
    others = "force or shear flow" if in_shear else "strain, force or moment"
    raise QuantityError(f"{quoted(written)} is no unit of stress, {others}", _CONVERT)
