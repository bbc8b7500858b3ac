"""Lower bounds for joins: which subgraph of G to argue about, and what to do when a case survives.

A lower bound for a spanning subgraph of G holds for G, and many graphs have the formula of a much smaller
subgraph. So the least subgraphs with G's formula race for its proof. The theorems go into a library, from
which the later graphs of a census inherit.

A case that survives either hints at a better drawing, or shows that the claim is too high for some small n.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Generator
from fractions import Fraction

from satcr.base.deadline import Deadline
from satcr.base.scheduler import race
from satcr.families import tuning
from satcr.families.formula import Formula
from satcr.families.joins.arguments import JoinTheorem
from satcr.families.joins.budgets import JoinClaim
from satcr.families.joins.plans import SMALL
from satcr.families.joins.rooted import RootedSearch, Survivor
from satcr.families.joins.subgraphs import canonical, embedding, less_an_edge
from satcr.families.joins.upper import PatternSearch
from satcr.model.factor import Factor

FEWEST_EDGES = 3
"""The smallest subgraph whose formula is tried as a weaker bound."""


class JoinLibrary:
    """The theorems proved and the graphs drawn so far. One process may keep it for a whole census."""

    def __init__(self) -> None:
        self.theorems: list[JoinTheorem] = []
        self.drawings: dict[Factor, PatternSearch] = {}
        """By the canonical form of the graph."""

    def within(self, graph: Factor) -> list[JoinTheorem]:
        """Those about spanning subgraphs, the strongest first, and of those the shortest."""
        found = [theorem for theorem in self.theorems if embedding(theorem.graph, graph)]
        return sorted(found, key=lambda each: (strength(each.claim.formula), -each.size.counts), reverse=True)


def strength(formula: Formula) -> tuple[int, Fraction, Fraction]:
    """A key that orders formulas by their size for large n."""
    mean_constant = sum(formula.constants, Fraction()) / formula.period
    return formula.m, formula.slope, mean_constant


class SubgraphSearch:
    """Adds theorems to the library until they meet these drawings of a join."""

    def __init__(
        self, drawings: PatternSearch, library: JoinLibrary, seed: int, report: Callable[[str], None]
    ) -> None:
        self.graph, self.drawings, self.library = drawings.graph, drawings, library
        self.seed, self.report = seed, report
        self.last_try: RootedSearch | None = None
        """The latest search for the formula of G itself."""
        self.survived = False
        """Whether such a search has ended with a case that it could not close."""
        self._given_up: set[Factor] = set()

    def steps(self) -> Generator[None]:
        """Beside the formula of G, weaker ones are proved, which stand if the search is stopped."""
        self.library.drawings[canonical(self.graph)] = self.drawings
        weaker = race(self._prove_weaker(size) for size in range(FEWEST_EDGES, len(self.graph.edges)))
        yield from race([self._prove(self.graph, is_main=True), weaker], tuning.FORMULA_SHARE)
        if self.succeeded:
            yield from self._settle_small()

    @property
    def succeeded(self) -> bool:
        """Whether the formula of the best drawings is proved."""
        return self._has(self.graph, self.drawings.best().formula)

    def _has(self, graph: Factor, formula: Formula) -> bool:
        return any(theorem.claim.formula == formula for theorem in self.library.within(graph))

    def _drawn(self, graph: Factor) -> Generator[None, None, PatternSearch]:
        """The drawings of a graph, from the library if it has them."""
        key = canonical(graph)
        if key not in self.library.drawings:
            drawings = PatternSearch(key, self.seed)
            yield from drawings.steps(Deadline())
            self.library.drawings[key] = drawings
        return self.library.drawings[key]

    def _prove(self, graph: Factor, is_main: bool) -> Generator[None, None, bool | None]:
        """Prove the formula of `graph`, for whichever of its least subgraphs with that formula is easiest.

        Returns True, which ends a race, or None once every subgraph has been given up.
        """
        drawings = yield from self._drawn(graph)
        while not self._has(graph, formula := drawings.best().formula):
            least = yield from self._least_subgraphs(graph, formula)
            if not least:
                return None
            self.report(f"≥ {formula}, for {' or '.join('g6:' + part.graph.graph6 for part in least)}?")
            yield from race([self._attempt(part, is_main) for part in least])
        return True

    def _least_subgraphs(self, graph: Factor, formula: Formula) -> Generator[None, None, list[PatternSearch]]:
        """The minimal ones among those that seem to have this formula and have not been given up."""
        alike = [canonical(graph)]
        for whole in alike:  # the list grows meanwhile
            for part in less_an_edge(whole):
                if part not in alike:
                    drawings = yield from self._drawn(part)
                    if drawings.best().formula == formula:
                        alike.append(part)
        hopeful = [part for part in alike if part not in self._given_up]
        least = [g for g in hopeful if not any(h != g and embedding(h, g) for h in hopeful)]
        return [self.library.drawings[part] for part in least]

    def _attempt(self, drawings: PatternSearch, is_main: bool) -> Generator[None, None, bool]:
        """Ends the race with a theorem, with better drawings, or by giving this subgraph up."""
        claim = first_claim = _claim(drawings)
        while True:
            rooted = RootedSearch(drawings.graph, claim)
            if is_main:
                self.last_try, self.survived = rooted, False
            try:
                theorem = yield from rooted.steps()
            except Survivor as survivor:
                stars = survivor.stage.stars
                cost = survivor.case.cost(stars)
            else:
                self.library.theorems.append(theorem)
                return True
            if is_main:
                self.survived = True
            yield from _redraw(drawings, stars)
            if _claim(drawings) != first_claim:
                return True
            if len(stars) > SMALL or cost >= claim.at(len(stars)):
                self._given_up.add(canonical(drawings.graph))
                return True
            # The types allow what no drawing does. The formula may yet hold for larger n.
            claim = _lowered(claim, len(stars), cost)

    def _prove_weaker(self, size: int) -> Generator[None]:
        """The formula of the first edges of G, for as long as that is stronger than what is known."""
        part = Factor(self.graph.order, self.graph.edges[:size])
        drawings = yield from self._drawn(part)
        formula = drawings.best().formula
        if formula == self.drawings.best().formula:
            return
        compared_with = None  # comparing is slow, so it is done only when the library has grown
        for _ in self._prove(part, is_main=False):
            if compared_with != len(self.library.theorems):
                compared_with = len(self.library.theorems)
                known = self.library.within(self.graph)
                if known and strength(known[0].claim.formula) >= strength(formula):
                    return
            yield

    def _settle_small(self) -> Generator[None]:
        """Prove the values at those small n where G needs more than the subgraph that gave the formula."""
        while True:
            upper, known = self.drawings.best(), self.library.within(self.graph)
            short = [n for n in upper.small if max(theorem.claim.at(n) for theorem in known) < upper.at(n)]
            if not short:
                return
            self.report(f"the values up to n = {max(short)}")
            values = tuple(map(upper.at, range(1, max(short) + 1)))
            # Beyond these values it claims no more than Z(m, n), which is known.
            rooted = RootedSearch(self.graph, JoinClaim(Formula.of(0, [0], self.graph.order), values))
            try:
                theorem = yield from rooted.steps()
                self.library.theorems.append(theorem)
            except Survivor as survivor:
                before = _claim(self.drawings)
                yield from _redraw(self.drawings, survivor.stage.stars)
                if _claim(self.drawings) == before:
                    return
                yield from self._prove(self.graph, is_main=True)


def _claim(drawings: PatternSearch) -> JoinClaim:
    """That these drawings are the best."""
    upper = drawings.best()
    return JoinClaim(upper.formula, upper.exceptions)


def _lowered(claim: JoinClaim, n: int, value: int) -> JoinClaim:
    small = [claim.at(k) for k in range(1, max(len(claim.small), n) + 1)]
    small[n - 1] = value
    return JoinClaim(claim.formula, tuple(small))


def _redraw(drawings: PatternSearch, stars: tuple[int, ...]) -> Generator[None]:
    """Look for a better drawing, above all one in which stars repeat as these types do."""
    before = _claim(drawings)
    like_the_types = sorted(Counter(stars).values(), reverse=True)[:SMALL]
    all_different, all_twice = [1] * min(len(stars), SMALL), [2] * len(like_the_types)
    for effort in tuning.REDRAW_EFFORTS:
        for counts in (like_the_types, all_different, all_twice):
            yield
            drawings.draw(counts, Deadline(), effort)
        yield from drawings.steps(Deadline(), effort)
        if _claim(drawings) != before:
            return
