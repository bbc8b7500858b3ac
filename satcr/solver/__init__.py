"""The exact solver: a heuristic from above, and the LP and SAT from below."""
