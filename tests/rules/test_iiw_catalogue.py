"""Every row of the IIW catalogue, on both sides of its edges, with the printed classes."""

# ruff: noqa: E501 - the tables keep a line for each detail

import pytest

from support import ALUMINIUM, STEEL, audited, checked, codes, load

METALS = {"steel": STEEL, "aluminium": ALUMINIUM}
FULL, FILLET, PARTIAL = ({"penetration": kind} for kind in ("full", "fillet", "partial"))
GROUND, FLUSH, AS_WELDED = ({"finish": f} for f in ("toe_ground", "ground_flush", "as_welded"))
TESTED, UNTESTED = {"ndt": True}, {"ndt": False}
ONE_SIDE, BEAM, ROLLED = (
    {"welded_sides": 1},
    {"member": "built_up_beam"},
    {"member": "rolled_section"},
)
ROUND = {"member": "hollow_section", "hollow_shape": "circular"}
BOX = {"member": "hollow_section", "hollow_shape": "rectangular"}
RADIUSED, SNIPED = {"end_shape": "radiused"}, {"end_shape": "tapered", "end_angle": "19.9 deg"}
LOW_CAP, MACHINE = {"cap_height": "1.99 mm"}, {"automatic": True, "stop_starts": False}
LONG = {"attachment_length": "400 mm"}
ORDINARY = {
    "member": "plate",
    "thickness": "20 mm",
    "attachment_thickness": "20 mm",
    "welded_sides": 2,
    "cap_height": "2 mm",
    "end_shape": "square",
    "automatic": False,
    **FULL,
    **AS_WELDED,
    **TESTED,
}


def varied(fact, *rows, unit=" mm", **others):
    """Rows that differ in one fact: (value, steel, aluminium)."""
    return [({fact: f"{value}{unit}", **others}, steel, al) for value, steel, al in rows]


def only(steel, aluminium):
    return [({}, steel, aluminium)]


def by_testing(tested, untested):
    return [(TESTED, *tested), (UNTESTED, *untested)]


def by_taper(gentle, middle, steep):
    rows = [(0.01, *gentle), ("1:5", *gentle), (0.201, *middle), ("1:3", *middle)]
    return varied("taper", *rows, (0.334, *steep), ("1:2", *steep), unit="")


def by_wall(thick, thin):
    return varied("thickness", (8.1, *thick), (8, *thin))


def by_cover(thin, middle, thick):
    rows = [(16, *thin), (16.1, *middle), (30, *middle), (30.1, *thick)]
    return varied("cover_thickness", *rows, thickness="20 mm")


def by_radius(large, small):
    rows = [(50.1, *large), (50, *small)]
    radii = varied("transition_radius", *rows, attachment_height="100 mm", **RADIUSED)
    return [*radii, (SNIPED, *small)]


def by_shear(edges, steel, aluminium):
    """Each band includes its upper edge."""
    ratios = [(e + over, n + (over > 0)) for n, e in enumerate(edges) for over in (0, 0.001)]
    return varied("web_shear_ratio", *((r, steel[n], aluminium[n]) for r, n in ratios), unit="")


STOPS = [({"stop_starts": False}, 125, 50), ({"stop_starts": True}, 90, 36)]
AS_411_TO_413 = [(FULL | GROUND, 80, 28), (FULL | AS_WELDED, 71, 25), (FILLET, 63, 22)]
THIN = {"thickness": "20 mm", "attachment_thickness": "20 mm", "welded_sides": 2}
TRANSVERSE = [
    (THIN | FULL | GROUND, 100, 36),
    (THIN | FILLET | GROUND, 100, 36),
    (THIN | FILLET | GROUND | ONE_SIDE, 80, 28),
    (THIN | FILLET | AS_WELDED, 80, 28),
    (THIN | AS_WELDED | {"attachment_thickness": "20.1 mm"}, 71, 25),
    (THIN | GROUND | {"attachment_thickness": "20.1 mm"}, 71, 25),
]
# fmt: off
PADS = varied("attachment_length", (50, 80, 28), (50.1, 71, 25), (150, 71, 25), (150.1, 63, 20), (300, 63, 20), (300.1, 50, 18))
BUTT, CROSSING, ALONG = "transverse_butt", "crossing_flanges", "longitudinal_weld"
GUSSET, SPLICE = "longitudinal_attachment", "end_plate_splice"
ACROSS = {"lap_welds": "transverse", **FILLET}

