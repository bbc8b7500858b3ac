"""The tight cuts of an LP and its x as bytes, so that another process or a later run starts from them.

A snapshot is only a hint. Its walks become rows as those of the search do, and so are checked as those are.
"""

from __future__ import annotations

import io
import json

import numpy as np

from satcr.base.compiling import Array
from satcr.model.instance import Edge
from satcr.solver.lp.cuts.patterns import K5, K33, MOST_EDGES, TWO_CYCLES, Pattern
from satcr.solver.lp.cutting import Cutter
from satcr.solver.lp.lemmas import Home, Lemmas
from satcr.solver.lp.proximal import DUAL
from satcr.solver.lp.relaxation import Relaxation

BASIC = K33, K5, TWO_CYCLES

CHUNK = 2000
"""So many rows are held as a batch at once, in which each walk has room for all the vertices."""


def snapshot(lp: Relaxation, cutter: Cutter, stalled: bool = False) -> bytes:
    duals = lp.rows.numbers(DUAL)
    arrays = {"x": lp.x, "lasting": duals[lp.lasting], "stalled": np.array(stalled)}
    arrays["patterns"] = np.array(json.dumps([(pattern.edges, home) for pattern, home in cutter.patterns]))
    tight = dict(lp.rows.by_kind(lp.tight))
    for i, pattern in enumerate((*BASIC, *(pattern for pattern, _ in cutter.patterns))):
        if (rows := tight.pop(pattern, None)) is not None:
            batches = (lp.rows.walks(pattern, rows[at : at + CHUNK]) for at in range(0, len(rows), CHUNK))
            parts = [(batch[:, :, 0].copy(), batch[:, :, 1:][_filled(batch)]) for batch in batches]
            arrays[f"lengths{i}"], arrays[f"vertices{i}"] = map(np.concatenate, zip(*parts, strict=True))
            arrays[f"duals{i}"] = duals[rows]
    np.savez(file := io.BytesIO(), **arrays)  # type: ignore[arg-type]
    return file.getvalue()


def restore(data: bytes, lp: Relaxation, cutter: Cutter, lemmas: Lemmas) -> bool:
    """Fill an LP that has only its lasting rows, and say whether it had stalled. Damage raises an error."""
    n = lp.pairs.n
    with np.load(io.BytesIO(data)) as arrays:
        patterns: list[Pattern | None] = [*BASIC]
        for edges, home in json.loads(arrays["patterns"].item()):
            pattern, _ = next(lemmas.fitting([_offer(edges, home, n)]), (None, None))
            patterns.append(pattern)
            if pattern:
                cutter.adopt(pattern, home)
        lp.rows.numbers(DUAL)[:] = _tame(arrays["lasting"])
        for i, pattern in enumerate(patterns):
            if pattern and f"duals{i}" in arrays:
                lengths, vertices = _within(arrays[f"lengths{i}"], 1, n + 2), arrays[f"vertices{i}"]
                _pull(lp, pattern, lengths, _within(vertices, 0, n), _tame(arrays[f"duals{i}"]))
        lp.move_to(np.minimum(_tame(arrays["x"]), 1))
        return bool(arrays["stalled"])


def _offer(listed: list[list[int]], home: Home, n: int) -> tuple[tuple[Edge, ...], Home]:
    edges = tuple(sorted({(u, v) for u, v in listed if u < v}))
    vertices = sorted({v for edge in edges for v in edge})
    is_placed = home is None or (len(home) == len(vertices) and set(home) <= set(range(n)))
    if vertices != list(range(len(vertices))) or len(edges) > MOST_EDGES or not is_placed:
        raise ValueError("this is no pattern")
    return edges, home


def _pull(lp: Relaxation, pattern: Pattern, lengths: Array, vertices: Array, duals: Array) -> None:
    for at in range(0, len(duals), CHUNK):
        batch = np.zeros((len(duals[at : at + CHUNK]), pattern.m, lp.pairs.n + 2), np.int16)
        batch[:, :, 0], before = lengths[at : at + CHUNK], len(lp.rows)
        batch[:, :, 1:][_filled(batch)], vertices = np.split(vertices, [batch[:, :, 0].sum()])
        sound = lp.rows.pull(pattern, batch) > -np.inf
        lp.rows.numbers(DUAL)[before:] = duals[at : at + CHUNK][sound]


def _filled(batch: Array) -> Array:
    return np.arange(batch.shape[2] - 1) < batch[:, :, :1]


def _tame(values: Array) -> Array:
    return np.nan_to_num(values).clip(0, 1e6)


def _within(values: Array, low: int, end: int) -> Array:
    """The kernels check no index."""
    if not ((low <= values) & (values < end)).all():
        raise ValueError("a number is out of range")
    return values
