"""What can go wrong with a rule."""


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
        mend: str | None = None,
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
