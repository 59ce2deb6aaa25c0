"""What a notebook passes in, and gets back."""

import numpy as np
import pandas as pd
import pint
import pytest

import weldcheck
from support import CASES, STIFFENER, checked, design, load, write_design
from weldcheck.reporting.data.csv_report import COLUMNS

UNITS = pint.UnitRegistry()
TESTS = [(100, 100_000), (80, 210_000), (60, 450_000), (50, 830_000)]


@pytest.fixture(scope="module")
def report():
    joints = (STIFFENER | {"loading": load(stress), "id": f"<b>{stress}"} for stress in (40, 100))
    return weldcheck.check(design(*joints), explain=True)


def test_numpy_numbers_and_pint_quantities_are_read():
    loading = {"stress_range": np.float32(10) * UNITS.ksi, "cycles": np.int64(2_000_000)}
    joint = checked(
        STIFFENER,
        loading=loading,
        attachment_length=6 * UNITS.cm,
        gamma_m=np.float32(1.25),
        welded_sides=np.int8(2),
        weld_ends_ground=np.True_,
        temperature=UNITS.Quantity(68, "degF"),
        design_life=2 * UNITS.year,
    )
    assert joint.utilisation == pytest.approx(68.94757 * 1.25 / 71)


@pytest.mark.parametrize(
    "history",
    [
        {"values": np.array([0, 100, 0]), "unit": "MPa"},
        {"values": pd.Series([0, 100, 0]), "unit": "MPa"},
        np.array([0, 0.1, 0]) * UNITS.GPa,
        {"values": np.array([0, 100, 0]) * UNITS("N/mm^2")},
    ],
)
def test_a_history_may_be_an_array(history):
    joint = checked(STIFFENER, loading={"history": history, "repeats": 2e6})
    assert joint.checks[0].damage == pytest.approx((100 / 80) ** 3, rel=1e-5)


def test_a_quantity_of_the_wrong_kind_and_a_bare_number_are_refused():
    for thickness in (20 * UNITS.MPa, np.float64(20), np.array([20, 30]) * UNITS.mm):
        assert checked(STIFFENER, thickness=thickness, loading=load(50)).verdict == "invalid"


def test_supplied_facts_may_be_quantities():
    joint = STIFFENER | {"loading": load(50)}
    report = weldcheck.check(design(joint), overrides={"stress_range": 0.06 * UNITS.GPa})
    assert report.joints[0].utilisation == pytest.approx(60 / 80)


def test_a_data_frame_is_a_schedule():
    loads = {"stress_range [MPa]": [40.125, 100], "cycles": 2e6, "gamma_f": [np.nan, 1.125]}
    frame = pd.DataFrame({"id": ["A", "B"], **STIFFENER, **loads, "welded_sides": [2, None]})
    for schedule in (frame, frame.set_index("id")):
        used = {joint.id: joint.utilisation for joint in weldcheck.check(schedule).joints}
        assert used == pytest.approx({"A": 40.125 / 80, "B": 112.5 / 80})
    [finding] = weldcheck.check(frame.assign(thickness=["20 mm", "thick"])).joints[1].findings
    assert (finding.file, finding.line) == ("<DataFrame>", 3)
    assert weldcheck.check(pd.DataFrame()).verdict == "invalid"


def test_the_id_of_a_rule_set_is_sent_where_it_belongs():
    [finding] = weldcheck.check(design(STIFFENER), rules="ec3-2005").findings
    assert 'facts={"rules": "ec3-2005"}' in finding.mend


def test_a_report_shows_itself_briefly(report):
    assert repr(report) == "<Report FAIL: 2 joints checked: 1 pass, 1 fail>"
    assert repr(report.joints[0]) == "<JointResult '<b>40': pass, utilisation 0.500>"
    table = report._repr_html_()
    assert table.index("&lt;b&gt;100") < table.index("&lt;b&gt;40") and "1.250" in table


def test_rows_are_the_csvs_with_numbers_as_numbers(report):
    frame = pd.DataFrame(report.rows())
    assert tuple(frame.columns) == COLUMNS
    assert list(frame[frame["check"] == "fatigue"].utilisation) == pytest.approx([0.5, 1.25])


def test_write_takes_the_format_from_the_extension(report, tmp_path):
    starts = {"a.html": b"<!DOCTYPE", "a.xlsx": b"PK", "a.csv": b"file,", "new/a.json": b"{"}
    for name, start in starts.items():
        for _ in range(2):
            report.write(tmp_path / name)
        assert (tmp_path / name).read_bytes().lstrip().startswith(start)
    with pytest.raises(ValueError, match="print it from a browser"):
        report.write(tmp_path / "a.pdf")
    with pytest.raises(FileExistsError):
        report.write(write_design(tmp_path / "design.json", STIFFENER))


def test_a_calculation_report_without_its_working_says_so(tmp_path):
    with pytest.warns(UserWarning, match="explain=True"):
        weldcheck.check(CASES / "crane-girder.json").write(tmp_path / "a.html")
    assert "no working" in (tmp_path / "a.html").read_text(encoding="utf-8")


def test_a_frames_labels_stay_as_they_are():
    columns = {"id": [7, None], **STIFFENER, "stress_range [MPa]": 40, "cycles": 2e6}
    report = weldcheck.check(pd.DataFrame(columns | {"description": "one\rtwo"}))
    assert [(j.id, j.verdict) for j in report.joints] == [("7", "pass"), ("#2", "pass")]


def test_an_empty_cell_of_a_frame_of_joints_states_nothing():
    joint = STIFFENER | {"loading": load(40)}
    joints = pd.DataFrame([joint | {"id": "A", "gamma_f": 1.2}, joint | {"id": "B"}])
    report = weldcheck.check({"format": 1, "joints": joints})
    assert [j.utilisation for j in report.joints] == pytest.approx([0.6, 0.5])


def test_tests_to_fit_may_hold_quantities():
    rows = [{"stress_range": s * UNITS.MPa, "cycles": np.int64(n)} for s, n in TESTS]
    typed = [{"stress_range": f"{s} MPa", "cycles": n} for s, n in TESTS]
    assert weldcheck.fit(typed)[0].verdict != "invalid"
    assert weldcheck.fit(rows) == weldcheck.fit(pd.DataFrame(typed)) == weldcheck.fit(typed)
