"""What a solver is tested on: classes of graphs, their members, and certified answers."""
