"""Lower bounds as derivations of linear inequalities, which a certificate writes out.

Number the pairs of disjoint edges as `Instance.pairs` lists them, and let x[p] be 1 where pair p
crosses. A `Fact` is an inequality on x with the reason why it holds in every good drawing that respects
the capacities and the fact's *open assumptions*: the `Assumed` facts beneath it that no `Refuted` on the
way has closed. Facts form a DAG and are compared by identity.

A *parity check* is a set of pairs of which the number that cross has the same parity in every drawing. The
15 pairs of a K5 are one: an odd number of them cross. A `LowerBound` that another proof uses is a *lemma*.

A step that uses symmetries may use only vertex permutations that keep the edges, the family of
capacities, and the set of open assumptions of its premises.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import SupportsBytes

import numpy as np
from numpy.typing import NDArray

from satcr.model.instance import Instance

Ints = NDArray[np.int64]

Permutation = tuple[int, ...]
"""The image of each vertex."""


@dataclass(frozen=True, eq=False)
class Fact:
    """Σ coefficients[i] · x[pairs[i]] ≥ bound. No pair is listed twice."""

    pairs: Ints
    coefficients: Ints
    bound: int
    reason: Reason

    @property
    def is_contradiction(self) -> bool:
        return len(self.pairs) == 0 and self.bound > 0


def contradiction(reason: Reason) -> Fact:
    """The fact 0 ≥ 1."""
    nothing = np.zeros(0, np.int64)
    return Fact(nothing, nothing, 1, reason)


@dataclass(frozen=True, eq=False)
class Assumed:
    """The fact is an assumption, to be closed by a `Refuted`."""


@dataclass(frozen=True, eq=False)
class Refuted:
    """The fact is the negation of `assumption`, which leads to `contradiction`."""

    assumption: Fact
    contradiction: Fact


@dataclass(frozen=True, eq=False)
class Given:
    """The fact is capacity number `capacity`, as −Σ x ≥ −max."""

    capacity: int


@dataclass(frozen=True, eq=False)
class ParityCut:
    """The pairs are a parity check S, with coefficients −1 on F ⊆ S and +1 elsewhere.

    |F| has the wrong parity, so Σ_{S∖F} x − Σ_F x ≥ 1 − |F|.
    """


@dataclass(frozen=True, eq=False)
class ParityRounding:
    """The fact is `premise` with its bound raised by 1.

    The pairs with odd coefficients are a parity check, and the old bound has the wrong parity.
    """

    premise: Fact


@dataclass(frozen=True, eq=False)
class Sum:
    """`divisor` times the fact follows from Σ multipliers[i] · premises[i] and 0 ≤ x ≤ 1, rounding up.

    The sum is first averaged over the group that `symmetries` generate. With a the summed and averaged
    coefficients, b the summed bound and t the fact's coefficients, that needs
    b + Σ_p min(0, divisor · t[p] − a[p]) > divisor · (bound − 1).
    """

    premises: tuple[Fact, ...]
    multipliers: tuple[int, ...]
    divisor: int = 1
    symmetries: tuple[Permutation, ...] = ()


@dataclass(frozen=True, eq=False)
class MinorBound:
    """The fact is `lemma`, pulled back along an almost-embedding of its graph.

    `walks[e]` is the vertices of a walk for the lemma's edge e, from the image of its first end on.
    Disjoint edges have disjoint walks. Each pair on two such walks gets the weight of the lemma's pair,
    once for each time that it occurs. The parities of these crossings solve the lemma's parity equations,
    but need not be a good drawing. So the lemma must rest on parity alone: no capacity, reduction,
    rotation or Kuratowski clause.
    """

    lemma: LowerBound
    walks: tuple[tuple[int, ...], ...]


@dataclass(frozen=True, eq=False)
class MinorBounds:
    """The fact is the sum of many a `MinorBound` of one lemma, copy k taken `multipliers[k]` times.

    In copy k, edge e has the walk `walks[copies[e, k]]`: the number of its vertices, and then those.
    """

    lemma: LowerBound
    walks: NDArray[np.int16]
    copies: NDArray[np.int32]
    multipliers: Ints


@dataclass(frozen=True, eq=False)
class Counter:
    """How one or more facts −Σ w · x ≥ −limit enter a formula.

    Each group of pairs is counted by a totalizer, and the groups are chained in order. `limits[i]`, where
    it is not None, is a fact on exactly the pairs of groups 0 to i. The last is never None and gives the
    weights, which the others share. With `binary` there is only the last, and adders count instead.
    """

    groups: tuple[tuple[int, ...], ...]
    limits: tuple[Fact | None, ...]
    binary: bool = False


@dataclass(frozen=True)
class Ordered:
    """From here on, the formula orders `other` among the edges that may cross `edge`."""

    edge: int
    other: int


@dataclass(frozen=True)
class Kuratowski:
    """These crossings in these orders force one more.

    `orders` maps an edge to the edges that cross it, from its first end on, which cuts it into segments
    (edge, 0), (edge, 1), …. `paths` are the paths of a Kuratowski subdivision, as segments, each from one
    branch vertex to another. So two edges with segments on disjoint paths cross, beyond `orders`.
    """

    orders: tuple[tuple[int, tuple[int, ...]], ...]
    paths: tuple[tuple[tuple[int, int], ...], ...]


@dataclass(frozen=True, eq=False)
class FormulaPlan:
    """Everything that decides a CNF formula, variable numbers and clause order included.

    A certificate holds this in place of the clauses, and the checker builds them again (see encodings/).
    The formula starts from the drawing with the vertices on a circle, in the order `circle`, and y says
    whether an edge is pulled over a vertex. Many y give the same crossings, so only those of the
    (edge, vertex) in `gauge` are variables, and every other y is 0. `rotations` adds the clauses on the order
    of the edges round each vertex. `cuts` are parity cuts, each of which is one clause. Each of `symmetries`
    gets lex-leader clauses on x, compared along `lex_order`. `refinements` were added during the search.
    """

    circle: tuple[int, ...]
    gauge: tuple[tuple[int, int], ...]
    rotations: bool
    counters: tuple[Counter, ...]
    cuts: tuple[Fact, ...] = ()
    symmetries: tuple[Permutation, ...] = ()
    lex_order: tuple[int, ...] = ()
    refinements: tuple[Ordered | Kuratowski, ...] = ()


@dataclass(frozen=True, eq=False)
class ClausalProof:
    """A solver's refutation as it wrote it: "drat" or "lrat", text or binary."""

    format: str
    data: bytes


