"""What it takes to draw a solved section."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray


class SectionPicture(NamedTuple):
    """A solved cross-section. A point is x + iy in mm, and ``point`` is the critical one.

    ``elements`` has the six nodes of each triangle, corners first, and ``edges`` the three of each
    edge of the outline. ``stresses`` has the larger principal stress of each element, for 1 MPa.
    ``reach`` is the width that a close view of the point should have.
    """

    nodes: NDArray[np.complex128]
    elements: NDArray[np.intp]
    edges: NDArray[np.intp]
    stresses: NDArray[np.float64]
    point: complex
    reach: float
    caption: str
