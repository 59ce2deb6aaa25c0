"""SARIF for GitHub's code scanning, which ignores suppressions and rejects a long log."""

from weldcheck.assessment.results import Report
from weldcheck.reporting.ci.locations import fingerprinted, urgency
from weldcheck.reporting.ci.sarif import log_of

MOST_RESULTS = 25_000


def render(report: Report) -> str:
    found = list(fingerprinted(report))
    standing = [each for each in found if not each[0].finding.waiver]
    kept = sorted(standing, key=lambda each: urgency(each[0]))[:MOST_RESULTS]
    left_out = {
        "Waived findings": len(found) - len(standing),
        f"Findings beyond the {MOST_RESULTS} most severe": len(standing) - len(kept),
    }
    notices = [f"{which} are left out: {count}." for which, count in left_out.items() if count]
    return log_of(report, kept, notices)