@dataclass(frozen=True, eq=False)
class Unsatisfiable:
    """The fact is 0 ≥ 1, as the formula has no model. `proof` is kept only for a certificate."""

    plan: FormulaPlan
    proof: ClausalProof | None


@dataclass(frozen=True, eq=False)
class Discarded:
    """The fact was derived, but as no certificate was asked for, the derivation was not kept."""


@dataclass(frozen=True, eq=False)
class WrittenSteps:
    """Steps that have been written out, in memory or on disk, and the lemmas to which they refer."""

    data: SupportsBytes
    cites: tuple[LowerBound, ...]


@dataclass(frozen=True, eq=False)
class Stored:
    """The fact has this `number` in the piece. An assumption there is the same as any equal one."""

    piece: WrittenSteps
    number: int


Reason = (
    Assumed
    | Refuted
    | Given
    | ParityCut
    | ParityRounding
    | Sum
    | MinorBound
    | MinorBounds
    | Unsatisfiable
    | Discarded
    | Stored
)


@dataclass(frozen=True, eq=False)
class Part:
    """A smaller instance inside a larger one, whose vertex v is `vertices[v]` there.

    `paths[e]` holds the paths, as edge positions in the larger instance, that stand for its edge e.
    """

    bound: LowerBound
    vertices: tuple[int, ...]
    paths: tuple[tuple[tuple[int, ...], ...], ...]


@dataclass(frozen=True, eq=False)
class Reduction:
    """The bounds of parts that share no edge add up. No parts give the bound 0.

    In a plain instance, a part has no capacities and weighs the pair (e, f) as len(paths[e]) ·
    len(paths[f]); its paths meet its vertices only at their ends, and paths of different edges meet
    nowhere else. In any other instance a part is a subgraph, each of whose paths is one edge, with the
    weights and some of the capacities restricted to it.
    """

    parts: tuple[Part, ...]


@dataclass(frozen=True, eq=False)
class Euler:
    """Euler's bound for a simple graph of this girth, averaged over its subgraphs on `sample` vertices."""

    girth: int
    sample: int


@dataclass(frozen=True, eq=False)
class Copies:
    """The lemma, averaged over many copies of its graph in this one.

    `classes` are disjoint sets of vertices. A copy puts the lemma's vertex v anywhere in `classes[homes[v]]`.
    """

    lemma: LowerBound
    classes: tuple[tuple[int, ...], ...]
    homes: tuple[int, ...]


@dataclass(frozen=True, eq=False)
class LowerBound:
    """Every feasible drawing of `instance` costs at least `value`; None says that there is none.

    A fact here has no open assumption. It is the objective ≥ `value`, or a contradiction.
    """

    instance: Instance
    value: int | None
    reason: Fact | Reduction | Euler | Copies | WrittenSteps
