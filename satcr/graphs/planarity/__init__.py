"""Planarity on integer arrays: numba kernels, each with a thin wrapper.

A graph is its number of vertices n and the array `ends`, with the two ends of each edge. The mask `active`
picks a subgraph. Edge e has two *darts*, or directions: 2e leaves its first end and 2e + 1 its second. So
dart d belongs to the edge d >> 1, leaves `ends[d >> 1, d & 1]`, and has the reverse d ^ 1. An embedding is
the array `after`, which gives the next dart around the same vertex.
"""
