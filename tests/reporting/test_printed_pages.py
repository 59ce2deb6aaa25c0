"""A spectrum joint of each code, printed to PDF and recalculated from the printed text alone.

The recalculation uses nothing of weldcheck: only the figures on the pages, and a calculator's sums.
"""

import math
import re
import shutil
import subprocess

import pytest

import weldcheck
from support import STIFFENER, design, load

pytestmark = pytest.mark.skipif(
    not (shutil.which("chromium") and shutil.which("pdftotext")),
    reason="needs Chromium and Poppler",
)

DAY = [load(120, 8), load(70, 40), load(35, 300), load(12, 2000)]
THICK = STIFFENER | {"thickness": "40 mm", "design_life": "25 years", "clear_of_edge": True}
THICK |= {"gamma_m": 1.25, "gamma_f": 1.1, "loading": {"use": "day"}}
ALUMINIUM = {"material": "aluminium", "yield_strength": "240 MPa", "thickness": "12 mm"}
JOINTS = {
    "ec3-2005": {"stress_concentration": 1.2, "loading": {"use": "day", "scale": 0.6}},
    "ec9-2007": ALUMINIUM | {"loading": {"use": "day", "scale": 0.3}},
    "iiw-2008": {},
    "iiw-2016": {"loading": {"use": "day", "scale": 0.5}},
    "aisc-2022": {},
    "dnv-2019": {"life_factor": 3},
    "dnv-2024": {"life_factor": 2, "loading": {"use": "day", "scale": 0.5}},
}
NUMBER = r"(?:[\d.]+ × )?10[⁰¹²³⁴-⁹⁻]+|\d[\d.]*\d|\d"


@pytest.fixture(scope="module")
def pages(tmp_path_factory):
    joints = [THICK | own | {"id": f"J-{code}", "rules": code} for code, own in JOINTS.items()]
    loadings = {"day": {"period": "1 day", "spectrum": DAY}}
    whole = design(*joints, loadings=loadings, title='Bay "2"', project={"number": "P-7"})
    folder = tmp_path_factory.mktemp("printed")
    weldcheck.check(whole, explain=True).write(source := folder / "report.html")
    flags = ["--headless", "--disable-gpu", "--no-sandbox", "--disable-background-networking"]
    flags += [f"--user-data-dir={folder / 'profile'}", f"--print-to-pdf={folder / 'report.pdf'}"]
    subprocess.run(["chromium", *flags, source.as_uri()], check=True, capture_output=True)
    command = ["pdftotext", "-raw", "-enc", "UTF-8", folder / "report.pdf", "-"]
    text = subprocess.run(command, check=True, capture_output=True).stdout.decode()
    return [" ".join(page.split()) for page in text.split("\f")[:-1]]


def value(printed):
    plain = re.sub(r"( × )?10(?=[⁰¹²³⁴-⁹⁻])", lambda m: "e" if m[1] else "1e", printed)
    return float(plain.translate(str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "0123456789-")))


def read(pattern, text):
    """Each number that stands where the pattern has #."""
    return [value(found) for found in re.findall(pattern.replace("#", f"({NUMBER})"), text)]


def blocks_of_the_life(front):
    """Range and cycles, from one period's counts."""
    [years], [days] = read("= # years × ", front), read("years × # days a year / 1 day", front)
    table = front.partition("Cycles in one repeat")[2].partition("Sum")[0]
    rows = re.findall(rf" \d ({NUMBER}) ({NUMBER}) (?:{NUMBER})", table)
    return [(value(stress), value(count) * years * days) for stress, count in rows]


def recalculated(front, sheet):
    """The damage and the utilisation."""
    [fat] = (
        read(r"(?:category|class|curve) \w+ = # MPa", sheet)
        or read(r"(?:detail category|fatigue class) #", sheet)[:1]
    )
    strength = fat * math.prod(read("strength × #", sheet)) / read(r"γMf? = #", sheet)[0]
    on_stress = [*read("multiplied by #", sheet), *read("stress × #", sheet)]
    on_stress = math.prod(on_stress) * read(r"γFf? = #", sheet)[0]
    on_cycles = math.prod(read("DFF = #", sheet))
    slopes, ends = (
        read("slope # (?:down|with no)", sheet),
        read("(?:Knee|Cut-off) at # cycles", sheet),
    )

    def endurance(stress):
        through, [cycles] = strength, read("Equivalent range at #", sheet)
        for slope, end in zip(slopes, [*ends, math.inf], strict=False):
            if (life := cycles * (through / stress) ** slope) <= end:
                return life
            through, cycles = through * (cycles / end) ** (1 / slope), end
        return math.inf

    damage = sum(n * on_cycles / endurance(s * on_stress) for s, n in blocks_of_the_life(front))
    return damage, (damage / read("Dlim = #", sheet)[0]) ** (1 / slopes[0])


@pytest.mark.parametrize("code", JOINTS)
def test_a_verdict_can_be_redone_from_its_pages(pages, code):
    front = " ".join(page for page in pages if not page.startswith('Bay "2" J-'))
    sheet = " ".join(page for page in pages if page.startswith(f'Bay "2" J-{code}'))
    damage, utilisation = recalculated(front, sheet)
    assert len(blocks_of_the_life(front)) == len(DAY)
    assert read(r"Miner's sum Σ \w+ / \w+ \S+ = #", sheet) == [pytest.approx(damage, rel=3e-3)]
    assert read("utilisation = #", sheet) == [pytest.approx(utilisation, abs=2e-3)]
    assert f"{'PASS' if utilisation <= 1 else 'FAIL'} J-{code}" in sheet


def test_every_page_has_its_project_its_number_and_the_programs_version(pages):
    for number, page in enumerate(pages, 1):
        assert page.startswith('Bay "2"')
        assert f"Page {number} of {len(pages)} P-7 · weldcheck {weldcheck.__version__}" in page
