"""The version of weldcheck."""

__version__ = "0.2.0"
