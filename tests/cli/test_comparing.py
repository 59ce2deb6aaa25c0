import json

import pytest

from support import ALUMINIUM, STIFFENER, load, write_design

LONG = STIFFENER | {"attachment_length": "60 mm", "detail": "8.4/6", "loading": load(75)}
LONG |= {"clear_of_edge": True, "life_factor": 1}


def compared(cli, tmp_path, joint):
    ran = cli("compare", write_design(tmp_path / "d.json", joint), "--format", "json")
    assert ran.exit_code == 0
    [found] = json.loads(ran.out)["joints"]
    return found, {(a["rules"], a["approach"]): a["result"] for a in found["alternatives"]}


def test_each_code_that_covers_the_joint_has_its_own_class(cli, tmp_path):
    found, results = compared(cli, tmp_path, LONG)
    assert results["ec3-2005", "nominal"]["utilisation"] == pytest.approx(75 / 71)
    assert results["iiw-2008", "nominal"]["utilisation"] == pytest.approx(75 / 80)
    assert (found["governing"], found["not_covered"]) == ("ec3-2005", ["ec9-2007"])


def test_aluminium_goes_to_its_own_codes(cli, tmp_path):
    joint = LONG | ALUMINIUM | {"detail": None, "thickness": "8 mm", "clear_of_edge": True}
    found, results = compared(cli, tmp_path, joint | {"loading": load(20)})
    assert results["ec9-2007", "nominal"]["checks"][0]["fat"] == 23
    assert found["not_covered"] == ["aisc-2022", "dnv-2019", "dnv-2024", "ec3-2005"]


def test_approaches_stand_side_by_side(cli, tmp_path):
    local = {"reference": "100 MPa", "hot_spot_stress": "120 MPa"}
    local |= {"notch_stress": "250 MPa", "reference_radius": "1 mm"}
    joint = STIFFENER | {"rules": "iiw-2008", "approach": "hot_spot", "local": local}
    _, results = compared(cli, tmp_path, joint | {"misalignment_factor": 1, "loading": load(60)})
    used = {key[1]: r["utilisation"] for key, r in results.items() if key[0] == "iiw-2008"}
    assert used == pytest.approx({"nominal": 60 / 80, "hot_spot": 72 / 100, "notch": 150 / 225})


def test_the_table_fits_80_columns(cli, tmp_path):
    out = cli("compare", write_design(tmp_path / "d.json", LONG)).out
    assert "ec3-2005 governs" in out
    assert max(map(len, out.splitlines())) <= 80


def test_bad_input_exits_2(cli, tmp_path):
    ran = cli("compare", write_design(tmp_path / "d.json", LONG | {"thickness": 20}))
    assert (ran.exit_code, "thickness" in ran.out) == (2, True)


def test_a_code_that_lacks_facts_governs_only_in_the_worst_case(cli, tmp_path):
    joint = STIFFENER | {"attachment_thickness": None, "loading": load(75)}
    joint |= {"clear_of_edge": True, "life_factor": 1, "attachment_length": "25 mm"}
    out = cli("compare", write_design(tmp_path / "d.json", joint)).out
    assert "iiw-2008 governs in the worst case." in out
