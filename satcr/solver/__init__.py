"""The exact solver: it draws a graph from above, bounds it from below, and stops where the two meet.

One instance goes through it like this.

1. `solve.Search` is the way in. It has `cores` reduce the instance to its non-planar *cores*, whose optima
   add up to that of the whole.
2. Each core gets a `bracket.Bracket`, which holds the best drawing and the best lower bound so far. `start`
   fills in what is quick to know, or known from an earlier run.
3. `schedule.narrow` runs several *strategies* on the bracket. They take short steps in turn, with the
   `shares` of time that their prospects deserve, and offer the bracket whatever they find:

   - `heuristic` finds drawings by inserting edges into a planar subgraph;
   - `lp` finds lower bounds by cutting planes, and when those stall, `tree` runs its branching;
   - `sat` asks a SAT solver for a better drawing, and gets one or a refutation;
   - `large` bounds a core that is too large for these through its subgraphs.

   Some of them need the optimum of a smaller graph, and call `narrow` again on a bracket of their own.
4. When the bounds meet or the time is up, `upper` puts the drawings of the cores together and checks the
   whole. The result has that drawing, and the derivation of the lower bound, which a certificate writes out.

`small` is a compiled shortcut round all this, for collections of small graphs. `settings` has the options of
a search, `tuning` has its numbers, and `warm_up` compiles its kernels beforehand.
"""
