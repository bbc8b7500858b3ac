"""Planarity on integer arrays: numba kernels, each with a thin wrapper.

Edge e has two darts: 2e leaves its first end and 2e + 1 its second. An embedding is the array `after`,
which gives the next dart around the same vertex.
"""
