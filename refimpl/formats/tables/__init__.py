"""Instances in rows of cells: CSV and its kin, and spreadsheets."""
