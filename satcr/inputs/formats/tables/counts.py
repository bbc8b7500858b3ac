"""The numbers of vertices and edges above an edge list: "n m", "n", or the two on lines of their own."""

from __future__ import annotations

from satcr.base.errors import InputError
from satcr.inputs import limits
from satcr.inputs.formats.grammar import Doubt
from satcr.inputs.formats.places import at, counted, quote, within
from satcr.inputs.formats.raw import natural
from satcr.inputs.formats.tables.cells import Row
from satcr.inputs.formats.tables.header import Layout, header_or_edge


def take_counts(found: Layout, insist: bool) -> int | None:
    """Takes the counts off the body, and holds the rest to them. Gives the number of vertices, if stated."""
    first = found.body[0]
    lines = 2 if [len(row.cells) for row in found.body[:2]] == [1, 1] else 1
    cells = [cell for row in found.body[:lines] for cell in row.cells]
    counts = [count for cell in cells if (count := natural(cell)) is not None]
    body = found.body[lines:]
    if len(counts) != len(cells) or len(counts) > 3:
        return None
    if len(counts) == 3:
        # Matrix Market's rows, columns and entries; a loop, if it were an edge.
        if counts[0] != counts[1] or not (insist or counts[2] == len(body)):
            return None
        del counts[0]
    names = {cell for row in body for cell in row.cells[:2]}
    needed, sizes = _vertices_needed(names), {len(body)}
    if len(counts) == 2 and 2 * counts[1] == len(body):
        sizes.add(len({frozenset(row.cells[:2]) for row in body}))
    if len(counts) == 2 and counts[1] not in sizes and counts[0] in sizes and needed <= counts[1] < counts[0]:
        counts.reverse()
    n, m = counts[0], counts[1] if len(counts) == 2 else len(body)
    # Numbers such as 100, 200, 300 are only names.
    sparse = needed > n == len(names) and len(counts) == 2 and m in sizes and names.isdisjoint(cells)
    needed = n if sparse else needed
    fits = needed <= n and m in sizes
    if len(first.cells) == 2 and not insist and not _are_counts(first, n, m, body, names, needed, fits):
        return None
    if len(counts) == 1 and not body and not insist:
        raise at(first.line, f"{first.shown} is only a number, with no edges below it; is the file cut off?")
    if len(counts) == 1 and not fits and n == len(body):
        found.skip(1, "the number of edges")
        return None
    with within(f"line {first.line}"):
        limits.check_size(n, m)
        if m not in sizes:
            raise InputError(f"{counted(m, 'edge')} announced, but {len(body):,} follow; is it cut off?")
        if needed > n:
            raise InputError(f"{n:,} vertices announced, but the edges need {needed:,}")
    # Where the counts show that each edge is listed both ways, it is still one edge.
    found.body = body if m == len(body) else _first_of_each(body)
    found.notices.append(f"{quote(' '.join(cells))} at the top is read as the size of the graph, not an edge")
    # A lone number that equals the number of rows may count either.
    return n if not sparse and (len(counts) == 2 or n != len(body) or not body) else None


def _first_of_each(body: list[Row]) -> list[Row]:
    first: dict[frozenset[str], Row] = {}
    for row in body:
        first.setdefault(frozenset(row.cells[:2]), row)
    return list(first.values())


def _vertices_needed(names: set[str]) -> int:
    numbers = [value for name in names if (value := natural(name)) is not None]
    return max(numbers) + (0 in numbers) if numbers and len(numbers) == len(names) else len(names)


def _are_counts(
    first: Row, n: int, m: int, body: list[Row], names: set[str], needed: int, fits: bool
) -> bool:
    """Whether a first row of two numbers counts the vertices and edges, where it could be an edge."""
    n_is_vertex, m_is_vertex = str(n) in names, str(m) in names
    if fits and body and not m_is_vertex and (m > needed or not n_is_vertex):
        return True
    if fits and (body or n):
        raise header_or_edge(first, "could be an edge, or the numbers of vertices and edges")
    if 2 < n < m == len(body) - n and _vertices_needed({c for row in body[n:] for c in row.cells[:2]}) <= n:
        cause = f"seems to announce {n:,} rows for the vertices and then {m:,} for the edges"
        raise at(first.line, Doubt(f"{first.shown} {cause}; keep only the edges", {}))
    if body and needed <= n and not m_is_vertex and (m > n or (m == n and not n_is_vertex)):
        cause = f"looks like the numbers of vertices and edges, but {len(body):,} edges follow, not {m:,}"
        flags = {"--no-header": "it is an edge"}
        raise at(first.line, Doubt(f"{first.shown} {cause}, so the file may be cut off", flags))
    return False
