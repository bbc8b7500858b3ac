"""Drawings as CNF, one module for each family of clauses. The folder `encodings/` specifies them."""
