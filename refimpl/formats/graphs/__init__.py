"""Instances in files made for graphs and arrays."""
