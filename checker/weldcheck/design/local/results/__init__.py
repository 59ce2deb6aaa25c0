"""Finite-element result files, and the decks that go with them."""
