"""Who may use the page, and what it answers."""

import json
import shutil
import socket
import subprocess
import sys

import pytest

import weldcheck
from support import CASES, STIFFENER, design, load
from weldcheck.design.starter_workbook import starter_workbook

SPECTRUM = b"range [MPa],cycles\n60,100000\n"


@pytest.mark.parametrize(
    "headers",
    [
        {"Host": "other.test"},
        {"Host": "127.0.0.1"},
        {"Origin": "http://other.test"},
        {"Origin": "http://127.0.0.1"},
        {"Origin": "null"},
    ],
)
def test_another_host_or_origin_is_refused(server, headers):
    assert server.request("GET", "/", **headers)[0] == 403
    assert server.request("POST", "/types", "{}", **headers)[0] == 403


def test_the_page_answers_under_both_of_its_names(server):
    for host in (f"127.0.0.1:{server.port}", f"localhost:{server.port}"):
        assert server.request("POST", "/types", "{}", Host=host, Origin=f"http://{host}")[0] == 200


def test_a_port_in_use_is_told(cli):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        ran = cli("serve", "--port", port, "--no-browser")
    assert ran.exit_code == 2
    assert f"port {port} is in use" in ran.err and "--port" in ran.err


def test_no_other_command_imports_the_server():
    code = "import sys, weldcheck.cli as c; c.main(['--help']); print(sorted(sys.modules))"
    imported = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout
    assert "'weldcheck.cli.serving'" in imported
    assert "starlette" not in imported and "uvicorn" not in imported


def test_a_large_upload_is_refused_before_it_is_read(server):
    status, text = server.request("POST", "/open", **{"Content-Length": str(10**9)})
    assert status == 413 and "at most 20 MB" in text


@pytest.mark.parametrize("body", ["", "[]", "{}", '{"design": {"joints": [1]}}', '{"joint": -1}'])
def test_a_malformed_request_is_refused(server, body):
    assert server.request("POST", "/answer", body)[0] == 400


def test_a_users_rules_are_used_only_from_the_command_line(server):
    joint = STIFFENER | {"rules": "acme", "gamma_m": None, "loading": load(40)}
    written = design(joint, rule_sets=["acme", "not-there"])
    assert "<b>0.800</b>" in server.ask("answer", design=written)["summary"]  # 40 × 1.6 / 80
    assert "does not read the folder" in server.ask("verdicts", design=written)["findings"]


def test_an_error_is_given_for_its_field_in_the_commands_words(server):
    written = design(STIFFENER | {"thickness": "20 MPa", "loading": load(50, "many")})
    told = {f.fact: f"{f.message}. {f.mend}" for f in weldcheck.check(written).joints[0].findings}
    assert set(told) == {"thickness", "cycles"}
    assert dict(server.ask("answer", design=written)["errors"]) == told


def test_a_half_typed_loading_keeps_the_questions(server):
    joint = STIFFENER | {"attachment_length": None, "loading": {"stress_range": "50 MPa"}}
    answer = server.ask("answer", design=design(joint))
    assert answer["verdict"] == "invalid" and "attachment_length" in answer["questions"]


def test_what_the_rest_of_the_design_says_of_a_joint_counts(server):
    joint = STIFFENER | {"id": "A", "loading": load(50)}
    twins = design(joint, joint)
    assert [server.ask("answer", design=twins, joint=n)["verdict"] for n in (0, 1)] == [
        "pass",
        "invalid",
    ]
    assert server.ask("answer", design=design(joint, titel="x"))["verdict"] == "invalid"
    waiver = {"joint": "A", "code": "fatigue-exceeded", "reason": "Tested", "approver": "QA"}
    failing = design(joint | {"loading": load(85)}, waivers=[waiver | {"max_utilisation": 1.1}])
    assert server.ask("answer", design=failing)["label"] == "WAIVED"


def test_other_codes_stand_beside_the_class_with_recalled_values_marked(server):
    steel = server.ask("codes", design=design(STIFFENER))["codes"]
    assert "iiw-2008" in steel and "acme" in steel
    assert "ec3-2005" not in steel and "ec9-2007" not in steel
    light = STIFFENER | {"rules": "iiw-2008", "material": "aluminium", "yield_strength": None}
    light |= {"attachment_length": "20 mm", "thickness": "10 mm"}
    assert "<mark>recalled" in server.ask("codes", design=design(light))["codes"]


