"""What must hold of any joint, under any code."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import weldcheck
from support import checked, design

MATERIALS = [("ec3-2005", "steel"), ("iiw-2008", "steel"), ("iiw-2016", "steel")]
MATERIALS += [("iiw-2008", "aluminium"), ("ec9-2007", "aluminium")]
TYPES = ["transverse_attachment", "longitudinal_attachment", "edge_gusset", "cruciform", "lap"]
TYPES += ["transverse_butt", "cover_plate", "longitudinal_weld"]
LENGTHS = {
    "thickness": [4, 10, 12.5, 20, 25, 30, 50],
    "attachment_length": [20, 50, 80, 100, 150, 300, 500],
    "attachment_thickness": [4, 10, 20],
    "cover_thickness": [8, 20, 40],
    "throat": [3, 6, 12],
    "cap_height": [0.5, 2],
    "cap_width": [10, 20],
    "width": [200],
    "side_weld_length": [150],
}
CHOICES = {
    "member": ["plate", "built_up_beam"],
    "penetration": ["full", "partial", "fillet"],
    "welded_sides": [1, 2],
    "backing": ["none", "permanent"],
    "finish": ["as_welded", "toe_ground", "ground_flush"],
    "ndt": [True, False],
    "end_shape": ["square"],
    "lap_welds": ["transverse", "longitudinal"],
    "automatic": [True, False],
    "stop_starts": [True, False],
    "design_strategy": ["safe_life", "damage_tolerant"],
    "consequence": ["low", "medium", "high"],
    "yield_strength": ["235 MPa", "460 MPa"],
}
PER_MM = {"mm": 1, "m": 1e-3, "cm": 0.1, "in": 1 / 25.4}
PER_MPA = {"MPa": 1, "N/mm2": 1, "kN/cm²": 0.1, "ksi": 1 / 6.894757293168}

descriptions = st.fixed_dictionaries(
    {"code": st.sampled_from(MATERIALS), "type": st.sampled_from(TYPES)}
    | {name: st.sampled_from(values) for name, values in (LENGTHS | CHOICES).items()}
)
block = st.tuples(st.integers(2, 160), st.sampled_from([1e3, 2e5, 2e6, 8e6, 1e9]))
blocks = st.lists(block, min_size=1, max_size=4)


def joint(description, loads, length="mm", stress="MPa"):
    facts = dict(description)
    facts["rules"], facts["material"] = facts.pop("code")
    facts |= {name: f"{facts[name] * PER_MM[length]!r} {length}" for name in LENGTHS}
    listed = [{"stress_range": f"{s * PER_MPA[stress]!r} {stress}", "cycles": n} for s, n in loads]
    return facts | {"loading": listed[0] if len(listed) == 1 else {"spectrum": listed}}


def outcome(result):
    return result.verdict, result.utilisation and pytest.approx(result.utilisation, rel=1e-7)


@given(descriptions, blocks, st.sampled_from(list(PER_MM)), st.sampled_from(list(PER_MPA)))
def test_units_move_nothing(description, loads, length, stress):
    converted = checked(joint(description, loads, length, stress))
    assert (converted.verdict, converted.utilisation) == outcome(checked(joint(description, loads)))


@given(descriptions, blocks)
def test_the_order_of_blocks_moves_nothing(description, loads):
    turned = checked(joint(description, loads[::-1]))
    assert (turned.verdict, turned.utilisation) == outcome(checked(joint(description, loads)))


@settings(max_examples=20)
@given(st.lists(st.builds(joint, descriptions, blocks), min_size=2, max_size=4))
def test_the_order_of_joints_moves_nothing(joints):
    named = design(*joints)
    forward = weldcheck.check(named).joints
    assert weldcheck.check(named | {"joints": named["joints"][::-1]}).joints == forward[::-1]
