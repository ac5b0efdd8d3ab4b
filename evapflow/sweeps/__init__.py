"""Sweeps, sensitivity and uncertainty."""
