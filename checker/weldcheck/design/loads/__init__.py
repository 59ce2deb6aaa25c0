"""A module for each form of loading."""
