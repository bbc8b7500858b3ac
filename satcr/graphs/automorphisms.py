"""Automorphisms of an instance, by colour refinement and individualisation as in McKay's nauty.

*Refinement* recolours each vertex by the colours around it, until no colour class (a *cell*) splits any more.
*Individualising* a vertex gives it a colour of its own. Doing both in turns ends with a colour for each
vertex. If another choice of vertices ends with the same colours, matching them may be an automorphism.

Colours are hashes. A collision, or a search cut short, can only lose automorphisms: each one that is
returned has been tested against the edges, the weights and the capacities. Any subgroup is sound.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence

import networkx as nx
import numpy as np
from numpy.typing import NDArray

from satcr.model.instance import Instance
from satcr.model.pairs import Pairs
from satcr.model.proof import Ints, Permutation

Colours = NDArray[np.uint64]

EFFORT = 300_000_000
"""Matrix entries that the refinements of one search may visit."""

EFFORT_OF_A_ROUND = 30_000
"""What a round of refinement is charged, beyond the entries that it visits."""


def automorphisms(instance: Instance) -> list[Permutation]:
    """Generators of the vertex permutations that keep the edges, weights and family of capacities."""
    return generators(Pairs(instance))


def generators(pairs: Pairs, marked: Sequence[Ints] = ()) -> list[Permutation]:
    """As `automorphisms`, and also keeping each of the `marked` sets of pairs."""
    return _AutomorphismSearch(pairs, marked).generators()


def orbits(size: int, permutations: Sequence[Ints]) -> Ints:
    """For each point, the least point of its orbit."""
    least = np.arange(size)
    while True:
        before = least
        for images in permutations:
            least = np.minimum(least, least[images])
            least[images] = np.minimum(least, least[images])
            least = least[least]
        if np.array_equal(least, before):
            return least


def few(found: Sequence[Permutation], most: int = 12) -> list[Permutation]:
    """At most `most` random products of the generators. These nearly always have the same orbits."""
    if len(found) <= most:
        return list(found)
    random, products = np.random.default_rng(0), []
    for _ in range(most):
        product = np.arange(len(found[0]))
        for i in random.integers(len(found), size=2 * len(found)):
            product = product[list(found[i])]
        products.append(tuple(product.tolist()))
    return products


def elements(found: Sequence[Permutation], most: int) -> list[Permutation]:
    """Up to `most` elements of the generated group, other than the identity.

    The generators come first and their conjugates next, as those move few points if the generators do.
    """
    if not found:
        return []
    identity = tuple(range(len(found[0])))
    listed = [identity, *found]
    seen = set(listed)
    inverses = [np.argsort(g).tolist() for g in found]
    for by_conjugation in (True, False):
        for h in listed:
            if len(listed) > most:
                break
            for g, inverse in zip(found, inverses, strict=True):
                first = inverse if by_conjugation else identity
                product = tuple(g[h[v]] for v in first)
                if product not in seen:
                    seen.add(product)
                    listed.append(product)
    return listed[1 : most + 1]


_ADD, _TIMES, _SHIFT = np.uint64(0x9E3779B97F4A7C15), np.uint64(0xBF58476D1CE4E5B9), np.uint64(31)


def _mix(values: NDArray[np.integer]) -> Colours:
    """A hash of each value. Sums of hashes then stand for multisets."""
    mixed = (values.view(np.uint64) + _ADD) * _TIMES
    return (mixed ^ (mixed >> _SHIFT)) * _TIMES ^ (mixed >> _SHIFT)


class _AutomorphismSearch:
    """`values` is what must be kept of each pair: its weight and its marks.

    `labels[e, f]` is a hash of that and of the capacities on the pair, or None if all pairs are alike.
    """

    def __init__(self, pairs: Pairs, marked: Sequence[Ints]) -> None:
        self.pairs = pairs
        self.values = pairs.weights
        for numbers in marked:
            self.values = 2 * np.unique(self.values, return_inverse=True)[1]
            self.values[numbers] += 1
        self.capacities = {(numbers.tobytes(), most) for numbers, most in pairs.capacities}
        labels = _mix(self.values)
        for numbers, most in pairs.capacities:
            labels[numbers] += _mix(np.array([hash((len(numbers), most))]))
        self.labels = None
        if (labels != labels[:1]).any():
            self.labels = np.zeros((pairs.m, pairs.m), np.uint64)
            self.labels[pairs.first, pairs.second] = self.labels[pairs.second, pairs.first] = _mix(labels)
        self.effort = EFFORT

    def generators(self) -> list[Permutation]:
        """Individualise along one path. Then, from its end back, try each other choice of a vertex."""
        path = [self.refine(np.zeros(self.pairs.n, np.uint64))]
        while len(cell := _target_cell(path[-1])):
            path.append(self.refine(path[-1], cell[0]))
            if self.effort < 0:
                return []
        found: list[Permutation] = []
        orbit = nx.utils.UnionFind()
        for depth in range(len(path) - 2, -1, -1):
            base, *others = _target_cell(path[depth]).tolist()
            tried = [base]
            for v in others:
                if any(orbit[v] == orbit[u] for u in tried):
                    continue
                tried.append(v)
                if image := self.match(path[depth + 1 :], self.refine(path[depth], v)):
                    found.append(image)
                    for u, w in enumerate(image):
                        orbit.union(u, w)
                if self.effort < 0:
                    return found
        return found

    def refine(self, colours: Colours, individual: int | None = None) -> Colours:
        """The stable colouring, after the vertex `individual` has got a colour of its own."""
        ends = self.pairs.ends
        colours = colours.copy()
        if individual is not None:
            colours[individual] ^= np.uint64(1)
        cells_before, cells = 0, len(set(colours.tolist()))
        while cells_before < cells < len(colours):
            colours = _mix(colours)
            edges = _mix(colours[ends].sum(axis=1))
            if self.labels is not None:
                edges = _mix(edges + self.labels @ edges)
            np.add.at(colours, ends, edges[:, None])
            self.effort -= EFFORT_OF_A_ROUND + (0 if self.labels is None else self.labels.size)
            cells_before, cells = cells, len(set(colours.tolist()))
        return colours

    def match(self, path: list[Colours], colours: Colours) -> Permutation | None:
        """An automorphism that takes the colouring `path[0]` to `colours`."""
        if self.effort < 0 or not np.array_equal(np.sort(path[0]), np.sort(colours)):
            return None
        # Guess first that whatever may stay does stay: that finds the generators which move least.
        moved = np.flatnonzero(path[0] != colours)
        image = np.arange(len(colours))
        image[moved[np.argsort(path[0][moved])]] = moved[np.argsort(colours[moved])]
        if self.keeps_instance(image):
            return tuple(image.tolist())
        for v in _target_cell(colours):
            if len(path) > 1 and (found := self.match(path[1:], self.refine(colours, v))):
                return found
        return None

    def keeps_instance(self, image: Ints) -> bool:
        if (self.pairs.edge_images(image) < 0).any():
            return False
        if not self.capacities and (self.values == self.values[:1]).all():
            return True
        images = self.pairs.images(image)
        moved = {(np.sort(images[numbers]).tobytes(), most) for numbers, most in self.pairs.capacities}
        return np.array_equal(self.values[images], self.values) and moved == self.capacities


def _target_cell(colours: Colours) -> Ints:
    """The vertices of a largest colour class; none if each has a colour of its own."""
    sizes = Counter(colours.tolist())
    size, colour = max(((size, colour) for colour, size in sizes.items()), default=(0, 0))
    return np.flatnonzero((colours == np.uint64(colour)) & (size > 1))
