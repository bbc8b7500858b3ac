"""Counting over subgraphs: a small graph is solved, and its bound is averaged over all its copies.

Twins have the same neighbours, apart from each other. Any choice of a few vertices from each class of twins
therefore induces the same graph, as any 7 vertices of K100 induce K7.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Generator
from contextlib import closing
from fractions import Fraction
from itertools import combinations, permutations
from math import ceil, perm, prod

from satcr.model.instance import Instance
from satcr.model.proof import Copies, LowerBound, Reduction
from satcr.solver.bracket import Bracket
from satcr.solver.cores import cores
from satcr.solver.large.subgraphs import Subgraph, neighbours

MOST_CLASSES = 4
SIZES = range(5, 13)


def count_copies(bracket: Bracket, narrow: Callable[[Bracket], Generator[None]]) -> Generator[None]:
    """Ever larger samples of the classes with the most edges. Every pair must weigh at least 1."""
    core = bracket.core
    around = neighbours(len(core.vertices), core.edges)
    classes = _twin_classes(around)
    chosen = {v for members in classes for v in members}
    host = Subgraph(core, [e for e, (u, v) in enumerate(core.edges) if u in chosen and v in chosen])
    classes = [members for members in classes if members[0] in host.position]
    numbered = tuple(tuple(host.position[v] for v in members) for members in classes)
    # One vertex of each class in turn
    turns = [
        (members[i], home) for i in range(SIZES[-1]) for home, members in enumerate(classes) if members[i:]
    ]
    for size in SIZES[: max(0, len(turns) + 1 - SIZES[0])]:
        yield
        vertices, homes = zip(*turns[:size], strict=True)
        edges = [(a, b) for a, b in combinations(range(size), 2) if vertices[b] in around[vertices[a]]]
        small = Instance(tuple(range(size)), tuple(edges))
        if len(blocks := cores(small)) != 1:
            continue
        kept = _chance_kept(small, homes, list(map(len, classes)))
        inner = Bracket(blocks[0], bracket.settings, bracket.resources)
        with closing(narrow(inner)) as steps:
            # The drawing of the sample tells whether solving it could be of use.
            while not inner.done and inner.upper > bracket.lower * kept and next(steps, inner) is not inner:
                if inner.lower and (value := ceil(int(inner.lower) / kept)) > bracket.lower:
                    lemma = LowerBound(small, int(inner.lower), Reduction(inner.parts))
                    bound = LowerBound(host.graph, value, Copies(lemma, numbered, homes))
                    bracket.offer_parts((host.part(bound),), value)
                yield


def _twin_classes(around: list[dict[int, int]]) -> list[list[int]]:
    twins = defaultdict(list)
    for v, others in enumerate(around):
        twins[frozenset(others)].append(v)
        twins[frozenset((v, *others))].append(v)
    classes = [members for members in twins.values() if len(members) > 1]
    return sorted(classes, key=lambda members: -len(members) * len(around[members[0]]))[:MOST_CLASSES]


def _chance_kept(small: Instance, homes: tuple[int, ...], sizes: list[int]) -> Fraction:
    """The largest probability with which a random copy has both edges of a crossing."""
    darts = [*small.edges, *(edge[::-1] for edge in small.edges)]
    kinds = Counter(tuple(homes[v] for v in e + f) for e, f in permutations(darts, 2) if len({*e, *f}) == 4)
    return max(
        (
            Fraction(count, prod(perm(sizes[home], times) for home, times in Counter(kind).items()))
            for kind, count in kinds.items()
        ),
        default=Fraction(1),
    )
