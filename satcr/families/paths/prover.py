"""Find and prove cr(G □ Pn) = an − b: tiles give a and b, and several methods race for the lower bound."""

from __future__ import annotations

from collections.abc import Generator
from contextlib import closing
from typing import Any

import networkx as nx

from satcr.base.deadline import Deadline
from satcr.base.errors import InputError
from satcr.families.driver import Context
from satcr.families.formula import Formula
from satcr.families.paths.attempt import Attempt, Induction
from satcr.families.paths.explanation import explain, explain_tiling, method
from satcr.families.paths.kind import PATH_PRODUCTS
from satcr.families.paths.proof import FormulaProof, OpenBounds
from satcr.families.paths.questions import Oracle
from satcr.families.paths.results import ProductMembers
from satcr.families.paths.small import SmallProducts
from satcr.families.paths.theorems import WINDOWS, theorems
from satcr.families.paths.tile_search import TileSearch
from satcr.families.paths.tiles import Crossings
from satcr.families.paths.tiling import UpperBound
from satcr.families.paths.weighted import WeightedWindows
from satcr.families.paths.windows import check_size
from satcr.families.race import share_time
from satcr.families.result import Evidence, FamilyResult
from satcr.model.factor import Factor
from satcr.model.instance import Instance
from satcr.model.proof import LowerBound, Reduction
from satcr.solver.solve import minimize

LONGEST_BASE = 8
"""A formula that drawings still beat at this n is taken to be wrong."""

ROUNDS = (1, 1, 1, 1, 1, 1, 2, 2)
MORE_ROUNDS = (1, 1, 1, 2, 1, 1, 1, 2, 1, 2, 3) * 2
"""The length of the tiles in each round of drawing."""

WEIGHTED_LENGTHS = (2, 3, 4, 5, 7)
"""The lengths d of the weighted windows. The longest sets the limit on the size of G."""

COPY_SECONDS = 0.1
"""For a bound on cr(G) itself, which is all that an open formula of a large G has from below."""

SHARE = 4
"""Each method that is still in the race gets this many times the time of the next."""


def checked_factor(graph: Instance, method: str) -> Factor:
    """G, unless it is too large for the windows of this method, or disconnected."""
    factor = Factor.from_instance(graph)
    check_size(factor, max(WINDOWS)[0] if method == "paper" else max(WEIGHTED_LENGTHS))
    _check_connected(factor)
    return factor


def _check_connected(graph: Factor) -> None:
    """Tiles put all of G on one cylinder, which is best only for a connected graph or for paths."""
    whole = graph.to_networkx()
    parts = [whole.subgraph(part) for part in nx.connected_components(whole)]
    if len(parts) > 1 and not (nx.is_forest(whole) and max(degree for _, degree in whole.degree) <= 2):
        codes = [Factor.from_instance(Instance.from_graph(part)).graph6 for part in parts if len(part) > 3]
        raise InputError(
            f"G is disconnected, so cr(G □ Pn) is the sum over its {len(parts)} components; "
            + (f"prove each of {', '.join('g6:' + code for code in codes)}" if codes else "it is 0 for each")
            + (" (it is 0 for the others)" if 0 < len(codes) < len(parts) else "")
        )


