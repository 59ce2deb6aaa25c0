"""Six-node triangles that grow with the distance from each notch, and the checks on them."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import coo_matrix
from scipy.sparse.csgraph import connected_components
from scipy.spatial import Delaunay, KDTree, QhullError
from skfem import MeshTri1

from weldcheck.mechanics.cycles import Array
from weldcheck.mechanics.section.boundaries import Boundary, Curve, Points
from weldcheck.mechanics.section.outlines import SectionError

Indices = NDArray[np.intp]
Sizes = Callable[[Points], Array]

# At a notch that is read: the growth of size with distance, the size at a sharp tip in mm, and the
# elements in a radius. Other notches need only have the right stiffness.
_GROWTH, _AT_TIP, _PER_RADIUS = 0.3, 0.002, 16
_COARSE_GROWTH, _COARSE_TIP, _COARSE_ARC = 0.75, 20, 3
# Under this share of the model's length, the triangulation runs out of digits.
_FINEST_SHARE = 1e-6
_MOST_POINTS = 12_000
_LEAST_ANGLE, _AREA_TOLERANCE = np.radians(8), 1e-9


class Mesh(NamedTuple):
    """``elements`` has three corners anticlockwise, then the middles of edges 01, 12 and 20.

    ``edges`` are those on the boundary, as start, middle and end with the metal on the left.
    ``curves`` numbers the boundary's curve for each. Nodes along a slit are doubled.
    """

    nodes: Points
    elements: Indices
    edges: Indices
    curves: Indices


def mesh_of(boundary: Boundary, largest: float, thickness: float) -> Mesh:
    """``largest`` is the size of the elements far from any notch."""
    curves = boundary.curves
    outline = np.concatenate([curve.at(np.linspace(0, 1, 9)) for curve in curves])
    low = complex(outline.real.min(), outline.imag.min())
    span = complex(outline.real.max(), outline.imag.max()) - low
    if span.real * span.imag > 4 * _MOST_POINTS * largest**2:
        raise _too_slender()
    sizes = _size_function(boundary, largest, thickness, abs(span))
    shares = [_spaced(curve, sizes) for curve in curves]
    inner = _quadtree(low, span, largest, sizes)
    far = low + span / 2 + abs(span) * np.array([1, 1j, -1, -1j])
    smoothed = False
    for _ in range(12):
        rim, segments, owners = _segments(curves, shares)
        faces = rim[segments[[curves[owner].kind == "face" for owner in owners]]]
        inner = _clear_of(inner[_inside(inner, faces)], rim[segments])
        points = np.concatenate([rim, inner])
        if len(points) > _MOST_POINTS:
            raise _too_slender()
        triangles = _triangulated(points, far, faces)
        missing = ~np.isin(_keys(segments), _keys(_sides(triangles)))
        if missing.any():
            shares = [_split(own, missing[owners == n]) for n, own in enumerate(shares)]
        elif not smoothed:
            inner, smoothed = _smoothed(points, triangles)[len(rim) :], True
        else:
            return _checked(_quadratic(points, triangles, segments, owners, curves), curves)
    raise _failed("it does not follow the outline")


def _size_function(boundary: Boundary, largest: float, thickness: float, extent: float) -> Sizes:
    sources: list[tuple[complex, float, float, float]] = []
    rounded = {curve.rounds for curve in boundary.curves}
    at_tip = min(_AT_TIP, largest / 500)
    for notch in boundary.notches:
        if notch.read and notch.crack == "toe":
            # The hot-spot stress is read about here.
            sources.append((notch.tip + 0.4 * thickness, 0.0, thickness / 20, _GROWTH))
        if notch not in rounded:
            fine = (at_tip, _GROWTH) if notch.read else (at_tip * _COARSE_TIP, _COARSE_GROWTH)
            sources.append((notch.tip, 0.0, *fine))
    read = {arc for notch in boundary.notches if notch.read for arc in boundary.arcs_of(notch)}
    for number, curve in enumerate(boundary.curves):
        if curve.rounds is None:
            if curve.length < largest:
                middle = (curve.start + curve.end) / 2
                sources.append((middle, 0.0, curve.length, _COARSE_GROWTH))
            continue
        radius = abs(curve.start - curve.centre)
        size = radius / _PER_RADIUS
        fine = (size, _GROWTH) if number in read else (size * _COARSE_ARC, _COARSE_GROWTH)
        if curve.rounds.crack == "root":
            sources.append((curve.centre, radius, *fine))
        else:
            fine = min(fine[0], curve.length / (6 if number in read else 2)), fine[1]
            sources += [(point, 0.0, *fine) for point in curve.at(np.linspace(0, 1, 9))]
    centres, radii, least, growth = map(np.array, zip(*sources, strict=True))
    if least.min() < _FINEST_SHARE * extent / 2:
        raise _too_slender()

    def sizes(points: Points) -> Array:
        away = np.abs(np.abs(points[:, None] - centres) - radii)
        return np.asarray(np.minimum((least + growth * away).min(axis=1), largest))

    return sizes


def _spaced(curve: Curve, sizes: Sizes) -> Array:
    """The shares of a curve's length at which its nodes lie."""
    shares = np.linspace(0, 1, 5)
    while True:
        counts = np.diff(shares) * curve.length / sizes(curve.at((shares[1:] + shares[:-1]) / 2))
        if counts.max() <= 0.5:
            break
        shares = _split(shares, counts > 0.5)
    # A round cap gets at least five elements to the radian.
    total = np.concatenate([[0], np.cumsum(np.maximum(counts, np.diff(shares) * curve.sweep * 5))])
    return np.interp(np.linspace(0, total[-1], int(np.ceil(total[-1])) + 1), total, shares)


