"""Lower bounds by linear programming, each recomputed in integers before it is believed."""
