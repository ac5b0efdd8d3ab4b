"""Files to plain data: case files, tables and timestamps. Knows nothing of evaporators."""