# Number, type, what identifies the detail, and its rows: what picks each, steel, aluminium.
CATALOGUE = [
    ("111", "plain", {"edge": "rolled"}, [({"alloy": "6082"}, 160, 70), ({"alloy": "7020"}, 160, 80)]),
    ("121", "plain", {"edge": "cut_and_dressed"}, only(140, None)),
    ("122", "plain", {"edge": "machine_cut"}, only(125, 40)),
    ("123", "plain", {"edge": "hand_cut"}, only(100, None)),
    ("124", "plain", {"edge": "hand_cut_unchecked"}, only(80, None)),
    ("211", BUTT, FLUSH, only(112, 45)),
    ("212", BUTT, LOW_CAP, only(90, 36)),
    ("213", BUTT, {}, varied("flank_angle", (50, 80, 32), (50.1, 80, 25), unit=" deg")),
    ("214", BUTT, ONE_SIDE | {"backing": "removable"}, only(80, 28)),
    ("215", BUTT, ONE_SIDE | {"backing": "permanent"}, varied("backing_clear_of_edge", ("yes", 71, 25), ("no", 63, 22), unit="")),
    ("216", BUTT, ONE_SIDE | {"backing": "none"}, by_testing((71, 28), (36, 12))),
    ("221", BUTT, FLUSH, by_taper((112, 45), (100, 40), (90, 32))),
    ("222", BUTT, LOW_CAP, by_taper((90, 32), (80, 28), (71, 25))),
    ("223", BUTT, {}, by_taper((80, 25), (71, 22), (63, 20))),
    ("224", BUTT, {"thicker_plate": "25 mm"}, only(71, 22)),
    ("225", "three_plate_joint", {}, only(71, 22)),
    ("226", BUTT, BEAM | FLUSH, only(100, 40)),
    ("231", BUTT, ROLLED | FLUSH, only(80, 28)),
    ("232", BUTT, ROUND | ONE_SIDE | {"backing": "none"}, by_testing((71, 28), (36, 12))),
    ("233", BUTT, ROUND | ONE_SIDE | {"backing": "permanent"}, only(71, 28)),
    ("234", BUTT, BOX | ONE_SIDE, by_testing((56, 25), (36, 12))),
    ("241", CROSSING, RADIUSED | FLUSH, only(100, 40)),
    ("242", CROSSING, RADIUSED | LOW_CAP, only(90, 36)),
    ("243", CROSSING, SNIPED | FLUSH, only(80, 32)),
    ("244", CROSSING, SNIPED, only(71, 28)),
    ("245", CROSSING, {}, only(50, 20)),
    ("311", ALONG, ROUND | {"automatic": True}, STOPS),
    ("312", ALONG, FLUSH, only(125, 50)),
    ("313", ALONG, {}, STOPS),
    ("321", ALONG, BEAM | MACHINE, only(125, 50)),
    ("322", ALONG, BEAM | MACHINE | FILLET, only(100, 40)),
    ("323", ALONG, BEAM | FILLET, only(90, 36)),
    ("324", "intermittent_weld", FILLET, by_shear([0, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7], [80, 71, 63, 56, 50, 45, 40, 36], [32, 28, 25, 22, 20, 18, 16, 14])),
    ("325", ALONG, {"cope_hole": True}, by_shear([0, 0.2, 0.3, 0.4, 0.5, 0.6], [71, 63, 56, 50, 45, 40, 36], [28, 25, 22, 20, 18, 16, 14])),
    ("331", "flange_kink", {}, AS_411_TO_413),
    ("332", "curved_flange", {}, AS_411_TO_413),
    ("411", "cruciform", GROUND, only(80, 28)),
    ("412", "cruciform", {}, [({}, 71, 25), ({"free_of_misalignment": True}, 80, 28)]),
    ("413", "cruciform", FILLET, [({}, 63, 22), (PARTIAL, 63, 22), (ONE_SIDE, 63, 22)]),
    ("415", "cruciform", ONE_SIDE, by_testing((71, 25), (36, 12))),
    ("422", SPLICE, ROUND, by_wall((56, 22), (50, 20))),
    ("424", SPLICE, BOX, by_wall((50, 20), (45, 18))),
    ("431", "runway_web", {}, AS_411_TO_413[:2]),
    ("511", "transverse_attachment", {}, TRANSVERSE),
    ("512", "transverse_attachment", BEAM, TRANSVERSE),
    ("513", "stud", {}, PADS),
    ("513", "pad", {}, PADS),
    ("514", "rib_to_deck", {}, only(71, 25)),
    ("515", "rib_to_deck", FILLET, only(50, 16)),
    ("521", GUSSET, {}, varied("attachment_length", (49.9, 80, 28), (50, 71, 25), (149.9, 71, 25), (150, 63, 20), (299.9, 63, 20), (300, 50, 18))),
    ("522", GUSSET, LONG | RADIUSED | GROUND | {"transition_radius": "150.1 mm", "reinforced_end": True}, only(90, 32)),
    ("523", GUSSET, LONG, by_radius((71, 25), (63, 20))),
    ("524", "edge_gusset", LONG, by_radius((50, 18), (45, 16))),
    ("525", "edge_gusset", {}, varied("attachment_length", (149.9, 50, 18), (150, 45, 16), (299.9, 45, 16), (300, 40, 14))),
    ("526", "edge_gusset", RADIUSED | GROUND, varied("transition_radius", (150.1, 90, 36), (150, 50, 22), width="1 m")),
    ("526", "edge_gusset", RADIUSED | GROUND, varied("transition_radius", (100.1, 90, 36), (100, 71, 28), (50.1, 71, 28), (50, 50, 22), width="300 mm")),
    ("531", "hollow_attachment", {"attachment_length": "99.9 mm"}, only(71, 28)),
    ("611", "lap", ACROSS | {"single_lap": False}, only(63, 22)),
    ("612", "lap", FILLET | {"lap_welds": "longitudinal"}, only(50, 18)),
    ("613", "lapped_gusset", SNIPED, varied("lapped_onto", ("flat_bar", 63, 22), ("bulb_flat", 56, 20), ("angle", 50, 18), unit="")),
    ("614", "lap", ACROSS | {"single_lap": True}, only(63, 22)),
    ("711", "cover_plate", ROLLED, by_cover((56, 20), (50, 18), (45, 16))),
    ("712", "cover_plate", ROLLED | GROUND | {"reinforced_end": True}, by_cover((71, 28), (63, 25), (56, 22))),
    ("721", "cover_plate", BOX | {"thickness": "24.9 mm"}, only(50, 20)),
    ("731", "reinforcement", {}, [(GROUND, 80, 32), (AS_WELDED, 71, 25)]),
    ("811", "block_flange", {}, only(71, 25)),
    ("812", "block_flange", FILLET, only(63, 22)),
    ("821", "tube_flange", {}, [({}, 71, 25), (PARTIAL | {"throat": "16.1 mm"}, 71, 25)]),
    ("822", "tube_flange", FILLET, [({}, 63, 22), (PARTIAL | {"throat": "16 mm"}, 63, 22)]),
    ("831", "pipe_penetration", {}, only(80, 28)),
    ("832", "pipe_penetration", FILLET, only(71, 25)),
    ("841", "nozzle", {}, only(71, 25)),
    ("842", "nozzle", ROUND, only(63, 22)),
    ("911", "tube_to_bar", ROUND, only(63, 22)),
    ("912", "tube_to_component", ROUND | {"backing": "permanent"}, only(63, 22)),
    ("913", "tube_to_component", ROUND | {"backing": "none"}, [({}, 50, 18), (FILLET, 50, 18), (UNTESTED, 40, 14)]),
    ("921", "ring_on_tube", ROUND, [(FULL | GROUND, 90, 32), (FILLET | GROUND, 90, 32), (FILLET | AS_WELDED, 71, 25)]),
    ("931", "flattened_tube", {"diameter": "199 mm", "attachment_thickness": "19.9 mm"}, only(62, 18)),
    ("932", "slotted_tube", {}, varied("diameter", (199, 63, 18), (200, 45, 14), attachment_thickness="19.9 mm")),
    ("932", "slotted_tube", {}, varied("attachment_thickness", (20, 45, 14), diameter="199 mm")),
]
ROOTS_ALONE = [
    ("217", BUTT, PARTIAL, only(36, 12)),
    ("414", "cruciform", FILLET, varied("throat", (6, 36, 12), (7, 36, 12))),
    ("416", "cruciform", PARTIAL | ONE_SIDE, by_testing((71, 25), (36, 12))),
    ("421", SPLICE, ROLLED | FILLET, only(36, 12)),
    ("423", SPLICE, ROUND | FILLET, by_wall((45, 16), (40, 14))),
    ("425", SPLICE, BOX | FILLET, by_wall((40, 16), (36, 14))),
]
SECOND_SITES = [
    ("331", "flange_kink", FILLET, only(36, 12)),
    ("332", "curved_flange", FILLET, only(36, 12)),
    ("611", "lap", ACROSS | {"single_lap": False}, only(45, 16)),
    ("612", "lap", FILLET | {"lap_welds": "longitudinal"}, only(50, 18)),
    ("614", "lap", ACROSS | {"single_lap": True}, only(36, 12)),
    ("812", "block_flange", PARTIAL, only(36, 12)),
    ("832", "pipe_penetration", FILLET, only(36, 12)),
]
# fmt: on


