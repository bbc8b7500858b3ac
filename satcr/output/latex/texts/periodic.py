"""Definitions and lemmas on strips and rings, as docs/periodic-theorems.md has them."""

RING_PIECES = r"""
A \emph{piece} is a drawing of consecutive copies in a rectangle, cut off across the edges that lead to
other copies. Pieces can be glued if these edges meet the cut in the same order, and a row of them that
closes up is a drawing of $T_n$. Their crossings add up.
"""

STRIP_PIECES = r"""
A \emph{piece} is a drawing of consecutive copies on a cylinder, cut off across the edges that lead to other
copies. Pieces can be glued if these edges meet the cut in the same cyclic order, and their crossings add
up. In a figure, an edge that passes behind the cylinder is drawn round an end of the row. Such edges nest,
and add no crossing.
"""

WINDOWS = r"""
Take any drawing of a graph, good or not. Its \emph{parity vector} $x$ has $x_p = 1$ for each pair $p$ that
crosses an odd number of times, and $x_p = 0$ for the others. It has at least $|x| = \sum_p x_p$ crossings.
We bound $|x|$ for the parity vectors of $T_n$, by a method that has not been peer reviewed.

A \emph{window} is a graph $W$ with a weight $\ge 0$ on each pair. Its \emph{value} is the least weight of a
parity vector of $W$. A \emph{placement} takes the vertices of $W$ to vertices of $T_n$ and its edges to
walks between them, so that each pair with a positive weight goes to two disjoint walks. It adds the weight
of that pair to the \emph{load} of each pair of $T_n$ that has one edge on each walk.
"""

RING_WINDOW = r"""
A window of length $d$ consists of the copies $0$ to $d$ and of some \emph{arcs}, each from one of its last
copies to one of its first. It is placed $n$ times, once from each copy of $T_n$. An arc then goes on round
the rest of the ring, along a route that repeats. Two arcs have the weight $0$.
"""

STRIP_WINDOW = r"""
A window of length $d$ consists of the copies $0$ to $d$. A front or an end window is placed once, at that
end of $T_n$. A middle window is placed at each position that keeps a fixed margin from both ends.
"""

LOADS = r"""
Place windows of the values $\mu_1, \dots, \mu_k$ on $T_n$, with the loads $\ell_p$ in all. Then each parity
vector $x$ of $T_n$ has $\sum_p \ell_p x_p \ge \mu_1 + \dots + \mu_k$. So if no load is above $1$, then $|x|
\ge \mu_1 + \dots + \mu_k$.
"""

LOADS_PROOF = r"""
Follow the walks of one placement with parallel strands. That draws $W$. A pair of $W$ with disjoint walks
crosses an odd number of times only if $x_p = 1$ for some pair $p$ with an edge on each walk. So the parity
vector of $W$ weighs at most $\sum_p \ell_p x_p$, for the loads of this placement. Add up over the
placements.
"""

DELETIONS = r"""
A \emph{deletion} of $r$ copies is a placement of $T_{n-r}$, with all weights $1$, in which the edges that
pass the gap are walks through the $r$ copies. Take the least $n$ of a residue at which some $x$ has $|x| <
g(n)$, where the bound holds at $n - r$. Then the loads of the deletion have $\sum_p (\ell_p - 1)\,x_p \ge 1
- g(n) + g(n - r)$. Multiples of this inequality may be added to that of the lemma.
"""

SPLITS = r"""
Some sums $N$ of the $x_p$, with integer factors, have the same parity for all parity vectors \cite{tutte}.
Such a sum lies below or above any number of the other parity. That \emph{splits} the proof in two, and in
each part a multiple of the new inequality may be added as well.
"""

SUBDIVISIONS = r"""
In a subdivision of $K_5$ or $K_{3,3}$, call a pair \emph{opposed} if its edges lie on paths with no common
end. In any drawing, some opposed pair crosses an odd number of times \cite{tutte}. Spread the weight of
each of some subdivisions in $W$ evenly over its images under a group of automorphisms. If no pair is
opposed in images of more weight than its own, the value of $W$ is at least the sum of the weights.
"""
