"""The certificate checker. It imports nothing else of satcr, and no SAT or LP solver.

Read it in this order: `reading`, `problem`, `drawing`, `facts`, `minors`, `lemmas`; for SAT refutations
`formula`, `counters`, `kuratowski`, `clausal`, `lrat`, `drat`; for products `product`, `tiles`, `theorems`;
and last `statements` and `verify`.
"""
