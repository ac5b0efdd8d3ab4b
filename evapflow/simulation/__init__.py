"""One plant solved: building it, its first guess, its solution and its audit."""