def _split(shares: Array, chosen: NDArray[np.bool_]) -> Array:
    return np.sort(np.concatenate([shares, ((shares[1:] + shares[:-1]) / 2)[chosen]]))


def _quadtree(low: complex, span: complex, side: float, sizes: Sizes) -> Points:
    """The middles of squares that are no larger than their elements. One row is on y = 0."""
    across = low.real + np.arange(side / 2, span.real + side / 2, side)
    up = side * np.arange(round(low.imag / side), round((low + span).imag / side) + 1)
    cells, leaves = (across[:, None] + 1j * up).ravel(), []
    while len(cells):
        coarse = side > 1.25 * sizes(cells)
        leaves.append(cells[~coarse])
        side /= 2
        cells = (
            cells[coarse, None] + side / 2 * np.array([1 + 1j, 1 - 1j, -1 + 1j, -1 - 1j])
        ).ravel()
    return np.concatenate(leaves)


def _segments(curves: list[Curve], shares: list[Array]) -> tuple[Points, Indices, Indices]:
    """The boundary's points, each once; its segments; and the curve of each segment."""
    points = np.concatenate([curve.at(own) for curve, own in zip(curves, shares, strict=True)])
    _, twins = _nearest(points, points, 4, within=1e-7)
    kept, numbers = np.unique(twins.min(axis=1), return_inverse=True)
    owners = np.repeat(np.arange(len(curves)), [len(own) for own in shares])
    same = owners[1:] == owners[:-1]
    return points[kept], np.column_stack([numbers[:-1], numbers[1:]])[same], owners[1:][same]


def nearest(among: Points, to: Points, count: int) -> Indices:
    return _nearest(among, to, min(count, len(among)))[1]


def _nearest(among: Points, to: Points, k: int, within: float = np.inf) -> tuple[Array, Indices]:
    distances, found = KDTree(_xy(among)).query(_xy(to), k, distance_upper_bound=within)
    return np.asarray(distances), np.asarray(found)


def _xy(points: Points) -> Array:
    return np.column_stack([points.real, points.imag])


def _inside(points: Points, faces: Points) -> NDArray[np.bool_]:
    """By the faces that a ray upwards crosses."""
    start, end = faces.T
    order = np.argsort(points.real)
    first, last = np.searchsorted(points.real[order], np.sort(faces.real, axis=1).T)
    face = np.repeat(np.arange(len(faces)), last - first)
    under = order[np.arange(len(face)) + np.repeat(last - np.cumsum(last - first), last - first)]
    along = (end - start)[face]
    crosses = ((points[under] - start[face]) * along.conj()).imag * along.real < 0
    return np.asarray(np.bincount(under[crosses], minlength=len(points)) % 2 == 1)


