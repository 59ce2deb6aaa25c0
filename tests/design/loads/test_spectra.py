import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from weldcheck.design.designs import read_design
from weldcheck.design.files.object_reader import ObjectReader, unplaced
from weldcheck.design.loads import spectra, spectrum_tables
from weldcheck.design.loads.blocks import BLOCK_KEYS, read_block, together


@pytest.mark.parametrize(
    "text",
    [
        "\ufeffCrane\r\n\r\nStress Range [N/mm²];Mean [MPa];Cycles\r\n100,5;10;100000\r\n60;0;0,5",
        "Block,Amplitude (MPa),mean stress (MPa),n\nA,50.25,10,1e5\nB,30,0,0.5\nTotal,,,100000.5",
        "min\tmax\tcount\nMPa\tMPa\t-\n-40.25\t60.25\t100000\n-30\t30\t0.5\n",
    ],
)
def test_a_spectrum_from_a_table(joint, write, text):
    cycles = joint(loading={"spectrum": write("s.csv", text)}).loading.cycles
    found = [part.tolist() for part in (cycles.ranges, cycles.means, cycles.counts)]
    assert found == [[100.5, 60], [10, 0], [1e5, 0.5]]


def test_a_spectrum_on_a_named_sheet(joint, book):
    book(A=[["range [MPa]", "cycles"], [1, 2]], B=[["range [MPa]", "cycles"], [3, 4]])
    assert joint(loading={"spectrum": "book.xlsx#B"}).loading.cycles.ranges == [3]


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("range [MPa],cycles,sheer range [MPa]\n1,2,3", 1, "'sheer_range' is not a known key"),
        ("stress [MPa],cycles\n1,2", 1, "'stress' is not a known key"),
        ("range [MPa],mean [MPa]\n1,2", 1, "'cycles' is missing"),
        ("range [MPa],mean [MPa],n\n,2,3\n4,5,6\n7,8,9", 2, "'stress_range' is missing"),
        ("range [MPa],cycles\n", 1, "no blocks"),
        ("range [MPa],cycles\n1,2\n3,\n", 3, "'cycles' is missing"),
        ("range [MPa],cycles\n1,2\nNaN,2\n", 3, "not a number"),
    ],
)
def test_a_fault_is_placed_in_the_spectrums_file(joint, write, text, line, cause):
    [fault] = joint(loading={"spectrum": write("s.csv", text)}).faults
    assert (fault.file, fault.line) == ("s.csv", line)
    assert cause in fault.message


def test_a_file_is_found_from_the_designs_folder_and_is_read_once(write, monkeypatch):
    write("sub/s.csv", "range [MPa],cycles\n10,2")
    schedule = write("sub/w.csv", "id,spectrum,scale\nA,s.csv,1\nB,s.csv,2\nC,absent.csv,1")
    reads, read_table = [], spectrum_tables.read_table
    monkeypatch.setattr(spectrum_tables, "read_table", lambda *a: reads.append(a) or read_table(*a))
    first, second, third = read_design(schedule, {}).joints()
    assert (first.loading.cycles.ranges, second.loading.cycles.ranges) == ([10], [20])
    assert len(reads) == 1
    assert (third.faults[0].line, "no file 'absent.csv'" in third.faults[0].message) == (4, True)


def block_by_block(blocks):
    faults = []
    items = ObjectReader({"s": blocks}, unplaced(""), (), faults).children("s")
    for item in items:
        item.allow_only(BLOCK_KEYS)
    return together([read_block(item) for item in items]).cycles, faults


ODD = st.sampled_from([None, True, -1, 1, 1e19, 10**400, np.nan, "5", [1]]) | st.sampled_from(
    ["1,200 MPa", "-1 MPa", "9999999 MPa", "1 MPa\n2 MPa", "1_0 MPa", "1e3 MPa", "5 mPa"]
)
STRESS = st.floats(0, 900).map(lambda value: f"{value:.3f} MPa")
GOOD = {"stress_range": STRESS, "cycles": st.integers(0, 10**9) | st.floats(0, 1e9)}
EXTRAS = st.sampled_from([{}, {"stress_mean": STRESS}, {"stress_ratio": st.floats(-5, 0.9)}])
SPECTRA = EXTRAS.flatmap(
    lambda e: st.lists(st.fixed_dictionaries(GOOD | e), min_size=1, max_size=4)
)


