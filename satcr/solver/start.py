"""What a search knows before any strategy has run: quick bounds, and the result of an earlier search.

An earlier result is about the whole instance, and the strategies work on its cores. So its lower bound and
its drawing are taken apart here, and each core is offered what concerns it.
"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Sequence

from satcr.graphs.planarity.planarization import realize
from satcr.model.drawing import Drawing
from satcr.model.proof import Part
from satcr.solver.bracket import Bracket
from satcr.solver.large.euler import offer_euler
from satcr.solver.large.packing import pack_subdivisions


def offer_quick_bound(bracket: Bracket) -> None:
    """Euler's bound, or else the Kuratowski subdivision that the planarity test promised."""
    if bracket.core.whole.weights is None:
        offer_euler(bracket)
        if bracket.lower == 0 and bracket.core.is_plain:
            next(pack_subdivisions(bracket), None)


def share_parts(parts: Sequence[Part], brackets: Sequence[Bracket]) -> None:
    """Give each core the parts that lie in it. Two blocks have at most one vertex in common."""
    cores_at: dict[int, set[int]] = {}
    for i, bracket in enumerate(brackets):
        for v in bracket.core.vertices:
            cores_at.setdefault(v, set()).add(i)
    shares: list[list[Part]] = [[] for _ in brackets]
    for part in parts:
        if len(brackets) == 1:
            shares[0].append(part)
        elif part.bound.value and (owner := _core_of(part, cores_at)) is not None:
            shares[owner].append(part)
    for bracket, share in zip(brackets, shares, strict=True):
        values = [math.inf if part.bound.value is None else part.bound.value for part in share]
        bracket.offer_parts(tuple(share), sum(values))


def _core_of(part: Part, cores_at: dict[int, set[int]]) -> int | None:
    """The core that has all the part's vertices of degree 3 or more. The others may have been suppressed."""
    degrees = Counter(part.vertices[v] for edge in set(part.bound.instance.edges) for v in edge)
    candidates = [cores_at.get(v, set()) for v, degree in degrees.items() if degree > 2]
    if len(candidates) < 2:
        return None
    return min(set.intersection(*candidates), default=None)


def share_drawing(drawing: Drawing, brackets: Sequence[Bracket]) -> None:
    """Give each core what the drawing does on one edge of each bundle, if that is a drawing of the core."""
    for bracket in brackets:
        core = bracket.core
        strands = [bundle.cut[0] for bundle in core.bundles]
        bundle_of = {e: i for i, (e, _) in enumerate(strands)}
        lists = []
        for e, forward in strands:
            met = [bundle_of[f] for f in drawing.crossings[e] if f in bundle_of]
            lists.append(met if forward else met[::-1])
        crossings = realize(len(core.vertices), core.edges, lists)
        if crossings is not None:
            bracket.offer_drawing(crossings, core.cost(crossings))
