import pytest

from weldcheck.assessment.results import SymbolUsed
from weldcheck.reporting.html.notation import Notation, figure

SYMBOLS = {
    "thickness": SymbolUsed("thickness", "t"),
    "gamma_m": SymbolUsed("partial factor", "γ_Mf"),
    "cycles": SymbolUsed("cycles", "<n>"),
}


@pytest.mark.parametrize(
    ("written", "printed"),
    [
        ("(25 mm / thickness)^size_exponent", "(25 mm / t)<sup>size exponent</sup>"),
        ("sqrt(3) * gamma_m^(1/3)", "√(3) × γ<sub>Mf</sub><sup>1/3</sup>"),
        ("2e6 / 5.5e6", "2 × 10⁶ / (5.5 × 10⁶)"),
        ("2e5^2", "(2 × 10⁵)<sup>2</sup>"),
        ("taper <= 0, thickness > 4 mm, <= 9 mm", "no taper, thickness &gt; 4 mm, ≤ 9 mm"),
        ("stress_ratio <= 0, cope_hole is false", "stress ratio ≤ 0, cope hole: no"),
        ("finish is as_welded or ground_flush", "finish: as welded or ground flush"),
        ("cycles / number of cycles", "&lt;n&gt; / number of cycles"),
    ],
)
def test_a_formula_is_set_as_a_code_prints_it(written, printed):
    assert Notation(SYMBOLS).formula(written).replace("\u00a0", " ") == printed


def test_a_users_text_in_a_result_is_left_alone():
    told = "9 samples from run_2e6.csv, column 3e5_a"
    assert Notation(SYMBOLS).result(told) == told


def test_figures():
    assert [figure(n) for n in (548000, 1e7, 73050)] == ["5.48\u00a0×\u00a010⁵", "10⁷", "73050"]
