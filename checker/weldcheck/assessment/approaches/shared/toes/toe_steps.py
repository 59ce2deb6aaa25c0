"""The working of a read-out: what was measured of the toe, and its worst station."""

from collections.abc import Iterator, Sequence

import numpy as np

from weldcheck.assessment.results import Step
from weldcheck.assessment.working import step
from weldcheck.design.local.results.toe_stresses import Scheme, ToeStresses, point_text
from weldcheck.mechanics.cycles import Array
from weldcheck.units.numbers import format_number as shown


def of_toe(found: ToeStresses, on_a_face: bool) -> Iterator[Step]:
    ends = f"from {point_text(found.points[0])} to {point_text(found.points[-1])}"
    yield step("Toe", f"{len(found.points)} stations over {shown(found.along[-1])} mm, {ends}")
    if on_a_face:
        yield step("Thickness, measured in the model", _span(found.thicknesses))
    order = "linear" if found.is_linear else "quadratic"
    yield step("First element ahead of the toe", f"{_span(found.element_lengths)}, {order}")
    if not found.is_shell and np.isfinite(found.edge_distances).all():
        yield step("From the toe to a concave edge", _span(found.edge_distances.round(3)))


def of_station(
    found: ToeStresses, station: int, scheme: Scheme, angles: Sequence[float], limit: float
) -> Iterator[Step]:
    yield step("Worst station", place_of(found, station))
    yield step(
        "Outward normal of the surface that is read", point_text(found.normals[station].round(3))
    )
    terms = zip(scheme.weights, scheme.distances, strict=True)
    formula = _sum([(weight, f"σ({shown(distance)} mm)") for weight, distance in terms])
    for name, case in found.cases.items():
        read = [_triple(each) for each in case.read_outs[:, station]]
        peak = shown(float(np.abs(case.at_toe).max()))
        yield step(
            f"Case {name}: (σ⊥, σ∥, τ)",
            f"{_triple(case.at_toe[station])} MPa; at most {peak} MPa on the toe",
            formula=formula,
            substituted=_sum(list(zip(scheme.weights, read, strict=True))),
        )
    yield step(
        f"Angle to the toe's normal: of a principal stress within ±{limit:g}°, or else 0",
        f"θ = {', '.join(f'{angle + 0.0:g}°' for angle in angles)}"
        + ", by load case" * (len(angles) > 1),
        formula="σ = σ⊥ cos²θ + σ∥ sin²θ + τ sin 2θ",
    )


def place_of(found: ToeStresses, station: int) -> str:
    return f"at {point_text(found.points[station])}, {shown(found.along[station])} mm along the toe"


def figures(found: ToeStresses, station: int, angles: Sequence[float]) -> dict[str, float | None]:
    return {
        **dict(zip("xyz", found.points[station].tolist(), strict=True)),
        "along_toe": float(found.along[station]),
        **dict(
            zip(("normal_x", "normal_y", "normal_z"), found.normals[station].tolist(), strict=True)
        ),
        "direction": angles[0] + 0.0 if len(set(angles)) == 1 else None,
    }


def _span(lengths: Array) -> str:
    ends = dict.fromkeys(shown(float(each), 3) for each in (lengths.min(), lengths.max()))
    return f"{' to '.join(ends)} mm"


def _triple(stresses: Array) -> str:
    # Rounding noise beside a large component would otherwise be written out.
    cleaned = np.where(np.abs(stresses) < 1e-4 * np.abs(stresses).max(), 0.0, stresses)
    return f"({', '.join(shown(each, 5) for each in cleaned.tolist())})"


def _sum(terms: Sequence[tuple[float, str]]) -> str:
    written = " ".join(f"{'−' if w < 0 else '+'} {abs(w):g} × {text}" for w, text in terms)
    return written.removeprefix("+ ").removeprefix("1 × ")
