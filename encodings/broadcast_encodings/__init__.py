"""Models of broadcasting for SAT, SMT and LP engines. Internal: use `broadcast`."""
