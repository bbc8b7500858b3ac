"""Graphs pasted from Python, Sage, Mathematica, Maple, GAP, Magma or a paper. Nothing is ever run.

`signs` tells code from a table. `syntax` parses it, `program` follows the statements, and `constructors`
knows the functions that make a graph. What is left is a value: `data` reads lists and dictionaries, and
`records`, `node_link` and `elk` read those with fields, which also come as JSON. `growth` keeps a short text
from standing for a huge value.
"""
