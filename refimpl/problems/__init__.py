"""Instances, answers and exact numbers."""
