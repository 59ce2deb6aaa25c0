"""What can go wrong with a rule."""

from collections.abc import Callable

Wording = str | Callable[[], str]
"""A text, or a function that words it if it comes to be reported."""


def worded(text: Wording) -> str:
    return text() if callable(text) else text


class RuleError(Exception):
    """A rule is written wrongly. The loader adds the file and the entry."""


class NotCoveredError(Exception):
    """The rule set has nothing to say about this joint."""

    def __init__(
        self,
        message: str,
        *,
        clause: str | None = None,
        fact: str | None = None,
        mend: Wording | None = None,
        code: str = "out-of-scope",
    ) -> None:
        super().__init__(message)
        self.message, self.clause, self.fact, self.mend, self.code = (
            message,
            clause,
            fact,
            mend,
            code,
        )
