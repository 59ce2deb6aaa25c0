"""docs/needs.md: what each approach needs of a design and of a rule set."""

from weldcheck.rulebook.format.approaches import approaches

OPENING = """\
# What each approach needs

A rule set that offers an approach must have its tables, and `weldcheck rules lint` checks that.
If it lacks an optional table, only the forms of input that need that table are not covered.
[Approaches](approaches.md) says what the keys mean.

<!-- Generated from rules/approaches.toml by tools/generate.py. -->

| Approach | Keys of `local` | Needs details | Tables | Optional tables |
|---|---|---|---|---|
"""


def files() -> dict[str, str]:
    rows = [
        (
            f"`{name}`",
            ", ".join(f"`{key}`" for key in sorted(needs.keys)),
            "yes" if needs.classes else "no",
            *(
                ", ".join(f"`{table}`" + f" ({unit})" * bool(unit) for table, unit in each.items())
                for each in (needs.tables, needs.optional_tables)
            ),
        )
        for name, needs in approaches().items()
    ]
    return {"docs/needs.md": OPENING + "".join(f"| {' | '.join(row)} |\n" for row in rows)}
