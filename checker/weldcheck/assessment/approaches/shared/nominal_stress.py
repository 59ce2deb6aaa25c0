"""The parts of a local assessment that are still made in nominal stress."""

from collections.abc import Iterator
from contextlib import contextmanager

from weldcheck.assessment.checks.limits import check_stress_limits
from weldcheck.assessment.ledger import Ledger
from weldcheck.assessment.resistance.site_classes import SiteClass


@contextmanager
def as_nominal(trial: Ledger) -> Iterator[None]:
    """Within it, rules that ask about the approach are told that it is nominal."""
    known = trial.world.known
    approach, known["approach"] = known["approach"], "nominal"
    try:
        yield
    finally:
        known["approach"] = approach


def check_nominal_limits(trial: Ledger, grade: SiteClass) -> None:
    """The limits of the nominal stress, if the loading gives that stress."""
    loading = trial.joint.loading
    if loading is not None and loading.has_stress:
        with as_nominal(trial):
            check_stress_limits(trial, grade, loading.cycles)
