"""Meshes with known stresses, written as the files that a solver would leave."""

from itertools import product

import numpy as np

from support import ROOT, STEEL, design

DATA = ROOT / "tests" / "design" / "local" / "results" / "data"
CASES = ["tension", "bending", "shear"]
ATTACHMENT = {
    "rules": "iiw-2008",
    **STEEL,
    "type": "longitudinal_attachment",
    "member": "plate",
    "penetration": "full",
    "welded_sides": 2,
    "finish": "as_welded",
    "thickness": "10 mm",
    "approach": "hot_spot",
    "misalignment_factor": 1,
}
"""Class 100 in hot-spot stress, with no factor on it."""

_CORNERS = [(0, 0, 0), (2, 0, 0), (2, 2, 0), (0, 2, 0), (0, 0, 2), (2, 0, 2), (2, 2, 2), (0, 2, 2)]
# How a brick is parted into each shape, and that shape's edges.
_SHAPES = {
    "hexahedron": ("01234567", "01 12 23 30 45 56 67 74 04 15 26 37"),
    "collapsed": ("01224566 02334677", "01 12 23 30 45 56 67 74 04 15 26 37"),
    "wedge": ("012456 023467", "01 12 20 34 45 53 03 14 25"),
    "tetra": ("0126 0236 0376 0746 0456 0516", "01 12 20 03 13 23"),
}


def grid(xs, ys, zs, shape="hexahedron", quadratic=True):
    """The points and the elements of a block with these planes of nodes."""
    axes = [np.interp(np.arange(2 * len(a) - 1) / 2, np.arange(len(a)), a) for a in (xs, ys, zs)]
    size, (parts, edges) = [len(axis) for axis in axes], _SHAPES[shape]
    origins = np.array(list(product(*(range(0, n - 1, 2) for n in size))))
    elements = []
    for part in parts.split():
        at = [np.array(_CORNERS[int(corner)]) for corner in part]
        at += [(at[int(a)] + at[int(b)]) // 2 for a, b in edges.split() if quadratic]
        elements.append(np.ravel_multi_index((origins[:, None] + at).T, size).T)
    used, nodes = np.unique(np.vstack(elements), return_inverse=True)
    points = [axis[index] for axis, index in zip(axes, np.unravel_index(used, size), strict=True)]
    return np.column_stack(points), nodes.reshape(-1, len(at))


def tensors(points, **components):
    """Rows of xx, yy, zz, xy, yz and zx."""
    names = ("xx", "yy", "zz", "xy", "yz", "zx")
    return np.column_stack([np.zeros(len(points)) + components.get(name, 0) for name in names])


def write_vtu(path, points, nodes, cases):
    import meshio

    kinds = {
        4: "tetra",
        10: "tetra10",
        6: "wedge",
        15: "wedge15",
        8: "hexahedron",
        20: "hexahedron20",
    }
    meshio._mesh.topological_dimension["wedge15"] = 3
    meshio.vtu.write(path, meshio.Mesh(points, [(kinds[nodes.shape[1]], nodes)], cases))
    return path


def write_frd(path, points, bricks, cases, kind=0):
    """Bricks of 20 nodes, as text. ``kind`` is the type of analysis."""

    def records(values):
        form = " -1%10d" + "%12.5E" * values.shape[1] + "\n"
        return "".join([form % (n, *row) for n, row in enumerate(values.tolist(), 1)]) + " -3\n"

    form = " -1%10d    4    0    1\n" + (" -2" + "%10d" * 10 + "\n") * 2
    rows = (bricks[:, [*range(12), *range(16, 20), *range(12, 16)]] + 1).tolist()
    with path.open("w") as file:
        file.write(f"    1C\n    2C{len(points):30}{1:38}\n{records(points)}")
        file.write(f"    3C{len(rows):30}{1:38}\n")
        file.write("".join([form % (n, *row) for n, row in enumerate(rows, 1)]) + " -3\n")
        for step, values in enumerate(cases, 1):
            file.write(
                f"  100CL{100 + step:5}{step:12.9f}{len(points):12}{kind:22}{step:5}{1:12}\n"
            )
            file.write(" -4  STRESS      6    1\n")
            file.writelines(
                f" -5  S{n}         1    4\n" for n in ["XX", "YY", "ZZ", "XY", "YZ", "ZX"]
            )
            file.write(records(values))
        file.write(" 9999\n")
    return path


def on_model(file, local, loading, results=None, **facts):
    """A design of one joint. A value given as None is left out."""
    file = [str(each) for each in file] if isinstance(file, list) else str(DATA / file)
    entry = {"file": file, "length_unit": "mm", "stress_unit": "MPa", "cases": CASES}
    entry |= results or {}
    if "mesh" in entry:
        entry["mesh"] = str(DATA / entry["mesh"])
    local = {"results": "model", "extrapolation": "a_fine_linear", **local}
    local = {key: value for key, value in local.items() if value is not None}
    joint = ATTACHMENT | {"local": local, "loading": loading} | facts
    return design(joint, results={"model": entry})


def from_nil(cycles=2e6, **factors):
    return {"states": [{}, factors], "cycles": cycles}
