"""A joint's loading, told case by case: from what was typed to the cycles of the design life."""

from collections.abc import Iterator, Mapping
from functools import lru_cache
from typing import Any, NamedTuple

from weldcheck.assessment.checks.block_tables import blocks_of
from weldcheck.assessment.results import LoadCase, Step
from weldcheck.assessment.working import step
from weldcheck.design.joints import Joint
from weldcheck.design.loads.loading import Loading, Repeats
from weldcheck.units.dimensions import parse_unit
from weldcheck.units.numbers import format_number as shown

# Many joints share one long history.
_blocks_of = lru_cache(maxsize=8)(blocks_of)


class _Case(NamedTuple):
    loading: Loading
    name: str | None = None
    written: Any = None
    scale: float = 1.0


def load_cases(joint: Joint) -> tuple[LoadCase, ...]:
    if joint.loading is None:
        return ()
    return tuple(map(_told, _cases(_Case(joint.loading, None, joint.written.get("loading")))))


def loading_steps(loading: Loading) -> Iterator[Step]:
    """How the cycles of every case were found."""
    for case in _cases(_Case(loading)):
        yield from _steps(case.loading)


def _cases(whole: _Case) -> Iterator[_Case]:
    """The cases that are made of no others."""
    parts = whole.loading.parts
    name, written = whole.loading.shared or (whole.name, whole.written)
    listed = written if isinstance(written, list | tuple) else [written]
    if not parts:
        yield whole._replace(name=name, written=listed[0])
    for index, (part, scale) in enumerate(parts):
        own = listed[index] if len(listed) == len(parts) else written
        yield from _cases(_Case(part, name, own, whole.scale * scale))


def _told(case: _Case) -> LoadCase:
    loading, counted = case.loading, case.loading.recount is not None
    known = loading.has_stress and not loading.needs and loading.wheel_loads is None
    return LoadCase(
        case.name,
        _less_blocks(case.written) if isinstance(case.written, Mapping) else {},
        tuple(_steps(loading)),
        _blocks_of(loading.cycles, counted) if known else (),
        loading.repeats.times if loading.repeats and not counted else None,
        case.scale,
    )


def _less_blocks(written: Mapping[str, Any]) -> dict[str, Any]:
    return {
        key: value
        for key, value in written.items()
        if key != "scale" and not (key == "spectrum" and isinstance(value, list | tuple))
    }


def _steps(loading: Loading) -> Iterator[Step]:
    if loading.repeats:
        yield _repeats_step(loading.repeats)
    yield from (step(n.title, n.result, None, n.formula, n.substituted) for n in loading.working)


def _repeats_step(repeats: Repeats) -> Step:
    (times, period), title = repeats, "Repeats in the design life"
    if period is None:
        return step(title, f"repeats = {shown(times, 6)}")
    lengths = {name: parse_unit(name).factor for name in ("years", "days", "h", "min", "s")}
    unit = next((name for name, length in lengths.items() if period > length * 0.999), "s")
    life = f"{shown(times * period, 6)} years"
    life += f" × {shown(1 / lengths[unit], 6)} {unit} a year" * (unit != "years")
    length = shown(period / lengths[unit], 6)
    substituted = f"{life} / {length} {unit[:-1] if length == '1' and len(unit) > 3 else unit}"
    return step(title, f"repeats = {shown(times, 6)}", None, "design_life / period", substituted)
