"""A good drawing, up to homeomorphism."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import dataclass
from typing import Any

from satcr.model.instance import Instance, Pair


@dataclass(frozen=True)
class Drawing:
    """`crossings[i]` lists the edges that cross `edges[i]` = (u, v), in order from u to v.

    Putting a vertex on each crossing gives a planar graph, with an embedding in which the two edges
    really cross at each such vertex.
    """

    edges: tuple[tuple[Hashable, Hashable], ...]
    crossings: tuple[tuple[int, ...], ...]

    @property
    def crossing_count(self) -> int:
        return sum(map(len, self.crossings)) // 2

    def pairs(self) -> list[Pair]:
        """The pairs of edges that cross."""
        return [(e, f) for e, others in enumerate(self.crossings) for f in others if e < f]

    def cost(self, instance: Instance) -> int:
        if instance.weights is None:
            return self.crossing_count
        return sum(map(instance.weight, self.pairs()))

    def respects_capacities(self, instance: Instance) -> bool:
        pairs = self.pairs() if instance.capacities else []
        return all(len(limit.pairs.intersection(pairs)) <= limit.max for limit in instance.capacities)

    def to_json(self) -> dict[str, Any]:
        return {
            "edges": [[json_name(u), json_name(v)] for u, v in self.edges],
            "crossings": [list(others) for others in self.crossings],
        }


def json_name(vertex: Hashable) -> int | str:
    """A vertex name as JSON holds it: an integer stays one, and anything else becomes text."""
    return vertex if type(vertex) is int else str(vertex)
