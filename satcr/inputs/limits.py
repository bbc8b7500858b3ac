"""How large an input may be. A size that is stated or can be computed is checked before any building."""

from satcr.base.errors import InputError

MAX_VERTICES = 1_000_000
MAX_EDGES = 1_000_000

MAX_BYTES = 128 * 2**20
"""Of a file once unpacked, or of one line of a graph6 collection."""

MAX_ROWS = 2 * MAX_EDGES + 1000
"""Rows of a table, which may list each edge both ways."""

MAX_ITEMS = 10_000_000
"""Cells of a table, or values in brackets."""

MAX_CELL = 32_767
"""Characters in a cell of a workbook. Excel allows no more."""

MAX_GROWTH = 100
SMALL_WORKBOOK = 8 * 2**20
"""A workbook may unpack to MAX_GROWTH times its size, or else to so many bytes."""

MAX_DEPTH = 100
MAX_DIGITS = 100

MAX_PAIRS = 5_000_000
"""Pairs of edges in an instance file, with its shorthands written out."""

MAX_IMPLIED = 1_000_000
"""Values that pasted code stands for without spelling them out, beyond one for each of its characters."""


def check(count: int, limit: int, what: str) -> None:
    if count > limit:
        raise InputError(f"more {what} than the limit of {limit:,}")


def check_size(vertices: int, edges: int) -> None:
    check(vertices, MAX_VERTICES, "vertices")
    check(edges, MAX_EDGES, "edges")


def check_depth(depth: int) -> None:
    check(depth, MAX_DEPTH, "levels of nesting")
