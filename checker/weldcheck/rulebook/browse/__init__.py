"""Searching, showing and comparing rule sets."""
