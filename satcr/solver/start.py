"""What a search knows before any strategy has run: quick bounds, and the result of an earlier search."""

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
    owners: dict[int, set[int]] = {}
    for i, bracket in enumerate(brackets):
        for v in bracket.core.vertices:
            owners.setdefault(v, set()).add(i)
    shares: list[list[Part]] = [[] for _ in brackets]
    for part in parts:
        if len(brackets) == 1:
            shares[0].append(part)
        elif part.bound.value and (home := _home(part, owners)) is not None:
            shares[home].append(part)
    for bracket, share in zip(brackets, shares, strict=True):
        values = [math.inf if part.bound.value is None else part.bound.value for part in share]
        bracket.offer_parts(tuple(share), sum(values))


def _home(part: Part, owners: dict[int, set[int]]) -> int | None:
    """The core that has all the part's branch vertices. The others may have been suppressed."""
    degree = Counter(part.vertices[v] for edge in set(part.bound.instance.edges) for v in edge)
    homes = [owners.get(v, set()) for v, times in degree.items() if times > 2]
    return min(set.intersection(*homes), default=None) if len(homes) > 1 else None


def share_drawing(drawing: Drawing, brackets: Sequence[Bracket]) -> None:
    """Give each core what the drawing does on one edge of each bundle, if that is a drawing of the core."""
    for bracket in brackets:
        core = bracket.core
        strands = [bundle.cut[0] for bundle in core.bundles]
        bundle = {e: i for i, (e, _) in enumerate(strands)}
        lists = [
            [bundle[f] for f in drawing.crossings[e][:: 1 if forward else -1] if f in bundle]
            for e, forward in strands
        ]
        crossings = realize(len(core.vertices), core.edges, lists)
        if crossings is not None:
            bracket.offer_drawing(crossings, core.cost(crossings))
