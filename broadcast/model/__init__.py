"""What every other part speaks of: graphs, instances, questions, evidence and errors."""
