"""Definitions and theorems on G □ Pn, as docs/products.md and weighted-windows.md have them."""

PRODUCTS = r"""
The path $P_n$ has $n$ edges. So the Cartesian product $G \cart P_n$ has $n + 1$ copies $G^0, \dots, G^n$ of
$G$, and $H^j$ is the set of \emph{path edges} between $G^j$ and $G^{j+1}$.
"""

TILES = r"""
A \emph{tile} is a drawing of consecutive copies of $G$ on a cylinder, cut off across the path edges. Two
tiles can be glued if the path edges meet the cut in the same cyclic order, and their crossings then add up.
In a figure, an edge that passes behind the cylinder is drawn round an end of the row. Such edges nest, and
add no crossing.
"""

RESTRICTED = r"""
A drawing of $G \cart P_d$ is \emph{restricted} if for each $j$, fewer than $a$ crossings involve an edge of
$G^j$.
"""

FORCES = r"""
Give the edges of $G^j$ the position $2j$, and those of $H^j$ the position $2j + 1$. A pair at the positions
$p$ and $q$ lies in \emph{band} $\lfloor (p + q + 2)/4 \rfloor$. Fix $0 < m < d$. The \emph{front force} $F$,
the \emph{middle force} $M$ and the \emph{end force} $E$ are the fewest crossings that a restricted drawing of
$G \cart P_d$ has in the bands below $m$, in band $m$, and in the bands above $m$. A least value over no
drawings is $\infty$.
"""

STAR_FORCES = r"""
The \emph{plus-forces} are the same minima over fewer drawings. Fix $0 \le \ell \le d - m + 1$. For $F^+$,
the bands $m$ to $m + r$ hold at most $(r + 1)a$ crossings, for each $r < \ell$. For $M^+$, band $m + 1$
holds at most $a$. For $E^+$, band $m$ holds at most $a - 1$. The \emph{star-forces} are
\[ F^* = \min(F^+, F + 1), \qquad M^* = \min(M^+, M + 1), \qquad E^* = \min(E^+ - 1, E). \]
"""

THEOREM_1 = r"""
If $M \ge a$, $F + E \ge a(d - 1) - b$ and $\crn(G \cart P_{d-1}) \ge a(d - 1) - b$, then
$\crn(G \cart P_n) \ge an - b$ for all $n \ge d$.
"""

THEOREM_2 = r"""
Let $k = d + \max(\ell, 1) - 2$. If $M^* \ge a$, $F^* + E^* \ge a(d - 1) - b$ and
$\crn(G \cart P_k) \ge ak - b$, then $\crn(G \cart P_n) \ge an - b$ for all $n > k$.
"""

WINDOWS = r"""
A restricted drawing is \emph{front-restricted} if, besides, fewer than $a$ crossings involve an edge of
$G^0 \cup H^0$.

A \emph{window} is a graph $G \cart P_d$ with a weight $\ge 0$ on each pair, and a drawing of it weighs as
much as its crossing pairs together. Take a front, a middle and an end window, of the lengths $d_F$, $d$ and
$d_E$. Let $\mu$ be the least weight of a restricted drawing of the middle window, and let $F$ and $E$ be
those of a front-restricted drawing of the other two. A least weight over no drawings is $\infty$, and $0
\cdot \infty = 0$.

Fix a margin $r \ge 0$, and place the windows on $G \cart P_n$. Copy $j$ of the front window lies on $G^j$,
and copy $j$ of the end window on $G^{n-j}$. The middle window is placed $N(n) = n - d + 1 - 2r$ times, with
its copy $j$ on $G^{t+j}$, for $r \le t \le n - d - r$. The \emph{load} of a pair of $G \cart P_n$ is the
sum of the weights that it gets from the placed windows.
"""

WINDOW_THEOREM = r"""
Let $n_0 \ge \max(2, d_F, d_E)$ and $N(n_0) \ge 0$. Suppose that
\begin{enumerate}\itemsep0pt
\item[(1)] for each $n \ge n_0$, no pair of $G \cart P_n$ has a load above $1$;
\item[(2)] $\mu \ge a$;
\item[(3)] $F + E + N(n_0)\,\mu > a n_0 - b - 1$;
\item[(4)] $\crn(G \cart P_{n_0 - 1}) \ge a(n_0 - 1) - b$.
\end{enumerate}
Then $\crn(G \cart P_n) \ge an - b$ for all $n \ge n_0 - 1$.
"""

WINDOW_PROOF = r"""
Take the least $n \ge n_0 - 1$ at which the bound fails. By (4), $n \ge n_0$. Let $D$ be a drawing of
$G \cart P_n$ with at most $an - b - 1$ crossings. Deleting the edges of an inner copy, or of $G^0 \cup H^0$,
or of $G^n \cup H^{n-1}$, leaves a subdivision of $G \cart P_{n-1}$, and so at least $a(n - 1) - b$ crossings.
Hence fewer than $a$ crossings involve the deleted edges, as in \cite[Lemma 1]{asiri}. So $D$ induces a
restricted drawing of each placed window, and a front-restricted one of the front and of the end window. By
(1), (2) and (3) in turn, the number of crossings of $D$ is at least
\[ F + E + N(n)\,\mu \ \ge\ F + E + N(n_0)\,\mu + (n - n_0)\,a \ >\ an - b - 1, \]
a contradiction.
"""
