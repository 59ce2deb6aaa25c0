"""The toes as lines for ParaView, with each station's results. They lie on the model's own mesh."""

import tempfile
from pathlib import Path

import meshio
import numpy as np

from weldcheck.assessment.results import Report


def render(report: Report) -> bytes:
    """Where a joint has several sites, a station shows the worst. ``joint`` counts from 1."""
    rows, lines, count = [np.empty((0, 7))], [np.empty((0, 2), dtype=int)], 0
    for number, joint in enumerate(report.joints, 1):
        if not (sites := [check.stations for check in joint.checks if check.stations]):
            continue
        toe, used = sites[0], np.max([each.utilisation for each in sites], axis=0)
        own = np.full(len(used), number)
        rows.append(np.column_stack([toe.x, toe.y, toe.z, toe.along, toe.largest_range, used, own]))
        lines.append(count + np.arange(len(used) - 1)[:, None] + [0, 1])
        count += len(used)
    table = np.vstack(rows)
    data = dict(zip(("along", "largest_range", "utilisation", "joint"), table.T[3:], strict=True))
    mesh = meshio.Mesh(table[:, :3], [("line", np.vstack(lines))] if count else [], data)
    with tempfile.TemporaryDirectory() as folder:
        meshio.vtu.write(path := Path(folder, "stations.vtu"), mesh, compression=None)
        return path.read_bytes()
