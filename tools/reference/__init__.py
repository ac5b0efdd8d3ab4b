"""Makes the manual's reference pages from the code:  python -m tools.reference"""
