"""The cores of an instance: what is left to solve after the reductions, and the way back."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import islice

from satcr.base.garbage import no_collecting
from satcr.graphs.planar_parts import shrink_planar_parts
from satcr.graphs.planarity.embedding import is_planar
from satcr.graphs.planarity.planarization import Crossings, realize, realize_embedded
from satcr.graphs.reductions import Bundle, blocks, series_parallel, single
from satcr.model.drawing import Drawing
from satcr.model.instance import Capacity, Instance, Pair
from satcr.model.pairs import Pairs
from satcr.model.proof import LowerBound, Part


class Core:
    """A simple graph whose edges are bundles of the edges of `whole`."""

    def __init__(self, whole: Instance, bundles: list[Bundle], is_block: bool) -> None:
        self.whole, self.bundles, self.is_block = whole, bundles, is_block
        self.is_plain, self.capacities = whole.is_plain, whole.capacities
        self.vertices = tuple(sorted({v for bundle in bundles for v in (bundle.tail, bundle.head)}))
        position = {v: i for i, v in enumerate(self.vertices)}
        self.edges = tuple((position[bundle.tail], position[bundle.head]) for bundle in bundles)
        self.multiplicities = [len(bundle.cut) for bundle in bundles]

    @cached_property
    def instance(self) -> Instance:
        graph = Instance(tuple(range(len(self.vertices))), self.edges)
        if self.is_plain:
            t = self.multiplicities
            if max(t, default=1) == 1:
                return graph
            return Instance(graph.vertices, self.edges, {(e, f): t[e] * t[f] for e, f in graph.pairs()})
        weights = self.whole.weights
        return Instance(
            graph.vertices,
            self.edges,
            None if weights is None else {new: weights[old] for old, new in self._kept(weights)},
            tuple(Capacity(frozenset(new for _, new in self._kept(c.pairs)), c.max) for c in self.capacities),
        )

    @cached_property
    def pairs(self) -> Pairs:
        return Pairs(self.instance)

    def cost(self, crossings: Crossings) -> int:
        if self.is_plain:
            t = self.multiplicities
            return sum(t[e] * t[f] for e, others in enumerate(crossings) for f in others) // 2
        return Drawing(self.edges, crossings).cost(self.instance)

    def part(self, bound: LowerBound) -> Part:
        return Part(bound, self.vertices, tuple(tuple(map(tuple, b.paths)) for b in self.bundles))

    def whole_pairs(self, pairs: Iterable[Pair]) -> list[Pair]:
        return [
            (min(g, h), max(g, h))
            for e, f in pairs
            for g, _ in self.bundles[e].cut
            for h, _ in self.bundles[f].cut
        ]

    def _kept(self, pairs: Iterable[Pair]) -> list[tuple[Pair, Pair]]:
        new = {bundle.cut[0][0]: e for e, bundle in enumerate(self.bundles)}
        return [((e, f), (new[e], new[f])) for e, f in pairs if e in new and f in new]


@no_collecting()
def cores(instance: Instance, reduce: bool = True) -> list[Core]:
    """Instances whose optima add up to this one's. Planar blocks need no crossing, and are dropped."""
    n, edges = len(instance.vertices), instance.edges
    if is_planar(n, edges):
        return []
    if not reduce:
        return [Core(instance, series_parallel(edges, range(len(edges)), suppress=False), False)]
    found = blocks(edges)
    if instance.is_plain:
        reduced = [Core(instance, series_parallel(edges, block), True) for block in found]
        if len(reduced) > 1:
            reduced = [core for core in reduced if not is_planar(len(core.vertices), core.edges)]
        shrunk = [(core, shrink_planar_parts(core.bundles)) for core in reduced]
        return [
            core if bundles is core.bundles else Core(instance, bundles, True) for core, bundles in shrunk
        ]
    # Capacities tie the blocks together.
    kept = [block for block in found if not is_planar(n, [edges[e] for e in block])]
    return [
        Core(instance, [single(edges, e) for e in sorted(e for block in kept for e in block)], len(kept) == 1)
    ]


def lift(instance: Instance, drawn: Sequence[tuple[Core, Crossings]]) -> Drawing:
    """The checked drawing of the whole instance that drawings of all its cores give."""
    lists: list[Sequence[int]] = [()] * len(instance.edges)
    for core, crossings in drawn:
        if not core.is_block:
            crossings = _within_blocks(core, crossings)
        for bundle, met in zip(core.bundles, _edges_met(core, crossings), strict=True):
            for e, forward in bundle.cut:
                lists[e] = met if forward else met[::-1]
    checked = realize(len(instance.vertices), instance.edges, lists)
    drawing = None if checked is None else Drawing(instance.named_edges, checked)
    if drawing is None or not drawing.respects_capacities(instance):
        raise RuntimeError("a drawing failed its check; this is a bug in satcr, please report it")
    return drawing


def _within_blocks(core: Core, crossings: Crossings) -> Crossings:
    """Blocks can be drawn apart, and must be, to leave room for what was dropped between them."""
    block = {e: i for i, edges in enumerate(blocks(core.edges)) for e in edges}
    kept = [
        [f for f in others if e in block and block[e] == block.get(f)] for e, others in enumerate(crossings)
    ]
    return tuple(map(tuple, kept))


def _edges_met(core: Core, crossings: Crossings) -> list[list[int]]:
    """For each bundle, the edges of the whole graph that it crosses."""
    cuts = [[e for e, _ in bundle.cut] for bundle in core.bundles]
    if max(core.multiplicities) == 1:
        edge = [cut[0] for cut in cuts]
        return [[edge[f] for f in others] for others in crossings]
    # Which strand of a bundle comes first depends on the side from which it is met.
    realized = realize_embedded(len(core.vertices), core.edges, crossings)
    assert realized is not None
    crossings, plan, after = realized
    from_left = iter((after[plan.leaving()] % 2 == 0).tolist())
    return [
        [
            g
            for f, left in zip(others, islice(from_left, len(others)), strict=True)
            for g in cuts[f][:: 1 if left else -1]
        ]
        for others in crossings
    ]