def in_metal(metal, row):
    return METALS[metal] | row | ({"alloy": None} if metal == "steel" else {})


def each_row(*tables):
    cases = [
        pytest.param(number, kind, facts, in_metal(metal, row), fat, id=f"{number}-{metal}-{n}")
        for table in tables
        for number, kind, facts, rows in table
        for n, (row, *classes) in enumerate(rows)
        for metal, fat in zip(METALS, classes, strict=True)
    ]
    return pytest.mark.parametrize(("number", "kind", "facts", "row", "fat"), cases)


def described(kind, facts, rules="iiw-2008"):
    return audited({"rules": rules, **STEEL, **ORDINARY, **facts}, type=kind)


def earned(check):
    return check.detail, *check.fat_range


@each_row(CATALOGUE)
def test_a_description_finds_its_row(number, kind, facts, row, fat):
    result = described(kind, facts | row)
    if fat is None:
        assert result.verdict == "not_covered"
    else:
        assert (result.verdict, codes(result)) == ("pass", [])
        assert earned(result.checks[0]) == (number, fat, fat)


@each_row(ROOTS_ALONE, SECOND_SITES)
def test_a_description_finds_its_root(number, kind, facts, row, fat):
    root = described(kind, facts | row).checks[-1]
    assert (root.site, *earned(root)) == ("root", number, fat, fat)


