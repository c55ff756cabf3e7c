"""What makes an answer feasible and optimal, and what it is worth: a file for each problem.

Each condition is written once, over the interface in `fields`. On exact numbers it is the
checker, on z3 terms a query or a theorem's hypothesis, and on diagrams it judges implicit graphs.
"""
