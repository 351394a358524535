"""What can be asked of a graph, how each question is put to the methods, and its answer."""
