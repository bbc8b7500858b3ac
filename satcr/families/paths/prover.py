"""Find and prove cr(G □ Pn) = an − b: tiles give a and b, and several methods race for the lower bound.

1. Tiles are drawn, which gives the formula as an upper bound.
2. Small members are drawn. Where one beats the formula, the induction must start after it.
3. The methods race to make the step of the induction. The first that also has its base case wins.
4. If none does, or a drawing turns up that beats the formula, more tiles are drawn and all starts again.
5. The n below the induction are solved exactly, which gives the least n from which the formula holds.
"""

from __future__ import annotations

from collections.abc import Generator
from contextlib import closing
from typing import NamedTuple

import networkx as nx

from satcr.base.deadline import Deadline
from satcr.base.errors import InputError
from satcr.base.scheduler import race
from satcr.families import tuning
from satcr.families.driver import Context
from satcr.families.formula import Formula
from satcr.families.paths.attempt import NOT_TRIED, Attempt, Induction, StepClaim
from satcr.families.paths.explanation import explain, explain_small_n, explain_tiling
from satcr.families.paths.kind import PATH_PRODUCTS
from satcr.families.paths.proof import FormulaProof, OpenBounds
from satcr.families.paths.questions import Oracle
from satcr.families.paths.results import ProductMembers
from satcr.families.paths.small import SmallProducts
from satcr.families.paths.theorems import PAPER_WINDOWS, theorems
from satcr.families.paths.tile_search import TileSearch
from satcr.families.paths.weighted import WeightedWindows
from satcr.families.paths.windows import check_size
from satcr.families.result import Evidence, FamilyResult
from satcr.model.factor import Factor
from satcr.model.instance import Instance
from satcr.model.proof import LowerBound, Reduction
from satcr.solver.solve import minimize

WEIGHTED_LENGTHS = (2, 3, 4, 5, 7)
"""The lengths d of the weighted windows. The longest sets the limit on the size of G."""


def checked_factor(graph: Instance, method: str) -> Factor:
    """G, unless it is too large for the windows of this method, or disconnected."""
    factor = Factor.from_instance(graph)
    check_size(factor, max(d for d, _ in PAPER_WINDOWS) if method == "paper" else max(WEIGHTED_LENGTHS))
    _check_connected(factor)
    return factor


def _check_connected(graph: Factor) -> None:
    """Tiles put all of G on one cylinder, which is best only for a connected graph or for paths."""
    whole = graph.to_networkx()
    parts = [whole.subgraph(part) for part in nx.connected_components(whole)]
    if len(parts) == 1 or (nx.is_forest(whole) and max(degree for _, degree in whole.degree) <= 2):
        return
    # A product of a path and a graph on up to three vertices is planar.
    codes = [Factor.from_instance(Instance.from_graph(part)).graph6 for part in parts if len(part) > 3]
    advice = f"prove each of {', '.join('g6:' + code for code in codes)}" if codes else "it is 0 for each"
    if 0 < len(codes) < len(parts):
        advice += " (it is 0 for the others)"
    raise InputError(
        f"G is disconnected, so cr(G □ Pn) is the sum over its {len(parts)} components; {advice}"
    )


class _Start(NamedTuple):
    """The formula holds from `from_n` on. `small_n` has the values that are known before that."""

    from_n: int
    small_n: dict[int, int]
    members: ProductMembers