@each_row(CATALOGUE, ROOTS_ALONE)
def test_a_number_needs_only_what_picks_its_row(number, kind, facts, row, fat):
    result = audited(row, rules="iiw-2008", detail=number)
    if fat is None:
        assert result.verdict == "not_covered"
    else:
        assert (result.verdict, *earned(result.checks[0])) == ("pass", number, fat, fat)


@each_row(CATALOGUE, ROOTS_ALONE)
def test_a_number_agrees_with_its_description(number, kind, facts, row, fat):
    result = described(kind, facts | row | {"detail": number, "assumed_fat": fat or 12})
    assert result.verdict == ("pass" if fat else "not_covered")


@pytest.mark.parametrize(
    ("number", "kind", "facts", "steel", "aluminium"),
    [
        ("S1", "plain", {"edge": "rolled"}, 100, 36),
        ("S1", BUTT, FULL, 100, 36),
        ("S2", "transverse_attachment", FILLET | {"member": "plate"}, 80, 28),
        ("S2", "cruciform", PARTIAL | {"throat": "8 mm", "welded_sides": 2}, 80, 28),
    ],
)
def test_shear_classes(number, kind, facts, steel, aluminium):
    loading = {"shear_range": "10 MPa", "cycles": 2e6}
    for metal, fat in ((STEEL, steel), (ALUMINIUM, aluminium)):
        joint = {"rules": "iiw-2008", **metal, "thickness": "20 mm"}
        result = checked(joint | facts, type=kind, loading=loading)
        assert {earned(c) for c in result.checks if c.name == "shear"} == {(number, fat, fat)}
        assert earned(audited(joint, detail=number).checks[0]) == (number, fat, fat)


