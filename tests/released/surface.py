"""What a release promises, as data: python tests/released/surface.py FOLDER records it.

FOLDER holds the release's designs, under designs/. Run it once, at the commit that is released.
"""

import dataclasses
import inspect
import json
import sys
from pathlib import Path

import click

import weldcheck
from weldcheck.cli import weldcheck as program
from weldcheck.reporting import FORMATS
from weldcheck.reporting.explanations import explanations
from weldcheck.resources import shipped


def names():
    """Every name that a program or a file may use, each as one line of text."""
    found = [*_python(), *_commands(program, "weldcheck")]
    found += [f"format {name}" for name in FORMATS]
    found += [f"finding {code}" for code in explanations()]
    for kind in ("report", "design", "rules"):
        schema = json.loads((shipped("schemas") / f"{kind}.schema.json").read_bytes())
        for owner, part in {"top": schema, **schema["$defs"]}.items():
            found += _keys(f"{kind} {owner}", part)
    return sorted(set(found))


def designs(folder):
    found = [*folder.rglob("*.json"), *folder.glob("schedules/*.csv")]
    return {path.relative_to(folder).as_posix(): path for path in sorted(found)}


def outcome(path):
    """The exit code, and each joint's verdict, classes and utilisation."""
    is_audit = b'"x_command": "audit"' in path.read_bytes()
    report = (weldcheck.audit if is_audit else weldcheck.check)(path)
    joints = {
        joint.id: [
            joint.verdict,
            " ".join(check.fat_label for check in joint.checks if check.fat_label),
            joint.utilisation and float(f"{joint.utilisation:.6g}"),
        ]
        for joint in report.joints
    }
    hashes = {f"{used.id}@{used.version}": used.sha256 for used in report.rule_sets}
    return {"exit": report.exit_code(), "rule_sets": hashes, "joints": joints}


def _python():
    for name in weldcheck.__all__:
        public = getattr(weldcheck, name)
        if dataclasses.is_dataclass(public):
            members = [*(field.name for field in dataclasses.fields(public)), *vars(public)]
            yield from (f"python {name}.{each}" for each in members if each[0] != "_")
        else:
            yield from (
                f"python {name}({parameter.replace(annotation=parameter.empty)})"
                for parameter in inspect.signature(public).parameters.values()
            )


def _commands(command, path):
    for option in command.params:
        flags = [*option.opts, *option.secondary_opts] if isinstance(option, click.Option) else [""]
        yield from (f"command {path} {flag}".strip() for flag in flags)
    for name in command.list_commands(None) if isinstance(command, click.Group) else ():
        yield from _commands(command.get_command(None, name), f"{path} {name}")


def _keys(path, schema):
    for key, inner in schema.get("properties", {}).items():
        yield f"{path}.{key}"
        yield from _keys(f"{path}.{key}", inner)
    yield from (f"{path}={choice}" for choice in schema.get("enum", ()))
    for inner in (*schema.get("anyOf", ()), *filter(None, [schema.get("items")])):
        yield from _keys(path, inner)


if __name__ == "__main__":
    release = Path(sys.argv[1])
    (release / "names.txt").write_text("\n".join(names()) + "\n", encoding="utf-8")
    lines = [
        f"{json.dumps(name)}: {json.dumps(outcome(path))}"
        for name, path in designs(release / "designs").items()
    ]
    (release / "outcomes.json").write_text("{\n" + ",\n".join(lines) + "\n}\n", encoding="utf-8")
