"""Exact crossing numbers by SAT, MaxSAT and LP, with drawings and checkable proofs."""
