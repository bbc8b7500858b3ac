"""Bounds that need no table of pairs, and so can be had at any size."""
