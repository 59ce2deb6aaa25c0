"""docs/accounting.md: what the vocabulary declares of facts and crack sites."""

from weldcheck.rulebook.compile.accounting import Declaration, declarations, declared_sites
from weldcheck.rulebook.format.conditions import describe

OPENING = """\
# What a pass accounts for

A stiffener with `"initial_crack": "8 mm"` does not pass a nominal check, however low its stress. No
rule of that check reads the crack, so the joint is `not_covered`, with the error `fact-not-used`.

A joint passes only if, at each crack site, one of these is true of every fact that it states:

1. A rule for that site reads the fact, or the fact alone keeps the joint from a better detail.
2. Its value is harmless, as [Facts](facts.md) lists.
3. It is [irrelevant](#irrelevant-facts) at that site.
4. It is [mild](#mild-facts), which gives a warning.

In the same way, every place where the joint can crack must be checked, or be covered by another
check. Otherwise the joint gets the error `site-not-checked`. An engineer who has judged the matter
may [waive](ci.md#waivers) either error.

The tables below hold for every rule set, including your own and pinned ones. They apply only where
no rule reads the fact. No code says where harm begins, so their limits are this project's own
judgement.

<!-- Generated from rules/vocabulary/accounting-*.toml by tools/generate.py. -->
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
