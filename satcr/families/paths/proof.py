"""The lower bound in a proof that cr(G □ Pn) = an − b, as a certificate writes it out.

It is an induction on n. A drawing that beats the formula at the least such n is *a-restricted*: each copy of
G has fewer than a crossings (Lemma 1 of Asiri et al.). An *argument* shows that restricted drawings cannot
beat the formula. It is one of the paper's two theorems on forces, or weighted windows.

Edges and pairs are numbered as in `model.factor`. A `LowerBound` whose value is None is infinite.

A `SmallBound` that is `restricted` has n ≥ 2, and there is a small bound v < `value` for n − 1. Its `bound`
counts all crossings under `restriction(graph, n, value − v, first=True, last=True)`: a drawing with fewer
than `value` crossings obeys that, by the same lemma.
"""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

from satcr.families.paths.windows import star
from satcr.families.small import SmallBound
from satcr.model.factor import Factor
from satcr.model.instance import Pair
from satcr.model.proof import LowerBound


def value_of(bound: LowerBound) -> float:
    """An int, or `math.inf` if the instance has no feasible drawing."""
    return math.inf if bound.value is None else bound.value


class ForceBounds(NamedTuple):
    """Lower bounds for the front, the middle or the end."""

    force: float
    plus_force: float
    star_force: float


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

    def bounds(self, part: str) -> ForceBounds:
        """For "front", "middle" or "end"."""
        force = value_of(self.forces[part])
        plus_force = max(force, value_of(self.forces.get(part + "_plus", self.forces[part])))
        return ForceBounds(force, plus_force, star(part, force, plus_force))

    def used(self, part: str) -> float:
        """The bound that the theorem speaks of: on the force in Theorem 1, and on the star-force in 2."""
        return self.bounds(part).star_force if self.theorem == 2 else self.bounds(part).force


@dataclass(frozen=True, eq=False)
class WindowBound:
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
    front: WindowBound
    middle: WindowBound
    end: WindowBound

    def middle_count(self, n: int) -> int:
        """N(n)."""
        return n - self.middle.d + 1 - 2 * self.margin


@dataclass(frozen=True, eq=False)
class OpenBounds:
    """What is proved from below of an open formula: `copy` bounds cr(G), and `small` single n."""

    copy: LowerBound
    small: Mapping[int, SmallBound]


@dataclass(frozen=True, eq=False)
class FormulaProof:
    """cr(G □ Pn) ≥ an − b for all n from the result's `from_n` on.

    `argument` shows, for each n ≥ `n0`, that the bound passes from n − 1 to n. It starts from
    `small[n0 − 1]`, and `small` also covers each n from `from_n` to n0 − 1, and the result's `small_n` below
    n0. An n that `small` leaves out has the bound 0. There is no argument where a = b = 0; then n0 = 1.
    """

    graph: Factor
    a: int
    b: int
    small: Mapping[int, SmallBound]
    n0: int
    argument: ForceArgument | WindowArgument | None

    def at(self, n: int) -> int:
        return self.a * n - self.b

    @property
    def method(self) -> str:
        """As a result names it."""
        if isinstance(self.argument, ForceArgument):
            return f"theorem {self.argument.theorem}"
        return "weighted windows" if self.argument else "planar"

    @property
    def parameters(self) -> dict[str, int]:
        """Those of the method."""
        argument = self.argument
        if argument is None:
            return {}
        if isinstance(argument, WindowArgument):
            return {"d": argument.middle.d, "unit": argument.unit, "margin": argument.margin}
        if argument.theorem == 1:
            return {"d": argument.d, "m": argument.m}
        return {"d": argument.d, "m": argument.m, "l": argument.ell}
