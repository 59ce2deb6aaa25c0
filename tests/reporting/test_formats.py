"""Each format is read back as its consumer reads it."""

import csv
import io
import json
import re
from collections import Counter
from html.parser import HTMLParser
from pathlib import Path
from urllib.parse import unquote
from xml.etree import ElementTree

import pytest
from markdown_it import MarkdownIt

import weldcheck
from support import STIFFENER, design, load, write_design
from weldcheck.reporting import FORMATS, render
from weldcheck.reporting.ci import github_sarif, markdown
from weldcheck.reporting.data import json_report

WAIVER = {"code": "fatigue-exceeded", "reason": "Inspected yearly", "approver": "Chief engineer"}
# Class 80 with a partial factor of 1 allows 80 MPa for 2e6 cycles.
JOINTS = (
    {**STIFFENER, "assumed_fat": 90, "loading": load(100)},
    {**STIFFENER, "loading": load(84)},
    {**STIFFENER, "assumed_fat": 71, "loading": load(40)},
    STIFFENER,
    {**STIFFENER, "thicknes": "2 mm"},
)
EXPECTED = Counter(
    [
        *("fatigue-exceeded", "fat-overclaimed", "would-pass", "fatigue-exceeded"),
        *("fat-underclaimed", "facts-missing", "unknown-key", "waiver-unused"),
    ]
)


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.texts = [], []
        self.feed(html)

    def handle_starttag(self, tag, attrs):
        self.tags.append((tag, *(name for name, _ in attrs)))

    def handle_data(self, data):
        self.texts.append(data)


def as_html(text):
    return MarkdownIt("commonmark").enable(["table", "strikethrough"]).render(text)


def rows_of(text):
    return list(csv.DictReader(io.StringIO(text.removeprefix("\ufeff"))))


def labelled(text):
    return re.findall(r"(?:error|warning|note)\[([a-z-]+)\]", text)


def codes_in_json(text):
    report = json.loads(text)
    return [f["code"] for owner in (report, *report["joints"]) for f in owner["findings"]]


def results_of(text):
    return json.loads(text)["runs"][0]["results"]


CODES_IN = {
    "terminal": labelled,
    "json": codes_in_json,
    "sarif": lambda text: [result["ruleId"] for result in results_of(text)],
    "github-sarif": lambda text: [result["ruleId"] for result in results_of(text)],
    "junit": lambda text: labelled("".join(ElementTree.fromstring(text).itertext())),
    "github": lambda text: re.findall(r"^::\w+ .*?title=([a-z-]+)::", text, re.M),
    "gitlab": lambda text: [entry["check_name"] for entry in json.loads(text)],
    "markdown": lambda text: re.findall(r"(?:error|warning|note) \| ([a-z-]+) \|", text),
    "csv": lambda text: " ".join(
        {r["joint"]: r["findings"] for r in rows_of(text)}.values()
    ).split(),
    "html": lambda text: labelled("".join(Page(text).texts)),
}


@pytest.fixture
def told(cli):
    """The failing design, in a format."""
    waivers = [{"joint": "J2", **WAIVER}, {"joint": "J9", **WAIVER}]
    write_design(Path("girder.json"), *JOINTS, waivers=waivers)
    return lambda name, *more: cli("check", "girder.json", "--format", name, *more).out


def line_of(text):
    lines = Path("girder.json").read_text().splitlines()
    return next((n, line) for n, line in enumerate(lines, 1) if text in line)


@pytest.mark.parametrize("name", [name for name in FORMATS if name != "github-sarif"])
def test_a_failing_design_has_the_same_findings_and_waiver_in_every_format(told, name):
    text = told(name)
    assert Counter(CODES_IN[name](text)) == EXPECTED
    assert "Chief engineer" in text and "yearly" in text
    assert told(name) == text


@pytest.mark.parametrize("name", FORMATS)
def test_a_run_that_read_nothing_says_so_in_every_format(cli, name):
    ran = cli("check", "absent.json", "--format", name)
    assert (ran.exit_code, CODES_IN[name](ran.out)) == (2, ["unreadable-file"])


