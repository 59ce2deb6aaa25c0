"""The page of finding codes."""

from weldcheck.reporting.explanations import explanations

_INTRODUCTION = """# Findings

Each finding has a stable code, and `weldcheck explain CODE` prints its entry below. An error stops
a joint from passing, a warning stops only a `--strict` run, and a note stops nothing.
[Waivers](ci.md#waivers) accept a finding on record.

<!-- Generated from checker/weldcheck/finding_codes/ by tools/generate.py. -->
"""


def files() -> dict[str, str]:
    entries = [
        f"## {code}\n\n**{told.summary}.** {told.meaning}\n\nHelp: {told.mend}\n"
        for code, told in explanations().items()
    ]
    return {"docs/findings.md": "\n".join([_INTRODUCTION, *entries])}
