"""Each format as its program writes it, and as it is when damaged."""

import gzip
import random
import re

import numpy as np
import pytest

import weldcheck
from solved_models import CASES, DATA, from_nil, grid, on_model, tensors, write_frd, write_vtu
from weldcheck.design.local.results import contents
from weldcheck.design.local.results.decks import read_deck
from weldcheck.design.local.results.frd import read_frd
from weldcheck.design.local.results.node_tables import read_node_table
from weldcheck.design.local.results.vtu import read_vtu
from weldcheck.findings import InputError

TOP = {"toe": [210, 234], "towards": [126.4014, -37.9753, 26.8497]}


def unpacked(name):
    return gzip.decompress((DATA / f"{name}.gz").read_bytes())


TEXT, BINARY = unpacked("a.frd"), unpacked("a-binary.frd")


def frd(data):
    return read_frd("a.frd", data, lambda share: None)


def fault_of(read, *arguments):
    with pytest.raises(InputError) as raised:
        read(*arguments)
    return raised.value.findings[0]


def result(file, local=TOP, loading=None, **results):
    return weldcheck.check(on_model(file, local, loading or from_nil(tension=1), results)).joints[0]


@pytest.fixture(scope="module")
def deck():
    return read_deck(str(DATA / "a.inp.gz"))


def test_text_is_read_digit_for_digit():
    line = re.search(rb"SZX.*\n(.*)", TEXT)[1]
    expected = [float(line[at : at + 12]) for at in range(13, 85, 12)]
    assert frd(TEXT).cases[0].stresses[0] == pytest.approx(expected, rel=1e-7)


@pytest.mark.parametrize("exponent", [rb"E\1", rb"E\g<1>0"])
def test_files_from_windows_read_the_same(exponent):
    written = re.sub(rb"E([-+])(?=\d\d)", exponent, TEXT).replace(b"\n", b"\r\n")
    assert frd(written).cases[2].stresses == pytest.approx(frd(TEXT).cases[2].stresses)


def test_a_damaged_line_is_named():
    lines = TEXT.split(b"\n")
    # An element is named by the first of its lines.
    for number, named in ((20, 20), (600, 599), (1500, 1500)):
        broken = [*lines[: number - 1], lines[number - 1][:-1] + b"x", *lines[number:]]
        assert fault_of(frd, b"\n".join(broken)).line == named


@pytest.mark.parametrize("data", [TEXT, BINARY], ids=["text", "binary"])
def test_a_file_cut_anywhere_is_refused_with_its_place(data):
    for size in random.Random(1).sample(range(len(data) - 5), 40):
        fault = fault_of(frd, data[:size])
        assert "cut short" in fault.message
        assert fault.line or "byte" in fault.message


@pytest.mark.parametrize("data", [TEXT, BINARY], ids=["text", "binary"])
def test_fuzzed_files_are_read_or_refused(data):
    draw, refused = random.Random(2), 0
    headings = [found.start() for found in re.finditer(rb"    [23]C|  100C| -[345]", data)]
    for _ in range(120):
        at = draw.choice([draw.randrange(len(data)), draw.choice(headings) + draw.randrange(80)])
        patch = draw.choice([b"", b"\n", b"-", b"9", b"99999999", b"NaN", draw.randbytes(4)])
        try:
            frd(data[:at] + patch + data[at + draw.choice([0, len(patch), 30]) :])
        except InputError:
            refused += 1
    assert refused > 40


def test_mode_shapes_and_unnamed_steps_are_refused(tmp_path):
    points, bricks = grid([0, 1], [0, 1], [0, 1])
    modes = write_frd(tmp_path / "m.frd", points, bricks, [tensors(points, xx=1)], kind=2)
    assert "mode shapes" in fault_of(frd, modes.read_bytes()).message
    [fault] = result("a.frd.gz", cases=CASES[:2]).findings
    assert "3 sets of stresses, and 2 are named" in fault.message


def test_a_mid_surface_is_refused(tmp_path):
    import meshio

    points = np.array([[0, 0, 0], [1, 0, 0], [1, 1, 0], [0, 1, 0.0]])
    mesh = meshio.Mesh(points, [("quad", [[0, 1, 2, 3]])], dict.fromkeys(CASES, tensors(points)))
    mesh.write(tmp_path / "m.vtu")
    assert "no solid elements" in result(tmp_path / "m.vtu").findings[0].message


def test_a_packed_file_is_held_to_its_size_and_must_be_whole(tmp_path, monkeypatch):
    (cut := tmp_path / "cut.gz").write_bytes((DATA / "a.frd.gz").read_bytes()[:-100])
    assert "cut short" in fault_of(contents.unpacked, str(cut)).message
    monkeypatch.setattr(contents, "LARGEST_UNPACKED", 1000)
    assert "unpacked" in fault_of(contents.unpacked, str(DATA / "a.frd.gz")).message


def test_a_model_past_its_limits_is_refused_by_its_heading():
    assert "at most" in fault_of(frd, TEXT.replace(b"      562 ", b"999999999 ", 1)).message
    huge = unpacked("a.vtu").replace(b'Components="6"', b'Components="999999"')
    assert "unpacked" in fault_of(read_vtu, "a.vtu", huge).message


def test_repeated_elements_leave_no_surface(tmp_path):
    points, nodes = grid([0, 200], [0, 200], [0, 10])
    file = write_vtu(
        tmp_path / "m.vtu", points, nodes[[0, 0]], dict.fromkeys(CASES, tensors(points))
    )
    [fault] = result(file, {"toe": [[0, 0, 0], [0, 9, 0]], "towards": [9, 0, 0]}).findings
    assert "no free face" in fault.message


