import pytest


def blocks(joint, name):
    read = joint(loading={"spectrum": name})
    assert not read.faults
    cycles = read.loading.cycles
    return sorted(
        zip(*(a.tolist() for a in (cycles.ranges, cycles.means, cycles.counts)), strict=True)
    )


BLOCKS = [(40, -10, 500), (40, 30, 2.5), (80, 30, 7)]


@pytest.mark.parametrize(
    "text",
    [
        "Range \\ Mean [MPa],-10,30\n40,500,2.5\n80,0.0,7\n",
        "Crane 4\n\nMean (MPa) / Range (MPa);40;80\n-10;500;\n30;2,5;7\n",
        "Amplitude/Mean [N/mm²]\t-10\t30\tTotal\n"
        "20\t500\t2.5\t502.5\n40\t-\t7\t7\nSum\t500\t9.5\t509.5",
        ",Mean [MPa],\nRange [MPa],-10,30\n40,500,2.5\n80,,7\n",
        "mean [MPa],-10,30\nrange [MPa],,\n40,500,2.5\n80,,7\n",
        "range\\mean[MPa]  -10  30\n40  500  2.5\n80  0  7\n",
        'Range/Mean [MPa],-50..-10,"(-10, 30]"\n0-40,500,2.5\n40-80,0,7\n',
        "From \\ To [MPa],-30,10,70\n10,500,0,0\n50,0,2.5,0\n-10,0,0,7\n",
        "From/To [MPa],-30..-20,10..20,60..70\n0..10,500,0,0\n40..50,0,2.5,0\n-10..0,0,0,7\n",
    ],
)
def test_a_rainflow_matrix_is_a_spectrum(joint, write, text):
    assert blocks(joint, write("m.csv", text)) == BLOCKS


def test_a_matrix_on_a_sheet(joint, book):
    sheet = [
        [None, None, "Mean [ksi]"],
        [None, None, 0, 10],
        ["Range [ksi]", 10, 3],
        [None, 20, 0, 4],
    ]
    found = blocks(joint, book(Cover=[["Crane"]], Counts=sheet))
    assert found == [pytest.approx(b, rel=1e-4) for b in [(68.95, 0, 3), (137.9, 68.95, 4)]]


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        (",-10,30\n40,500,2\n80,0,7\n", 1, "axes are not named"),
        ("Range/Mean,-10,30\n40 MPa,500,2\n", 1, "has no unit"),
        ("Range/Mean [MPa],NaN,30\n40,500,2\n", 1, "'NaN' is not a number"),
        ("Range/Mean [MPa],,30\n40,500,2\n", 2, "under a level"),
        ("Range/Mean [kN],-10,30\n40,500,2\n", 1, "measures force"),
        ("Range/Mean [MPa],10,30\n-40,500,\n", 2, "negative"),
        ("Range/Mean [MPa],10,30\n40,500,2,5\n", 2, "4 cells"),
        ("Range/Mean [MPa],10,30\n40,500,many\n", 2, "not a number"),
        ("Range/Mean [MPa],10,30\n40,5,5\n,5,5\n", 3, "not a number"),
        ("Range/Mean [MPa],10,30\n40,0,0\n", None, "no cycles"),
    ],
)
def test_a_fault_of_a_matrix(joint, write, text, line, cause):
    fault = joint(loading={"spectrum": write("m.csv", text)}).faults[0]
    assert (fault.line, cause in fault.message) == (line, True), fault
