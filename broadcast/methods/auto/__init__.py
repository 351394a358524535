"""The method `auto`: a portfolio of bounds, heuristics and searches. docs/auto.md explains it.

`portfolio` runs the attempts that `plan` chooses, with the values in `tuning`. Every other file
or folder is one technique, and offers it as one or more tactics (see `attempt`).
"""
