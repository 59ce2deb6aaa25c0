"""Uses each dependency once, in an environment that has nothing for tests."""

import tempfile
from pathlib import Path

import weldcheck
from weldcheck.assessment.project.pool import pool
from weldcheck.cli import main

EXAMPLE = str(Path(__file__).parents[1] / "cases" / "crane-girder.json")
TESTS = "stress_range (MPa),cycles\n200,2e5\n160,3e5\n125,9e5\n100,1.5e6\n80,3.5e6\n"

with tempfile.TemporaryDirectory() as folder:
    Path(folder, "tests.csv").write_text(TESTS)
    for command in (
        ["check", EXAMPLE, "--color", "-o", f"{folder}/report.html", "-o", f"{folder}/report.json"],
        ["init", f"{folder}/welds.xlsx"],
        # Only pint knows this unit.
        ["check", f"{folder}/welds.xlsx", "--override", "yield_strength=355 meganewton/meter**2"],
        ["fit", f"{folder}/tests.csv", "--plot", f"{folder}/fit.png"],
        ["rules", "lint", "ec3-2005"],
    ):
        assert main(command) == 0, command
with pool(1) as executor:
    assert weldcheck.check(EXAMPLE, executor=executor) == weldcheck.check(EXAMPLE)
