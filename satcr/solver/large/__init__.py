"""Bounds for graphs of any size.

The LP and SAT need a table of all pairs of edges, which a graph with thousands of edges cannot have. These
methods do without it. `book` gives a drawing. `euler`, `copies`, `regions` and `packing` give lower bounds,
each from subgraphs, since a drawing of a graph contains a drawing of each of them.
"""