class PathProver:
    """Whenever `steps` is stopped, `result` tells what has been proved so far.

    If the formula is then open, `cause` and `note` say why, unless the `attempts` of a race do.
    """

    def __init__(self, graph: Factor, context: Context) -> None:
        self.graph, self.context = graph, context
        self.oracle = Oracle(graph, context)
        self.small = SmallProducts(self.oracle)
        self.tiles = TileSearch(graph, context.settings.seed, context.deadline)
        self.upper = self.tiles.best()
        self.attempts: list[Attempt] = []
        self.induction: Induction | None = None
        self.cause, self.note = "time", "The search was stopped while tiles were being drawn."

    def steps(self) -> Generator[None]:
        with closing(self.oracle):
            yield from self._prove_formula()
            yield from self._solve_small_n()

    def _prove_formula(self) -> Generator[None]:
        yield from self._improve_tiles(tuning.FIRST_TILE_ROUNDS)
        # A formula that a small drawing beats may start late, or may come from poor tiles.
        if self.upper.a > 0 and (yield from self._first_step()) != 2:
            yield from self._improve_tiles(tuning.LATE_TILE_ROUNDS)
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
                yield from self._improve_tiles(tuning.MORE_TILE_ROUNDS)

    def _improve_tiles(self, rounds: int) -> Generator[None]:
        self.context.report("drawing tiles")
        try:
            yield
            yield from self.tiles.rounds(rounds)
        finally:
            self.upper = min(self.tiles.best(), self.upper, key=lambda upper: upper.rank)

    def _first_step(self) -> Generator[None, None, int | None]:
        """The least n0 such that no drawing beats the formula from n0 − 1 on. None if it seems wrong."""
        if not self.upper.is_linear:
            self.cause, self.note = "upper bound", "The best tiles found follow no formula an − b."
            return None
        last_beaten = n = 0
        while n < max(tuning.MEMBERS_DRAWN, last_beaten + 1, *self.oracle.fewest):
            n += 1
            yield
            if self.small.upper(n) < self.upper.at(n):
                last_beaten = n
            if last_beaten >= tuning.LONGEST_BASE:
                self.cause, self.note = "upper bound", f"A drawing of G □ P{n} beats the best tiles found."
                return None
        return last_beaten + 2

    def attempts_from(self, n0: int) -> list[Attempt]:
        """In the order of their shares of the time."""
        oracle, claim = self.oracle, StepClaim(self.upper.a, self.upper.b, n0)
        short, medium, long = (theorems(oracle, claim, d, m) for d, m in PAPER_WINDOWS)
        if self.context.method == "paper":
            return [*short, *medium, *long]
        two, three, four, five, seven = (WeightedWindows(oracle, claim, d) for d in WEIGHTED_LENGTHS)
        return [three, two, *short, five, four, *medium, *long, seven]

    def race(self, n0: int) -> Generator[None]:
        """Until an attempt succeeds with its base case, all have failed, or a drawing beats the formula."""
        self.attempts = self.attempts_from(n0)
        self.cause, self.note = "time", ""
        for _ in race(map(self.with_base, self.attempts), tuning.METHOD_SHARE):
            drawings = self.oracle.fewest.items()
            if any(best.crossing_count < self.upper.at(n) for n, best in drawings if n >= n0 - 1):
                return
            yield

    def with_base(self, attempt: Attempt) -> Generator[None, None, Induction | None]:
        """The steps of the attempt, and then those for its base case."""
        if found := (yield from attempt.steps()):
            base, value = found.n0 - 1, self.upper.at(found.n0 - 1)
            # This stands if the base case is false, or the search is stopped in it.
            attempt.fail(
                "base case", f"the step holds from n = {found.n0}, but needs cr(G □ P{base}) ≥ {value}"
            )
            if (yield from self.small.at_least(base, value)):
                self.induction = found
        return self.induction

    @property
    def _n0(self) -> int:
        return self.induction.n0 if self.induction else 1

    def _solve_small_n(self) -> Generator[None]:
        for n in range(1, max(self.upper.tiling.first_n, self._n0)):
            self.small.add_tiling(self.upper.tiling, n)
            if self._lower(n) < self.small.upper(n):
                yield from self.small.settle(n)

    def _lower(self, n: int) -> int:
        by_induction = self.upper.at(n) if self.induction and n >= self.induction.n0 else 0
        return max(by_induction, self.small.lower(n))

    def result(self) -> FamilyResult:
        """The formula with its proof, or else the bounds and what fell short."""
        start = self._start()
        return self._proved(start) if self.induction or self.upper.is_zero else self._open(start)

    def _start(self) -> _Start:
        """The tiles and the induction cover the large n. Exact values may carry the formula further down."""
        upper, drawings, exact = self.upper, {}, {}
        from_n = max(upper.tiling.first_n, self._n0 - 1)
        for n in range(1, from_n):
            self.small.add_tiling(upper.tiling, n)
            if self.small.upper(n) == self._lower(n):
                exact[n] = self._lower(n)
            drawings[n] = self.small.best(n)
        while exact.get(from_n - 1) == upper.at(from_n - 1):
            from_n -= 1
        small_n = {n: value for n, value in exact.items() if n < from_n}
        return _Start(from_n, small_n, ProductMembers(self.graph, upper.tiling, drawings))

    def _proved(self, start: _Start) -> FamilyResult:
        argument = self.induction.argument if self.induction else None
        proof = FormulaProof(
            self.graph, self.upper.a, self.upper.b, dict(self.small.bounds), self._n0, argument
        )
        is_least, formula = len(start.small_n) == start.from_n - 1, Formula.of(proof.a, [-proof.b])
        steps = (
            *explain(proof, start.members, start.from_n),
            *explain_small_n(proof, start.from_n, is_least, bool(start.small_n)),
        )
        return FamilyResult(
            graph6=self.graph.graph6,
            upper=formula,
            lower=formula,
            from_n=start.from_n,
            from_n_least=is_least,
            small_n=start.small_n,
            method=proof.method,
            parameters=proof.parameters,
            cause=None,
            steps=steps,
            _evidence=self._evidence(start, proof),
        )

    def _open(self, start: _Start) -> FamilyResult:
        proof = OpenBounds(self._copy_bound(), dict(self.small.bounds))
        steps = [*explain_tiling(self.upper.tiling), f"No lower bound meets it. {self.note}".strip()]
        for attempt in self.attempts:
            if attempt.status != NOT_TRIED:
                stopped = "" if attempt.cause in ("slope", "ends") else " when it was stopped"
                steps.append(f"  {attempt.title}: {attempt.status}{stopped}.")
        return FamilyResult(
            graph6=self.graph.graph6,
            upper=Formula.of(self.upper.a, [-self.upper.b]),
            lower=self._open_lower_bound(proof.copy.value or 0),
            from_n=start.from_n,
            from_n_least=False,
            small_n=start.small_n,
            method=None,
            parameters={},
            cause=self._open_cause(),
            steps=tuple(steps),
            _evidence=self._evidence(start, proof),
        )

    def _evidence(self, start: _Start, proof: FormulaProof | OpenBounds) -> Evidence:
        return Evidence(
            PATH_PRODUCTS, start.members, proof, tuple(each.graph6 for each in self.oracle.lenders)
        )

    def _copy_bound(self) -> LowerBound:
        """A quick lower bound on cr(G)."""
        copy, context = self.graph.product(0), self.context
        try:
            bound = minimize(copy, context.settings, Deadline(tuning.COPY_SECONDS), context.resources).proof
        except InputError:
            if not context.cut_short:
                raise
            return LowerBound(copy, 0, Reduction(()))  # a full disk must not cost the rest of the result
        assert bound is not None
        return bound

    def _open_lower_bound(self, copy: int) -> Formula:
        """Each copy needs cr(G) crossings, each two need cr(G □ P1), and a middle window may show a slope."""
        lines = [(copy, copy), (self.small.lower(1) // 2, 0)]
        lines += [(attempt.slope, -attempt.slope * (attempt.d - 1)) for attempt in self.attempts]
        slope, constant = max(lines)
        return Formula.of(slope, [constant])

    def _open_cause(self) -> str:
        causes = [attempt.cause for attempt in self.attempts]
        if self.cause != "time" or not causes:
            return self.cause
        return "base case" if "base case" in causes else causes[0] or "time"
