"""Exact, certified broadcasting in the telephone model."""
