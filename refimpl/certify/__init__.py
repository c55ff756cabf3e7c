"""Witness search, z3 and verdicts."""
