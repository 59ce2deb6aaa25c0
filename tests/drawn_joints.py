"""Seeded joints of every type, under every rule set and approach."""

import random

from weldcheck.rulebook.format.vocabulary import vocabulary

TYPES = list(vocabulary()["type"].options)
COMMON = ["transverse_attachment", "longitudinal_attachment", "edge_gusset", "cruciform", "lap"]
COMMON += ["transverse_butt", "cover_plate", "longitudinal_weld"]
CODES = [("ec3-2005", "steel"), ("iiw-2008", "steel"), ("iiw-2016", "steel")]
CODES += [("iiw-2008", "aluminium"), ("ec9-2007", "aluminium")]
CODES += [("aisc-2022", "steel"), ("dnv-2019", "steel"), ("dnv-2024", "steel")]

_BUTTS = ("transverse_butt", "crossing_flanges", "three_plate_joint", "deck_rib_splice")
_TUBES = ("tube_flange", "end_plate_splice", "slotted_tube", "flattened_tube", "lattice_node")
_TUBES += ("tube_to_bar", "tube_to_component", "ring_on_tube")
_LOCAL = {
    "hot_spot": {"hot_spot_stress": "130 MPa"},
    "notch": {"notch_stress": "260 MPa", "reference_radius": "1 mm", "site": "toe"},
    "nsif": {"nsif": "220 MPa*mm^0.326", "opening_angle": "135 deg"},
    "critical_distance": {"point_stress": "140 MPa"},
    "sed": {"energy_density": "0.1 MPa", "opening_angle": "135 deg"},
    "peak_stress": {"peak_stress": "160 MPa", "element_size": "1 mm", "opening_angle": "135 deg"},
    "mwcm": {"stress_tensor": {"xx": "220 MPa", "xy": "40 MPa"}, "stress_basis": "point"},
}
_APPROACHES = {
    "ec3-2005": ["hot_spot"],
    "dnv-2019": ["hot_spot"],
    "iiw-2008": ["hot_spot", "notch", "crack_growth"],
    "iiw-2016": ["hot_spot", "notch", "crack_growth"],
    "local-stress": ["notch", "nsif", "critical_distance", "sed", "peak_stress", "mwcm"],
}


def mm(length):
    return f"{length:g} mm"


def described(draw, kind):
    """All that a fully detailed drawing says of a joint, with no two facts at odds."""
    pick, t = draw.choice, draw.choice([6, 8, 10, 12, 15, 20, 30])
    joint = {"type": kind, "thickness": mm(t), "width": "200 mm"}
    joint["member"] = "hollow_section" if kind in _TUBES else pick(["plate", "built_up_beam"])
    if kind in _TUBES:
        joint |= {"hollow_shape": pick(["circular", "rectangular"]), "diameter": "150 mm"}
    if kind in ("plain", "bolt", "bolted_joint"):
        joint |= {"edge": "rolled", "bolt_diameter": "24 mm", "shear_planes": 2}
        return joint | {"bolting": pick(["preloaded", "fitted"])}
    welds = (
        ["full", "full", "partial"] if kind in _BUTTS else ["full", "partial", "fillet", "fillet"]
    )
    joint["penetration"] = "fillet" if kind in ("lap", "intermittent_weld") else pick(welds)
    joint |= {"welded_sides": pick([2, 2, 1]), "ndt": pick([True, True, False])}
    joint["finish"] = pick(["as_welded", "as_welded", "toe_ground"])
    throat = t * pick([0.3, 0.4, 0.5]) if kind in _BUTTS else max(3, t * pick([0.4, 0.7, 1]))
    if joint["penetration"] != "full":
        joint["throat"] = mm(throat)
    if kind in _BUTTS:
        one_sided = joint["welded_sides"] == 1
        joint["backing"] = pick(["none", "permanent"]) if one_sided else "none"
        joint |= {
            "backing_clear_of_edge": True,
            "cap_height": "1 mm",
            "cap_width": pick(["8 mm", "20 mm"]),
        }
        return joint
    across = kind in ("transverse_attachment", "cruciform")
    attached = pick([6, 10, 16])
    joint["attachment_thickness"] = mm(attached)
    joint["attachment_length"] = mm(attached + 3 * throat if across else pick([40, 90, 140, 400]))
    joint |= {"end_shape": "square", "clear_of_edge": True, "automatic": pick([True, False])}
    return joint | _OWN.get(kind, lambda *_: {})(pick, t)


