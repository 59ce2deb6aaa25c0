"""The rule data behind fits: the methods' constants, scatter indices, and the sets a user names."""

from collections.abc import Iterable, Sequence
from functools import cache
from pathlib import Path

import tomli

from weldcheck.findings import InputError, Place, finding_at
from weldcheck.resources import shipped
from weldcheck.rulebook.compile.rules import RuleSet
from weldcheck.rulebook.format.models import RuleFile, Scatter, Table
from weldcheck.rulebook.library import Library, UnknownRuleSetError, shipped_ids

DEVIATION_BASIS = "standard deviation"
TOLERANCE_BASIS = "tolerance limits"


def method_table(name: str) -> Table:
    return next(table for table in _statistics("methods").table if table.id == name)


def constant(name: str) -> float:
    return float(method_table(name).value or 0)


def general_scatter() -> list[Scatter]:
    """The indices that belong to no rule set."""
    return _statistics("scatter").scatter


def scatter_files() -> list[Path]:
    """The files in which shipped rule sets keep their indices."""
    paths = (shipped("rules") / name / "scatter.toml" for name in shipped_ids())
    return [path for path in paths if path.is_file()]


def scatter_of(rules: RuleSet) -> list[Scatter]:
    return [written.entry for written in rules.contents.section("scatter")]


def scatter_for(approach: str, rules: RuleSet | None) -> list[Scatter]:
    """The indices to set beside a fit: the general ones, its approach's, and those of ``rules``."""
    # An energy goes as stress squared, so an index of stress says nothing about it.
    found = [] if approach == "sed" else list(general_scatter())
    offered = scatter_of(rules) if rules else []
    if rules is None and approach != "nominal":
        offered = [entry for path in scatter_files() for entry in _rule_file(path).scatter]
    found += [entry for entry in offered if _approach_of(entry) == approach and entry not in found]
    return found


def _approach_of(entry: Scatter) -> str:
    return str(entry.when.get("approach", "nominal")) if isinstance(entry.when, dict) else "nominal"


def named_rule_sets(names: Iterable[str]) -> tuple[Library, Sequence[RuleSet]]:
    """The sets that ids and folders name. Folders alone name every set that they hold."""
    names = list(dict.fromkeys(names))
    folders = [name for name in names if name not in shipped_ids() and Path(name).is_dir()]
    library = Library(map(Path, folders))
    ids = [name for name in names if name not in folders] or library.ids[len(shipped_ids()) :]
    try:
        return library, [library.get(name) for name in ids]
    except UnknownRuleSetError as error:
        mend = f"{error.mend} A folder of your own rules will do too."
        fault = finding_at(Place("--rules"), "unknown-rule-set", error.message, mend)
        raise InputError(fault) from None


def _statistics(name: str) -> RuleFile:
    return _rule_file(shipped("rules") / "statistics" / f"{name}.toml")


@cache
def _rule_file(path: Path) -> RuleFile:
    return RuleFile.model_validate(tomli.loads(path.read_text(encoding="utf-8")))
