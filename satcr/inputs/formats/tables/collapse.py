"""The rule against collapse: a guess may not throw most of a table away to leave next to no graph.

Matrices and lists of neighbours come in more shapes than can be listed. Taken for edge lists, they all end
alike: the first two columns hold a few values again and again, and the other columns are ignored.
"""

from __future__ import annotations

from collections import defaultdict

from satcr.inputs.formats.places import at, counted
from satcr.inputs.formats.raw import Name
from satcr.inputs.formats.tables.header import EdgeRows

_FEW_VERTICES = 4
"""Every graph on so few is planar, so nothing is lost by asking."""


def refuse(found: EdgeRows, edges: list[tuple[Name, Name]], multi: bool) -> None:
    """`edges` has one entry for each row of the body."""
    proper = [(u, v) for u, v in edges if u != v]
    vertices = {end for edge in edges for end in edge}
    if found.named:
        # The header settles it, unless it only heads a matrix with vertices such as "start" and "end".
        if len(vertices) > 2 or len(proper) == len(edges):
            return
    elif len(vertices) > _FEW_VERTICES and not _are_stars(proper):
        return
    cells = sum(2 if row.has_networkx_attributes else len(row.cells) for row in found.body)
    kept = len(proper) if multi else len(set(map(frozenset, proper)))
    used_cells = 2 * kept
    # A title counts as one edge that may be lost, however many words it has.
    lost_cells = cells - used_cells + 2 * found.skipped
    if lost_cells <= used_cells:
        return
    a, b = found.columns
    size = f"{counted(len(vertices), 'vertex', 'vertices')} and {counted(kept, 'edge')}"
    cause = f"with the ends in columns {a + 1} and {b + 1}, most of the table is lost, and {size} are left"
    if cells == 2 * len(edges):
        advice = "leave out the loops and repeats, or put the header source,target above them"
    else:
        advice = (
            "if the ends are in these or other columns, name them in a header, as in source,type,target;"
            " a matrix needs its labels above and to the left, and a list of neighbours needs a colon"
        )
    raise at(found.body[0].line, f"{cause}; {advice}")


def refuse_repeats(line: int, edges: list[tuple[Name, Name]]) -> None:
    """The same for lists of neighbours, which collapse if they hold weights too."""
    if len({frozenset(edge) for edge in edges if edge[0] != edge[1]}) < len(edges) / 2:
        cause = "most of the neighbours are loops and repeats, so the lists may hold weights or degrees"
        raise at(line, f"{cause}; leave those out")


def _are_stars(edges: list[tuple[Name, Name]]) -> bool:
    """Whether each edge has an end with no other neighbour."""
    neighbours = defaultdict[Name, set[Name]](set)
    for u, v in edges:
        neighbours[u].add(v)
        neighbours[v].add(u)
        if len(neighbours[u]) > 1 and len(neighbours[v]) > 1:
            return False  # Most graphs show it in their first rows.
    return all(len(neighbours[u]) == 1 or len(neighbours[v]) == 1 for u, v in edges)
