"""Costs as a layer of Pyomo expressions over any flowsheet. It adds no unknowns."""
