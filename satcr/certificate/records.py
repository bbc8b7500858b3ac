"""Instances, drawings and tiles as the JSON values of a certificate."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from itertools import chain
from typing import TYPE_CHECKING, Any

import numpy as np

from satcr.model.instance import Edge, Instance, Pair
from satcr.planarity.planarization import embed_crossings, flatten

if TYPE_CHECKING:
    from satcr.products.factor import Factor
    from satcr.products.tiles import Tile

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


def tile_record(graph: Factor, tile: Tile) -> Record:
    """Embed the tile with a wheel on each cut, which holds its order, and then drop the wheels' rims."""
    from satcr.products.tiles import framed

    n, edges = framed(graph, tile.copies, tile.left, tile.right)
    own = len(tile.crossings)
    hubs = range(tile.copies * graph.order, n, graph.order + 1)
    spokes = [(hub, hub + 1 + v) for hub in hubs for v in range(graph.order)]
    rims = [edge for edge in edges[own:] if edge[0] not in hubs]
    record = drawing_record(n, edges[:own] + spokes + rims, tile.crossings + ((),) * len(spokes + rims))
    size = own + len(spokes)
    return {
        "copies": tile.copies,
        "crossings": record["crossings"][:size],
        "rotations": [[e for e in around if e < size] for around in record["rotations"]],
        "sides": record["sides"],
    }


def _flat(pairs: Iterable[Pair]) -> list[int]:
    return list(chain.from_iterable(pairs))
