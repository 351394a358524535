"""The method `auto`: a portfolio of bounds, heuristics and searches."""
