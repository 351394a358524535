"""A standalone checker of broadcast certificates."""
