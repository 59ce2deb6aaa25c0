"""Reports and listings for people at a terminal."""
