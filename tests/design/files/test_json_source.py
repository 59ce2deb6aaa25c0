import json

import pytest

from weldcheck.design.files.json_source import DEEPEST, JsonSource, lists_more_than
from weldcheck.findings import InputError

TEXT = '{\n "a": "x]\\"",\n "list": [1, {"b": 22},\n  333],\n "a": 4\n}'


def marked(keys, on_key=False):
    place = JsonSource("d.json", TEXT).locate(keys, on_key)
    return place.line, place.excerpt[place.column - 1 : place.end_column - 1]


def test_places_of_values_keys_and_containers():
    assert marked(("list", 1, "b")) == (3, "22")
    assert marked(("list", 1, "b"), on_key=True) == (3, '"b"')
    assert marked(("list", 2)) == (4, "333")
    assert marked(("list",)) == (3, '"list"')


def test_an_absent_value_is_placed_at_what_is_round_it():
    assert marked(("list", 1, "absent")) == (3, "{")
    assert marked(("list", 7)) == (3, '"list"')


def test_a_repeated_key_is_marked_and_placed_at_its_last():
    assert JsonSource("d.json", TEXT).data.repeated == ("a",)
    assert marked(("a",)) == (5, "4")


@pytest.mark.parametrize("indent", [None, 1])
def test_places_in_a_long_file_in_any_order(indent):
    text = json.dumps({"joints": [{"id": f"J{n}"} for n in range(3000)]}, indent=indent)
    source, lines = JsonSource("d.json", text), text.split("\n")
    for n in [2999, *range(1500), 7]:
        place = source.locate(("joints", n, "id"))
        assert lines[place.line - 1][place.column - 1 : place.end_column - 1] == f'"J{n}"'


@pytest.mark.parametrize(
    ("text", "mend"),
    [
        ("", "empty"),
        ('{"a": 1,\n}', "Remove the comma"),
        ('{"cycles": 2,000,000}', "2000000"),
        ('{"cycles": 2.000.000}', "2000000"),
        ('{"cycles": 2 000 000}', "2000000"),
        ('{"gamma_m": 1,35}', "1.35"),
        ('{"thickness": 20 mm}', "in quotes"),
        ('{"ndt": True}', "lower case"),
        ("// note\n{}", "no comments"),
        ("{“a”: 1}", "straight"),
        ('{"file": "data\\gauge.csv"}', "backslash"),
    ],
)
def test_broken_json_has_a_line_and_a_mend(text, mend):
    with pytest.raises(InputError) as raised:
        JsonSource("d.json", text)
    [finding] = raised.value.findings
    assert finding.line and mend in finding.mend


def test_nesting_is_limited_but_brackets_in_text_are_free():
    assert JsonSource("d.json", "[" * DEEPEST + "]" * DEEPEST).data
    assert JsonSource("d.json", json.dumps({"note": "[" * 500})).data
    with pytest.raises(InputError, match="nested"):
        JsonSource("d.json", "[" * 100_000)


@pytest.mark.parametrize(
    "text",
    [
        '{"joints": [ {"id": "A"} ,\n {"id": "B"} ],\n "title": "T"}',
        '{"x_old": {"joints": [1, 2]}, "joints": [{"id": "A"},\n {"id": "B"}], "title": "T"}',
        '{"joints": [{"id": "Z"}], "joints": [{"id": "A"},\n {"id": "B"}], "title": "T"}',
        '{"joints": [{"id": "A"}, {"id": "B"},], "title": "T"}',
        '{"joints": [{"id": "A"} {"id": "B"}], "title": "T"}',
        '{"joints": [{"id": "A"}, {"id": "B"}], "title": "T"} x',
    ],
)
def test_a_long_file_reads_as_a_short_one(text):
    def outcome(padding):
        try:
            source = JsonSource("d.json", text + "\n" + " " * padding)
        except InputError as error:
            return error.findings
        return source.data, source.locate(("joints", 1, "id")), source.locate(("title",))

    assert outcome(200_000) == outcome(0)


@pytest.mark.parametrize("note", ["", "}{}{", '"}{', "\\", '\\"]]'])
def test_joints_are_counted_without_parsing(note):
    joints = [{"note": note, "loading": {"spectrum": [{}, {}]}}] * 5
    text = json.dumps({"defaults": {"loading": {}}, "joints": joints, "waivers": [{}] * 3})
    assert [lists_more_than(text, most) for most in (4, 5)] == [True, False]