# fmt: off
@pytest.mark.parametrize(
    ("kind", "facts", "number", "fat"),
    [
        (GUSSET, LONG | {"attachment_thickness": "9.9 mm"}, "521", 56),
        (GUSSET, LONG | {"attachment_thickness": "10 mm"}, "521", 50),
        (GUSSET, LONG | ROLLED | {"attachment_thickness": "5 mm"}, "521", 50),
        (GUSSET, LONG | SNIPED | {"attachment_thickness": "9.9 mm"}, "523", 71),
        (GUSSET, LONG | SNIPED | {"end_angle": "20 deg"}, "521", 50),
        (GUSSET, SNIPED | {"attachment_length": "40 mm"}, "521", 80),
        (GUSSET, LONG | RADIUSED | GROUND | {"transition_radius": "150 mm", "reinforced_end": True, "attachment_height": "100 mm"}, "523", 71),
        (GUSSET, {"attachment_length": "149.9 mm", "clear_of_edge": False}, "525", 50),
        (GUSSET, {"attachment_length": "150 mm", "clear_of_edge": False}, "525", 45),
        (GUSSET, {"attachment_length": "300 mm", "clear_of_edge": False}, "525", 40),
        (GUSSET, {"attachment_length": "40 mm", "clear_of_edge": True}, "521", 80),
        ("edge_gusset", LONG | {"attachment_thickness": "13.9 mm"}, "525", 40 * 1.12),
        ("edge_gusset", LONG | {"attachment_thickness": "14 mm"}, "525", 40),
        ("edge_gusset", LONG | SNIPED | {"attachment_thickness": "13.9 mm"}, "524", 45 * 1.12),
        ("edge_gusset", SNIPED | {"attachment_length": "100 mm"}, "525", 50),
        ("hollow_attachment", {"attachment_length": "100 mm"}, "521", 71),
        (BUTT, LOW_CAP | {"flat_position": False}, "213", 80),
        (BUTT, ONE_SIDE | {"backing": "none", "taper": "1:2"}, "223", 63),
        (BUTT, FLUSH | {"thicker_plate": "30 mm"}, "224", 71),
        (ALONG, BEAM | MACHINE | FILLET | {"stop_starts": True}, "323", 90),
    ],
)
def test_riders_and_neighbours(kind, facts, number, fat):
    fat = pytest.approx(fat)
    assert earned(described(kind, facts).checks[0]) == (number, fat, fat)
# fmt: on


@pytest.mark.parametrize(
    ("kind", "facts"),
    [
        (BUTT, UNTESTED),
        (BUTT, {"taper": 0.51}),
        (BUTT, {"run_off_plates": False}),
        (BUTT, {"weld_quality": "C"}),
        (BUTT, ROLLED),
        (SPLICE, ROUND | UNTESTED),
        ("runway_web", FILLET),
        ("cover_plate", BOX | {"thickness": "25 mm"}),
        ("flattened_tube", {"diameter": "200 mm", "attachment_thickness": "10 mm"}),
        ("flattened_tube", {"diameter": "100 mm", "attachment_thickness": "20 mm"}),
        ("bolt", {}),
    ],
)
def test_a_joint_outside_the_catalogue_gets_no_class(kind, facts):
    assert described(kind, facts).verdict == "not_covered"


@pytest.mark.parametrize(
    ("number", "facts", "steel", "aluminium"),
    [
        ("111", {"alloy": "6082"}, 160, 71),
        ("234", TESTED | {"thickness": "8 mm"}, 56, 25),
        ("234", TESTED | {"thickness": "7.9 mm"}, 50, 22),
        ("234", UNTESTED, 36, 12),
        ("515", {}, 71, 25),
        ("323", {}, 90, 36),
    ],
)
def test_the_2016_edition(number, facts, steel, aluminium):
    for metal, fat in ((STEEL, steel), (ALUMINIUM, aluminium)):
        result = audited(metal | facts, rules="iiw-2016", detail=number)
        assert earned(result.checks[0]) == (number, fat, fat)


@pytest.mark.parametrize(
    ("kind", "facts", "site", "factor"),
    [
        ("cruciform", FILLET, "root", 20 / 10),
        (BUTT, PARTIAL | ONE_SIDE, "root", 20 / 5),
        ("cruciform", PARTIAL | ONE_SIDE | {"throat_offset": "8 mm"}, "root", 4 * (1 + 48 / 5)),
        ("cruciform", FILLET | ONE_SIDE, "root", 4 * (1 + 6 * (10 + 2.5 * 0.70711) / 5)),
        (SPLICE, ROUND | FILLET, "root", 20 / 5),
        (SPLICE, ROUND | FILLET | {"throat": "25 mm"}, "root", 1),
        ("lap", ACROSS | {"single_lap": False, "cover_thickness": "16 mm"}, "toe", 20 / 16),
        (
            "lap",
            FILLET
            | {
                "lap_welds": "longitudinal",
                "single_lap": False,
                "width": "100 mm",
                "side_weld_length": "1 m",
            },
            "root",
            20 * 100 / (4 * 5 * 200),
        ),
    ],
)
def test_stress_at_a_site(kind, facts, site, factor):
    joint = {"rules": "iiw-2008", **STEEL, **ORDINARY, "throat": "5 mm", **facts}
    result = checked(joint, type=kind, loading=load(1))
    [check] = (c for c in result.checks if (c.name, c.site) == ("fatigue", site))
    assert check.demand == pytest.approx(factor, rel=1e-4)
