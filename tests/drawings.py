"""Seeded common joints as drawings show them, lightly loaded.

No drawing gives a footprint across a weld, the size of a cap, or a misalignment.
"""

import math
import random

from drawn_joints import COMMON, mm

STYLES = ("throat", "leg", "no width", "minimal")
_PLATES = [6, 8, 10, 12, 15, 20, 25, 30, 40]
# What a sketch leaves to the general notes.
_NOTES = ("width", "automatic", "stop_starts", "end_shape")


def drawing(draw, kind, style):
    pick, t = draw.choice, draw.choice(_PLATES)
    joint = {"type": kind, "thickness": mm(t), "width": mm(pick([150, 300, 600]))}
    joint["member"] = pick(["plate", "plate", "built_up_beam"])
    joint |= {"finish": "as_welded", "ndt": pick([True, False])}
    joint |= {"penetration": "fillet", "welded_sides": pick([2, 2, 2, 1])}
    joint |= _OWN[kind](pick, t, pick([p for p in _PLATES if 0.4 * t <= p <= 1.3 * t]))
    if kind == "transverse_butt" and joint["welded_sides"] == 1:
        joint["backing"] = pick(["none", "permanent"])
    throat = max(3, round(t * pick([0.35, 0.5, 0.7])))
    if joint["penetration"] == "fillet" and style == "leg":
        joint["leg"] = mm(math.ceil(throat * 2**0.5))
    elif joint["penetration"] != "full":
        joint["throat"] = mm(
            min(throat, t / 2 - 1) if joint["penetration"] == "partial" else throat
        )
    left_out = {"no width": ["width"], "minimal": _NOTES}.get(style, [])
    return {name: value for name, value in joint.items() if name not in left_out}


_OWN = {
    "transverse_attachment": lambda pick, t, other: {
        "attachment_thickness": mm(min(other, 25)),
        "penetration": pick(["fillet", "fillet", "fillet", "full"]),
    },
    "longitudinal_attachment": lambda pick, t, other: {
        "attachment_thickness": mm(other),
        "attachment_length": mm(pick([60, 100, 150, 250, 500])),
        "end_shape": "square",
        "welded_sides": 2,
    },
    "edge_gusset": lambda pick, t, other: {
        "attachment_thickness": mm(other),
        "attachment_length": mm(pick([100, 200, 400])),
        "end_shape": "square",
        "penetration": pick(["fillet", "full"]),
        "welded_sides": 2,
    },
    "cruciform": lambda pick, t, other: {
        "attachment_thickness": mm(pick([t, other])),
        "penetration": pick(["fillet", "fillet", "partial", "full"]),
        "welded_sides": 2,
    },
    "lap": lambda pick, t, other: {
        "member": "plate",
        "welded_sides": 2,
        "single_lap": False,
        "cover_thickness": mm(2 * other),
        "attachment_length": mm(length := pick([100, 150, 250])),
        **pick(
            [
                {"lap_welds": "transverse"},
                {"lap_welds": "longitudinal", "side_weld_length": mm(length)},
            ]
        ),
    },
    "transverse_butt": lambda pick, t, other: {
        "penetration": "full",
        "finish": pick(["as_welded", "as_welded", "ground_flush"]),
    },
    "cover_plate": lambda pick, t, other: {
        "member": pick(["rolled_section", "built_up_beam"]),
        "cover_thickness": mm(other),
        "attachment_length": mm(pick([400, 1000, 3000])),
        "end_shape": "square",
    },
    "longitudinal_weld": lambda pick, t, other: {
        "member": "built_up_beam",
        "penetration": pick(["fillet", "fillet", "full"]),
        "automatic": pick([True, False]),
        "stop_starts": pick([True, False]),
    },
}


def drawings(count, seed, rules, material):
    """The types and the styles take turns. The load is a fifth of the lowest class, or so."""
    draw, steel = random.Random(seed), material == "steel"
    shared = {"rules": rules, "material": material, "design_strategy": "safe_life"}
    shared |= {"consequence": "low", "yield_strength": "355 MPa" if steel else "250 MPa"}
    shared |= {} if steel else {"alloy": "6082"}
    shared["loading"] = {"stress_range": "8 MPa" if steel else "3 MPa", "cycles": 2e6}
    turns = [(kind, style) for style in STYLES for kind in COMMON]
    return [shared | drawing(draw, *turns[number % len(turns)]) for number in range(count)]
