"""Boolean relations and integer-valued diagrams over node codes, on the `dd` package."""
