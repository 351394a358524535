"""What the compiled inner loops share: Numba, and the graph as flat arrays."""
