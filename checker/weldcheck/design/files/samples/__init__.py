"""One column of a logger's or a solver's table, as the samples of a history."""
