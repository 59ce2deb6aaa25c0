import sys

import numpy as np
import pytest

from weldcheck.design.files import progress
from weldcheck.design.files.samples import tables as sample_tables

# Its half cycles are 120.5, 180.5 and 60.
SAMPLES = [0, 120.5, -60, 0]
HALVES = [120.5, 180.5, 60]


@pytest.fixture
def history(joint):
    def read(file, **keys):
        return joint(loading={"history": {"file": file, **keys}})

    return read


def ranges(joint):
    assert not joint.faults
    return joint.loading.cycles.ranges.tolist()


def test_one_pass_leaves_half_cycles_with_their_means(joint):
    cycles = joint(loading={"history": {"values": SAMPLES, "unit": "MPa"}}).loading.cycles
    assert (cycles.ranges.tolist(), cycles.counts.tolist()) == (HALVES, [0.5] * 3)
    assert cycles.means.tolist() == [60.25, 30.25, -30]


@pytest.mark.parametrize(
    ("keys", "passes"), [({"repeats": 1000}, 1000), ({"repeats": 2.1}, 3), ({"period": "20 a"}, 3)]
)
def test_repeats_close_the_largest_cycle(joint, keys, passes):
    loading = {"history": {"values": SAMPLES, "unit": "MPa"}, **keys}
    cycles = joint(loading=loading, design_life="50 years").loading.cycles
    assert cycles.counts[cycles.ranges == 180.5].sum() == passes - 0.5


def test_a_flat_signal_is_a_loading_with_no_range(joint):
    assert ranges(joint(loading={"history": {"values": [5, 5], "unit": "MPa"}})) == [0]


MPA = {"unit": "MPa"}
SG1 = {"column": "SG1", **MPA}
TABLES = [
    ("time,SG1,SG2\n0,0,\n1,120.5,9\n\n2,-60,NaN\n3,0,9\n", SG1),
    ("Gauge;SG1\nRate;fast\n\nTime;sg1 [N/mm²]\n0;0\n1;120,5\n2;−60\n3;0\n", {"column": "SG1"}),
    ("time\tSG1\r\ns\tMPa\r\n\tSmp\r\n0\t0\r\n1\t120,5\r\n2\t-60\r\n3\t0", {"column": "SG1"}),
    ("t [s],SG1 [MPa]\n0,0\n1,120.5\n2,-60\n3,0\n", {"column": "SG1 [MPa]"}),
    ("t [s],stress [MPa]\n0,0\n1,120.5\n2,-60\n3,0\n", {}),
    ("time,stress\ns,MPa\n0,0\n1,120.5\n2,-60\n3,0\n", {}),
    ("Stress, MPa\n0\n120,5\n-60\n0\n\n\n", MPA),
    ("0\n120.5\n-60\n0", MPA),
    ("0,0\n120,5\n-60\n0", MPA),
    ("  0.0    0\n  0.1  120.5\n  0.2  -60\n  0.3    0\n", {"column": 2, **MPA}),
    ("0,0\n1,120.5\n2,-60\n3,0\n", {"column": 2, **MPA}),
    ('"time","SG1"\n"0","0"\n"1","120,5"\n"2","-60"\n"3","0"\n', SG1),
    ("time,SG1\n0,0 MPa,\n1,0.1205 GPa,\n2,-60,\n3,0,\n", SG1),
    ("date;SG1\n01.02.2024;0\n02.02.2024;120,500\n03.02.2024;-60,0\n04.02.2024;0\n", SG1),
]


@pytest.mark.parametrize(("text", "keys"), TABLES)
def test_a_history_as_loggers_and_people_save_it(history, write, text, keys):
    assert ranges(history(write("h.csv", text), **keys)) == pytest.approx(HALVES)


