"""The certificate checker. It imports nothing else of satcr, and no SAT or LP solver.

Read the core in this order: `reading`, `problem`, `drawing`, `facts`, `minors`, `averaging`, `lemmas`; for
SAT refutations `formula`, `counters`, `kuratowski`, `clausal`, `kernel_cache`, `kernels`, `lrat`, `drat`; and
last `statements` and `verify`. A family needs `formulas` and `guard` too, and one of the folders `paths`,
`periodic` and `joins`.
"""
