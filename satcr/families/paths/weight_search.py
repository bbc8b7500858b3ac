"""Choosing the weights of a window of G □ Pn, so that every drawing seen so far is heavy enough.

A small integer program keeps them as close to `first_weights` as the drawings allow. They are equal on the
orbits of Aut(G) and of the reflection, which keeps those symmetries for the solver that must prove them.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import networkx as nx
import numpy as np

from satcr.base.deadline import Deadline
from satcr.base.highs import IntegerProgram
from satcr.families import tuning
from satcr.families.paths.weights import Weights, first_weights, off_centre, translates
from satcr.graphs.automorphisms import automorphisms, orbits
from satcr.model.factor import Factor
from satcr.model.instance import Pair
from satcr.model.pairs import Pairs
from satcr.model.proof import Ints

FIRM = 3
"""Edges that are held by at least so many paths are all alike."""


class Demand(NamedTuple):
    """The weights of these pairs, with repeats, must add up to at least this."""

    pairs: Sequence[Pair]
    least: int


class WeightChooser:
    """The pairs of one `group` share a weight, and `leaders` has a pair of each group.

    The groups are the orbits. With `coarse`, they join all pairs of like edges, so one drawing teaches more.
    """

    def __init__(self, graph: Factor, d: int, coarse: bool = False) -> None:
        self.graph, self.d = graph, d
        self.pairs = pairs = Pairs(graph.product(d))
        first_vertices = np.arange(d + 1)[:, None] * graph.order
        reflection = pairs.images((first_vertices[::-1] + np.arange(graph.order)).ravel())
        if coarse:
            kinds = _kinds(graph, d)
            one, other = np.sort((kinds[pairs.first], kinds[pairs.second]), axis=0)
            labels = one * (kinds.max() + 1) + other
            labels = np.minimum(labels, labels[reflection])
        else:
            moves = [pairs.images((first_vertices + g).ravel()) for g in automorphisms(graph.product(0))]
            labels = orbits(len(pairs), [reflection, *moves])
        _, leaders, self.group = np.unique(labels, return_index=True, return_inverse=True)
        self.leaders = pairs.named(leaders)
        self.translates: dict[int, tuple[int, ...]] = {}
        """For each group, the groups of the translates of its pairs. Their weights add up to the unit."""
        for row in translates(graph, d):
            groups = self._groups(row).tolist()
            self.translates.update(dict.fromkeys(groups, tuple(sorted(groups))))

    def choose(self, unit: int, demands: Iterable[Demand], deadline: Deadline) -> Weights | None:
        """None if no such weights were found in this unit, or time ran out."""
        first = first_weights(self.graph, self.d, unit)
        values = np.array([first.get(pair, 0) for pair in self.leaders])
        needs = [(self._groups(pairs), least) for pairs, least in demands]
        too_light = any(values[groups].sum() < least for groups, least in needs)
        if too_light and not self._move(unit, values, needs, deadline):
            return None
        weights = values[self.group]
        positive = np.flatnonzero(weights)
        return dict(zip(self.pairs.named(positive), weights[positive].tolist(), strict=True))

    def _groups(self, pairs: Iterable[Pair]) -> Ints:
        return self.group[self.pairs.numbers(pairs)]

    def _move(self, unit: int, values: Ints, needs: list[tuple[Ints, int]], deadline: Deadline) -> bool:
        """Change `values` to meet the needs. Only groups that a drawing meets, and their translates, move."""
        rows = sorted({self.translates[group] for groups, _ in needs for group in groups.tolist()})
        moving = np.unique([group for row in rows for group in row]).astype(np.int64)
        size = len(moving)
        if size == 0:
            return False
        milp = IntegerProgram(
            gap=tuning.WEIGHT_GAP, most_nodes=tuning.WEIGHT_NODES, should_stop=lambda: deadline.passed
        )
        # A weight is its first value, plus a rise, minus a fall. Rising costs more far from the centre.
        distances = [1 + off_centre(self.graph, self.d, self.leaders[group]) for group in moving]
        milp.add_columns(distances, upper=unit - values[moving])
        milp.add_columns(np.zeros(size), upper=values[moving])

        def add_sum(groups: Ints, low: float, high: float) -> None:
            rises, counts = np.unique(np.searchsorted(moving, groups), return_counts=True)
            now = values[groups].sum()
            milp.add_row(
                np.r_[rises, rises + size], np.r_[counts, -counts], lower=low - now, upper=high - now
            )

        for row in rows:
            add_sum(np.array(row), unit, unit)
        for groups, least in needs:
            add_sum(groups, least, np.inf)
        is_solved = milp.solve()
        if milp.has_failed:
            raise RuntimeError("HiGHS could not run the search for weights: please report this bug")
        if is_solved:
            rises, falls = np.rint(milp.values).astype(np.int64).reshape(2, size)
            values[moving] += rises - falls
        return is_solved


def _kinds(graph: Factor, d: int) -> Ints:
    """Edges are alike if they have one position and are held equally firmly: by 1, 2 or more paths in G."""
    shape = graph.to_networkx()
    firmness = [nx.edge_connectivity(shape, u, v, cutoff=FIRM) for u, v in graph.edges]
    firmness += [degree for _, degree in shape.degree]
    edges = range(len(graph.product_edges(d)))
    return np.array([(FIRM + 1) * graph.position(e) + min(FIRM, firmness[e % graph.period]) for e in edges])
