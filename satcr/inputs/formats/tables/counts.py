"""The numbers of vertices and edges above an edge list.

People write "n m", "m n", "n" alone, or the two on lines of their own. Matrix Market writes "n n m". The
danger is that "n m" looks just like an edge. So the numbers are held against the rows below: they are taken
as counts only if they fit, and could not as well be an edge.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

from satcr.base.errors import InputError
from satcr.inputs import limits
from satcr.inputs.formats.grammar import Doubt
from satcr.inputs.formats.places import at, counted, quote, within
from satcr.inputs.formats.raw import natural
from satcr.inputs.formats.tables.cells import Row
from satcr.inputs.formats.tables.header import EdgeRows, header_or_edge


@dataclass
class _Below:
    """The rows below the counts, read as edges."""

    rows: list[Row]

    @cached_property
    def names(self) -> set[str]:
        return {cell for row in self.rows for cell in row.cells[:2]}

    @cached_property
    def vertices_needed(self) -> int:
        """Vertices with numbers count from 0 or 1, so the largest number matters, and not how many occur."""
        numbers = [value for name in self.names if (value := natural(name)) is not None]
        if not numbers or len(numbers) < len(self.names):
            return len(self.names)
        return max(numbers) + 1 if 0 in numbers else max(numbers)

    @cached_property
    def once_each(self) -> list[Row]:
        first: dict[frozenset[str], Row] = {}
        for row in self.rows:
            first.setdefault(frozenset(row.cells[:2]), row)
        return list(first.values())

    def has_edges(self, m: int) -> bool:
        """Whether there are m edges, each listed once or each both ways."""
        return m == len(self.rows) or (2 * m == len(self.rows) and m == len(self.once_each))


def take_counts(found: EdgeRows, insist: bool) -> int | None:
    """Takes the counts off the body, and holds the rest to them. Gives the number of vertices, if stated.

    `insist` means that the user has said that the first row is no edge.
    """
    lines = 2 if [len(row.cells) for row in found.body[:2]] == [1, 1] else 1
    cells = [cell for row in found.body[:lines] for cell in row.cells]
    counts = [count for cell in cells if (count := natural(cell)) is not None]
    if len(counts) != len(cells):
        return None
    below = _Below(found.body[lines:])
    match counts:
        case [n]:
            return _take_one(found, n, below, insist)
        case [n, m]:
            return _take_two(found, cells, n, m, below, insist)
        case [n, columns, m] if n == columns and (insist or m == len(below.rows)):
            return _take_two(found, cells, n, m, below, insist)  # As an edge, it would be a loop.
    return None


def _take_one(found: EdgeRows, n: int, below: _Below, insist: bool) -> int | None:
    """A lone number counts the vertices, or else the edges."""
    first, m = found.body[0], len(below.rows)
    if not below.rows and not insist:
        raise at(first.line, f"{first.shown} is only a number, with no edges below it; is the file cut off?")
    if n == m and below.vertices_needed > n:
        found.skip(1, "the number of edges")
        return None
    _accept(found, first.cells, n, m, below, below.vertices_needed)
    may_count_edges = n == m > 0
    return None if may_count_edges else n


def _take_two(found: EdgeRows, cells: list[str], n: int, m: int, below: _Below, insist: bool) -> int | None:
    first, needed = found.body[0], below.vertices_needed
    if not below.has_edges(m) and n == len(below.rows) and needed <= m < n:
        n, m = m, n
    # With n different names such as 100, 200, 300, the numbers are only names.
    are_only_names = needed > n == len(below.names) and below.has_edges(m) and below.names.isdisjoint(cells)
    if are_only_names:
        needed = n
    if len(first.cells) == 2 and not insist and not _are_counts(first, n, m, below, needed):
        return None
    _accept(found, cells, n, m, below, needed)
    return None if are_only_names else n


def _accept(found: EdgeRows, cells: list[str], n: int, m: int, below: _Below, needed: int) -> None:
    with within(f"line {found.body[0].line}"):
        limits.check_size(n, m)
        if not below.has_edges(m):
            raise InputError(
                f"{counted(m, 'edge')} announced, but {len(below.rows):,} follow; is it cut off?"
            )
        if needed > n:
            raise InputError(f"{n:,} vertices announced, but the edges need {needed:,}")
    # Where the counts show that each edge is listed both ways, it is still one edge.
    found.body = below.rows if m == len(below.rows) else below.once_each
    found.notices.append(f"{quote(' '.join(cells))} at the top is read as the size of the graph, not an edge")


def _are_counts(first: Row, n: int, m: int, below: _Below, needed: int) -> bool:
    """Whether a first row of two numbers counts the vertices and edges. Raises if it may or may not."""
    rows = below.rows
    n_is_vertex, m_is_vertex = str(n) in below.names, str(m) in below.names
    if needed <= n and below.has_edges(m):
        if rows and not m_is_vertex and (m > needed or not n_is_vertex):
            return True
        if rows or n:
            raise header_or_edge(first, "could be an edge, or the numbers of vertices and edges")
    if 2 < n < m == len(rows) - n and _Below(rows[n:]).vertices_needed <= n:
        cause = f"seems to announce {n:,} rows for the vertices and then {m:,} for the edges"
        raise at(first.line, Doubt(f"{first.shown} {cause}; keep only the edges", {}))
    m_is_too_large = not m_is_vertex and (m > n or (m == n and not n_is_vertex))
    if rows and needed <= n and m_is_too_large:
        cause = f"looks like the numbers of vertices and edges, but {len(rows):,} edges follow, not {m:,}"
        flags = {"--no-header": "it is an edge"}
        raise at(first.line, Doubt(f"{first.shown} {cause}, so the file may be cut off", flags))
    return False
