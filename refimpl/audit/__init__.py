"""Testing solvers: generated graphs, child processes, adapters and the papers' experiments."""
