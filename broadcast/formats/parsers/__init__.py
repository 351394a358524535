"""A module for each format, with `parse(text, options)`, and three that they share.

`numbered` serves the formats that count their vertices, `declared` those that list them by id, and
`adjacency` those that give each edge at both of its ends.
"""
