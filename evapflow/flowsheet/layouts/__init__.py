"""Trains and flash plants as lists of units and streams."""
