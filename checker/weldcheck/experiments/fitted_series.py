"""A table of specimens as series, each fitted as the published ones were."""

from collections.abc import Iterator

from weldcheck.design.files.object_reader import ObjectReader
from weldcheck.design.files.tabular.tables import Table
from weldcheck.experiments.fit_runs import FitOptions, settings_of
from weldcheck.experiments.fitting import fit_sample
from weldcheck.experiments.results import mildest_ratio
from weldcheck.experiments.series import Strength, TestedSeries, description_in, series_facts
from weldcheck.experiments.specimens import Sample, raise_faults, samples_in, unused_columns
from weldcheck.findings import Finding, Place, finding_at


def fitted_series(table: Table, findings: list[Finding]) -> list[TestedSeries]:
    """Takes any table that ``fit`` does. What it leaves out is told in ``findings``."""
    found, settings = [], settings_of(FitOptions())
    for sample in samples_in(table):
        fit, first = fit_sample(sample, settings), sample.rows[0]
        left_out = dict(_undescribed(sample))
        values = {name: cell for name, cell in first.values.items() if name not in left_out}
        if (ratio := mildest_ratio(fit)) is not None:
            values["stress_ratio"] = ratio
        described = description_in(ObjectReader(values, first.origin, first.keys, first.faults))
        code = "not-a-design-curve" if fit.slope else "no-curve"
        problems = [(code, f.message) for f in fit.findings if f.severity != "note"]
        problems += (("column-not-used", message) for message in left_out.values())
        for code, problem in problems:
            message = f"series {described['name']}: {problem}"
            findings.append(finding_at(sample.place, code, message, severity="warning"))
        if fit.mean_strength and fit.design_strength:
            strength = Strength(fit.design_strength, sample.quantity.unit)
            one = TestedSeries(
                specimens=fit.failures,
                slope=fit.slope,
                scatter_index=(fit.mean_strength / fit.design_strength) ** 2,
                strengths={sample.quantity.approach: strength},
                **described,
            )
            found.append(one)
    raise_faults(table)
    known = {"geometry", *(fact.name for fact in series_facts())}
    if unused := [name for name in unused_columns(table) if name not in known]:
        place = Place(table.header.origin.file)
        message = f"these columns are not used: {', '.join(unused)}"
        findings.append(finding_at(place, "column-not-used", message, severity="note"))
    return found


def _undescribed(sample: Sample) -> Iterator[tuple[str, str]]:
    """The columns that give the series no one value, each with what to say of it.

    Specimens differ a little in size, so a length is that of the first.
    """

    def differs(name: str) -> bool:
        cells = [row.values[name] for row in sample.rows if name in row]
        return any(cell != sample.rows[0].values.get(name) for cell in cells)

    if differs("geometry"):
        yield "geometry", "its specimens differ in geometry, which is left out"
    for fact in series_facts():
        if fact.kind != "length" and differs(fact.name):
            fate = "the lowest is taken" if fact.name == "stress_ratio" else "it is left out"
            yield fact.name, f"its specimens differ in {fact.name}, so {fate}"
        elif fact.name in sample.rows[0]:
            faults: list[Finding] = []
            sample.rows[0].reporting_to(faults).read(fact.name, fact.parse)
            yield from ((fact.name, f"{fault.message}; it is left out") for fault in faults)
