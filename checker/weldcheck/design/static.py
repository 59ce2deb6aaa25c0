"""A joint's ``static`` object: the design stresses of its static checks."""

from weldcheck.design.joints import Joint
from weldcheck.design.loads.blocks import HIGHEST_STRESS
from weldcheck.findings import Finding, InputError

FACT_OF_KEY = {"normal_stress": "static_normal", "shear_stress": "static_shear"}


def read_static(joint: Joint) -> dict[str, float]:
    """The stresses, as the facts that rules ask about. Raises ``InputError``."""
    faults: list[Finding] = []
    stresses = {}
    if (reader := joint.reader("static", faults)) is not None:
        reader.allow_only(FACT_OF_KEY)
        if "shear_stress" not in reader:
            reader.require("normal_stress", "Give it, shear_stress or both, as design values.")
        for key, fact in FACT_OF_KEY.items():
            stresses[fact] = abs(reader.quantity(key, "stress") or 0.0)
            if stresses[fact] > HIGHEST_STRESS:
                reader.refuse(key, f"{key}: it is too large to be meant", "Check its unit.")
    if faults:
        raise InputError(*faults)
    return stresses
