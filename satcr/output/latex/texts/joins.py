"""The fixed text of the LaTeX documents for G + nK1 and G □ Sn: definitions, theorems and their proofs.

They say what docs/joins-proof.md says, where the bits X are called Z. Each constant is one paragraph, one
statement or one proof. `latex/joins.py` and `latex/rooted.py` put them in order.
"""

JOIN = r"""
Let $G$ have $m$ vertices. The \emph{join} $G + nK_1$ has $n$ new vertices, each joined to all of $G$. A new
vertex with its edges is a \emph{star}. Write
$Z(m, n) = \lfloor \frac{m}{2} \rfloor \lfloor \frac{m-1}{2} \rfloor \lfloor \frac{n}{2} \rfloor
\lfloor \frac{n-1}{2} \rfloor$.
"""

STAR_PRODUCT = r"""
The star $S_n$ has $n$ edges, so the Cartesian product $G \cart S_n$ has a central copy of $G$ and $n$ outer
copies, each joined to the central one by a matching.
"""

REPEATING = r"""
A copy of a star can be drawn right beside it. The copy crosses whatever the star crosses, and crosses the
star $Z(m, 3)$ times. In the figures, the shaded stars on each side are such copies, and those on the left
do not cross those on the right.
"""

LEAVES = r"""
To draw $G \cart S_n$, cut a small disc around the new vertex of each star, and put into it a drawing of $G$
whose $m$ outgoing edges leave in the same cyclic order.
"""

CONFIGURATIONS = r"""
Matrices are over $\mathrm{GF}(2)$, with an entry for each two distinct vertices. To \emph{switch} a matrix
$M$ is to complement some rows and columns, and $\|M\|$ is the fewest ones in a switching. Let $U_{ab} = 1$
exactly if $a < b$. A \emph{type} is a matrix $Y$ such that $Y + Y^T + U$ is the matrix of a linear order. A
\emph{configuration} consists of a numbering of the vertices of $H$ from $0$, of $n$ types, its stars, and
of a bit $X_{e,a}$ for each edge $e$ of $H$ and each vertex $a$ off $e$. It has three kinds of cost.
\begin{itemize}\itemsep0pt
\item[$\bullet$] $c_0$ counts the pairs $\{ab, cd\}$ of $H$ for which $U_{ac} + U_{ad} + U_{bc} + U_{bd} +
X_{ab,c} + X_{ab,d} + X_{cd,a} + X_{cd,b}$ is odd.
\item[$\bullet$] $c(Y)$ is the sum of $\min(w, m - 2 - w)$ over the edges $bc$, where $w$ counts the $a$ for
which $X_{bc,a} + Y_{ab} + Y_{ac}$ is odd.
\item[$\bullet$] $d(Y, Y')$ is $\|U + Y + Y'^T\|$.
\end{itemize}
Let $L$ be the sum of $c$ over the stars, and $Q$ the sum of $d$ over each two. The configuration
\emph{costs} $F = c_0 + L + Q$.
"""

DRAWINGS_COST = r"""
A drawing of $H + nK_1$ has at least as many crossings as some configuration with $n$ stars costs.
"""

DRAWINGS_COST_PROOF = r"""
Put the vertices on a circle, those of $H$ first. The parities of the crossings of pairs are those of the
chords, changed by pulling edges $e$ over vertices $v$ \cite{tutte}; let $y(e, v)$ count these pulls. With
$ia$ the edge from star $i$ to $a$, let $Y^i_{ab} = y(ia, b)$. Let $X_{bc,a}$ be $y(bc, a)$, plus $1$ if $a$
lies between $b$ and $c$. Then two edges of $H$ cross exactly if the sum in $c_0$ is odd. For $i < j$, the
edges $ia$ and $jb$ cross exactly if $U_{ab} + Y^i_{ab} + Y^j_{ba} + y(ia, j) + y(jb, i)$ is odd, where the
last two terms are a switching. The edges $ia$ and $bc$ cross exactly if $X_{bc,a} + Y^i_{ab} + Y^i_{ac} +
y(bc, i)$ is odd, where the last term does not depend on $a$. Finally, the pulls of the edges at star $i$
over each other's ends give its rotation, so that $Y^i$ becomes a type when some rows are complemented. That
changes neither $c$ nor $d$.
"""

