"""Stresses along a weld toe, read from the surface of a solid finite-element mesh."""
