"""The tree of a branching search: as data, on disk, and shared among processes.

To refute "the cost is at most k", the search splits into two cases, again and again, until each leaf has a
contradiction. This package runs such a tree, and knows nothing of how one node is solved: that is left to a
`NodeSolver`, which `satcr.solver.lp.branching` provides.

`climbing` chooses the k. `split` is one case distinction, and `nodes` is the tree of them. `explorer` works
through open nodes in one process. `coordinator` shares them among processes, whose side is in `worker`.
"""
