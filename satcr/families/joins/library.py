"""Lower bounds for joins: which subgraph to argue about, and what to do when a case survives."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Generator
from fractions import Fraction

from satcr.base.deadline import Deadline
from satcr.families import tuning
from satcr.families.formula import Formula
from satcr.families.joins.budgets import Claim
from satcr.families.joins.rooted import RootedSearch, Survivor, Theorem
from satcr.families.joins.subgraphs import canonical, embedding, less_an_edge
from satcr.families.joins.upper import SMALL, PatternSearch
from satcr.families.race import share_time
from satcr.model.factor import Factor


class Library:
    """The theorems proved and the graphs drawn so far. One process may keep it for a whole census."""

    def __init__(self) -> None:
        self.theorems: list[Theorem] = []
        self.searches: dict[Factor, PatternSearch] = {}

    def within(self, graph: Factor) -> list[Theorem]:
        """Those about spanning subgraphs, the strongest first, and of those the shortest."""
        found = [theorem for theorem in self.theorems if embedding(theorem.graph, graph)]
        return sorted(found, key=lambda t: (strength(t.claim.formula), -t.size["counts"]), reverse=True)


def strength(formula: Formula) -> tuple[int, Fraction, Fraction]:
    return formula.m, formula.slope, sum(formula.constants, Fraction()) / formula.period


class SubgraphSearch:
    """Adds theorems to the library until they meet the drawings of `search`. `rooted` is its last try."""

    def __init__(
        self, search: PatternSearch, library: Library, seed: int, report: Callable[[str], None]
    ) -> None:
        self.graph, self.search, self.library = search.graph, search, library
        self.seed, self.report = seed, report
        self.rooted: RootedSearch | None = None
        self.survived = False
        self._failed: set[Factor] = set()

    def steps(self) -> Generator[None]:
        self.library.searches[canonical(self.graph)] = self.search
        rungs = (self._climb(size) for size in range(3, len(self.graph.edges)))
        yield from share_time([self._reach(self.graph, True), share_time(rungs, 1)], tuning.FORMULA_SHARE)
        if self.succeeded:
            yield from self._settle_small()

    @property
    def succeeded(self) -> bool:
        return self._has(self.graph, self.search.best().formula)

    def _has(self, graph: Factor, formula: Formula) -> bool:
        return any(theorem.claim.formula == formula for theorem in self.library.within(graph))

    def _drawn(self, graph: Factor) -> Generator[None, None, PatternSearch]:
        key = canonical(graph)
        if key not in self.library.searches:
            search = PatternSearch(key, self.seed)
            yield from search.steps(Deadline())
            self.library.searches[key] = search
        return self.library.searches[key]

    def _reach(self, graph: Factor, main: bool) -> Generator[None, None, bool | None]:
        """Prove the formula of `graph`, for whichever of its least subgraphs with that formula is easiest."""
        search = yield from self._drawn(graph)
        while not self._has(graph, formula := search.best().formula):
            least = yield from self._least(graph, formula)
            if not least:
                return None
            self.report(f"≥ {formula}, for {' or '.join('g6:' + part.graph.graph6 for part in least)}?")
            yield from share_time([self._attempt(part, main) for part in least], 1)
        return True

    def _least(self, graph: Factor, formula: Formula) -> Generator[None, None, list[PatternSearch]]:
        alike = [canonical(graph)]
        for whole in alike:
            for part in less_an_edge(whole):
                if part not in alike and (yield from self._drawn(part)).best().formula == formula:
                    alike.append(part)
        hopeful = [part for part in alike if part not in self._failed]
        least = [g for g in hopeful if not any(h != g and embedding(h, g) for h in hopeful)]
        return [self.library.searches[part] for part in least]

    def _attempt(self, search: PatternSearch, main: bool) -> Generator[None, None, bool]:
        """Ends with a theorem, with better drawings, or by giving this subgraph up."""
        claim = first = _claim(search)
        while True:
            rooted = RootedSearch(search.graph, claim)
            if main:
                self.rooted, self.survived = rooted, False
            try:
                self.library.theorems.append((yield from rooted.steps()))
                return True
            except Survivor as survivor:
                stars, cost = survivor.stage.stars, survivor.case.cost(survivor.stage.stars)
            self.survived |= main
            yield from _redraw(search, stars)
            if _claim(search) != first:
                return True
            if len(stars) > SMALL or cost >= claim.at(len(stars)):
                self._failed.add(canonical(search.graph))
                return True
            # The types allow what no drawing does. The formula may yet hold for larger n.
            small = [claim.at(n) for n in range(1, max(len(claim.small), len(stars)) + 1)]
            small[len(stars) - 1] = cost
            claim = Claim(claim.formula, tuple(small))

    def _climb(self, size: int) -> Generator[None]:
        """The formula of the first edges of G, for as long as that is stronger than what is known."""
        part = Factor(self.graph.order, self.graph.edges[:size])
        formula, seen = (yield from self._drawn(part)).best().formula, -1
        for _ in self._reach(part, False) if formula != self.search.best().formula else ():
            if seen < (seen := len(self.library.theorems)):
                known = self.library.within(self.graph)
                if known and strength(known[0].claim.formula) >= strength(formula):
                    return
            yield

    def _settle_small(self) -> Generator[None]:
        """Where G needs more crossings than the subgraph that gave the formula."""
        while True:
            upper, known = self.search.best(), self.library.within(self.graph)
            short = [n for n in upper.small if max(t.claim.at(n) for t in known) < upper.at(n)]
            if not short:
                return
            self.report(f"the values up to n = {max(short)}")
            values = tuple(map(upper.at, range(1, max(short) + 1)))
            rooted = RootedSearch(self.graph, Claim(Formula.of(0, [0], self.graph.order), values))
            try:
                self.library.theorems.append((yield from rooted.steps()))
            except Survivor as survivor:
                before = _claim(self.search)
                yield from _redraw(self.search, survivor.stage.stars)
                if _claim(self.search) == before:
                    return
                yield from self._reach(self.graph, True)


def _claim(search: PatternSearch) -> Claim:
    upper = search.best()
    return Claim(upper.formula, upper.exceptions)


def _redraw(search: PatternSearch, stars: tuple[int, ...]) -> Generator[None]:
    """Look for a better drawing, above all one in which stars repeat as these types do."""
    before, counts = _claim(search), sorted(Counter(stars).values(), reverse=True)[:SMALL]
    for effort in tuning.REDRAW_EFFORTS:
        for shape in (counts, [1] * min(len(stars), SMALL), [2] * len(counts)):
            yield
            search.draw(shape, Deadline(), effort)
        yield from search.steps(Deadline(), effort)
        if _claim(search) != before:
            return
