"""Choosing window weights under which every drawing seen so far is heavy enough: a small MILP.

Weights are equal on the orbits of Aut(G) and of the reflection, which keeps those symmetries for the
solver, and as close to `first_weights` as the drawings allow.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence

import highspy
import networkx as nx
import numpy as np

from satcr.base.deadline import Deadline
from satcr.families.paths.weights import Weights, first_weights, off_centre, translates
from satcr.graphs.automorphisms import automorphisms, orbits
from satcr.model.factor import Factor
from satcr.model.instance import Pair
from satcr.model.pairs import Pairs
from satcr.model.proof import Ints

MAX_NODES = 500

Demand = tuple[Sequence[Pair], int]
"""The weights of these pairs, with repeats, must add up to at least this."""


class WeightSearch:
    """With `coarse`, like edges share their weights, so that one drawing teaches more."""

    def __init__(self, graph: Factor, d: int, coarse: bool = False) -> None:
        self.graph, self.d = graph, d
        self.pairs = pairs = Pairs(graph.product(d))
        copies = np.arange(d + 1)[:, None] * graph.order
        reflection = pairs.images((copies[::-1] + np.arange(graph.order)).ravel())
        if coarse:
            kinds = _kinds(graph, d)
            one, other = np.sort((kinds[pairs.first], kinds[pairs.second]), axis=0)
            labels = one * (kinds.max() + 1) + other
            labels = np.minimum(labels, labels[reflection])
        else:
            moves = [pairs.images((copies + g).ravel()) for g in automorphisms(graph.product(0))]
            labels = orbits(len(pairs), [reflection, *moves])
        _, leaders, self.orbit = np.unique(labels, return_index=True, return_inverse=True)
        self.leaders = self.pairs.named(leaders)
        self.rows = {}
        for row in translates(graph, d):
            columns = self._columns(row)
            self.rows.update(dict.fromkeys(columns.tolist(), tuple(sorted(columns.tolist()))))

    def choose(self, unit: int, demands: Iterable[Demand], deadline: Deadline) -> Weights | None:
        """None if no such weights were found in this unit, or time ran out."""
        first = first_weights(self.graph, self.d, unit)
        values = np.array([first.get(pair, 0) for pair in self.leaders])
        needs = [(self._columns(pairs), least) for pairs, least in demands]
        too_light = any(values[columns].sum() < least for columns, least in needs)
        if too_light and not self._solve(unit, values, needs, deadline):
            return None
        weights = values[self.orbit]
        positive = np.flatnonzero(weights)
        return dict(zip(self.pairs.named(positive), weights[positive].tolist(), strict=True))

    def _columns(self, pairs: Iterable[Pair]) -> Ints:
        return self.orbit[self.pairs.numbers(pairs)]

    def _solve(self, unit: int, values: Ints, needs: list[tuple[Ints, int]], deadline: Deadline) -> bool:
        """Change `values`. Only orbits that some drawing meets, and their translates, have to move."""
        rows = sorted({self.rows[c] for columns, _ in needs for c in columns.tolist()})
        moving = np.unique([c for row in rows for c in row]).astype(np.int64)
        size = len(moving)
        if size == 0:
            return False
        milp = highspy.Highs()
        milp.setOptionValue("output_flag", False)
        milp.setOptionValue("mip_rel_gap", 0.3)
        milp.setOptionValue("mip_heuristic_run_feasibility_jump", False)
        milp.setOptionValue("mip_max_nodes", MAX_NODES)
        milp.cbMipInterrupt.subscribe(lambda event: event.interrupt(deadline.passed))
        # A weight is its first value, plus a first variable, minus a second.
        milp.addVars(2 * size, np.zeros(2 * size), np.concatenate((unit - values[moving], values[moving])))
        every = np.arange(2 * size, dtype=np.int32)
        milp.changeColsIntegrality(2 * size, every, np.ones(2 * size, np.uint8))
        distances = [1.0 + off_centre(self.graph, self.d, self.leaders[c]) for c in moving]
        milp.changeColsCost(size, every[:size], np.array(distances))

        def add(columns: Ints, low: float, high: float) -> None:
            at, counts = np.unique(np.searchsorted(moving, columns), return_counts=True)
            now = values[columns].sum()
            milp.addRow(low - now, high - now, 2 * len(at), np.r_[at, at + size], np.r_[counts, -counts])

        for row in rows:
            add(np.array(row), unit, unit)
        for columns, least in needs:
            add(columns, least, highspy.kHighsInf)
        if milp.run() == highspy.HighsStatus.kError:
            raise RuntimeError("HiGHS could not run the search for weights: please report this bug")
        if milp.getInfo().primal_solution_status != highspy.kSolutionStatusFeasible:
            return False
        change = np.rint(milp.getSolution().col_value).astype(np.int64)
        values[moving] += change[:size] - change[size:]
        return True


def _kinds(graph: Factor, d: int) -> Ints:
    """Edges are alike if they have one position and are held equally firmly: by 1, 2 or more paths in G."""
    shape = graph.to_networkx()
    firmness = [nx.edge_connectivity(shape, u, v, cutoff=3) for u, v in graph.edges]
    firmness += [degree for _, degree in shape.degree]
    size = len(graph.product_edges(d))
    return np.array([4 * graph.position(e) + min(3, firmness[e % graph.period]) for e in range(size)])
