"""Mesh the bracket and solve it: python cases/fe/solve_bracket.py

It needs CalculiX as `ccx` (Debian's calculix-ccx), and rewrites bracket.inp.gz and bracket.frd.gz.

A shelf plate of 260 x 100 x 12 mm is built in at x = 0. A bracket of 10 mm stands on it, welded all
round with legs of 6 mm, and slopes down from 90 mm at the wall to a nose of 18 mm at x = 120 mm.
"""

import gzip
import subprocess
import tempfile
from itertools import pairwise, product
from pathlib import Path

import numpy as np

THICKNESS, LEG, NOSE, HALF_BRACKET = 12, 6, 120, 5
END, SIDE = NOSE + LEG, HALF_BRACKET + LEG
# Element edges lie at 0.4 t and 1.0 t from the toe.
XS = [0, 35, 65, 90, 108, 119, END, END + 4.8, END + 12, 152, 176, 214, 260]
HALF = [0, SIDE, SIDE + 4.8, SIDE + 12, 50]
YS = [-y for y in HALF[:0:-1]] + HALF
LOADS = {"pull": (1, 10_000), "weight": (3, -1000), "sway": (2, 1000)}
"""Each case's axis and force in N, at the shelf's free end."""

CORNERS = [(0, 0, 0), (1, 0, 0), (1, 1, 0), (0, 1, 0), (0, 0, 1), (1, 0, 1), (1, 1, 1), (0, 1, 1)]
EDGES = ["01", "12", "23", "30", "45", "56", "67", "74", "04", "15", "26", "37"]


def in_bracket(x, y, level):
    """Level 0 is the weld's foot, 1 its top, and 3 the bracket's edge."""
    if level == 0:
        return x, y, 0
    height = np.interp(x, [0, END], [90, 18])
    return x * NOSE / END, y * HALF_BRACKET / SIDE, LEG + (height - LEG) * (level - 1) / 2


def bricks():
    for xs, ys in product(pairwise(XS), pairwise(YS)):
        for zs in pairwise([-THICKNESS, -THICKNESS / 2, 0]):
            yield [(xs[i], ys[j], zs[k]) for i, j, k in CORNERS]
        if xs[1] <= END and max(map(abs, ys)) <= SIDE:
            for level in range(3):
                yield [in_bracket(xs[i], ys[j], level + k) for i, j, k in CORNERS]


def rows(numbers):
    return ",\n".join(",".join(map(str, numbers[n : n + 16])) for n in range(0, len(numbers), 16))


def deck():
    nodes, elements = {}, []
    for corners in map(np.array, bricks()):
        points = [*corners, *((corners[int(a)] + corners[int(b)]) / 2 for a, b in EDGES)]
        keys = (tuple(np.round(point, 5).tolist()) for point in points)
        elements.append([nodes.setdefault(key, len(nodes) + 1) for key in keys])

    def is_on_toe(x, y, z):
        return z == 0 and ((x == END and abs(y) <= SIDE) or (abs(y) == SIDE and 65 <= x <= END))

    sets = {
        "WALL": [n for (x, _, _), n in nodes.items() if x == 0],
        "TIP": [n for (x, _, _), n in nodes.items() if x == XS[-1]],
        "NOSE_TOE": [n for point, n in nodes.items() if is_on_toe(*point)],
    }
    lines = ["*NODE", *(f"{n},{x},{y},{z}" for (x, y, z), n in nodes.items())]
    lines += ["*ELEMENT, TYPE=C3D20R, ELSET=ALL"]
    lines += [rows([number, *element]) for number, element in enumerate(elements, 1)]
    lines += [f"*NSET, NSET={name}\n{rows(members)}" for name, members in sets.items()]
    lines += ["*MATERIAL, NAME=STEEL", "*ELASTIC", "210000,0.3"]
    lines += ["*SOLID SECTION, ELSET=ALL, MATERIAL=STEEL", "*BOUNDARY", "WALL,1,3"]
    for name, (axis, force) in LOADS.items():
        # Without OP=NEW, a step would keep the loads of the one before.
        lines += [f"** {name}", "*STEP", "*STATIC", "*CLOAD, OP=NEW"]
        lines += [f"TIP,{axis},{force / len(sets['TIP']):.8g}"]
        lines += ["*NODE FILE", "U", "*EL FILE", "S,NOE", "*END STEP"]
    return "\n".join([*lines, ""])


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "bracket.inp").write_text(deck())
        subprocess.run(["ccx", "bracket"], cwd=folder, check=True, stdout=subprocess.DEVNULL)
        for name in ("bracket.inp", "bracket.frd"):
            packed = gzip.compress(Path(folder, name).read_bytes(), mtime=0)
            Path(__file__).with_name(f"{name}.gz").write_bytes(packed)
