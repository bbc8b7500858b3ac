"""The symmetries that a picture of a graph might have: rotations, a reflection, or both."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import networkx as nx
import numpy as np

from satcr.base.compiling import Array
from satcr.graphs.automorphisms import automorphisms, elements
from satcr.model.instance import Instance

MOST_ELEMENTS = 5040
MOST_SYMMETRIES = 24
NEAR = 0.15


class Symmetry(NamedTuple):
    """Vertex v lies at `along[v]` · x + `across[v]` · y, where x + iy is the place of `leader[v]`.

    The leader of an orbit is free, or is held on a mirror or in the centre. The group has `order` elements.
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
        group = [(power, spin, 1j * spin) for power, spin in zip(powers, spins, strict=True)]
        if mirror is not None:
            group += [(power[mirror], -x, y) for power, x, y in group]
        leader = np.min([images for images, _, _ in group], axis=0)
        along, across, ways = np.zeros((3, len(turn)), complex)
        # The mean over all the elements that take the leader to v also projects it on its mirror.
        for images, x, y in group:
            hit = images[leader] == np.arange(len(turn))
            along, across, ways = along + x * hit, across + y * hit, ways + hit
        return cls(leader, along / ways, across / ways, len(group))

    @classmethod
    def none(cls, n: int) -> Symmetry:
        return cls.of(np.arange(n))

    def imposed(self, at: Array) -> Array:
        return self.along * at[self.leader].real + self.across * at[self.leader].imag


def symmetries(graph: Instance, crossings: int) -> list[Symmetry]:
    """One of each kind that might suit a straight drawing with so many crossings, the largest first."""
    n, ends = len(graph.vertices), np.array(graph.edges)
    generators = automorphisms(graph)
    most = min(MOST_ELEMENTS, 250_000 // (n * len(generators) or 1))
    listed = np.array(elements(generators, most), int).reshape(-1, n)
    plain = nx.empty_graph(n)
    plain.add_edges_from(graph.edges)
    distance = nx.floyd_warshall_numpy(plain)
    identity, (tails, heads) = np.arange(n), np.concatenate([ends, ends[:, ::-1]]).T

    def look(images: Array) -> bytes:
        """The same for conjugate elements, and seldom for others."""
        powers = np.array(_powers(images))
        across = n * distance[tails, powers[:, heads]] + distance[tails, powers[:, tails]]
        return np.sort(across, axis=1).tobytes()

    def may_turn(images: Array) -> bool:
        powers = _powers(images)
        if any((power == identity).sum() > 1 for power in powers[1:]):
            return False
        # Only a half turn has a crossing in its centre: that of the two edges which it reverses.
        half = powers[len(powers) // 2] if len(powers) % 2 == 0 else identity
        central = (half[ends[:, 0]] == ends[:, 1]).sum()
        if central and (images == identity).any():
            return False
        return bool(central <= 2 and (crossings - (central == 2)) % len(powers) == 0)

    def may_mirror(images: Array) -> bool:
        axis = plain.subgraph(np.flatnonzero(images == identity).tolist())
        return not axis or (max(d for _, d in axis.degree) <= 2 and nx.is_forest(axis))

    involutions = listed[(np.take_along_axis(listed, listed, 1) == identity).all(axis=1)]
    mirrors = {key for key, images in {look(g): g for g in involutions}.items() if may_mirror(images)}

    def groups() -> Iterator[tuple[Array, Array | None]]:
        for turn in [identity, *filter(may_turn, {look(g): g for g in listed}.values())]:
            if turn is not identity:
                yield turn, None
            kinds = {}
            for mirror in involutions[(turn[involutions[:, turn]] == involutions).all(axis=1)]:
                if not any((mirror == power).all() for power in _powers(turn)):
                    orbits = len(set(np.min([p[mirror] for p in _powers(turn)] + _powers(turn), axis=0)))
                    kinds[frozenset((look(mirror), look(turn[mirror]))), orbits] = mirror
            yield from ((turn, mirror) for (kind, _), mirror in kinds.items() if kind <= mirrors)

    found = sorted((Symmetry.of(*group) for group in groups()), key=lambda symmetry: -symmetry.order)
    # Small groups are the likeliest to succeed, so it is those in the middle that are left out.
    half = MOST_SYMMETRIES // 2
    return found if len(found) <= MOST_SYMMETRIES else found[:half] + found[-half:]


def symmetrised(at: Array, ends: Array) -> tuple[Array, int]:
    """A straight drawing with its near symmetries made exact, and their number."""
    at, edges = at - at.mean(), set(map(frozenset, ends.tolist()))
    far, found = abs(at).argmax(), []
    for flip in (np.positive, np.conjugate):
        for goal in at[abs(abs(at) - abs(at[far])) < NEAR][:MOST_SYMMETRIES]:
            distances = abs((flip(at) * goal / flip(at[far]))[:, None] - at)
            images = distances.argmin(axis=1)
            if distances.min(axis=1).max() < NEAR and edges == set(map(frozenset, images[ends].tolist())):
                found.append((flip, images))
    for _ in range(4 if found[1:] else 0):
        turns = [np.exp(1j * np.angle(np.vdot(flip(at), at[images]))) for flip, images in found]
        at = np.mean([flip(at[images] / turn) for (flip, images), turn in zip(found, turns, strict=True)], 0)
    return at, max(1, len(found))


def _powers(images: Array) -> list[Array]:
    powers = [np.arange(len(images))]
    while not np.array_equal(following := images[powers[-1]], powers[0]):
        powers.append(following)
    return powers
