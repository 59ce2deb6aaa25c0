import pytest

from rule_support import detail, entry, loaded, refusal, table, told, write_set


def curve(segments):
    return entry("curve", "x", f"reference_cycles = 2e6\nconstant = [{segments}]")


FAULTS = {
    "neither a fact nor a table": detail("x", "{ thicknes = '> 1 mm', fat = 80 }"),
    "it has no rows": detail("x", ""),
    "needs one of fat, fat_formula and gap": detail("x", "{ fat = 80, gap = 'why' }"),
    "is not a class": detail("x", "{ fat = -80 }"),
    "cannot be 'wood'": detail("x", "{ fat = { wood = 8 } }"),
    "a mark for each material": detail("x", "{ fat = 80, evidence = { steel = 'recalled' } }"),
    "there is no curve 'steep'": detail("x", "{ fat = 80, curve = 'steep' }"),
    "there is no requirement 'care'": detail("x", more="requires = ['care']"),
    "'thickness' is not a trait": detail("x", more="traits = { thickness = '1 mm' }"),
    "the detail 'y', which does not exist": detail("x", more="overrides = ['y']"),
    "overrides lead back": detail("x", more="overrides = ['x']"),
    "'site' cannot be": detail("x", more="site = 'moon'"),
    "either a value or rows": entry("table", "x"),
    "either a value or a gap": entry("table", "x", "rows = [{ ndt = true }]"),
    "depends on itself": table("x", "x + 1"),
    "does not belong in a correction": entry("correction", "x", "rows = [{ steps = 1 }]"),
    "do not join up": curve("{ slope = 3, until = 1e7 }, { slope = 5, until = 1e6 }"),
    "must be from 0.1 to 100": curve("{ slope = 0 }"),
    "may hold only": entry("limit", "x", "demand = 'eval(stress_range)'\nallowed = 1"),
}


@pytest.mark.parametrize("message", FAULTS)
def test_a_fault_names_its_entry_and_its_line(tmp_path, message):
    [finding] = refusal(write_set(tmp_path, FAULTS[message]))
    assert message in finding.message
    assert "'x'" in finding.message
    assert (finding.file, finding.line) == (str(tmp_path / "ours" / "rules.toml"), 3)


def test_every_fault_is_told_at_once(tmp_path):
    findings = refusal(write_set(tmp_path, detail("x", "") + table("y", "nothing")))
    assert sorted(finding.message.split(":")[0] for finding in findings) == [
        "detail 'x'",
        "table 'y'",
    ]


def test_an_id_in_two_sections_is_placed_in_the_right_one(tmp_path):
    body = table("x", "1") + entry("correction", "x", "rows = [{ steps = 1 }]")
    assert [finding.line for finding in refusal(write_set(tmp_path, body))] == [10]


def test_tables_whose_lookups_double_at_each_level_are_refused(tmp_path):
    body = "".join(table(f"t{n}", f"t{n + 1} + t{n + 1}") for n in range(60)) + table("t60", "1")
    assert "too long a chain of tables" in told(refusal(write_set(tmp_path, body)))


def test_a_row_for_two_metals_becomes_two_with_their_own_marks(tmp_path):
    marks = "evidence = { steel = 'confirmed', aluminium = 'recalled' }"
    rules = loaded(tmp_path, detail("x", f"{{ fat = {{ steel = 80, aluminium = 28 }}, {marks} }}"))
    assert [(str(r.tests[0]), r.fat.strength, r.evidence) for r in rules.details[0].rows] == [
        ("material is steel", 80, "confirmed"),
        ("material is aluminium", 28, "recalled"),
    ]


def test_overrides_carry_through(tmp_path):
    body = (
        detail("a") + detail("b", more="overrides = ['a']") + detail("c", more="overrides = ['b']")
    )
    assert loaded(tmp_path, body).by_number["c"][0].overrides == {"a", "b"}
