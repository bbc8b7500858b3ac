"""A proof that cr(G □ Pn) = an − b, as a certificate writes it out.

Edges and pairs are numbered as in `factor`. A `LowerBound` whose value is None is infinite.

A `SmallBound` that is `restricted` has n ≥ 2, and there is a small bound v < `value` for n − 1. Its `bound`
counts all crossings under `restriction(graph, n, value − v, first=True, last=True)`: a drawing with fewer
than `value` crossings obeys that, by the paper's Lemma 1.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

from satcr.families.paths.tiles import Crossings, Tiling
from satcr.families.small import SmallBound
from satcr.model.factor import Factor
from satcr.model.instance import Pair
from satcr.model.proof import LowerBound


@dataclass(frozen=True, eq=False)
class ForceArgument:
    """The paper's Theorem 1 or 2. `forces[name]` is about `force_instance(graph, name, a, d, m, ell)`.

    "front", "middle" and "end" are always there. A plus-force that is left out is bounded by its force.
    Theorem 1 needs middle ≥ a and front + end ≥ a(d − 1) − b, and holds for n ≥ d. Theorem 2 needs the
    same of the star-forces, and holds for n ≥ d + max(ell, 1) − 1.
    """

    theorem: int
    d: int
    m: int
    ell: int
    forces: Mapping[str, LowerBound]


@dataclass(frozen=True, eq=False)
class Window:
    """`bound` is about G □ Pd with these positive weights on pairs, under `restriction(graph, d, a, first)`.

    `first` is False for a middle window, and True for a front or an end window. The argument needs only
    `least` of the bound, which can be far larger where the window has no such drawing at all.
    """

    d: int
    weights: Mapping[Pair, int]
    bound: LowerBound
    least: int


@dataclass(frozen=True, eq=False)
class WindowArgument:
    """Weighted windows, in units of 1 / `unit`.

    On G □ Pn, `front` lies on the copies from 0 on. `end` lies on the copies from n down, so its copy j
    is copy n − j; it may be the very object `front`. `middle` lies on the copies from t on, for each t
    from `margin` to n − middle.d − `margin`: that is N(n) = n − middle.d + 1 − 2·margin windows.

    With n0 = `FormulaProof.n0` and the three bounds F, E and μ, it needs
    - n0 ≥ max(2, front.d, end.d) and N(n0) ≥ 0;
    - for each n ≥ n0, no pair of G □ Pn gets more than `unit` from all these windows together (it is
      enough to test n up to n0 + front.d + end.d + 2·(middle.d + margin));
    - μ ≥ unit · a, and F + E + N(n0) · μ > unit · (a·n0 − b − 1). An infinite μ counts only if N(n0) ≥ 1.
    """

    unit: int
    margin: int
    front: Window
    middle: Window
    end: Window


@dataclass(frozen=True, eq=False)
class OpenBounds:
    """What is proved from below of an open formula: `copy` bounds cr(G), and `small` single n."""

    copy: LowerBound
    small: Mapping[int, SmallBound]


@dataclass(frozen=True, eq=False)
class FormulaProof:
    """cr(G □ Pn) = an − b for all n ≥ `from_n`.

    Above: for each such n, `tiling` or `drawings[n]` has at most an − b crossings.
    Below: `argument` shows, for each n ≥ `n0`, that the bound an − b passes from n − 1 to n. It starts
    from `small[n0 − 1]`, and `small` also covers each n from `from_n` to n0 − 1. An n that `small` leaves
    out has the bound 0. There is no argument where a = b = 0; then n0 = 1.

    `small_n[n]` is cr(G □ Pn) for an n < `from_n`: `drawings[n]` has that many crossings, and the bound
    for n (from `small`, or an − b if n ≥ n0) is as high. With `from_n_least` it has every n from 1 to
    `from_n` − 1, and the last of these values is not an − b.
    """

    graph: Factor
    a: int
    b: int
    from_n: int
    from_n_least: bool
    small_n: Mapping[int, int]
    tiling: Tiling
    drawings: Mapping[int, Crossings]
    small: Mapping[int, SmallBound]
    n0: int
    argument: ForceArgument | WindowArgument | None
