"""Lower bounds and drawings from a SAT solver, which is asked: is there a drawing of cost at most k?

`thresholds` chooses the questions. For each, `descent` adds limits that symmetry allows, `planning` decides
what goes into the formula, and `encoding` writes its clauses. That formula is a relaxation: every drawing is
a model, but a model need not be a drawing. So `drawer` tries to draw each model, and adds clauses against the
`obstructions` that it meets, until it has a drawing or a refutation. `maxsat` runs RC2 on top of that.

`backends` has the SAT solvers themselves, and `export` writes a formula to a file for any other.
"""