def test_components_go_by_their_names():
    data = unpacked("a.vtu")
    swapped = data.replace(b'4="YZ"', b'4="XZ"').replace(b'5="XZ"', b'5="YZ"')
    one, other = (read_vtu("a.vtu", each).cases[0].stresses for each in (data, swapped))
    assert np.array_equal(one[:, [0, 1, 2, 3, 5, 4]], other)
    assert "not a whole" in fault_of(read_vtu, "a.vtu", data[:50_000]).message


def test_each_case_may_have_a_file(tmp_path):
    points, nodes = grid([0, 20, 24, 40], [0, 12], [0, 10])
    files = [
        write_vtu(
            tmp_path / f"{n}.vtu", points, nodes, {"E": tensors(points), "S": tensors(points, xx=n)}
        )
        for n in (10, 30, 70)
    ]
    local = {"toe": [[20, 0, 10], [20, 12, 10]], "towards": [30, 6, 10]}
    assert result(files, local, from_nil(tension=1, shear=-1)).governing.demand == pytest.approx(60)


LAYOUTS = {
    "abaqus": (
        "ODB Name,Step,Frame,Node Label,S-S11,S-S22,S-S33,S-S12,S-S13,S-S23\n"
        'a.odb,"Step-1, lift",Increment 1,   7,1.,2.,3.,4.,-6.,5.\n'
    ),
    "report": (
        "Field Output Report\n\n  Node Label   S.S11  S.S22  S.S33  S.S12  S.S13  S.S23\n"
        "     @Loc 1  @Loc 1\n------------\n   7  1.  2.  3.  4.  -6.  5.\n\n  Minimum  1.\n"
    ),
    "ansys": (
        " LOAD STEP=     1  SUBSTEP=     1\n"
        " THE FOLLOWING X,Y,Z VALUES ARE IN GLOBAL COORDINATES\n"
        "    NODE    SX   SY   SZ   SXY   SYZ   SXZ\n"
        "       7  1.0  2.0  3.0  4.0  0.5E+01-0.6E+01\n"
        " MINIMUM VALUES\n NODE   7  7  7  7  7  7\n"
    ),
    "commas": "Node Number;SX (MPa);SY;SZ;SXY;SYZ;SXZ\n7;1,0;2;3;4;5;-6\n",
}


@pytest.mark.parametrize("name", LAYOUTS)
def test_tables_are_read_by_their_headers(deck, name):
    [case] = read_node_table("t", LAYOUTS[name].encode(), deck, 1.0).cases
    assert case.stresses[6].tolist() == [1, 2, 3, 4, 5, -6]
    assert np.isnan(case.stresses[7]).all()


@pytest.mark.parametrize(
    ("rows", "told"),
    [
        ("\n7,1,2,3,4,5,6", "may be cut short"),
        ("\n7,1,2,3\n", "has 4 cells"),
        ("\n7,1,2,3,4,5,x\n", "not a number"),
        ("\n7,1,2,3,4,5,6\n7,9,2,3,4,5,6\n", "two stresses"),
        ("\n9999,1,2,3,4,5,6\n", "not in the deck"),
        (",x,y,z\n7,1,2,3,4,5,6,0,0,0\n", "lies elsewhere"),
        (" [Pa]\n7,1,2,3,4,5,6\n", "stress_unit"),
    ],
)
def test_a_doubtful_table_is_refused(deck, rows, told):
    data = f"node,sxx,syy,szz,sxy,syz,szx{rows}".encode()
    assert told in fault_of(read_node_table, "t", data, deck, 1.0).message


def test_a_table_needs_a_mesh():
    assert "no elements" in result("a.csv.gz").findings[0].message


def with_deck(tmp_path, added, local=TOP):
    (tmp_path / "mesh.inp").write_bytes(unpacked("a.inp"))
    (tmp_path / "a.inp").write_text(f"** A comment\n*Include, input=mesh.inp\n{added}\n")
    written = on_model("a.frd.gz", local, from_nil(tension=0.5), {"mesh": tmp_path / "a.inp"})
    return weldcheck.check(written)


def test_included_files_are_read_and_hashed(tmp_path):
    report = with_deck(tmp_path, "*NSET, NSET=Mine\nTOE_TOP,", TOP | {"toe": "mine"})
    assert report.joints[0].governing.demand == pytest.approx(50, rel=1e-3)
    assert {each.file.rpartition("/")[2] for each in report.files} >= {
        "a.frd.gz",
        "a.inp",
        "mesh.inp",
    }


@pytest.mark.parametrize(
    ("added", "told"),
    [
        ("*EL FILE, GLOBAL=NO\nS", "local axes"),
        ("*NODE\n1,0,0,0", "defined twice"),
        ("*Instance, name=A\n0, 0, 5", "moved or generated"),
        ("*INCLUDE, INPUT=none.inp", "is not there"),
        ("*ELEMENT, TYPE=C3D4\n900,1,2", "cut short"),
        ("*NSET, NSET=TOE_TOP\nTOE_BOTTOM", "no edges join"),
        ("*NSET, NSET=TOE_TOP, GENERATE\n1,562", "branches"),
        ("*STEP, NLGEOM", "may not add up"),
    ],
)
def test_what_a_deck_gives_away(tmp_path, added, told):
    [joint] = with_deck(tmp_path, added, TOP | {"toe": "TOE_TOP"}).joints
    assert any(told in finding.message for finding in joint.findings)
