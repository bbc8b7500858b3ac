"""The tight cuts of an LP and its x as bytes, so that another process or a later run starts from them.

A snapshot is only a hint. Its walks become rows as those of the search do, and so are checked as those are.
It is a file of numpy's, with these arrays:

- `x`, `stalled`, and `lasting`, which is the duals of the rows that are no cuts;
- `patterns`: as JSON, the edges and the places of each pattern beyond the three `BASIC` ones;
- for pattern i, if it has tight rows: their `duals{i}`, the `lengths{i}` of their walks, and the
  `vertices{i}` of all those walks, end to end.
"""

from __future__ import annotations

import io
import json

import numpy as np

from satcr.base.compiling import Array
from satcr.model.instance import Edge
from satcr.solver.lp.cuts.patterns import K5, K33, MOST_EDGES, TWO_CYCLES, Pattern
from satcr.solver.lp.cuts.walks import FIRST_VERTEX, LENGTH, empty_batch
from satcr.solver.lp.cutting import Cutter
from satcr.solver.lp.lemmas import PatternSupply, Places
from satcr.solver.lp.relaxation import Relaxation

BASIC = K33, K5, TWO_CYCLES

CHUNK = 2000
"""So many rows are held as a batch at once, in which each walk has room for all the vertices."""

GREATEST = 1e6
"""No dual that is read may be larger."""


def snapshot(lp: Relaxation, cutter: Cutter, stalled: bool = False) -> bytes:
    """The LP as bytes. `stalled` says that more rounds of cuts would not raise it."""
    duals = lp.rows["dual"]
    arrays = {"x": lp.x, "lasting": duals[lp.lasting], "stalled": np.array(stalled)}
    arrays["patterns"] = np.array(
        json.dumps([(pattern.edges, places) for pattern, places in cutter.patterns])
    )
    tight = dict(lp.rows.by_kind(lp.tight))
    for i, pattern in enumerate((*BASIC, *(pattern for pattern, _ in cutter.patterns))):
        if (rows := tight.pop(pattern, None)) is not None:
            batches = (lp.rows.walks(pattern, rows[at : at + CHUNK]) for at in range(0, len(rows), CHUNK))
            parts = [
                (batch[:, :, LENGTH].copy(), batch[:, :, FIRST_VERTEX:][_filled(batch)]) for batch in batches
            ]
            arrays[f"lengths{i}"], arrays[f"vertices{i}"] = map(np.concatenate, zip(*parts, strict=True))
            arrays[f"duals{i}"] = duals[rows]
    file = io.BytesIO()
    np.savez(file, **arrays)  # type: ignore[arg-type]
    return file.getvalue()


def restore(data: bytes, lp: Relaxation, cutter: Cutter, lemmas: PatternSupply) -> bool:
    """Fill an LP that has only its lasting rows, and say whether it had stalled. Damage raises an error."""
    n = lp.pairs.n
    with np.load(io.BytesIO(data)) as arrays:
        patterns: list[Pattern | None] = [*BASIC]
        for edges, places in json.loads(arrays["patterns"].item()):
            pattern, _ = next(lemmas.fitting([_pattern_edges(edges, places, n)]), (None, None))
            patterns.append(pattern)
            if pattern:
                cutter.adopt(pattern, places)
        lp.rows["dual"][:] = _in_range(arrays["lasting"])
        for i, pattern in enumerate(patterns):
            if pattern and f"duals{i}" in arrays:
                lengths = _require_within(arrays[f"lengths{i}"], 1, n + 2)
                vertices = _require_within(arrays[f"vertices{i}"], 0, n)
                _append_rows(lp, pattern, lengths, vertices, _in_range(arrays[f"duals{i}"]))
        lp.move_to(np.minimum(_in_range(arrays["x"]), 1))
        return bool(arrays["stalled"])


def _pattern_edges(listed: list[list[int]], places: Places, n: int) -> tuple[tuple[Edge, ...], Places]:
    """A pattern as it was read. It must be a graph on 0, 1, …, with a place for each vertex or for none."""
    edges = tuple(sorted({(u, v) for u, v in listed if u < v}))
    vertices = sorted({v for edge in edges for v in edge})
    is_placed = places is None or (len(places) == len(vertices) and set(places) <= set(range(n)))
    if vertices != list(range(len(vertices))) or len(edges) > MOST_EDGES or not is_placed:
        raise ValueError("this is no pattern")
    return edges, places


def _append_rows(lp: Relaxation, pattern: Pattern, lengths: Array, vertices: Array, duals: Array) -> None:
    for at in range(0, len(duals), CHUNK):
        batch = empty_batch(len(duals[at : at + CHUNK]), pattern.m, lp.pairs.n)
        batch[:, :, LENGTH], before = lengths[at : at + CHUNK], len(lp.rows)
        batch[:, :, FIRST_VERTEX:][_filled(batch)], vertices = np.split(vertices, [batch[:, :, LENGTH].sum()])
        is_sound = lp.rows.append_sound(pattern, batch)
        lp.rows["dual"][before:] = duals[at : at + CHUNK][is_sound]


def _filled(batch: Array) -> Array:
    """Which of the places for vertices the walks of a batch use."""
    return np.arange(batch.shape[2] - 1) < batch[:, :, LENGTH, None]


def _in_range(values: Array) -> Array:
    return np.nan_to_num(values).clip(0, GREATEST)


def _require_within(values: Array, low: int, end: int) -> Array:
    """The kernels check no index."""
    if not ((low <= values) & (values < end)).all():
        raise ValueError("a number is out of range")
    return values
