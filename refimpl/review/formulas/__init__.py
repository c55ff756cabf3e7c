"""Formulas: as a paper prints them, as our code computes them, and where the two differ."""
