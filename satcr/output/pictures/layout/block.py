"""The unit from which the picture of a strip or a ring is built.

A member of such a family is a row of *copies* of one set of vertices. A *cut* between two copies meets some
edges, its *strands*. A *block* is the drawing between two cuts, with a loose end, a *tip*, for each strand.
"""

from __future__ import annotations

from dataclasses import dataclass

from satcr.graphs.planarity.planarization import Crossings
from satcr.model.instance import Edge

Column = tuple[int, ...]
"""The strands of one cut, by their numbers, from the bottom up."""


@dataclass(frozen=True)
class Block:
    """A drawing of some copies with `size` vertices each, between its `left` cut and its `right` one.

    After the vertices comes a tip for each strand on the left, and then one for each on the right. Edges run
    from left to right. A block at an end of a strip has an empty cut there. A block is drawn on a cylinder,
    where the order on a cut is cyclic, unless it is `flat`.
    """

    copies: int
    size: int
    edges: tuple[Edge, ...]
    crossings: Crossings
    left: Column
    right: Column
    flat: bool = False

    @property
    def vertices(self) -> int:
        return self.copies * self.size

    @property
    def cost(self) -> int:
        """The number of crossings."""
        return sum(map(len, self.crossings)) // 2

    def left_tips(self, column: Column) -> list[int]:
        return [self.vertices + strand for strand in column]

    def right_tips(self, column: Column) -> list[int]:
        return [self.vertices + len(self.left) + strand for strand in column]

    def then(self, other: Block) -> Block:
        """The two glued together. An edge that ends in a right tip of this one goes on in the other."""
        first_right_tip = self.vertices + len(self.left)
        edge_of_strand = {
            v - first_right_tip: e for e, (_, v) in enumerate(self.edges) if v >= first_right_tip
        }
        # The other's vertices come after this one's, and so before its left tips.
        edges = [(u if u < self.vertices else u + other.vertices, v) for u, v in self.edges]
        crossings = list(self.crossings)
        position = []  # of each edge of the other, in the whole
        for u, v in other.edges:
            head = self.vertices + v
            if v >= other.vertices:  # a right tip, which now follows this one's left tips, not the other's
                head += len(self.left) - len(self.right)
            if u < other.vertices:
                position.append(len(edges))
                edges.append((self.vertices + u, head))
                crossings.append(())
            else:
                e = edge_of_strand[u - other.vertices]
                position.append(e)
                edges[e] = (edges[e][0], head)
        for e, crossed in zip(position, other.crossings, strict=True):
            crossings[e] += tuple(position[f] for f in crossed)
        copies = self.copies + other.copies
        return Block(copies, self.size, tuple(edges), tuple(crossings), self.left, other.right, self.flat)
