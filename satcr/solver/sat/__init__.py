"""Lower bounds and drawings from a SAT solver."""
