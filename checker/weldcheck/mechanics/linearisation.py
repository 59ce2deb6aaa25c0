"""The straight line that carries the same force and moment as a stress through a plate."""

import numpy as np

from weldcheck.mechanics.cycles import Array


def membrane_and_bending(depths: Array, stresses: Array) -> tuple[float, float]:
    """The two parts at the face where ``depths`` start. Exact for straight lines between points."""
    thickness, steps = depths[-1] - depths[0], np.diff(depths)
    arms = (depths[0] + depths[-1]) / 2 - depths
    near, far = stresses[:-1], stresses[1:]
    force = steps @ (near + far) / 2
    moment = steps @ (near * (2 * arms[:-1] + arms[1:]) + far * (arms[:-1] + 2 * arms[1:])) / 6
    return float(force / thickness), float(6 * moment / thickness**2)
