"""The trials of a joint, one for each way its missing facts could be, as one verdict."""

from collections.abc import Sequence
from typing import NamedTuple

from weldcheck.assessment.ledger import Ledger, Remark, Request
from weldcheck.assessment.results import Verdict
from weldcheck.rulebook.evaluate.scenarios import deciding_facts, facts_asked
from weldcheck.rulebook.format.vocabulary import Fact, vocabulary
from weldcheck.units.numbers import format_number
from weldcheck.units.quantities import KINDS

# Once a joint is sure to be undecided, further trials only sharpen the list of what is missing.
_MOST_UNDECIDED_TRIALS = 600
_MOST_CHOICES_TOLD = 8
_SAME_UTILISATION = 1.001


class Merged(NamedTuple):
    """``worst`` is the trial whose figures are reported."""

    verdict: Verdict
    worst: Ledger
    missing: list[str]
    remarks: list[Remark]


class Patience:
    """Says when further trials are not worth their time."""

    __slots__ = ("_count", "_task", "_verdicts")

    def __init__(self, task: Request) -> None:
        self._task, self._count, self._verdicts = task, 0, set[Verdict]()

    def is_spent(self, trial: Ledger) -> bool:
        self._count += 1
        self._verdicts.add(trial.verdict)
        if self._verdicts == {"pass"}:
            return False
        undecided = not self._verdicts <= {"fail", "not_covered"}
        return self._task.trying is not None or (
            undecided and self._count >= _MOST_UNDECIDED_TRIALS
        )


def merge(trials: Sequence[Ledger], complete: bool) -> Merged:
    """``complete`` says that no way is left untried."""
    if complete and len(trials) == 1 and trials[0].verdict != "undecided":
        return Merged(trials[0].verdict, trials[0], [], trials[0].remarks)
    verdict = _verdict(trials) if complete else "undecided"
    among = trials if verdict == "undecided" else [t for t in trials if t.verdict == verdict]
    worst = max(among, key=_severity)
    _widen_classes(worst, trials)
    remarks = _remarks(worst, among, verdict)
    if verdict == "fail":
        remarks += _worst_case(among)
    if verdict != "undecided":
        return Merged(verdict, worst, [], remarks)
    missing = _deciding(trials) if complete else facts_asked(trial.world for trial in trials)
    missing = list(dict.fromkeys([*(name for t in trials for name in t.needs), *missing]))
    return Merged(verdict, worst, missing, [_facts_missing(trials, missing), *remarks])


def _deciding(trials: Sequence[Ledger]) -> list[str]:
    worlds = [trial.world for trial in trials]
    holding = [trial.verdict in ("pass", "undecided") for trial in trials]
    deciding = deciding_facts(worlds, holding)
    if not any(name in deciding for world in worlds for name in world.sampled):
        return deciding
    # Between two values that were tried, the utilisation passes through its limit.
    # Whatever else moves the utilisation decides there.
    failing = [trial for trial in trials if trial.verdict == "fail"]
    return [*deciding, *_moving_utilisation(failing)]


def _moving_utilisation(trials: Sequence[Ledger]) -> list[str]:
    worlds = [trial.world for trial in trials]
    figures = [f"{trial.utilisation or 0:.4g}" for trial in trials]
    return deciding_facts(worlds, figures) if trials else []


def _worst_case(failing: Sequence[Ledger]) -> list[Remark]:
    """A note that a failure's figures depend on facts that are not stated."""
    checked = [trial for trial in failing if trial.utilisation is not None]
    used = [trial.utilisation or 0 for trial in checked]
    if not used or max(used) <= max(min(used) * _SAME_UTILISATION, 1):
        return []
    names = _moving_utilisation(checked)
    message = (
        f"the figures are those of the worst case, for want of {', '.join(names)}; "
        f"in the best case tried, the utilisation is {_figure(min(used))}"
    )
    return [Remark("worst-case", "note", message, _how_to_state(names))]


def _verdict(trials: Sequence[Ledger]) -> Verdict:
    found = {trial.verdict for trial in trials}
    if len(found) == 1:
        return found.pop()
    if found != {"fail", "not_covered"}:
        return "undecided"
    never_covered = all(any(r.verdict == "not_covered" for r in t.remarks) for t in trials)
    return "not_covered" if never_covered else "fail"


def _severity(trial: Ledger) -> tuple[float, bool, list[float]]:
    classes = [-check.fat for check in trial.checks if check.fat is not None]
    return trial.utilisation or 0.0, bool(classes), classes


def _widen_classes(worst: Ledger, trials: Sequence[Ledger]) -> None:
    """Give each check the range of classes that its site has in any trial."""
    classes: dict[object, list[float]] = {}
    for trial in trials:
        for key, grade in trial.gradings.items():
            if grade is not None:
                classes.setdefault(key, []).append(grade.fat.strength)
    for key, grade in worst.gradings.items():
        own = grade and grade.check()
        for check in worst.checks if own else ():
            if (check.name, check.site, check.fat) == (own.name, own.site, own.fat):
                check.fat_range = (min(classes[key]), max(classes[key]))


def _remarks(worst: Ledger, trials: Sequence[Ledger], verdict: Verdict) -> list[Remark]:
    """Errors and notes are told only if they hold in every trial."""
    everywhere = set.intersection(*({remark.code for remark in trial.remarks} for trial in trials))
    kept = [r for r in worst.remarks if r.code in everywhere or r.severity == "warning"]
    if verdict in ("fail", "not_covered") and not any(r.verdict == verdict for r in kept):
        kept = [r for r in worst.remarks if r.severity != "note"]
    if "fat-overclaimed" in everywhere:
        best = min(trials, key=lambda trial: _severity(trial)[2])
        at_best = next(r for r in best.remarks if r.code == "fat-overclaimed")
        if at_best not in kept:
            at_best = at_best._replace(message=f"{at_best.message} at best")
        kept = [at_best if r.code == at_best.code else r for r in kept]
    return kept


def _facts_missing(trials: Sequence[Ledger], missing: list[str]) -> Remark:
    outcomes = []
    used = [trial.utilisation for trial in trials if trial.utilisation is not None]
    if used and max(used) > min(used) * _SAME_UTILISATION:
        outcomes.append(f"the utilisation is {_figure(min(used))} to {_figure(max(used))}")
    for code, told in (
        ("fat-overclaimed", "the assumed class may be too high"),
        ("detail-mismatch", "the detail may not be the joint's"),
    ):
        if any(remark.code == code for trial in trials for remark in trial.remarks):
            outcomes.append(told)
    if any(trial.verdict == "not_covered" for trial in trials):
        outcomes.append("the joint may not be covered")
    return Remark(
        "facts-missing",
        "error",
        f"the verdict depends on {', '.join(missing)}"
        + f": {'; '.join(outcomes)}" * bool(outcomes),
        _how_to_state(missing),
        verdict="undecided",
    )


def _figure(utilisation: float) -> str:
    return f"{utilisation:.2f}" if utilisation < 100 else format_number(utilisation, 2)


def _how_to_state(names: Sequence[str]) -> str:
    facts = vocabulary()
    told = [_with_values(facts[name]) if name in facts else name for name in names]
    meanings = " `weldcheck explain FACT` says what each means." * any(n in facts for n in names)
    return f"State {', '.join(told)}.{meanings}"


def _with_values(fact: Fact) -> str:
    values = ", ".join(map(fact.show, fact.options)) * (len(fact.options) <= _MOST_CHOICES_TOLD)
    values = KINDS[fact.kind].unit if fact.numeric else values
    return f"{fact.name} ({values})" if values else fact.name
