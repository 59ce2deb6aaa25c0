"""The check of every station along a toe, from finite-element results."""
