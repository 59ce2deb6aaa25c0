"""The version of weldcheck."""

__version__ = "0.1.0"
