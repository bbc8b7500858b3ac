"""A lower bound by counting: a small subgraph is solved, and its bound is averaged over all its copies.

*Twins* are vertices with the same neighbours, apart from each other. Any choice of a few vertices from each
class of twins induces the same graph, the *sample*, as any 7 vertices of K100 induce K7. Suppose that the
sample needs k crossings, and that a random copy of it contains any given crossing with probability at most p.
Then a drawing of the whole has at least k / p crossings. This is the standard counting argument for Kn.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Generator, Iterator
from contextlib import closing
from fractions import Fraction
from itertools import combinations, permutations
from math import ceil, perm, prod

from satcr.base.steps import advance
from satcr.model.instance import Instance
from satcr.model.proof import Copies, LowerBound, Reduction
from satcr.solver import tuning
from satcr.solver.bracket import Bracket, Narrow
from satcr.solver.cores import cores
from satcr.solver.large.subgraphs import Subgraph, neighbours


def count_copies(bracket: Bracket, narrow: Narrow) -> Generator[None]:
    """Offer the bounds that ever larger samples give. Every pair must weigh at least 1."""
    core = bracket.core
    around = neighbours(len(core.vertices), core.edges)
    classes = _twin_classes(around)
    host = Subgraph.induced(core, {v for members in classes for v in members})
    classes = [members for members in classes if members[0] in host.position]
    numbered = tuple(tuple(host.position[v] for v in members) for members in classes)
    for sample, class_of in _samples(around, classes):
        yield
        blocks = cores(sample)
        if len(blocks) != 1:
            continue
        kept = _chance_kept(sample, class_of, list(map(len, classes)))
        inner = Bracket(blocks[0], bracket.settings, bracket.resources)
        with closing(narrow(inner)) as steps:
            # The drawing of the sample tells whether solving it could be of use.
            while not inner.done and inner.upper > bracket.lower * kept and advance(steps):
                value = ceil(int(inner.lower) / kept) if inner.lower else 0
                if value > bracket.lower:
                    lemma = LowerBound(sample, int(inner.lower), Reduction(inner.parts))
                    bound = LowerBound(host.graph, value, Copies(lemma, numbered, class_of))
                    bracket.offer_parts((host.part(bound),), value)
                yield


def _samples(
    around: list[dict[int, int]], classes: list[list[int]]
) -> Iterator[tuple[Instance, tuple[int, ...]]]:
    """Each sample, with the class of each of its vertices. They grow by a vertex of each class in turn."""
    vertices, class_of = [], []
    for i in range(tuning.COPIES_MAX_VERTICES):
        for number, members in enumerate(classes):
            if i < len(members):
                vertices.append(members[i])
                class_of.append(number)
    for size in range(tuning.COPIES_MIN_VERTICES, min(len(vertices), tuning.COPIES_MAX_VERTICES) + 1):
        edges = [(a, b) for a, b in combinations(range(size), 2) if vertices[b] in around[vertices[a]]]
        yield Instance(tuple(range(size)), tuple(edges)), tuple(class_of[:size])


def _twin_classes(around: list[dict[int, int]]) -> list[list[int]]:
    """The few classes of twins that have the most edges."""
    twins = defaultdict(list)
    for v, others in enumerate(around):
        twins[frozenset(others)].append(v)
        twins[frozenset((v, *others))].append(v)
    classes = [members for members in twins.values() if len(members) > 1]
    classes.sort(key=lambda members: len(members) * len(around[members[0]]), reverse=True)
    return classes[: tuning.COPIES_CLASSES]


def _chance_kept(sample: Instance, class_of: tuple[int, ...], sizes: list[int]) -> Fraction:
    """The largest probability with which a random copy has both edges of a crossing.

    It depends only on the *kind* of the crossing: the classes of its four ends, in order. It is the number of
    such quadruples that are two edges of the sample, over the number of such quadruples in the whole graph.
    """
    darts = [*sample.edges, *(edge[::-1] for edge in sample.edges)]
    quadruples = (e + f for e, f in permutations(darts, 2) if len({*e, *f}) == 4)
    in_sample = Counter(tuple(class_of[v] for v in ends) for ends in quadruples)
    chances = []
    for kind, count in in_sample.items():
        in_whole = prod(perm(sizes[number], times) for number, times in Counter(kind).items())
        chances.append(Fraction(count, in_whole))
    return max(chances, default=Fraction(1))
