"""Notch stress intensity factor: the strength of the singular opening stress at a sharp toe."""

from weldcheck.assessment.approaches import Calculation
from weldcheck.assessment.approaches.shared.notch_checks import Demand, assess_notch
from weldcheck.assessment.approaches.shared.notch_intensities import intensities
from weldcheck.assessment.checks.verification import Measure
from weldcheck.assessment.ledger import Ledger, Request
from weldcheck.design.local.notches import (
    NOTCH_KEYS,
    allow_one_result,
    nsif_unit,
    read_notch,
    read_nsifs,
)
from weldcheck.design.local.stresses import read_local
from weldcheck.mechanics.notch_fields import eigenvalue

_RESULTS = ("nsif", "bisector_path")


def plan(task: Request) -> Calculation:
    local = read_local(task.joint, NOTCH_KEYS, _RESULTS)
    allow_one_result(local.reader, *([key] for key in _RESULTS))
    notch = read_notch(local.reader, ["nsif"])
    source = read_nsifs(local.reader, notch)
    local.finish()

    def demand(trial: Ledger) -> Demand:
        by_mode, opening, reference = intensities(trial, source, notch, local.reference, "nsif")
        measure = Measure("N-SIF range", nsif_unit(1, opening))
        return Demand(by_mode[1], reference, measure, {"eigenvalue_1": eigenvalue(1, opening)})

    return lambda trial: assess_notch(trial, "nsif", notch, demand)
