"""How a statement shows its graph, to people and to programs.

A valid certificate may be about another graph than its reader has in mind. So a statement shows the graph as
it was checked, and never a name or any other text of the certificate.
"""

from __future__ import annotations

from typing import Any

from satcr.checker.problem import Problem

Proved = tuple[str, dict[str, Any]]
"""What is proved, twice: the *statement*, a line for people, and the *claim*, JSON for programs."""

MAX_GRAPH6 = 62
"""The most vertices that graph6 can count in one character."""
GRAPH6_ZERO = 63
"""graph6 writes a number of six bits as the character with this code plus the number."""
SHOWN_EDGES = 300


def described(problem: Problem) -> str:
    """The graph with its size: in graph6 if it has that form, and else by its first edges."""
    n, m = problem.n, len(problem.edges)
    size = f"{n} {'vertex' if n == 1 else 'vertices'}, {m} {'edge' if m == 1 else 'edges'}"
    if code := graph6(problem):
        return f"G = g6:{code} ({size})"
    listed = " ".join(f"{u}-{v}" for u, v in problem.edges[:SHOWN_EDGES])
    if m > SHOWN_EDGES:
        listed += " and the rest in the certificate"
    return f"G ({size}) = {{{listed}}}"


def graph6(problem: Problem) -> str | None:
    """The graph in nauty's graph6, or None if it has parallel edges or too many vertices."""
    if problem.n > MAX_GRAPH6 or not problem.is_simple:
        return None
    bits = "".join("1" if (u, v) in problem.edge_at else "0" for v in range(problem.n) for u in range(v))
    sixes = [int(bits[i : i + 6].ljust(6, "0"), 2) for i in range(0, len(bits), 6)]
    return "".join(chr(GRAPH6_ZERO + number) for number in [problem.n, *sixes])


def graph_json(graph: Problem) -> dict[str, Any]:
    """The vertices and edges, as a claim lists them."""
    return {"vertices": graph.n, "edges": [list(edge) for edge in graph.edges]}