def test_sarif_marks_the_value_at_fault_and_explains_its_rule(told):
    run = json.loads(told("sarif"))["runs"][0]
    result = next(r for r in run["results"] if r["ruleId"] == "fat-overclaimed")
    place = result["locations"][0]["physicalLocation"]
    region, (number, line) = place["region"], line_of('"assumed_fat": 90')
    assert (place["artifactLocation"]["uri"], region["startLine"]) == ("girder.json", number)
    assert line[region["startColumn"] - 1 : region["endColumn"] - 1] == "90"
    rule = run["tool"]["driver"]["rules"][result["ruleIndex"]]
    assert rule["id"] == "fat-overclaimed"
    assert "Assume the derived class" in rule["help"]["text"]


def test_a_waived_error_fails_no_service(told):
    [waived] = [result for result in results_of(told("sarif")) if result["suppressions"]]
    assert (waived["level"], waived["suppressions"][0]["status"]) == ("note", "accepted")
    assert re.search(r"^::notice .*::J2: ", told("github"), re.M)
    assert [e["severity"] for e in json.loads(told("gitlab")) if "J2:" in e["description"]] == [
        "info"
    ]


def test_code_scanning_gets_no_waived_finding_and_the_most_severe_of_too_many(told, monkeypatch):
    standing = EXPECTED - Counter(["fatigue-exceeded"])
    assert Counter(CODES_IN["sarif"](told("github-sarif"))) == standing
    monkeypatch.setattr(github_sarif, "MOST_RESULTS", 4)
    text = told("github-sarif")
    assert [result["level"] for result in results_of(text)] == ["error"] * 4
    assert "Waived findings are left out: 1." in text and "most severe are left out: 3." in text


def test_jenkins_finds_the_folder_and_the_file_in_a_class_name(cli):
    Path("deck.2").mkdir()
    for name in ("a.json", "deck.2/b.c.json", "deck.2/b_c.json"):
        write_design(Path(name), JOINTS[2])
    cases = ElementTree.fromstring(cli("check", ".", "--format", "junit").out).iter("testcase")
    assert [(*case.get("classname").rsplit(".", 1), case.get("name")) for case in cases] == [
        ("weldcheck", "a_json", "J1"),
        ("deck.2", "b_c_json", "J1"),
        ("deck.2", "b_c_json", "J1 (2)"),
    ]


@pytest.mark.parametrize("name", FORMATS)
def test_every_format_says_what_an_override_replaced(told, name):
    text = told(name, "--override", "thickness=22 mm")
    assert "thickness is overridden to 22 mm; the design states 20 mm" in text


def test_a_long_json_report_says_the_same_without_indents(told, monkeypatch):
    flags = ["--override", 'x_note="joints":[]']
    indented = told("json", *flags)
    monkeypatch.setattr(json_report, "_MOST_INDENTED", 2)
    text = told("json", *flags)
    assert json.loads(text) == json.loads(indented) and text.count("\n") == 1


def test_fingerprints_are_distinct_and_survive_moved_lines_and_changed_figures(told):
    def marks():
        in_sarif = [r["partialFingerprints"] for r in results_of(told("sarif"))]
        in_gitlab = {entry["fingerprint"] for entry in json.loads(told("gitlab"))}
        assert {mark.pop("weldcheck/v1") for mark in in_sarif} == in_gitlab
        assert not any(in_sarif)  # GitHub warns of a primaryLocationLineHash that is not its own.
        return in_gitlab

    before, path = marks(), Path("girder.json")
    edited = json.loads(path.read_text().replace("100 MPa", "110 MPa"))
    edited["joints"].reverse()
    path.write_text(json.dumps(edited, indent=4))
    assert marks() == before
    assert len(before) == EXPECTED.total()


def test_paths_are_given_from_the_working_folder(told, cli):
    entries = json.loads(cli("check", Path("girder.json").resolve(), "--format", "gitlab").out)
    assert {entry["location"]["path"] for entry in entries} == {"girder.json"}


def test_junit_has_a_case_for_each_joint_and_counts_them(told):
    suite = ElementTree.fromstring(told("junit")).find("testsuite")
    assert {case.get("name"): case[0].tag for case in suite} == {
        "(file)": "system-out",
        "J1": "failure",
        "J2": "skipped",
        "J3": "system-out",
        "J4": "failure",
        "J5": "error",
    }
    assert [suite.get(key) for key in ("tests", "failures", "errors", "skipped")] == list("6211")
    assert ElementTree.fromstring(told("junit", "--strict")).get("failures") == "3"