BUDGETS = r"""
Suppose that some configuration with $n \ge 1$ stars has $F < g(n)$. Take one, $C$, with the least $n$, and
then the least $F$. Let $C'$ be $C$ with $r$ stars deleted and $w$ stars of any types added. If $Q \ge Z(m,
\cdot)$ in all configurations, then $C$ keeps to these \emph{budgets}, where (I) needs $w \le r < n$ and (C)
needs $n \ge 2$:
\begin{align*}
F(C) - F(C') &\le \begin{cases} g(n) - 1 - g(n - r + w) & \text{if $w < r$},\\ 0 & \text{if $w =
r$},\end{cases} \tag{I}\\
F(C) - Q(C') &\le g(n) - 1 - Z(m, n - r + w), \tag{K}\\
-L - 2c_0 &\le (n - 2)(g(n) - 1) - n\,g(n - 1). \tag{C}
\end{align*}
"""

BUDGETS_PROOF = r"""
We have $F(C) \le g(n) - 1$. The choice of $C$ gives (I), and the condition on $Q$ gives (K). For (C),
delete each star in turn. The $n$ configurations cost $(n - 2)F + L + 2c_0$ together, and each at least $g(n
- 1)$.
"""

CASES = r"""
Let $T_1$ be a star of $C$ with the least $c$. Adding one matrix to all types, with the matching change of
$U$ and $X$, changes no cost. So after renumbering $H$ in the order of $T_1$, that star has the type $0$,
and $X$ says which of its edges cross which edges of $H$. This is a \emph{case}. By (K), $c_0 + n\,c(T_1)
\le g(n) - 1 - Z(m, n)$, which leaves few cases up to symmetry.

Within a case some stars are \emph{named}, that is, their types are known. If only named stars are deleted,
the left side of a budget is a known number plus a share for each other star, which depends on its type
alone. A \emph{count} adds up budgets, gives each other star the least share of any type that is still
possible, and finds the left side above the right. Both sides are linear on the $n$ of one parity. Types
count up to switching. One is possible if its $c$ is at least $c(T_1)$, until it has been named as the next
star and refuted.
"""

ROUTING = r"""
A \emph{routing} to a set $S$ of vertices of $G$ is a random root in $S$ and, for each vertex of $S$, a
random path in $G$ from the root to it. The \emph{load} $\ell(e)$ is the expected number of these paths on
the edge $e$, and must be at most $1$. The edges within $S$ that have a load below $1$ are \emph{light}.
"""

ROUTING_THEOREM = r"""
Let $G$ have a routing to $S$, and let $H$ be a subgraph of $G$ on vertices of $S$. Let the light edges have
loads of at most $1 - \sigma$, and let them have the crossing number $\alpha$ together with an apex that is
joined to $S$. Then
\[ \crn(G \cart S_n) \ge \crn(H + nK_1) + n\alpha\min(1, n\sigma). \]
"""

ROUTING_PROOF = r"""
We find other drawings within a drawing of $G \cart S_n$, by following its edges with parallel strands.
Crossings among the edges at one vertex can be removed, and are not counted. First route in each outer copy,
independently, and go on along the matching to $H$ in the central copy. That draws $H + nK_1$. Next, for
each outer copy and each of the $n$ other copies, take the light edges of the first, route in the second,
and go on along matchings. That draws the light edges with an apex. Give each of these $n^2$ drawings the
weight $\omega = \min(1/n, \sigma)$.

It remains to see that a crossing of $x$ and $y$ is counted at most once, in expectation. If both lie in one
outer copy or its matching, the join does not count it, and the others at most $n\omega \le 1$ times.
Otherwise, if neither is a light edge of an outer copy, only the join counts it. If only $x$ is, the total
is at most $\ell(x) + \omega \le 1$. If both are, it is at most $\ell(x)\ell(y) + \omega(\ell(x) + \ell(y))
\le (1 - \sigma)^2 + 2\sigma(1 - \sigma) \le 1$.
"""

PATH_THEOREM = r"""
If $G$ contains a path $abcd$, then $\crn(G \cart S_n) \ge 2Z(3, n) = Z(4, n)$.
"""

PATH_PROOF = r"""
In each outer copy, let $M$ be the edge $bc$, and $B$ and $C$ the matching edges at $b$ and $c$. Let $A$ be
$ba$ with the matching edge at $a$, and $D$ be $cd$ with that at $d$. The triples $(A, B, M + C)$, $(A, B, M
+ D)$, $(D, C, M + B)$ and $(D, C, M + A)$ are four subdivisions of $K_{3,n}$. Each has at least $Z(3, n)$
crossings between disjoint paths. Such a crossing is between two letters that a comma separates, and no two
letters are separated in more than two triples.
"""
