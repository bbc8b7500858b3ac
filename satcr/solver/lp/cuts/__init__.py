"""Finding cuts: inequalities that every drawing satisfies, and that a solution x of the LP violates.

Each cut is a small graph, a pattern (`patterns`), laid into the instance by walks (`walks`). `minors` finds
walks by the local search of `rerouting`, from starts such as those of `subdivisions`. `cycles` finds those
of one special pattern. None of this is trusted: `inequalities` tests the walks as it makes a row of them.
"""