def test_junit_keeps_both_joints_of_a_repeated_id():
    twins = design({**JOINTS[2], "id": "A"}, {**JOINTS[2], "id": "A"})
    cases = ElementTree.fromstring(render(weldcheck.check(twins), "junit")).iter("testcase")
    assert [case.get("name") for case in cases] == ["A", "A (2)"]


def test_csv_has_a_row_for_each_check(told):
    rows = rows_of(told("csv"))
    first = next(row for row in rows if (row["joint"], row["check"]) == ("J1", "fatigue"))
    assert [float(first[key]) for key in ("fat", "demand", "utilisation")] == [80, 100, 1.25]
    assert [row["check"] for row in rows if row["joint"] == "J5"] == [""]


def test_a_long_job_summary_is_cut_and_says_so(told, monkeypatch):
    monkeypatch.setattr(markdown, "_MOST_BYTES_IN_A_TABLE", 400)
    text = told("markdown")
    assert "more are left out" in text
    assert CODES_IN["markdown"](text)[0] == "fatigue-exceeded"


HOSTILE = [
    "<script>alert(1)</script><img src=x onerror=y>",
    "\"'><b>&amp;]]>",
    "a|b\\|`c` *d* _e_ ~~f~~ [g](h) ![i](j) {0} {{ 7 }}",
    "=SUM(A1);+1,@x",
    "%0A::error::x,line=1 [bold red]y[/]",
    "one\n::error::two\r\x1b[2J\u202e\x07",
]


@pytest.fixture(params=HOSTILE)
def hostile(request, cli):
    """One text as id, note, title, reason and file name; as it should read; and the reports."""

    def reports(text):
        file = Path(text.replace("/", "") + ".json")
        joint = {**JOINTS[0], "id": text, "note": text}
        waiver = {**WAIVER, "joint": text, "reason": text, "approver": text}
        write_design(file, joint, title=text, waivers=[waiver])
        outputs = [f"--output={name}=out.{name}" for name in FORMATS]
        assert cli("check", *outputs, "--", file).exit_code == 1
        return {name: Path(f"out.{name}").read_bytes().decode() for name in FORMATS}

    text = request.param
    readable = "".join(c if c.isprintable() else c.encode("unicode_escape").decode() for c in text)
    return text, readable, reports(text), reports("plain")


def test_users_text_stays_text_in_every_format(hostile):
    text, readable, got, plain = hostile
    for name in FORMATS.keys() - {"json"}:
        assert not re.search("[\x1b\x07\u202e]", got[name]), name
    assert json.loads(got["json"])["joints"][0]["id"] == text
    assert readable in got["terminal"]

    for convert, name in ((str, "html"), (as_html, "markdown")):
        page = Page(convert(got[name]))
        assert page.tags == Page(convert(plain[name])).tags, name
        assert readable in page.texts, name

    assert ElementTree.fromstring(got["junit"]).find(".//testcase").get("name") == readable
    assert json.loads(got["gitlab"])[0]["description"].startswith(f"{readable}: ")

    lines = got["github"].splitlines()
    assert len(lines) == len(plain["github"].splitlines())
    properties, message = lines[0].split("::", 2)[1:]
    assert (properties.count(","), unquote(message)[: len(readable)]) == (4, readable)

    result = results_of(got["sarif"])[0]
    uri = result["locations"][0]["physicalLocation"]["artifactLocation"]["uri"]
    assert re.fullmatch(r"[\w%.~-]+", uri) and unquote(uri) == text.replace("/", "") + ".json"
    assert not re.search(r"(?<!\\)\]\(|[{}]", re.sub("{{|}}", "", result["message"]["text"]))

    rows = rows_of(got["csv"])
    assert len(rows) == len(rows_of(plain["csv"]))
    assert rows[0]["joint"].replace("'", "") == readable.replace("'", "")
    assert not any(re.search("(^|;)[-+=@]", cell) for row in rows for cell in row.values())
