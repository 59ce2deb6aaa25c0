"""The plane model against converged solutions and closed forms.

reference.csv was calculated by a separate program, on meshes refined until no value moved by 0.4 %.
NGSolve repeats its rows without contact within 0.7 %.
"""

import csv
import math
import random
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from random_sections import random_section
from weldcheck.mechanics.notch_fields import bisector_stress, eigenvalue, energy_coefficient
from weldcheck.mechanics.section import meshes, outlines
from weldcheck.mechanics.section.boundaries import boundary_of
from weldcheck.mechanics.section.outlines import Corner, Fillet, Plates, Section, SectionError, Slit
from weldcheck.mechanics.section.solutions import readings_of

with Path(__file__).with_name("reference.csv").open(encoding="utf-8") as file:
    REFERENCE = list(csv.DictReader(file))
STIFFENER = outlines.attachment(Plates(13, 78), 10, 34, Fillet(8, 45), 2, 0)


def section_in(row):
    size = {name: float(row[name] or 0) for name in row if row[name].replace(".", "").isdigit()}
    plates = Plates(size["thickness"], size["plate_length"], size.get("axial_misalignment", 0))
    if row["type"] == "transverse_butt":
        cap, sides = (size["cap_width"], size["cap_height"]), size["cap_sides"]
        return outlines.butt_weld(
            plates, cap, size.get("flank_angle"), sides, size["unfused_length"]
        )
    weld = Fillet(size["leg"], size["flank_angle"])
    length = size["attachment_length"] - 2 * weld.leg
    if row["type"] == "cover_plate":
        return outlines.attachment(plates, length, size["cover_thickness"], weld, 1, length)
    if row["single_lap"] == "true":
        return outlines.single_lap(plates, length, weld)
    if row["type"] == "lap":
        return outlines.double_lap(plates, length, size["cover_thickness"] / 2, weld)
    block = plates, length, size["attachment_height"], weld
    if row["type"] == "cruciform":
        return outlines.cruciform(*block, size["unfused_length"])
    return outlines.attachment(*block, size["attachment_sides"], size["unfused_length"])


def reading(section, radius=0.0, crack="toe", load="axial", contact=0, backed=False):
    found = readings_of(section, radius, backed)
    return [r for r in found if (r.notch.crack, *r.state[:2]) == (crack, load, contact)][
        -(crack == "root")
    ]


def strip(width, slit):
    """A plain strip with a slit across its middle."""
    end, half = 3 * width, 0.5j * width
    corners = (end, end + half, half - end, -end, -end - half, end - half)
    crack = Slit(-0.5j * slit, 0.5j * slit, ("read", "read"))
    return Section(tuple(Corner(complex(at)) for at in corners), (crack,), width, width)


@pytest.mark.parametrize("row", REFERENCE, ids=lambda row: f"{row['id']}-{row['load_type']}")
def test_converged_solutions(row):
    section, t = section_in(row), float(row["thickness"])
    case = row["load_type"], int(row["slit_contact"] == "true"), row["support"] == "backed"

    def check(name, value, beside=None):
        """Of a root's two N-SIFs, or two notch stresses, each is measured against the larger."""
        scale = max(abs(float(row[each] or 0)) for each in (name, beside or name))
        assert not row[name] or value == pytest.approx(float(row[name]), abs=0.01 * scale), name

    for crack, prefix in [("toe", ""), ("root", "root_")][: 1 + bool(row["root_notch_stress"])]:
        sharp, rounded = (reading(section, radius, crack, *case) for radius in (0.0, 1.0))
        (highest, _), (lowest, _) = rounded.notch_stresses()
        check(f"{prefix}energy_density_steel", abs(sharp.energy(0.28, 0.3)) / 206000)
        check(f"{prefix}energy_density_aluminium", abs(sharp.energy(0.12, 0.3)) / 69000)
        if crack == "root":
            check("root_notch_stress", highest, "root_notch_stress_min")
            check("root_notch_stress_min", lowest, "root_notch_stress")
            check("root_nsif", sharp.nsif(1), "root_nsif_ii")
            check("root_nsif_ii", abs(sharp.nsif(2)), "root_nsif")
            continue
        near, far = np.interp([0.4 * t, t], *sharp.surface_path())
        check("hot_spot_stress", 1.67 * near - 0.67 * far)
        check("notch_stress", highest)
        check("nsif", sharp.nsif(1))
        check("point_stress", sharp.point_stress(0.25))


