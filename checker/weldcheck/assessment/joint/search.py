"""A joint's whole calculation, and its search over the missing facts."""

from collections.abc import Callable, Iterator
from copy import copy
from functools import partial

from weldcheck.assessment.approaches import approach_named
from weldcheck.assessment.joint.claims import audit_claims
from weldcheck.assessment.ledger import Ledger
from weldcheck.assessment.request import Request
from weldcheck.assessment.results import Check
from weldcheck.assessment.scope import enforce_scope
from weldcheck.assessment.site_view import SiteView
from weldcheck.assessment.stages import RefutedError, aside, settle
from weldcheck.assessment.working import Working
from weldcheck.design.local.given import read_local
from weldcheck.design.static import read_static
from weldcheck.rulebook.evaluate.facts import Facts
from weldcheck.rulebook.evaluate.regions import Region
from weldcheck.rulebook.evaluate.scenarios import Scenario
from weldcheck.rulebook.format.errors import NotCoveredError


class Calculation:
    """It reads the joint's ``local`` and ``static`` once, and raises ``InputError`` for a fault."""

    def __init__(self, request: Request, facts: Facts) -> None:
        self._request, self._facts, self._approach = request, facts, facts.known["approach"]
        self._parts = list(self._planned()) if self._approach in request.rules.approaches else None

    def on(self, facts: Facts) -> "Calculation":
        """The same joint, with other bounds on its missing facts."""
        other = copy(self)
        other._facts = facts
        return other

    def run(self, scenario: Scenario) -> Ledger:
        ledger = self._run(self._request, scenario, Working([], None))
        if self._request.what_if is not None and ledger.holds_back():
            raise RefutedError
        return ledger

    def worked_checks(self, region: Region) -> list[Check]:
        """The checks of one case, made again with their working."""
        request = self._request._replace(staged=False)
        ledger = self._run(request, Scenario.alone(region), Working([], []))
        return [entry for entry in ledger.entries if type(entry) is Check]

    def _run(self, request: Request, scenario: Scenario, working: Working) -> Ledger:
        at = SiteView(request, self._facts, scenario, working, Ledger())
        with at.attempt():
            if self._parts is None:
                message = f"{at.rules.id} has no approach {self._approach}"
                mend = f"Use another rule set, or one of: {', '.join(at.rules.approaches)}."
                raise NotCoveredError(message, fact="approach", mend=mend)
            settle(at, enforce_scope)
            if request.claimed is None or request.taken or at.knows("type"):
                for part in self._parts:
                    with at.attempt():
                        part(at.with_working(at.record))
            else:
                # The facts contradict the number, so nothing says what the joint is.
                at.list_under("missing", "type")
            audit_claims(at)
        return at.ledger

    def _planned(self) -> Iterator[Callable[[SiteView], None]]:
        """Fatigue, then any static checks. A joint with static stresses alone has only those."""
        joint = self._request.joint
        local = read_local(joint, self._approach)
        if local.is_modelled:
            self._facts = self._facts.given({"modelled": True})
        fatigue = partial(approach_named(self._approach), local)
        has_static = joint.has("static")
        if not has_static or self._request.audit or joint.has("loading") or joint.has("local"):
            yield fatigue
        if has_static:
            from weldcheck.assessment.approaches import static

            yield partial(aside, part=partial(static.assess, read_static(joint)))
