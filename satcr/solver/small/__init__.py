"""One compiled path for the small graphs of a collection, where Python would cost more than the search.

It is the solver's own heuristic and LP, without the reductions, the symmetries, branching or SAT. `solve`
says which graphs take it, `search` leads it, and `drawing` and `bounding` are its two sides.
"""
