"""Local stresses, as a design gives them."""
