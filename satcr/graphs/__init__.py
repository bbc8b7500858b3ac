"""What can be read off the structure of a graph: planarity, symmetries, and reductions to smaller graphs."""
