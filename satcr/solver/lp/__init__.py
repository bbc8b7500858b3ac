"""Lower bounds by linear programming, each recomputed in integers before it is believed.

The LP has a variable x[p] between 0 and 1 for each pair p of disjoint edges, which stands for "p crosses",
and it minimises the weighted sum of those. Its rows are *cuts*: inequalities that every drawing satisfies,
and that are added when the current x violates them. From the top down:

- `linear` leads the search at the root, and `branching` at the other nodes.
- `cutting` asks `cuts/` for violated cuts, round by round. `lemmas` supplies larger graphs to make them from.
- `relaxation` is the LP. `rows` and `table` hold its rows, and `proximal` and `probing` solve it in floats.
- `exact` and `facts` turn its duals into a proof, in integers.
- `snapshots` saves an LP. `by_hand/` looks for proofs that are short enough to print.
"""
