"""The certificate checker. It imports nothing else of satcr, and no SAT or LP solver.

Read it in this order: `reading`, `problem`, `drawing`, `facts`, `lemmas`, then for SAT refutations
`formula`, `counters`, `kuratowski`, `lrat` and `drat`, then `tiles` and `theorems`, and last `verify`.
"""
