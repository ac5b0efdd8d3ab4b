"""Learning from plant data: reconciliation, estimates, fouling and the best run length."""