def _clear_of(points: Points, segments: Points) -> Points:
    middles, lengths = segments.mean(axis=1), np.abs(segments[:, 1] - segments[:, 0])
    near = nearest(middles, points, 6)
    clear = np.abs(points[:, None] - middles[near]) > 0.7 * lengths[near]
    return np.compress(clear.all(axis=1), points)


def _triangulated(points: Points, far: Points, faces: Points) -> Indices:
    """Far points keep the straight faces off the hull, where slivers would form."""
    try:
        triangles = Delaunay(_xy(np.concatenate([points, far]))).simplices.astype(np.intp)
    except QhullError:
        raise _failed("its points cannot be joined") from None
    triangles = triangles[(triangles < len(points)).all(axis=1)]
    return triangles[_inside(points[triangles].mean(axis=1), faces)]


def _sides(triangles: Indices) -> Indices:
    return triangles[:, [0, 1, 1, 2, 2, 0]].reshape(-1, 2)


def _keys(pairs: Indices) -> Indices:
    return np.asarray(pairs.min(axis=1) * 4 * _MOST_POINTS + pairs.max(axis=1))


def _smoothed(points: Points, triangles: Indices) -> Points:
    start, end = _sides(triangles).T
    sums = np.zeros_like(points)
    np.add.at(sums, start, points[end])
    counts = np.bincount(start, minlength=len(points))
    return np.where(counts > 0, sums / np.maximum(counts, 1), points)


def _quadratic(
    points: Points, triangles: Indices, segments: Indices, owners: Indices, curves: list[Curve]
) -> Mesh:
    # Two triangles share a node only if they can reach each other round it without crossing a slit.
    keys, corners = _keys(_sides(triangles)), _sides(np.arange(triangles.size).reshape(-1, 3))
    on_rim, order = np.isin(keys, _keys(segments)), np.argsort(keys, kind="stable")
    shared = order[~on_rim[order]]
    if len(shared) % 2 or (keys[shared[::2]] != keys[shared[1::2]]).any():
        raise _failed("it has a hole")
    links = corners[shared[::2]].ravel(), corners[shared[1::2], ::-1].ravel()
    graph = coo_matrix((np.ones(len(shared)), links), shape=(triangles.size,) * 2)
    count, numbers = connected_components(graph, directed=False)
    vertices = np.zeros(count, complex)
    vertices[numbers] = points[triangles.ravel()]
    parted = numbers.astype(np.intp).reshape(-1, 3)
    linear = MeshTri1(_xy(vertices).T.copy(), parted.T.copy(), sort_t=False)
    nodes = np.concatenate([vertices, vertices[linear.facets].mean(axis=0)])
    elements = np.hstack([parted, linear.t2f.T + count])
    edges = elements[:, [0, 3, 1, 1, 4, 2, 2, 5, 0]].reshape(-1, 3)[on_rim]
    by_key = np.argsort(_keys(segments))
    of_edges = owners[by_key[np.searchsorted(_keys(segments)[by_key], keys[on_rim])]]
    for number, curve in enumerate(curves):
        if curve.sweep:
            middles = edges[of_edges == number, 1]
            outward = nodes[middles] - curve.centre
            nodes[middles] = curve.centre + outward / np.abs(outward) * abs(
                curve.start - curve.centre
            )
    return Mesh(nodes, elements, edges, of_edges)


def _checked(mesh: Mesh, curves: list[Curve]) -> Mesh:
    corners = mesh.nodes[mesh.elements[:, :3]]
    first, second = np.roll(corners, -1, axis=1) - corners, np.roll(corners, 1, axis=1) - corners
    if np.angle(second / first).min() < _LEAST_ANGLE:
        raise _failed("it has a sliver")
    start, middle, end = mesh.nodes[mesh.edges].T
    bulges = ((middle - start).conj() * (end - start)).imag * 2 / 3
    area = (first[:, 0].conj() * second[:, 0]).imag.sum() / 2 + bulges.sum()
    # A parabola through three points of an arc encloses very nearly the same.
    allowed = _AREA_TOLERANCE * area + 0.01 * np.abs(bulges).sum()
    if abs(area - sum(curve.area for curve in curves)) > allowed:
        raise _failed("its area is not that of the outline")
    return mesh


def _too_slender() -> SectionError:
    return SectionError("the section is too long to mesh, for the size of its smallest part")


def _failed(why: str) -> SectionError:
    return SectionError(f"the mesh fails its own checks: {why}")
