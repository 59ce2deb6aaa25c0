"""A project's own limit on utilisation, tighter than the rule set's."""

from weldcheck.assessment.ledger import Remark
from weldcheck.assessment.results import HOLDS_UP_TO

EXCEEDED = "max-utilisation-exceeded"


def is_above(utilisation: float, limit: float) -> bool:
    return not utilisation <= limit * HOLDS_UP_TO


def figure_above(utilisation: float, limit: float) -> str:
    """The utilisation, with enough digits to tell it from the limit."""
    figures = (f"{utilisation:.{digits}g}" for digits in range(4, 18))
    return next(figure for figure in figures if not float(figure) <= limit)


def held_to(limit: float | None, utilisation: float | None) -> list[Remark]:
    if limit is None or utilisation is None or not is_above(utilisation, limit):
        return []

    def message() -> str:
        figure = figure_above(utilisation, limit)
        return f"the utilisation is {figure}, and this project allows at most {limit:g}"

    mend = "Lower the stress range, or choose a better detail."
    return [Remark(EXCEEDED, "error", message, mend, fact="loading", verdict="fail")]
