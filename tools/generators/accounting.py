"""docs/accounting.md: what the vocabulary declares of facts and crack sites."""

from weldcheck.rulebook.compile.accounting import Declaration, declarations, declared_sites
from weldcheck.rulebook.format.conditions import describe

OPENING = """\
# What a pass accounts for

A stiffener with `"initial_crack": "8 mm"` does not pass a nominal check, however low its stress. No
rule of that check reads the crack, so the joint is `not_covered`, with the error `fact-not-used`.

At each crack site, each stated fact must be one of these:

1. read by a rule that concerns the site, or all that keeps the joint from a better detail;
2. within its harmless values ([facts.md](facts.md));
3. declared irrelevant there;
4. declared mild, which gives a warning.

Likewise each site where a type of joint can crack is checked, or covered, or gives the error
`site-not-checked`. An engineer who has judged the matter may waive either error ([ci.md](ci.md)).

The declarations hold for every rule set, your own and pinned ones too. They count only where no
rule reads the fact. No code says where harm begins, so the lines are this project's judgement.
This page is made from `rules/vocabulary/accounting-*.toml`.
"""
HEADINGS = {
    "mild": ("Mild facts", "Why a warning is enough"),
    "adverse": ("Facts that stop a pass", "Remedy"),
    "irrelevant": ("Irrelevant facts", "Why"),
}


def files() -> dict[str, str]:
    facts: dict[Declaration, list[str]] = {}
    for name, own in declarations().items():
        for each in own:
            facts.setdefault(each, []).append(f"`{name}`")
    lines = [
        OPENING,
        "## Crack sites",
        "",
        "| Site | Stress | Of | Covered if |",
        "|---|---|---|---|",
    ]
    for site in declared_sites():
        covers = [f"The class depends on `{site.sized_by}`."] if site.sized_by else []
        covers += [f"{describe(c.when) or 'any'}: {c.because}" for c in site.covers]
        cells = (f"{site.crack} ({site.site})", ", ".join(site.stresses), describe(site.when))
        lines.append(f"| {' | '.join(cell or 'any' for cell in cells)} | {'<br>'.join(covers)} |")
    for standing, (heading, last) in HEADINGS.items():
        lines += ["", f"## {heading}", "", f"| Facts | Where | {last} |", "|---|---|---|"]
        for each, names in facts.items():
            if each.standing == standing:
                anywhere = "anywhere else" if standing == "adverse" else "anywhere"
                lines.append(
                    f"| {', '.join(names)} | {describe(each.when) or anywhere} | {each.text} |"
                )
    return {"docs/accounting.md": "\n".join(lines) + "\n"}
