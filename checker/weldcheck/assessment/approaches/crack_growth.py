"""Fracture mechanics: how long a known crack takes to reach its final size."""

from collections.abc import Iterator

import numpy as np

from weldcheck.assessment.approaches.shared.growing_cracks import (
    close,
    start_at_toe,
    table_by_depth,
)
from weldcheck.assessment.approaches.shared.local_checks import check_other_sites
from weldcheck.assessment.checks.limits import check_stress_limits
from weldcheck.assessment.checks.load_corrections import apply_loads
from weldcheck.assessment.checks.verification import life_factor
from weldcheck.assessment.results import Check, Step
from weldcheck.assessment.site_view import SiteView
from weldcheck.assessment.working import step
from weldcheck.design.local.given import Local
from weldcheck.mechanics.crack_growth import (
    ParisLaw,
    depth_steps,
    passes_to_reach,
    unit_intensities,
)
from weldcheck.mechanics.cycles import Array
from weldcheck.units.numbers import format_number as shown


def assess(_: Local, at: SiteView) -> None:
    if at.request.audit:
        return
    joint = at.with_working(at.record)
    at, loading = start_at_toe(at)
    depths = depth_steps(*at.required("initial_crack", "final_crack"))
    intensities = unit_intensities(depths, _geometry(at, depths))
    law = ParisLaw(
        at.number("paris_coefficient") * at.number("growth_in_environment"),
        at.number("paris_exponent"),
        at.number("growth_threshold"),
    )
    loaded = apply_loads(at, loading.cycles)
    counts = loading.cycles.counts * life_factor(at, mean_curve=False)
    required, ranges = float(counts.sum()), loaded.ranges / loaded.strength
    cycles = required * passes_to_reach(law, depths, intensities, ranges, counts)

    # The constant range that lasts just the required cycles, and the one that does nothing.
    one = np.ones(1)
    at_unit_range = passes_to_reach(law._replace(threshold=0), depths, intensities, one, one)[-1]
    lasting = float(at_unit_range / required) ** (1 / law.exponent)
    resting = law.threshold / float(intensities[0])
    check = Check(name="fatigue", site="toe", approach="crack_growth", slope=law.exponent)
    if loading.variable:
        check.resistance, check.damage_limit = lasting * loaded.strength, 1.0
        used, largest = float(required / cycles[-1]) ** (1 / law.exponent), ranges[counts > 0].max()
        if largest and not used:
            # A crack at rest still has a margin: up to the load that wakes it, and from there on.
            waking = float(resting / largest) * (1 + 1e-12)
            passes = passes_to_reach(law, depths, intensities, ranges * waking, counts)[-1]
            used = min(float(passes) ** (-1 / law.exponent), 1) / waking
        check.demand = check.resistance * used
    else:
        check.resistance = max(lasting, resting) * loaded.strength
        check.demand = float(loaded.ranges[0])
    check.utilisation = check.demand / check.resistance
    first = float(ranges[counts > 0].max() * intensities[0])
    check.figures = {"initial_intensity": first, "threshold": law.threshold}
    at.show(_steps, law, first, float(cycles[-1]), check)
    close(at, check, required, cycles, depths)
    check_stress_limits(at, check.approach, loading.cycles)
    check_other_sites(joint, "toe")


def _geometry(at: SiteView, depths: Array) -> Array | float:
    if at.knows("geometry_factor"):
        factor = at.number("geometry_factor")
        at.show(step, "Geometry factor, as stated", f"Y = {shown(factor)}")
        return factor
    at.required("thickness")
    shape = table_by_depth(at, "crack_shape_factor", depths)
    return shape * table_by_depth(at, "toe_magnification", depths)


def _steps(law: ParisLaw, first: float, life: float, check: Check) -> Iterator[Step]:
    grows = "above" if first > law.threshold else "not above"
    yield step(
        "Largest stress intensity range at the initial crack",
        f"{shown(first)} MPa√mm, {grows} the threshold",
        formula="Y × range × gamma_f × gamma_m × √(π a)",
    )
    if check.demand and first > law.threshold:
        formula = (
            f"∫ da / ({shown(law.coefficient)} × ΔK^{law.exponent:g}), for ΔK over the threshold"
        )
        yield step("Cycles to the final crack", shown(life), formula=formula)
    yield step(
        "Constant range that lasts the required cycles, over gamma_m",
        f"resistance = {shown(check.resistance or 0)} MPa",
    )
