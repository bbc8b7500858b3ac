"""Drawings as CNF, one module for each family of clauses. The folder `encodings/` specifies them.

`formula` puts `parity`, `rotation`, `counting`, `symmetry` and `ordering` together. `insertion_order` and
`gauge` make choices that they follow. The checker builds the same clauses with code of its own, and a stored
proof fits only these, so neither the order of the clauses nor the numbers of the variables may change.
"""