@pytest.mark.parametrize(
    ("text", "keys", "line", "cause"),
    [
        ("time,SG1\n0,0\n1,NaN\n2,5\n", SG1, 3, "row 3: 'NaN' is not a sample"),
        ("time,SG1\n0,NaN\n1,0\n2,5\n", SG1, 2, "row 2"),
        ("time,SG1\n0,0\n1,\n2,5\n", SG1, 3, "row 3: there is no sample"),
        ("time,SG1\n0,0\n1\n2,5\n", SG1, 3, "row 3: there is no sample"),
        ("SG1\n0\n\n5\n", SG1, 3, "row 3: there is no sample"),
        ("SG1\n0\n1e999\n5\n", SG1, 3, "row 3"),
        ("time,SG1\n0,0\n1,120,5\n2,5\n", SG1, 3, "3 cells"),
        ("time;SG1\n0;0\n1;1,200\n", SG1, 3, "may mean"),
        ("time;SG1\n0;0\n1;1.200\n", SG1, 3, "may mean"),
        ("time,SG1\n", SG1, 1, "no samples"),
        ("", SG1, None, "empty"),
        ("time,SG2\n0,0\n", SG1, 1, "no column 'SG1'"),
        ("time,SG1,SG1\n0,0,0\n", SG1, 1, "two columns"),
        ("time,t_flange,SG2\n0,0,0\n", MPA, 1, "several columns"),
        ("time,SG1\n0,0\n1,5\n", {"column": 1, **MPA}, 1, "count from 1"),
        ("0,0\n1,120\n2,60\n", MPA, None, "two columns, or one"),
        ("Gauge 4\n0,0\n1,120\n2,60\n", MPA, None, "two columns, or one"),
        ("time,SG1\n0,0\n", {"column": "SG1"}, 1, "no unit"),
        ("time,SG1 [ksi]\n0,0\n", SG1, 1, "the header says 'ksi'"),
        ("time,SG1\ns,µm/m\n0,0\n", SG1, 1, "header says 'µm/m'"),
        ("time,SG1 [Pa]\n0,0\n1,120\n", {"column": "SG1"}, 1, "cannot be meant"),
        ("time,SG1\n0,0\n1,1.2e8\n", SG1, 1, "too large"),
    ],
)
def test_a_fault_names_its_row(history, write, text, keys, line, cause):
    [fault] = history(write("h.csv", text), **keys).faults
    assert (fault.file, fault.line) == ("h.csv", line)
    assert cause in fault.message


@pytest.mark.parametrize("values", [[], [1, None], [1, float("nan")], [1, "x"], [True], "1 2"])
def test_listed_samples_must_be_numbers(joint, values):
    [fault] = joint(loading={"history": {"values": values, **MPA}}).faults
    assert fault.message.startswith("values: ")


@pytest.mark.parametrize(("row", "encoding"), [("{0},{1}\n", "utf-8"), ("{0};{2}\r\n", "utf-16")])
def test_a_long_file_is_read_in_parts(history, joint, write, monkeypatch, row, encoding):
    monkeypatch.setattr(sample_tables, "_PART", 500)
    samples = np.random.default_rng(0).normal(0, 50, 900).round(2).tolist()
    rows = [row.format(n, value, str(value).replace(".", ",")) for n, value in enumerate(samples)]
    header = row.format("t", "SG1", "SG1")
    listed = joint(loading={"history": {"values": samples, **MPA}})
    assert ranges(history(write("h.csv", header + "".join(rows), encoding), **SG1)) == ranges(
        listed
    )
    rows[700] = row.format(700, "NaN", "NaN")
    [fault] = history(write("h.csv", header + "".join(rows), encoding), **SG1).faults
    assert (fault.line, "NaN" in fault.excerpt) == (702, True)


def test_an_empty_row_is_a_gap_wherever_a_part_ends(history, write, monkeypatch):
    monkeypatch.setattr(sample_tables, "_PART", 20)
    for before in range(1, 25):
        [fault] = history(write("h.csv", "SG1\n" + "1\n" * before + "\n2\n"), **SG1).faults
        assert fault.line == before + 2


@pytest.mark.parametrize("terminal", [True, False])
def test_progress_is_shown_only_on_a_terminal(history, write, monkeypatch, capsys, terminal):
    monkeypatch.setattr(progress, "QUIET_SECONDS", 0)
    monkeypatch.setattr(progress, "QUIET_SIZE", 2)
    monkeypatch.setattr(sys.stderr, "isatty", lambda: terminal)
    history(write("h.csv", "1\n2\n"), **MPA)
    out, err = capsys.readouterr()
    assert (out, "Reading h.csv [####" in err, bool(err)) == ("", terminal, terminal)
    assert ("Counting the cycles of h.csv" in err) == terminal


