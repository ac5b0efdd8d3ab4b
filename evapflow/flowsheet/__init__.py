"""From a case to its Pyomo model. Nothing here solves."""
