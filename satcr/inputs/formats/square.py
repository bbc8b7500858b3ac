"""From the entries of a square matrix, in whatever format it came, to a graph."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import lru_cache

from satcr.base.errors import InputError
from satcr.inputs import limits
from satcr.inputs.formats.grammar import Doubt, Options
from satcr.inputs.formats.raw import Name, RawGraph
from satcr.inputs.formats.tables.cells import number

Entries = Mapping[tuple[int, int], float]
"""The entries that are not zero."""

_WORDS = {"": 0.0, "true": 1.0, "false": 0.0}
_HUGE = {"9" * digits for digits in range(3, 11)}
"""Programs write 999 or the like for no edge."""


@lru_cache(maxsize=256)
def value_of(cell: str) -> float | None:
    return _WORDS.get(cell.casefold(), number(cell))


def is_symmetric_matrix(entries: Entries) -> bool:
    return all(entries.get((j, i)) == value for (i, j), value in entries.items())


def from_entries(names: Sequence[Name], entries: Entries, options: Options) -> RawGraph:
    """A symmetric or triangular matrix is an undirected graph. With `multi`, entries count edges."""
    graph = RawGraph(list(names))
    symmetric = is_symmetric_matrix(entries)
    graph.directed = not symmetric and len({i < j for i, j in entries if i != j}) == 2
    if not options.trusted:
        _refuse_other_matrices(len(names), entries, graph.directed, options.multi)
    for (i, j), value in entries.items():
        if symmetric and i > j:
            continue
        if options.multi and (value < 0 or not value.is_integer()):
            raise InputError(f"with --multi an entry is a number of edges, which {value:g} is not")
        copies = int(value) if options.multi else 1
        limits.check(len(graph.edges) + copies, limits.MAX_ROWS, "entries")
        graph.edges += [(names[i], names[j])] * copies
    if not options.multi and any(value != 1 for value in entries.values()):
        graph.notices.append("every entry other than 0 is read as one edge (--multi reads a number of edges)")
    return graph


def _refuse_other_matrices(n: int, entries: Entries, directed: bool, multi: bool) -> None:
    """Graphs have other square matrices too: of incidences, of two parts, of distances, and Seidel's."""
    loops = sum(i == j for i, j in entries)
    values = {value for (i, j), value in entries.items() if i != j}
    if directed:
        i, j = next((i, j) for (i, j), value in entries.items() if entries.get((j, i)) != value)
        cause = f"the matrix is not symmetric (row {i + 1}, column {j + 1})"
        if loops:
            raise InputError(f"{cause}, so it may be mistyped, or an incidence or biadjacency matrix")
        raise Doubt(f"{cause}, so it may be mistyped", {"--format matrix": "the graph is directed"})
    if loops and _may_join_two_parts(n, entries, loops):
        raise InputError("with ones on the diagonal, this may be a biadjacency matrix; clear the diagonal")
    is_full = len(entries) - loops == n * (n - 1)
    if n > 3 and is_full and len(values) > 1 and not multi:
        for value in values:
            if (value == -1 and max(values) > 0) or f"{value:.0f}" in _HUGE:
                raise InputError(f"the matrix has no 0 off its diagonal; if {value:g} means no edge, write 0")
        if _are_distances(n, entries):
            raise InputError("this seems to be a matrix of distances; write 0 where there is no edge")


def _may_join_two_parts(n: int, entries: Entries, loops: int) -> bool:
    """Whether the rows and columns may be the two sides of a regular bipartite graph."""
    if n < 3 or set(entries.values()) != {1}:
        return False
    sums = [0] * n
    for i, _ in entries:
        sums[i] += 1
    # A full diagonal more likely says that each vertex is next to itself, unless all else is 1 too.
    return len(set(sums)) == 1 and (loops < n or sums[0] == n)


def _are_distances(n: int, entries: Entries) -> bool:
    """Whether each entry is one more than the least among the neighbours, who are those at distance 1."""
    near = [[j for j in range(n) if j != i and entries[i, j] == 1] for i in range(n)]
    return all(near) and all(
        entries[i, j] == 1 + min(entries[k, j] if k != j else 0 for k in near[i])
        for i in range(min(n, 20))
        for j in range(n)
        if i != j
    )