class PathProver:
    """Whenever `steps` is stopped, `result` tells what has been proved so far."""

    def __init__(self, graph: Factor, context: Context) -> None:
        self.graph, self.context, self.method = graph, context, context.method
        self.oracle = Oracle(graph, context)
        self.tiles = TileSearch(graph, context.settings.seed)
        self.small = SmallProducts(self.oracle)
        self.upper: UpperBound = self.tiles.first()
        self.attempts: list[Attempt] = []
        self.induction: Induction | None = None
        self.cause, self.note = "time", "The search was stopped while tiles were being drawn."

    def steps(self) -> Generator[None]:
        with closing(self.oracle):
            yield from self._steps()

    def _steps(self) -> Generator[None]:
        yield from self._improve_tiles(ROUNDS)
        if self.upper.a > 0 and (yield from self._first_step()) != 2:
            yield from self._improve_tiles(MORE_ROUNDS)
        tried = set()
        while self.upper.a > 0 and not self.induction:
            n0 = yield from self._first_step()
            if (self.upper.a, self.upper.b, n0) in tried:
                return
            tried.add((self.upper.a, self.upper.b, n0))
            if n0:
                yield from self.race(n0)
            if not self.induction:
                # A drawing beat the formula, or no method could prove it: were the tiles the best?
                yield from self._improve_tiles(MORE_ROUNDS)
        last = max(self.upper.tiling.first_n, self.induction.n0 if self.induction else 1)
        for n in range(1, last):
            self.small.add_tiling(self.upper.tiling, n)
            if self._lower(n) < self.small.upper(n):
                yield from self.small.settle(n)

    def _improve_tiles(self, rounds: tuple[int, ...]) -> Generator[None]:
        self.oracle.report("drawing tiles")
        try:
            for copies in rounds:
                if self.upper.a > 0:
                    yield
                    self.tiles.round(copies, self.oracle.deadline)
        finally:
            self.upper = min(
                self.tiles.best() or self.upper, self.upper, key=lambda u: (u.a, -u.b, not u.is_linear)
            )

    def _first_step(self) -> Generator[None, None, int | None]:
        """The least n0 such that no drawing beats the formula from n0 − 1 on."""
        if not self.upper.is_linear:
            self.cause, self.note = "upper bound", "The best tiles found follow no formula an − b."
            return None
        beaten = n = 0
        while n < max(3, beaten + 1, *self.oracle.fewest):
            n += 1
            yield
            if self.small.upper(n) < self.upper.at(n):
                beaten = n
            if beaten >= LONGEST_BASE:
                self.cause, self.note = "upper bound", f"A drawing of G □ P{n} beats the best tiles found."
                return None
        return beaten + 2

    def attempts_from(self, n0: int) -> list[Attempt]:
        common = self.oracle, self.upper.a, self.upper.b, n0
        short, *longer = (theorems(*common, d, m) for d, m in WINDOWS)
        if self.method == "paper":
            return [*short, *longer[0], *longer[1]]
        two, three, four, five, seven = (WeightedWindows(*common, d) for d in WEIGHTED_LENGTHS)
        return [three, two, *short, five, four, *longer[0], *longer[1], seven]

    def race(self, n0: int) -> Generator[None]:
        """Until an attempt succeeds with its base case, all have failed, or a drawing beats the formula."""
        self.attempts = self.attempts_from(n0)
        self.cause, self.note = "time", ""
        for _ in share_time(map(self.with_base, self.attempts), SHARE):
            if any(d.crossing_count < self.upper.at(n) for n, d in self.oracle.fewest.items() if n >= n0 - 1):
                return
            yield

    def with_base(self, attempt: Attempt) -> Generator[None, None, Induction | None]:
        if found := (yield from attempt.steps()):
            base, value = found.n0 - 1, self.upper.at(found.n0 - 1)
            attempt.fail(
                "base case", f"the step holds from n = {found.n0}, but needs cr(G □ P{base}) ≥ {value}"
            )
            if (yield from self.small.at_least(base, value)):
                self.induction = found
        return self.induction

    def _lower(self, n: int) -> int:
        by_induction = self.upper.at(n) if self.induction and n >= self.induction.n0 else 0
        return max(by_induction, self.small.lower(n))

    def result(self) -> FamilyResult:
        upper = self.upper
        proved = self.induction is not None or (upper.a, upper.b) == (0, 0)
        n0 = self.induction.n0 if self.induction else 1
        from_n = max(upper.tiling.first_n, n0 - 1)
        drawings: dict[int, Crossings] = {}
        counts = {}
        for n in range(1, from_n):
            self.small.add_tiling(upper.tiling, n)
            counts[n] = self.small.upper(n)
            drawings[n] = self.oracle.fewest[n].crossings
        exact = {n: count for n, count in counts.items() if count == self._lower(n)}
        while exact.get(from_n - 1) == upper.at(from_n - 1):
            from_n -= 1
        small_n = {n: value for n, value in exact.items() if n < from_n}
        least = proved and len(small_n) == from_n - 1
        proof: FormulaProof | OpenBounds
        if not proved:
            proof = OpenBounds(self._copy_bound(), dict(self.small.bounds))
        else:
            argument = self.induction.argument if self.induction else None
            proof = FormulaProof(
                self.graph,
                upper.a,
                upper.b,
                from_n,
                least,
                small_n,
                upper.tiling,
                drawings,
                dict(self.small.bounds),
                n0,
                argument,
            )
        members = ProductMembers(self.graph, upper.tiling, drawings)
        lenders = tuple(lender.graph6 for lender in self.oracle.lenders)
        return FamilyResult(
            graph6=self.graph.graph6,
            upper=Formula.of(upper.a, [-upper.b]),
            from_n=from_n,
            from_n_least=least,
            small_n=small_n,
            **(_proved(proof) if isinstance(proof, FormulaProof) else self._open(proof.copy.value or 0)),
            _evidence=Evidence(PATH_PRODUCTS, members, proof, lenders),
        )

    def _copy_bound(self) -> LowerBound:
        """A quick lower bound on cr(G)."""
        copy = self.graph.product(0)
        try:
            bound = minimize(
                copy, self.context.settings, Deadline(COPY_SECONDS), self.context.resources
            ).proof
        except InputError:
            if not self.context.cut_short:
                raise
            return LowerBound(copy, 0, Reduction(()))  # a full disk must not cost the rest of the result
        assert bound is not None
        return bound

    def _open(self, copy: int) -> dict[str, Any]:
        # Each copy needs cr(G) crossings, and disjoint pairs of copies each need cr(G □ P1).
        bounds = [(copy, -copy), (self.small.lower(1) // 2, 0)]
        bounds += [(x.slope, x.slope * (x.d - 1)) for x in self.attempts]
        causes = [attempt.cause for attempt in self.attempts]
        cause = self.cause
        if cause == "time" and causes:
            cause = "base case" if "base case" in causes else causes[0] or "time"
        steps = [*explain_tiling(self.upper.tiling), f"No lower bound meets it. {self.note}".strip()]
        for attempt in self.attempts:
            if attempt.status != "not tried":
                stopped = "" if attempt.cause in ("slope", "ends") else " when it was stopped"
                steps.append(f"  {attempt.title}: {attempt.status}{stopped}.")
        a, b = max(bounds, key=lambda bound: (bound[0], -bound[1]))
        lower = Formula.of(a, [-b])
        return {"method": None, "parameters": {}, "lower": lower, "cause": cause, "steps": tuple(steps)}


def _proved(proof: FormulaProof) -> dict[str, Any]:
    name, parameters = method(proof)
    steps = tuple(explain(proof))
    return {
        "method": name,
        "parameters": parameters,
        "lower": Formula.of(proof.a, [-proof.b]),
        "cause": None,
        "steps": steps,
    }
