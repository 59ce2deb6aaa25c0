"""Small rule sets, written to disk as a user would write them."""

from weldcheck.findings import InputError
from weldcheck.rulebook.library import Library

CURVE = """
[[curve]]
id = "normal"
title = "Curve"
clause = "1"
evidence = "confirmed"
reference_cycles = 2e6
slope = 3
constant = [{ slope = "m", until = 5e6 }]
"""


def entry(section, name, body="", evidence="confirmed"):
    heading = f'id = "{name}"\ntitle = "Title of {name}"\nclause = "Table 1"'
    return f'\n[[{section}]]\n{heading}\nevidence = "{evidence}"\n{body}\n'


def detail(name, rows="{ fat = 80 }", when='type = "pad"', more="", evidence="confirmed"):
    return entry("detail", name, f"when = {{ {when} }}\nrows = [{rows}]\n{more}", evidence)


def table(name, value):
    return entry("table", name, f'value = "{value}"')


def write_set(parent, body="", name="ours", *, extends=None, manifest="", version="1.0.0"):
    """A set with a curve of its own, unless it extends another."""
    folder = parent / name
    folder.mkdir(parents=True, exist_ok=True)
    heading = (
        f'[rule_set]\nid = "{name}"\nversion = "{version}"\ntitle = "Ours"\nsources = ["Us"]\n'
    )
    heading += f'extends = "{extends}"\n' if extends else ""
    (folder / "rule-set.toml").write_text(
        heading + manifest + "\n" + CURVE * (not extends), "utf-8"
    )
    (folder / "rules.toml").write_text(body, "utf-8")
    return folder


def loaded(parent, body="", **options):
    folder = write_set(parent, body, **options)
    return Library([parent]).get(folder.name)


def refusal(folder, name="ours"):
    """The findings with which a set is refused."""
    try:
        Library([folder]).get(name)
    except InputError as error:
        return error.findings
    raise AssertionError("the rule set was accepted")


def told(findings):
    return "\n".join(finding.message for finding in findings)


def across(number, joint, fact, bands):
    """A detail's number, a joint and its class, for each value in mm of one length."""
    return [(number, joint | {fact: f"{mm} mm"}, name) for mm, name in bands.items()]
