"""The symmetries that a picture of a graph might have: rotations, a reflection, or both.

Each symmetry of a picture is an automorphism of the graph, and together they form a cyclic or a dihedral
group. So the candidates are an automorphism to be shown as a rotation, the *turn*, and perhaps an involution
to be shown as a reflection, the *mirror*. A permutation is the array of the images of the vertices.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import networkx as nx
import numpy as np

from satcr.base.compiling import Array
from satcr.graphs.automorphisms import automorphisms, elements
from satcr.model.instance import Instance

MOST_ELEMENTS = 5040  # automorphisms that are listed
LISTING_WORK = 250_000  # fewer are, if their number times the vertices times the generators exceeds this
MOST_SYMMETRIES = 24  # that are tried
NEAR = 0.15  # a picture is nearly symmetric if the image of each vertex is so near a vertex
AVERAGING_ROUNDS = 4  # by which a near symmetry is made exact


class Symmetry(NamedTuple):
    """Vertex v lies at `along[v]` · x + `across[v]` · y, where x + iy is the place of `leader[v]`.

    The leader of an orbit is its least vertex. It is free, or is held on a mirror or in the centre. The group
    has `order` elements.
    """

    leader: Array
    along: Array
    across: Array
    order: int

    @classmethod
    def of(cls, turn: Array, mirror: Array | None = None) -> Symmetry:
        """`turn` becomes a rotation by the least angle, and `mirror` the reflection in the upright axis."""
        powers = _powers(turn)
        spins = np.exp(2j * np.pi * np.arange(len(powers)) / len(powers))
        # An element is a permutation, and the points to which its motion of the plane takes 1 and i.
        group = [(power, spin, 1j * spin) for power, spin in zip(powers, spins, strict=True)]
        if mirror is not None:
            group += [(power[mirror], -x, y) for power, x, y in group]
        leader = np.min([images for images, _, _ in group], axis=0)
        along, across, ways = np.zeros((3, len(turn)), complex)
        # The mean over all the elements that take the leader to v also projects it on its mirror.
        for images, x, y in group:
            reached = images[leader] == np.arange(len(turn))
            along[reached] += x
            across[reached] += y
            ways[reached] += 1
        return cls(leader, along / ways, across / ways, len(group))

    @classmethod
    def none(cls, n: int) -> Symmetry:
        return cls.of(np.arange(n))

    def imposed(self, at: Array) -> Array:
        """The symmetric places that follow from those of the leaders."""
        return self.along * at[self.leader].real + self.across * at[self.leader].imag


def symmetries(graph: Instance, crossings: int) -> list[Symmetry]:
    """One of each kind that might suit a straight drawing with so many crossings, the largest first."""
    found = sorted(_Motions(graph, crossings).groups(), key=lambda symmetry: -symmetry.order)
    if len(found) <= MOST_SYMMETRIES:
        return found
    # Small groups are the likeliest to succeed, so it is those in the middle that are left out.
    half = MOST_SYMMETRIES // 2
    return found[:half] + found[-half:]


class _Motions:
    """The automorphisms of a graph that a straight drawing with so many crossings might show."""

    def __init__(self, graph: Instance, crossings: int) -> None:
        self.n, self.ends, self.crossings = len(graph.vertices), np.array(graph.edges), crossings
        self.tails, self.heads = np.concatenate([self.ends, self.ends[:, ::-1]]).T
        self.graph = nx.empty_graph(self.n)
        self.graph.add_edges_from(graph.edges)
        self.distance = nx.floyd_warshall_numpy(self.graph)
        generators = automorphisms(graph)
        most = min(MOST_ELEMENTS, LISTING_WORK // max(1, self.n * len(generators)))
        self.elements = np.array(elements(generators, most), int).reshape(-1, self.n)
        self.identity = np.arange(self.n)
        squares = np.take_along_axis(self.elements, self.elements, 1)
        self.involutions = self.elements[(squares == self.identity).all(axis=1)]
        self.mirror_kinds = {
            kind
            for kind, images in self._one_of_each_kind(self.involutions).items()
            if self._may_mirror(images)
        }

    def groups(self) -> Iterator[Symmetry]:
        for mirror in self._mirrors(self.identity):
            yield Symmetry.of(self.identity, mirror)
        for turn in filter(self._may_turn, self._one_of_each_kind(self.elements).values()):
            yield Symmetry.of(turn)
            for mirror in self._mirrors(turn):
                yield Symmetry.of(turn, mirror)

    def _mirrors(self, turn: Array) -> list[Array]:
        """One of each kind that makes a dihedral group with the turn: turn · mirror · turn = mirror."""
        powers = _powers(turn)
        reversing = (turn[self.involutions[:, turn]] == self.involutions).all(axis=1)
        choices = {}
        for mirror in self.involutions[reversing]:
            if any((mirror == power).all() for power in powers):
                continue
            # Each reflection in the group is conjugate to one of these two.
            kinds = frozenset((self._kind(mirror), self._kind(turn[mirror])))
            leaders = np.min([power[mirror] for power in powers] + powers, axis=0)
            choices[kinds, len(set(leaders))] = mirror
        return [mirror for (kinds, _), mirror in choices.items() if kinds <= self.mirror_kinds]

    def _one_of_each_kind(self, permutations: Array) -> dict[bytes, Array]:
        return {self._kind(images): images for images in permutations}

    def _kind(self, images: Array) -> bytes:
        """How far its powers move the ends of the edges: the same for conjugates, and seldom for others."""
        powers = np.array(_powers(images))
        to_head = self.distance[self.tails, powers[:, self.heads]]
        to_tail = self.distance[self.tails, powers[:, self.tails]]
        return np.sort(self.n * to_head + to_tail, axis=1).tobytes()

    def _may_turn(self, images: Array) -> bool:
        """A rotation fixes only the centre, and the crossings elsewhere fall into orbits of full size."""
        powers = _powers(images)
        if any((power == self.identity).sum() > 1 for power in powers[1:]):
            return False
        # Only a half turn has a crossing in its centre: that of the two edges which it reverses.
        half_turn = powers[len(powers) // 2] if len(powers) % 2 == 0 else self.identity
        central_edges = (half_turn[self.ends[:, 0]] == self.ends[:, 1]).sum()
        has_central_vertex = (images == self.identity).any()
        if central_edges > 2 or (central_edges and has_central_vertex):
            return False
        elsewhere = self.crossings - 1 if central_edges == 2 else self.crossings
        return elsewhere % len(powers) == 0

    def _may_mirror(self, images: Array) -> bool:
        """The vertices that a reflection fixes lie on a line, so their edges must form paths."""
        axis = self.graph.subgraph(np.flatnonzero(images == self.identity).tolist())
        return not axis or (max(degree for _, degree in axis.degree) <= 2 and nx.is_forest(axis))


def symmetrised(at: Array, ends: Array) -> tuple[Array, int]:
    """A straight drawing with its near symmetries made exact, and their number.

    A symmetry takes the outermost vertex to one as far out, and is known by that and by whether it reflects.
    The drawing becomes the mean of its images under those that fit.
    """
    at, edges = at - at.mean(), set(map(frozenset, ends.tolist()))
    outermost = at[abs(at).argmax()]
    as_far_out = at[abs(abs(at) - abs(outermost)) < NEAR][:MOST_SYMMETRIES]
    found = []
    for flip in (np.positive, np.conjugate):
        for goal in as_far_out:
            moved = flip(at) * goal / flip(outermost)
            distances = abs(moved[:, None] - at)
            images = distances.argmin(axis=1)
            if distances.min(axis=1).max() < NEAR and edges == set(map(frozenset, images[ends].tolist())):
                found.append((flip, images))
    if len(found) < 2:
        return at, 1
    for _ in range(AVERAGING_ROUNDS):
        copies = []
        for flip, images in found:
            best_rotation = np.exp(1j * np.angle(np.vdot(flip(at), at[images])))
            copies.append(flip(at[images] / best_rotation))
        at = np.mean(copies, axis=0)
    return at, len(found)


def _powers(images: Array) -> list[Array]:
    """The cyclic group of a permutation, from the identity on."""
    identity = np.arange(len(images))
    powers, power = [identity], images
    while not np.array_equal(power, identity):
        powers.append(power)
        power = images[power]
    return powers
