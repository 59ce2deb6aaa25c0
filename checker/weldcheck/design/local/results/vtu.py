"""VTK's unstructured grids, through meshio. Each array of tensors at the points is a case."""

import contextlib
import html
import io
import os
import re
import sys
import tempfile
import warnings
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from weldcheck.design.files.text import unreadable
from weldcheck.design.local.results.contents import (
    COMPONENTS,
    LARGEST_UNPACKED,
    Case,
    Contents,
    Numbering,
    component_named,
    damaged,
    numbered_mesh,
    refuse_too_many,
)
from weldcheck.findings import InputError, Place, quoted
from weldcheck.mechanics.cycles import Array
from weldcheck.mechanics.read_out.meshes import SHAPES, Block
from weldcheck.uploads import uploaded

_NODE_NUMBERS = ("nodeid", "nodeids", "nodenumber", "nodelabel", "originalnodeids", "ansysnodenum")
_OF_NINE = ("xx", "xy", "zx", "xy", "yy", "yz", "zx", "yz", "zz")
_ARRAY = re.compile(rb"<DataArray\b[^>]{0,4000}>")
_ATTRIBUTE = re.compile(r"""(\w+)\s*=\s*["']([^"']*)["']""")
_SINGLE_PRECISION = 6e-8


def is_vtu(data: bytes) -> bool:
    return b"<VTKFile" in data[:2000]


def read_vtu(name: str, data: bytes) -> Contents:
    grid = _grid(name, data)
    points, blocks = np.asarray(grid.points, dtype=float), []
    for cells in grid.cells:
        shape = cells.type.rstrip("0123456789")
        if shape in SHAPES:
            corners, edges, _ = SHAPES[shape]
            blocks.append(
                Block(shape, cells.data[:, : corners + len(edges.split())].astype(np.intp))
            )
        elif shape not in ("vertex", "line"):
            mend = "Write the mesh as tetrahedra, wedges, pyramids or bricks."
            raise unreadable(Place(name), f"cells of type {quoted(cells.type)} are not read", mend)
    if points.shape[1:] != (3,) or any(len(a) != len(points) for a in grid.point_data.values()):
        raise damaged(Place(name), "an array does not fit the number of points")
    mesh, _ = numbered_mesh(name, np.arange(len(points)), points, blocks)
    labels, cases, numbering = _component_names(data), [], None
    for title, values in grid.point_data.items():
        if re.sub(r"[\W_]", "", title.lower()) in _NODE_NUMBERS and values.dtype.kind in "iu":
            numbering = Numbering(values.ravel().astype(np.intp))
        elif values.shape[1:] in ((6,), (9,)):
            cases.append(Case(title, _in_order(name, title, values, labels.get(title, []))))
    if not cases:
        mend = "Write the stresses at the points, with six or nine components."
        raise unreadable(Place(name), "the file has no array of tensors at its points", mend)
    rounding = _SINGLE_PRECISION if grid.points.dtype == np.float32 else 0.0
    return Contents(mesh, numbering, tuple(cases), rounding)


def _grid(name: str, data: bytes) -> Any:
    import meshio

    _refuse_unfit(name, data)
    # meshio reads these two, but lacks their entry in this table.
    meshio._mesh.topological_dimension.update(wedge15=3, pyramid13=3)
    said = io.StringIO()
    try:
        with (
            _as_file(name, data) as path,
            warnings.catch_warnings(action="ignore"),
            contextlib.redirect_stderr(said),
        ):
            grid = meshio.vtu.read(path)
    except InputError:
        raise
    except Exception:  # Damage lets out whatever the decoders of XML, base64 and zlib raise.
        raise damaged(Place(name), "this is not a whole VTK unstructured grid") from None
    if "cannot handle" in said.getvalue():
        mend = "Write the mesh as tetrahedra, wedges, pyramids or bricks."
        raise unreadable(Place(name), "the grid has cells of a type that is not read", mend)
    return grid


@contextlib.contextmanager
def _as_file(name: str, data: bytes) -> Iterator[Path]:
    """meshio reads only from a path. An upload must not be written to the disk."""
    if uploaded() is None:
        with tempfile.TemporaryDirectory() as folder:
            (path := Path(folder, "grid.vtu")).write_bytes(data)
            yield path
    elif sys.platform == "linux" and hasattr(os, "memfd_create"):
        with os.fdopen(os.memfd_create("grid.vtu"), "wb") as file:
            file.write(data)
            file.flush()
            yield Path(f"/proc/self/fd/{file.fileno()}")
    else:
        message = "on this system the page cannot read a VTK grid"
        raise unreadable(Place(name), message, "Use `weldcheck check`.")


def _refuse_unfit(name: str, data: bytes) -> None:
    """By its tags alone, before any array is unpacked."""
    counts = list(
        map(int, re.findall(rb"""NumberOf(?:Points|Cells)\s*=\s*["']\s*(\d{1,30})""", data))
    )
    refuse_too_many(name, most := max(counts, default=0))
    components = re.findall(rb"""NumberOfComponents\s*=\s*["'](\d{1,9})""", data)
    if 4 * most * sum(map(int, components)) > LARGEST_UNPACKED:
        message = f"unpacked, its arrays are over {LARGEST_UNPACKED >> 30} GiB"
        raise unreadable(Place(name), message, "Write only the stresses, or a file for each case.")
    if b"<!ENTITY" in data[: data.find(b"<VTKFile")] or len(counts) > 2:
        mend = "Save it from ParaView as one piece, after Clean to Grid."
        raise unreadable(Place(name), "the file has several pieces, or XML entities", mend)


def _component_names(data: bytes) -> dict[str, list[str]]:
    """meshio drops them."""
    found: dict[str, list[str]] = {}
    for tag in _ARRAY.findall(data, max(data.find(b"<PointData"), 0), data.find(b"</PointData")):
        given = dict(_ATTRIBUTE.findall(tag.decode(errors="replace")))
        names = [given[key] for n in range(9) if (key := f"ComponentName{n}") in given]
        found[html.unescape(given.get("Name", ""))] = names
    return found


def _in_order(name: str, title: str, values: Array, labels: list[str]) -> Array:
    """By the names of the components, or else by VTK's own order."""
    order: list[str | None] = list(map(component_named, labels))
    if not any(order):
        order = list(COMPONENTS if values.shape[1] == 6 else _OF_NINE)
    if len(order) != values.shape[1] or not set(COMPONENTS) <= set(order):
        message = f"the components of {quoted(title)} are not those of a tensor"
        raise unreadable(Place(name), message, "Name them XX, YY, ZZ, XY, YZ and XZ.")
    found = values[:, [order.index(each) for each in COMPONENTS]]
    return np.where(np.isinf(found), np.nan, found)
