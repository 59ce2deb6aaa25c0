"""A project's own limit on utilisation, tighter than the rule set's."""

from weldcheck.assessment.ledger import Ledger
from weldcheck.assessment.results import HOLDS_UP_TO


def is_above(utilisation: float, ceiling: float) -> bool:
    return not utilisation <= ceiling * HOLDS_UP_TO


def figure_above(utilisation: float, ceiling: float) -> str:
    """The utilisation, with enough digits to tell it from the ceiling."""
    figures = (f"{utilisation:.{digits}g}" for digits in range(4, 18))
    return next(figure for figure in figures if not float(figure) <= ceiling)


def hold_to_ceiling(trial: Ledger, ceiling: float) -> None:
    used = trial.utilisation
    if used is not None and is_above(used, ceiling):
        trial.fail(
            "max-utilisation-exceeded",
            f"the utilisation is {figure_above(used, ceiling)}, "
            f"and this project allows at most {ceiling:g}",
            mend="Lower the stress range, or choose a better detail.",
            fact="loading",
        )
