"""The weights and capacities of a core, as the arrays by which the heuristic prices a crossing."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from satcr.base.compiling import Array
from satcr.solver.cores import Core
from satcr.solver.heuristic.dual import Prices

NONE = np.zeros(0, np.int64)


class Pricing(NamedTuple):
    """A price is a weight in units of a typical one, so that one temperature serves all instances."""

    prices: Prices
    weight: Array
    unit: float


def pricing(core: Core, ends: Array, is_large: bool) -> Pricing:
    """`ends` is the core's edges, and after them any bridges that connect it. Those cost nothing to cross.

    In a large plain graph the edges of one multiplicity are one kind, which keeps the tables small.
    """
    m = len(ends)
    if not core.is_plain:
        return _by_pairs(core, ends)
    sizes, kind = np.pad(core.multiplicities, (0, m - len(core.edges))), np.arange(m)
    if is_large:
        sizes, kind = np.unique(sizes, return_inverse=True)
    weight, unit = sizes[:, None] * sizes, float(min(core.multiplicities) ** 2)
    return Pricing(without_capacities(ends, kind, weight / unit), weight, unit)


def without_capacities(ends: Array, kind: Array, price: Array) -> Prices:
    return Prices(ends, kind, price, starts=NONE, members=NONE, room=NONE, fine=np.zeros(0))


def _by_pairs(core: Core, ends: Array) -> Pricing:
    pairs, m = core.pairs, len(ends)
    weight = np.zeros((m, m), np.int64)
    weight[pairs.first, pairs.second] = weight[pairs.second, pairs.first] = pairs.weights
    paid = pairs.weights[pairs.weights > 0]
    unit = float(np.median(paid)) if len(paid) else 1.0

    # List each pair of each capacity in both orders, and sort the list by the pair's cell in an m × m table.
    listed = np.concatenate([NONE, *(numbers for numbers, _ in pairs.capacities)])
    owners = np.repeat(np.arange(len(pairs.capacities)), [len(numbers) for numbers, _ in pairs.capacities])
    e, f = pairs.first[listed], pairs.second[listed]
    cells = np.concatenate((e * m + f, f * m + e))
    order = np.argsort(cells, kind="stable")
    prices = Prices(
        ends,
        kind=np.arange(m),
        price=weight / unit,
        starts=np.searchsorted(cells[order], np.arange(m * m + 1)),
        members=np.tile(owners, 2)[order],
        room=np.array([min(limit, len(numbers)) for numbers, limit in pairs.capacities], np.int64),
        fine=np.ones(len(pairs.capacities)),
    )
    return Pricing(prices, weight, unit)
