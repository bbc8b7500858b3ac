"""Joins G + nK1 and products with stars G □ Sn. docs/joins.md has the method, joins-proof.md the theorems.

G has m vertices. In G + nK1, each of the n new vertices with its m edges to G is a *star*.

Upper bound: the heuristic draws G with a few stars (`patterns`), and these are repeated side by side
(`plans`, `upper`).

Lower bound: each star of a drawing has one of finitely many *types*, which bound its crossings with G and
with other stars (`star_types`). A least counterexample falls into one of a few `cases`, and must keep within
certain `budgets`. The `rooted` search shows for each case that no choice of types does, with an LP
(`mixtures`). `library` chooses the subgraph of G for which that is easiest.

For G □ Sn, a `routing` turns any drawing of the product into one of the join.

`prover` and `products` put this together as a `proof`, which `explanation` and `certificate` write out.
"""
