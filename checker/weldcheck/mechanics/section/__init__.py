"""A plane-strain model of a weld's cross-section: its outline, mesh, solution and readings.

A point is a complex number, x + iy, in mm. The load runs along x. ``meshes``, and the modules
that rest on it, bring in scipy and scikit-fem, so they are imported only where a section is solved.
"""
