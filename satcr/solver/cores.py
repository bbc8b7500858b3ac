"""The cores of an instance: what is left to solve after the reductions, and the way back.

Crossing numbers add up over blocks, and a planar block needs no crossing. In a *plain* instance, one without
weights and capacities, a block shrinks further to its non-planar core (Chimani and Gutwenger, 2009): a planar
piece that hangs between two vertices becomes one edge, a *bundle*, which counts as often as the piece's
smallest cut has edges. `cores` reduces an instance, and `lift` turns drawings of the cores into one of the
whole. `satcr.graphs` has the reductions themselves.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cached_property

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
    """A simple graph whose edges are bundles of the edges of `whole`.

    Its vertex i is `vertices[i]` there, and its edge e counts `multiplicities[e]` times. Unless `is_block`,
    it may consist of several blocks.
    """

    def __init__(self, whole: Instance, bundles: list[Bundle], is_block: bool) -> None:
        self.whole, self.bundles, self.is_block = whole, bundles, is_block
        self.is_plain, self.capacities = whole.is_plain, whole.capacities
        self.vertices = tuple(sorted({v for bundle in bundles for v in (bundle.tail, bundle.head)}))
        position = {v: i for i, v in enumerate(self.vertices)}
        self.edges = tuple((position[bundle.tail], position[bundle.head]) for bundle in bundles)
        self.multiplicities = [len(bundle.cut) for bundle in bundles]

    @cached_property
    def instance(self) -> Instance:
        """The core as an instance of its own. Two bundles cross at the product of their multiplicities."""
        graph = Instance(tuple(range(len(self.vertices))), self.edges)
        if self.is_plain:
            times = self.multiplicities
            if max(times, default=1) == 1:
                return graph
            return Instance(
                graph.vertices, self.edges, {(e, f): times[e] * times[f] for e, f in graph.pairs()}
            )
        weights = self.whole.weights
        if weights is not None:
            weights = {new: weights[old] for old, new in self._renumbered(weights).items()}
        capacities = tuple(
            Capacity(frozenset(self._renumbered(capacity.pairs).values()), capacity.max)
            for capacity in self.capacities
        )
        return Instance(graph.vertices, self.edges, weights, capacities)

    @cached_property
    def pairs(self) -> Pairs:
        """The table of its pairs. That is quadratic in the edges, so a large core must never ask."""
        return Pairs(self.instance)

    def cost(self, crossings: Crossings) -> int:
        """What a drawing of the core costs in the whole instance."""
        if self.is_plain:
            times = self.multiplicities
            return sum(times[e] * times[f] for e, others in enumerate(crossings) for f in others) // 2
        return Drawing(self.edges, crossings).cost(self.instance)

    def part(self, bound: LowerBound) -> Part:
        """A bound on the core, with the place of the core in the whole instance."""
        return Part(bound, self.vertices, tuple(tuple(map(tuple, bundle.paths)) for bundle in self.bundles))

    def _renumbered(self, pairs: Iterable[Pair]) -> dict[Pair, Pair]:
        """Those of these pairs of the whole that lie in the core, each with its name there."""
        new = {bundle.cut[0][0]: e for e, bundle in enumerate(self.bundles)}
        return {(e, f): (new[e], new[f]) for e, f in pairs if e in new and f in new}


@no_collecting()
def cores(instance: Instance, reduce: bool = True) -> list[Core]:
    """Instances whose optima add up to this one's. Planar blocks need no crossing, and are dropped."""
    n, edges = len(instance.vertices), instance.edges
    if is_planar(n, edges):
        return []
    if not reduce:
        merged = series_parallel(edges, range(len(edges)), suppress=False)
        return [Core(instance, merged, is_block=False)]
    if instance.is_plain:
        return _plain_cores(instance)
    # Capacities tie the blocks together.
    kept = [block for block in blocks(edges) if not is_planar(n, [edges[e] for e in block])]
    bundles = [single(edges, e) for e in sorted(e for block in kept for e in block)]
    return [Core(instance, bundles, is_block=len(kept) == 1)]


def _plain_cores(instance: Instance) -> list[Core]:
    """One core for each non-planar block of a plain instance that is not planar."""
    edges = instance.edges
    reduced = [Core(instance, series_parallel(edges, block), is_block=True) for block in blocks(edges)]
    if len(reduced) > 1:
        reduced = [core for core in reduced if not is_planar(len(core.vertices), core.edges)]
    found = []
    for core in reduced:
        bundles = shrink_planar_parts(core.bundles)
        found.append(core if bundles is core.bundles else Core(instance, bundles, is_block=True))
    return found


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
    crossings, planarization, after = realized
    from_left = iter((after[planarization.leaving()] % 2 == 0).tolist())
    met = []
    for others in crossings:
        along = []
        for f in others:
            along += cuts[f] if next(from_left) else cuts[f][::-1]
        met.append(along)
    return met
