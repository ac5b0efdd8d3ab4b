"""The best design that a case allows, or the best of several cases."""
