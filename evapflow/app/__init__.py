"""The live page: a thin layer that serves cases, results and the reports' drawings to a browser."""
