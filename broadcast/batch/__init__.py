"""Solving many graphs: inputs → tasks → a pool of solvers → rows, in input order."""
