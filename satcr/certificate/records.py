"""Instances and drawings as the JSON values that a certificate holds (docs/certificate-format.md).

Vertices and edges are numbers there. A list of pairs of edges is flat: [e1, f1, e2, f2, …].
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from itertools import chain
from typing import Any

import numpy as np

from satcr.graphs.planarity.planarization import embed_crossings, flatten
from satcr.model.instance import Capacity, Edge, Instance, Pair

Record = dict[str, Any]
"""A JSON object."""


def instance_record(instance: Instance) -> Record:
    """Without the names of the instance and its vertices, so equal problems have equal records."""
    return {
        "vertices": len(instance.vertices),
        "edges": instance.edges,
        "objective": None if instance.weights is None else weights_record(instance.weights),
        "capacities": [
            {"pairs": _flat(sorted(limit.pairs)), "max": limit.max} for limit in instance.capacities
        ],
    }


def instance_from(record: Record) -> Instance:
    """The inverse of `instance_record`. The vertices are named by their numbers."""

    def pairs(flat: list[int]) -> list[Pair]:
        return [(min(e, f), max(e, f)) for e, f in zip(flat[::2], flat[1::2], strict=True)]

    objective = record["objective"]
    return Instance(
        tuple(range(record["vertices"])),
        tuple((u, v) for u, v in record["edges"]),
        objective and dict(zip(pairs(objective["pairs"]), objective["weights"], strict=True)),
        tuple(Capacity(frozenset(pairs(limit["pairs"])), limit["max"]) for limit in record["capacities"]),
    )


def weights_record(weights: Mapping[Pair, int]) -> Record:
    return {"pairs": _flat(weights), "weights": list(weights.values())}


def drawing_record(n: int, edges: Sequence[Edge], crossings: Sequence[Sequence[int]]) -> Record:
    """The crossings with an embedding, so that the checker needs no planarity test.

    The embedding is that of the planarization, which has a vertex on each crossing. `rotations` lists the
    edges round each of the graph's own vertices. A crossing has only two possible rotations, so one bit in
    `sides` tells it.
    """
    embedded = embed_crossings(n, edges, crossings)
    if embedded is None:
        raise RuntimeError("a drawing failed its check; this is a bug in satcr, please report it")
    # Segment s of the planarization has the darts 2s and 2s + 1, one from each end. `after` takes a dart to
    # the next one round its vertex.
    plan, after = embedded
    dart_vertex = plan.edges.ravel()

    # Leaving out the crossings' darts keeps this in proportion to the graph.
    darts = np.flatnonzero(dart_vertex < n)
    dart_edge = plan.owner[darts // 2].tolist()
    following = np.searchsorted(darts, after[darts]).tolist()
    rotations: list[list[int]] = [[] for _ in range(n)]
    for first, v in enumerate(dart_vertex[darts].tolist()):
        dart = first
        while not rotations[v] or dart != first:
            rotations[v].append(dart_edge[dart])
            dart = following[dart]

    # Each crossing is listed twice, once on each edge: e leaves it by the dart `leaving`, having crossed f.
    leaving = plan.leaving()
    e = plan.owner[leaving // 2]
    _, f = flatten(crossings)
    once = np.flatnonzero(e < f)
    in_order = once[np.lexsort((f[once], e[once]))]
    sides = after[leaving[in_order]] % 2
    return {"crossings": list(crossings), "rotations": rotations, "sides": sides.tolist()}


def _flat(pairs: Iterable[Pair]) -> list[int]:
    return list(chain.from_iterable(pairs))