@settings(max_examples=250)
@given(SPECTRA, st.none() | st.tuples(st.sampled_from([*sorted(BLOCK_KEYS), "other"]), ODD))
def test_the_fast_path_gives_what_the_general_one_does(blocks, spoiled):
    if spoiled:
        blocks[-1][spoiled[0]] = spoiled[1]
    fast, (general, faults) = spectra.ordinary_blocks(blocks), block_by_block(blocks)
    assert spoiled or fast is not None
    if fast is not None:
        assert not faults
        for name in ("ranges", "means", "counts", "shears"):
            np.testing.assert_array_equal(getattr(fast, name), getattr(general, name))


def test_a_misspelt_file_name_gets_the_near_one(joint, write):
    write("traffic.csv", "")
    assert "'traffic.csv'" in joint(loading={"spectrum": "trafic.csv"}).faults[0].mend


@pytest.mark.parametrize(
    "text",
    [
        "Stress range Δσ [MPa],Number of cycles n [-]\n100,5\n60,7\n",
        "Stress range (∆σ) [MPa];Cycles, N\n100;5\n60;7\n",
        "# by a script\n# range[MPa] count\n1.0e+02 5.0e+00\n# a gap\n6.0e+01 7.0e+00\n",
        "! range[MPa], count\n100. 5.\n60. 7.\n",
        "Stress,Number of\nrange [MPa],cycles\n100,5\n60,7\n",
        "Stress [MPa],,Cycles\nmin,max,\n0,100,5\n10,70,7\n",
        "range,cycles\nMPa,-\n100,5\nrange,cycles\nMPa,-\n60,7\n",
        "range [MPa],cycles\n100,5\n60,7\n\nCounted by rainflow, in March.\nSource: gauge 4\n",
        "range[MPa] cycles\n100 5\n60 7\n------\nTotal 12\nThe count took 4 s.\n",
        "case,range [MPa],cycles\nA,100,5\nB,60,7\nMax,100,7\nMean,80,6\n",
        "case,range [MPa],cycles\nMin,100,5\nMax,60,7\n",
        "ｒａｎｇｅ（ＭＰａ）,ｃｙｃｌｅｓ\n１００,５\n６０．０,７\n",
    ],
)
def test_a_spectrum_as_people_head_and_close_it(joint, write, text):
    read = joint(loading={"spectrum": write("s.csv", text)})
    assert not read.faults
    assert (read.loading.cycles.ranges.tolist(), read.loading.cycles.counts.tolist()) == (
        [100, 60],
        [5, 7],
    )


def test_a_heading_says_whose_range_it_is(joint, write):
    text = "Stress [MPa],Shear [MPa],\nrange,range,cycles\n100,30,5\n"
    cycles = joint(loading={"spectrum": write("s.csv", text)}).loading.cycles
    assert (cycles.ranges, cycles.shears) == ([100], [30])


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("min [MPa],max [MPa],n\n40,60,3\n60,80,2\n100,120,1\n", "classes of range"),
        ("min [MPa],max [MPa],n\n40,59,3\n60,79,2\n80,99,1\n", "classes of range"),
        ("min [MPa],max [MPa],n\n80,160,3\n40,80,2\n0,40,1\n", "classes of range"),
        ("Stress range,,\nMin [MPa],Max [MPa],Count\n40,60,3\n", "upper limit of each class"),
        ("From [MPa],To [MPa],Count\n40,60,3\n", "upper limit of each class"),
        ("Stress range Δτ [MPa],cycles\n40,3\n", "not a known key"),
        ("range [MPa],Cycles M\n40,3\n", "not a known key"),
        ("Range of load [kN],Yearly cycles\n100,2000\n", "'Range of load [kN]'"),
        ("range [MPa],cycles,note\n1,100,5,\n2,60,7,\n3,20,9,\n", "starts with its number"),
        ("range [MPa],cycles\n100,5\nabout ninety,7\n", "not a number"),
    ],
)
def test_a_table_that_would_be_misread_is_refused(joint, write, text, cause):
    fault = joint(loading={"spectrum": write("s.csv", text)}).faults[0]
    assert cause in f"{fault.message} {fault.mend}"


def test_a_bare_stress_is_asked_which_it_is(joint):
    assert "stress_amplitude" in joint(loading={"stress": "9 MPa", "cycles": 1}).faults[0].mend
