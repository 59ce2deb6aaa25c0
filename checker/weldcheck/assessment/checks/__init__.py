"""Load against curve."""