_OWN = {
    "longitudinal_weld": lambda pick, t: {"stop_starts": pick([True, False])},
    "intermittent_weld": lambda pick, t: {"weld_gap": "100 mm", "run_length": "80 mm"},
    "cover_plate": lambda pick, t: {"cover_thickness": mm(t * pick([0.6, 1.2]))},
    "lap": lambda pick, t: {
        "lap_welds": pick(["transverse", "longitudinal"]),
        "single_lap": False,
        "welded_sides": 2,
        "cover_thickness": mm(t * pick([0.8, 1.4])),
        "side_weld_length": "150 mm",
        "attachment_length": "160 mm",
    },
    "slotted_tube": lambda pick, t: {"side_weld_length": "200 mm", "end_angle": "30 deg"},
    "lapped_gusset": lambda pick, t: {"end_shape": "radiused", "lapped_onto": "flat_bar"},
    "lattice_node": lambda pick, t: {
        "node_layout": "K",
        "overlapping_braces": False,
        "pin_jointed": False,
        "chord_thickness": "8 mm",
        "brace_thickness": "5 mm",
        "thickness": "5 mm",
    },
    "deck_rib": lambda pick, t: {"rib_shape": "closed", "rib_crossing": "cut_out"},
    "deck_cross_girder": lambda pick, t: {"rib_shape": pick(["closed", "open"])},
    "runway_web": lambda pick, t: {"member": "built_up_beam"},
}


def loading(draw, stress, shear=True):
    pick = draw.choice
    block = {"stress_range": f"{stress:.3g} MPa", "cycles": pick([2e5, 2e6, 2e7])}
    if draw.random() < 0.4:
        block["stress_ratio"] = pick([-1, 0, 0.4])
    sheared = shear and draw.random() < 0.2
    if sheared:
        block["shear_range"] = f"{stress * 0.5:.3g} MPa"
    if draw.random() < 0.3:
        block = {"spectrum": [block, block | {"stress_range": f"{stress / 2:.3g} MPa"}]}
    return block | ({"proportional": True} if sheared else {})


def drawn_joint(draw, local_share=0.3):
    """A whole joint. Half are of the common types, and their loads lie about their strength."""
    rules, material = draw.choice(CODES)
    joint = {"rules": rules, "material": material, "design_strategy": "safe_life"}
    joint |= {"consequence": draw.choice(["low", "high"]), "yield_strength": "355 MPa"}
    if material == "aluminium":
        joint |= {"alloy": "6082", "yield_strength": "250 MPa"}
    is_local = draw.random() < local_share
    joint |= described(draw, draw.choice(COMMON if is_local or draw.random() < 0.5 else TYPES))
    stress = draw.uniform(4, 45) * (0.35 if material == "aluminium" else 1)
    joint["loading"] = loading(draw, stress, shear=not is_local)
    if is_local:
        if rules not in _APPROACHES or draw.random() < 0.4:
            joint |= {"rules": "local-stress", "gamma_m": 1.15}
        joint["approach"] = approach = draw.choice(_APPROACHES[joint["rules"]])
        if approach == "crack_growth":
            joint |= {"initial_crack": "0.15 mm", "final_crack": "3 mm"}
        else:
            joint["local"] = _LOCAL[approach] | {"reference": "100 MPa"}
    return joint


def without_some(draw, joint, most=4):
    """The joint with a few facts left out, and their names."""
    kept = ("rules", "type", "loading", "approach", "local", "initial_crack", "final_crack")
    names = draw.sample([name for name in joint if name not in kept], draw.randint(1, most))
    return {name: value for name, value in joint.items() if name not in names}, names


def drawn_joints(count, seed, **options):
    draw = random.Random(seed)
    return [drawn_joint(draw, **options) for _ in range(count)]
