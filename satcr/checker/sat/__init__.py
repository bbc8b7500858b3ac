"""The rule `unsatisfiable`: no feasible drawing meets some facts, because a CNF formula has no model.

It has two halves. The first builds the formula, so that such a drawing would give a model:
    cnf           a formula under construction
    encoding      the six families of clauses, and why a drawing satisfies them all at once
    topology      families 1 and 2: parity and rotations
    counters      family 3: limits on sums
    kuratowski    family 6: orders along the edges, and Kuratowski clauses
The second checks a clausal proof that the formula has no model. It knows nothing of graphs, and can be
repeated by other programs on what `--export` writes:
    clausal       the rule itself, which joins the halves
    kernels       what the two compiled proof checkers share, with `kernel_cache` one folder up
    lrat, drat    one checker for each format of proof
"""
