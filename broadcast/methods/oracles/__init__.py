"""The two independent oracles, as methods."""
