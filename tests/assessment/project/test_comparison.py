import json

from support import STIFFENER, load, write_design


def test_an_approach_without_its_local_result_is_no_alternative(cli, tmp_path):
    joint = STIFFENER | {"type": "cruciform", "throat": "10 mm", "loading": load(30)}
    ran = cli("compare", write_design(tmp_path / "d.json", joint), "--format", "json")
    approaches = {each["approach"] for each in json.loads(ran.out)["joints"][0]["alternatives"]}
    assert "nominal" in approaches
    assert not approaches & {"hot_spot", "notch"}