def test_a_history_in_a_workbook(history, book):
    rows = [["time", "SG1 [MPa]"], *enumerate(SAMPLES)]
    assert ranges(history(book(Cover=[["Test 4"]], Log=rows), column="SG1")) == HALVES
    [fault] = history(book(Log=[*rows, [4, None], [5, 1]]), column="SG1").faults
    assert fault.cell == "Log!B6"


@pytest.mark.parametrize(
    ("array", "keys"),
    [
        (np.array(SAMPLES, dtype=">f4"), {}),
        (np.array([SAMPLES]), {}),
        (np.column_stack([range(4), SAMPLES]), {"column": 2}),
        (np.rec.fromarrays([range(4), SAMPLES], names="t,SG1"), {"column": "SG1"}),
    ],
)
def test_a_history_in_an_array(history, write, array, keys):
    np.save("h.npy", array)
    assert ranges(history("h.npy", **keys, **MPA)) == HALVES


@pytest.mark.parametrize(
    ("array", "cause"),
    [
        (np.array([1, {}], dtype=object), "not a .npy array of numbers"),
        (np.array([1, np.nan]), "row 2 (index 1) is nan"),
        (np.array([]), "no samples"),
        (np.array([1j]), "complex"),
        (np.zeros((5, 2)), "several columns"),
        (np.zeros((2, 5)), "2 rows and 5 columns"),
        (np.zeros((2, 2, 2)), "shape"),
    ],
)
def test_an_array_that_is_no_history(history, write, array, cause):
    np.save("h.npy", array)
    assert cause in history("h.npy", **MPA).faults[0].message


def test_the_number_of_samples_is_limited(history, write, monkeypatch):
    monkeypatch.setattr(sample_tables, "MOST_SAMPLES", 10)
    for end in ("\n", "\r", "\r\n"):
        assert not history(write("h.csv", f"SG1{end}" + f"1{end}" * 10 + end), **MPA).faults
        [fault] = history(write("h.csv", f"SG1{end}" + f"1{end}" * 11), **MPA).faults
        assert "at most 10 samples" in fault.message


@pytest.mark.parametrize("first", ["–500", "- 500", "-500 N/mm²", "-50 kN/cm2", "-0\u00a0500"])
def test_the_first_sample_is_never_taken_for_a_header(history, write, first):
    assert ranges(history(write("h.csv", f"{first}\n5\n"), **MPA)) == [505]


@pytest.mark.parametrize(
    ("text", "keys", "cause"),
    [
        ("t,SG1\nstart,500\n1,100\n2,5\n", {"column": 2}, "header, or a sample"),
        ("N/A\n500\n5\n", {}, "not a sample"),
        ("t,stress_ksi\n0,1\n1,5\n", {}, "the header says 'ksi'"),
        ("t,SG 1 ksi\n0,1\n1,5\n", {"column": "SG 1 ksi"}, "the header says 'ksi'"),
        ("t,force_kN\n0,1\n1,5\n", {"column": 2}, "header says 'kN'"),
        ("t,SG1_ue\n0,1\n1,5\n", {}, "header says 'ue'"),
        ("t,SG1\ns,kgf/mm2\n0,1\n1,5\n", {}, "the header says 'kgf/mm2'"),
        ("0,100,-50,20\n", {"column": 1}, "one sample"),
    ],
)
def test_no_sample_or_unit_is_lost_in_silence(history, write, text, keys, cause):
    assert cause in history(write("h.csv", text), **keys, **MPA).faults[0].message


@pytest.mark.parametrize(
    ("header", "keys"),
    [("t,stress_N/mm2", {}), ("t,crane 50 kN", MPA), ("t,SG_N", MPA), ("time,7", MPA)],
)
def test_what_ends_a_header(history, write, header, keys):
    text = f"```csv\n{header}\n0,0\n1,120.5\n2,-60\n3,0\n```\n"
    assert ranges(history(write("h.csv", text), **keys)) == HALVES


def test_the_working_says_what_was_read_and_how_it_was_counted(joint, write):
    name = write("h.csv", "t,SG1 [ksi]\n0,0\n1,9\n2,2\n3,5\n4,-4\n")
    read, counted, passes = joint(loading={"history": name, "repeats": 2.5}).loading.working
    assert read.result == "5 samples from h.csv, column SG1: -4 to 9 ksi"
    assert counted.title.startswith("Rainflow")
    assert counted.result == "closed cycles: 1, half cycles left open: 2"
    assert passes.result.startswith("3, laid end to end")
