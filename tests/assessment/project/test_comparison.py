import json

from support import STIFFENER, load, write_design


def test_an_approach_without_its_local_result_is_no_alternative(cli, tmp_path):
    joint = STIFFENER | {"type": "cruciform", "throat": "10 mm", "loading": load(30)}
    ran = cli("compare", write_design(tmp_path / "d.json", joint), "--format", "json")
    approaches = {each["approach"] for each in json.loads(ran.out)["joints"][0]["alternatives"]}
    assert "nominal" in approaches
    assert not approaches & {"hot_spot", "notch"}


def compared(cli, tmp_path, **facts):
    path = write_design(tmp_path / "d.json", STIFFENER | {"loading": load(50)} | facts)
    [joint] = json.loads(cli("compare", path, "--format", "json").out)["joints"]
    return joint, " ".join(cli("compare", path).out.split())


def test_a_code_for_another_material_leaves_the_list_whole(cli, tmp_path):
    joint, text = compared(cli, tmp_path)
    [ec9] = [each for each in joint["no_result"] if each["rules"] == "ec9-2007"]
    assert ec9["other_material"]
    assert joint["complete"]
    assert "not for this material" in text


def test_a_code_that_drops_out_is_explained_and_may_govern(cli, tmp_path):
    joint, text = compared(cli, tmp_path, weld_quality="D")
    [iiw] = [each for each in joint["no_result"] if each["rules"] == "iiw-2008"]
    assert "quality" in iiw["reason"]
    assert iiw["reason"] in text
    assert not joint["complete"]
    assert joint["governing"] is None or "A code that gives none may be more severe" in text


def test_a_result_on_recalled_values_is_marked(cli, tmp_path):
    loading = load(40, shear_range="20 MPa", proportional=True)
    _, text = compared(cli, tmp_path, loading=loading)
    assert "iiw-2008† nominal" in text
    assert "ec3-2005 nominal" in text
    assert "iiw-2008: Comparison value" in text