@pytest.mark.parametrize("name", ["crane-girder", "aluminium-frame", "overclaimed-classes"])
def test_each_joint_of_an_example_gets_the_commands_verdict(server, name):
    path = CASES / f"{name}.json"
    written = server.ask("open", {path.name: path.read_bytes()})["design"]
    expected = [joint.verdict for joint in weldcheck.check(path).joints]
    found = [server.ask("answer", design=written, joint=n)["verdict"] for n in range(len(expected))]
    assert found == expected


@pytest.mark.parametrize("path", sorted(CASES.glob("schedules/*.csv")), ids=lambda path: path.name)
def test_a_schedule_is_saved_as_a_design_with_the_same_results(server, path, tmp_path):
    opened = server.ask("open", {path.name: path.read_bytes()})
    saved = shutil.copytree(CASES, tmp_path / "cases") / "schedules" / opened["name"]
    saved.write_text(server.ask("design", design=opened["design"])["text"], encoding="utf-8")
    before, after = (weldcheck.check(each).joints for each in (path, saved))
    assert [(j.id, j.verdict, j.utilisation) for j in after] == [
        (j.id, j.verdict, j.utilisation) for j in before
    ]


@pytest.mark.parametrize(
    ("name", "content", "told"),
    [
        ("a.json", '{"joints": [{"id": "A", "id": "B"}]}', "given twice"),
        ("a.json", '{"joints": [{"id": "A"}, 3]}', "is not an object"),
        ("a.json", '{"joints": [{"id": "A"', "a.json:1"),
        ("a.json", '{"joints": [{"id": "A", "x_a": 1e999}]}', "too large"),
        ("a.csv", "id,rules,detail\nA,ec3-2005,08.04.2021\n", "looks like a date"),
    ],
)
def test_a_fault_that_opening_would_hide_is_refused(server, name, content, told):
    assert told in server.ask("open", {name: content.encode()})["refused"]


def test_a_pasted_table_or_matrix_becomes_blocks(server):
    pasted = server.ask("spectrum", text="Block\tΔσ [ksi]\tn\nA\t10,5\t2000\n")
    assert pasted["blocks"] == [{"stress_range": "10,5 ksi", "cycles": "2000"}]
    matrix = server.ask("spectrum", text="Range \\ Mean [MPa]\t-10\t30\n40\t500\t0\n80\t0\t7\n")
    assert matrix["blocks"][-1] == {
        "stress_range": "80.0 MPa",
        "cycles": 7,
        "stress_mean": "30.0 MPa",
    }
    assert "cycles" in server.ask("spectrum", text="range [MPa]\tcycles\n50\tlots\n")["refused"]


def test_one_upload_does_not_stand_for_two_files(server):
    one, other = (STIFFENER | {"loading": {"spectrum": f"{n}/s.csv"}} for n in ("north", "south"))
    assert server.ask("answer", {"s.csv": SPECTRUM}, design=design(one))["verdict"] == "pass"
    answer = server.ask("answer", {"s.csv": SPECTRUM}, design=design(one, other))
    assert answer["verdict"] == "invalid" and "a name of its own" in json.dumps(answer["errors"])


def test_a_workbook_keeps_its_own_spectrum(server):
    files = {"welds.xlsx": starter_workbook()}
    opened = server.ask("open", files)
    assert opened["source"] is None
    work = {"design": opened["design"], "name": opened["name"]}
    assert {each["verdict"] for each in server.ask("verdicts", files, **work)["verdicts"]} == {
        "pass"
    }
    saved = {opened["name"]: server.ask("design", files, **work)["text"].encode()}
    assert server.ask("open", files | saved)["design"] == opened["design"]


def test_an_id_that_is_typed_otherwise_is_still_a_duplicate(server):
    joints = [STIFFENER | {"id": name, "loading": load(40)} for name in (1, "1 ")]
    assert server.ask("answer", design=design(*joints), joint=1)["verdict"] == "invalid"
