import openpyxl
import pytest

import weldcheck
from support import codes

ROWS = "200,240000,0\n150,610000,0\n100,1900000,0\n"


@pytest.fixture
def fitted(tmp_path):
    def run(text, **options):
        path = tmp_path / "tests.csv"
        path.write_text(text, encoding="utf-8")
        return weldcheck.fit(path, **options)

    return run


def points(fit):
    return [(pytest.approx(s.load, rel=1e-5), s.cycles, s.runout) for s in fit.specimens]


def test_amplitudes_in_ksi_from_a_continental_file(fitted):
    text = "Campaign 7\nStress amplitude (ksi);N;Run-out\n20,5;100.000;\n10;1.500.000;no\n8;>2e6;\n"
    [fit] = fitted(text)
    assert points(fit) == [(282.685, 1e5, False), (137.895, 1.5e6, False), (110.316, 2e6, True)]


def test_a_workbook_reads_as_its_text(fitted, tmp_path):
    book = openpyxl.Workbook()
    for row in (["Δσ [MPa]", "Life", "Runout"], [200, 24e4, False], [150, 61e4, 0], [100, 19e5]):
        book.active.append(row)
    book.save(tmp_path / "tests.xlsx")
    [fit], [plain] = weldcheck.fit(tmp_path / "tests.xlsx"), fitted(f"range [MPa],N,runout\n{ROWS}")
    assert fit.verdict == "fitted"
    assert fit.specimens == plain.specimens


def test_an_nsif_is_converted_with_its_own_exponent(fitted):
    [fit] = fitted(f"nsif [MPa*m^0.326],cycles,runout\n{ROWS}")
    assert fit.unit == "MPa*mm^0.326"
    assert fit.specimens[0].load == pytest.approx(200 * 1000**0.326)


def test_series_are_kept_apart_in_their_order(fitted):
    text = "series,stress range [MPa],cycles\nb,100,1e5\na,90,2e5\nb,80,3e5\n"
    assert [(fit.series, fit.failures) for fit in fitted(text)] == [("b", 2), ("a", 1)]
    assert [fit.series for fit in fitted(text, series="a")] == ["a"]
    assert "b, a" in fitted(text, series="c")[0].findings[0].mend


@pytest.mark.parametrize(
    ("text", "line", "says"),
    [
        (f"stress range,cycles,runout\n{ROWS}", 1, "has no unit"),
        (f"stress [MPa],cycles,runout\n{ROWS}", 1, "'stress_range' is missing"),
        (f"stress range [mm],cycles,runout\n{ROWS}", 1, "length"),
        (f"nsif [MPa],cycles,runout\n{ROWS}", 2, "N-SIF"),
        (f"stress range [MPa],cycles,runnout\n{ROWS}", 1, "runnout"),
        (f"stress range [MPa],cycles,failed\n{ROWS}", 1, "failed"),
        ("stress range [MPa],cycles,runout\n", 1, "no tests"),
        ("stress range [MPa],cycles,runout\n-5,100,0\n", 2, "above zero"),
        ("stress range [MPa],cycles,runout\n5,0,0\n", 2, "not a life"),
        ("stress range [MPa],cycles,runout\n5,,1\n", 2, "'cycles' is missing"),
        ("stress range [MPa],cycles,runout\n5,100,maybe\n", 2, "ran out"),
        ("stress range [MPa],cycles,runout\n5,>100,0\n", 2, "lower bound"),
        ("series,stress range [MPa],cycles\na,5,100\n,6,50\n", 3, "'series' is missing"),
        ("stress max [MPa],cycles\n5,100\n", 1, "'stress_ratio' is missing"),
        ("id,range [MPa],cycles\nA,5,100\nB,7,10\nAverage,6,32\n", 4, "is no test"),
        ("nsif,cycles\n5 MPa*mm^0.326,100\n4 MPa*mm^0.5,200\n", 3, "began in"),
    ],
)
def test_a_fault_is_refused_at_its_line(fitted, text, line, says):
    [fit] = fitted(text)
    assert (fit.verdict, fit.slope, fit.findings[0].line) == ("invalid", None, line)
    assert says in fit.findings[0].message
    assert fit.findings[0].mend


def test_other_columns_are_named_and_free_ones_are_not(fitted):
    [fit] = fitted("stress range [MPa],cycles,rig,x_date,note\n" + ROWS.replace("\n", ",a,b\n"))
    assert fit.findings[codes(fit).index("column-not-used")].message.endswith(": rig")


def test_an_empty_column_marks_no_runouts(fitted):
    rows = "200,240000,\n150,610000,\n100,2e6,\n90,2e6,\n"
    assert "runouts-not-marked" in codes(fitted("stress range [MPa],cycles,runout\n" + rows)[0])


@pytest.mark.parametrize(
    "text",
    [
        "Stress max [MPa],R,N\n400,0.5,240000\n300,0.5,610000\n200,0.5,1900000\n",
        "σmax [MPa],σmin [MPa],N\n400,200,240000\n300,150,610000\n200,100,1900000\n",
        "Stress range S [MPa],R,Cycles N [-]\n200,0.5,240000\n150,0.5,610000\n100,0.5,1900000\n",
    ],
)
def test_other_ways_to_give_the_load(fitted, text):
    [fit] = fitted(text)
    assert points(fit) == [(200, 24e4, False), (150, 61e4, False), (100, 19e5, False)]
    assert {specimen.stress_ratio for specimen in fit.specimens} == {0.5}


@pytest.mark.parametrize("word", ["RunOut", "run-out at 1e7", "did not fail", "RO", "Durchläufer"])
def test_a_runout_in_words_is_not_fitted_as_a_failure(fitted, word):
    text = f"range [MPa],cycles,runout,Comment,Remarks\n{ROWS}90,1e7,{{}},{word},rig 2\n"
    [finding] = fitted(text.format(""))[0].findings
    assert (finding.line, "may mark a run-out" in finding.message) == (5, True)
    assert [fitted(text.format(flag))[0].failures for flag in (1, 0)] == [3, 4]
