"""The simple bounds and reductions that the methods build on."""
