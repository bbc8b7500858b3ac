"""Instances, drawings and tiles as the JSON values of a certificate."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from itertools import chain
from typing import Any

import numpy as np

from satcr.graphs.planarity.planarization import embed_crossings, flatten
from satcr.model.instance import Capacity, Edge, Instance, Pair

Record = dict[str, Any]


def instance_record(instance: Instance) -> Record:
    return {
        "vertices": len(instance.vertices),
        "edges": instance.edges,
        "objective": None if instance.weights is None else weights_record(instance.weights),
        "capacities": [
            {"pairs": _flat(sorted(limit.pairs)), "max": limit.max} for limit in instance.capacities
        ],
    }


def instance_from(record: Record) -> Instance:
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
    """The crossings with an embedding, so that the checker needs no planarity test."""
    embedded = embed_crossings(n, edges, crossings)
    if embedded is None:
        raise RuntimeError("a drawing failed its check; this is a bug in satcr, please report it")
    plan, after = embedded
    at_vertex = np.flatnonzero(plan.edges.ravel() < n)
    # Leaving out the crossings' darts keeps this in proportion to the graph.
    owner, following = (
        plan.owner[at_vertex >> 1].tolist(),
        np.searchsorted(at_vertex, after[at_vertex]).tolist(),
    )
    rotations: list[list[int]] = [[] for _ in range(n)]
    for first, v in enumerate(plan.edges.ravel()[at_vertex].tolist()):
        dart = first
        while not rotations[v] or dart != first:
            rotations[v].append(owner[dart])
            dart = following[dart]
    leaving, (_, f) = plan.leaving(), flatten(crossings)
    e = plan.owner[leaving >> 1]
    low = np.flatnonzero(e < f)
    sides = after[leaving[low[np.lexsort((f[low], e[low]))]]] % 2
    return {"crossings": list(crossings), "rotations": rotations, "sides": sides.tolist()}


def _flat(pairs: Iterable[Pair]) -> list[int]:
    return list(chain.from_iterable(pairs))