@pytest.mark.parametrize(("share", "factor"), [(0.01, 3.004), (0.2, 3.149), (0.5, 4.314)])
def test_a_hole_in_a_strip_has_the_factor_of_howland(share, factor):
    (highest, place), _ = reading(strip(2 / share, 2), 1.0, "root").notch_stresses()
    assert highest == pytest.approx(factor, rel=0.01)
    assert place == pytest.approx(1j, abs=0.05)


def test_a_centre_crack_has_the_intensity_of_isida():
    tip = reading(strip(20, 10), crack="root")
    assert tip.nsif(1) == pytest.approx(1.1867 * math.sqrt(5 * math.pi), rel=0.004)
    assert abs(tip.nsif(2)) < 0.005


def test_the_field_near_a_toe_is_that_of_williams():
    toe, order = reading(STIFFENER), eigenvalue(1, 135)
    nsif = toe.nsif(1)
    assert toe.point_stress(0.03) == pytest.approx(bisector_stress(nsif, 135, 0.03), rel=0.01)
    assert toe.line_stress(0.4) == pytest.approx(bisector_stress(nsif, 135, 0.4) / order, rel=0.01)
    energy = energy_coefficient(1, 135, 0.33) * (nsif / 0.05 ** (1 - order)) ** 2
    assert toe.energy(0.05, 0.33) == pytest.approx(energy, rel=0.01)


def test_a_plate_drawn_short_is_loaded_as_the_long_one():
    # A separate model with plates of 20 t gives 8.14, where 6 t gives 6.72.
    lap = outlines.single_lap(Plates(10, 200), 60, Fillet(7, 45))
    assert reading(lap, 1.0).notch_stresses()[0][0] == pytest.approx(8.14, rel=0.01)


def test_equal_sections_are_solved_once():
    assert readings_of(replace(STIFFENER)) is readings_of(STIFFENER)


@pytest.mark.parametrize("seed", range(16))
def test_random_dimensions_give_a_refusal_or_the_load_that_was_applied(seed):
    try:
        section, radius = random_section(random.Random(seed))
        found = readings_of(section, radius)
    except SectionError as error:
        assert "fails its own" not in str(error)
        return
    # Whatever the joint, the plate beyond it must carry the force and the moment of statics.
    t, end = section.thickness, section.corners[0].at.real
    toe = next(r for r in found if r.notch.crack == "toe" and r.notch.tip.imag > 0)
    x = (toe.notch.tip.real + end) / 2
    rise = next(c.at.imag - t / 2 for c in section.corners if c.at.real == -end)
    moment = (rise / 2 * (1 - x / end) + section.eccentricity * x / end) * 6 / t
    for each in (r for r in found if r.notch == toe.notch):
        expected = 1 + moment if each.state.load == "axial" else 1
        stress = np.interp(x - toe.notch.tip.real, *each.surface_path())
        assert stress == pytest.approx(expected, rel=0.03)


@pytest.mark.parametrize(
    ("section", "told"),
    [
        (outlines.butt_weld(Plates(16, 96), (20, 0.1), 30, 2), "does not fit on the weld's flank"),
        (outlines.butt_weld(Plates(16, 96), (20, 1e-6), None, 2), "too flat to have a toe"),
        (outlines.butt_weld(Plates(16, 96), (20, 2), 30, 2, 1.5), "does not fit in the unfused"),
        (outlines.cruciform(Plates(8, 48), 1.5, 20, Fillet(6, 45), 8), "cuts through"),
        (outlines.attachment(Plates(5, 30), 9e4, 5, Fillet(4, 45), 1, 9e4), "too long to mesh"),
    ],
)
def test_what_cannot_be_meshed_is_refused(section, told):
    with pytest.raises(SectionError, match=told):
        readings_of(section, 1.0)


def test_a_mesh_that_misses_an_element_fails_its_checks():
    boundary = boundary_of(STIFFENER, 1.0)
    mesh = meshes.mesh_of(boundary, 6.5, 13)
    with pytest.raises(SectionError, match="area"):
        meshes._checked(mesh._replace(elements=mesh.elements[1:]), boundary.curves)
