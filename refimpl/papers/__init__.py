"""The papers' algorithms, step by step. A step's docstring opens with its clause in `specs/`."""
