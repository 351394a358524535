"""Running somebody else's function or program, and reading what it answers."""
