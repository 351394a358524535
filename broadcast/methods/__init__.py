"""The ways to find evidence: the paper's algorithms, the two oracles, and the portfolio `auto`."""
