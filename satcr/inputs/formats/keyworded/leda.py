"""LEDA's native format: a header, the counted nodes as |{label}|, and the counted edges."""

from __future__ import annotations

import re

from satcr.inputs.formats.grammar import Format, Graphs, Options, Text, begins
from satcr.inputs.formats.places import at, quote
from satcr.inputs.formats.raw import declared

_COUNT = r"([0-9]{1,18})"
_NODE = r"\|\{(.*)\}\|"
_EDGE = r"([0-9]+)\s+([0-9]+)\s+([0-9]{1,18})\s+\|\{.*\}\|"


def read(text: Text, options: Options) -> Graphs:
    """The one graph. An edge and its reversal count once."""
    # Not `text.lines`, as a label may hold a # that begins no comment.
    numbered = enumerate(map(str.strip, text.string.split("\n")), 1)
    pending = [(number, line) for number, line in numbered if line and not line.startswith("#")][::-1]
    last = pending[0][0] if pending else 1

    def take(pattern: str, what: str) -> tuple[int, re.Match[str]]:
        if not pending:
            raise at(last, f"expected {what}, but the file ends here; is it cut off?")
        number, line = pending.pop()
        if not (match := re.fullmatch(pattern, line, re.IGNORECASE)):
            raise at(number, f"expected {what}, not {quote(line)}")
        return number, match

    take(r"LEDA\.GRAPH", "'LEDA.GRAPH'")
    take(r".+", "the type of the nodes")
    take(r".+", "the type of the edges")
    directed = pending.pop()[1] == "-1" if pending and pending[-1][1] in ("-1", "-2") else False
    n = int(take(_COUNT, "the number of nodes")[1][1])
    labels = {str(v): take(_NODE, f"node {v}, as |{{label}}|")[1][1] for v in range(1, n + 1)}
    edges = []
    for i in range(1, int(take(_COUNT, "the number of edges")[1][1]) + 1):
        line, edge = take(_EDGE, f"edge {i}, as 1 2 0 |{{}}|")
        edges.append((line, edge[1], edge[2], int(edge[3])))
    if pending:
        raise at(pending[-1][0], f"{len(edges)} edges announced, but more follows")
    # The third number names the edge's reversal, which is the same edge from its other end.
    once = [
        (line, u, v)
        for i, (line, u, v, reversal) in enumerate(edges, 1)
        if not (0 < reversal < i and edges[reversal - 1][1:3] == (v, u))
    ]
    graph = declared(labels, once)
    graph.directed = directed
    yield graph


FORMAT = Format(("leda",), read, begins(r"(?:#.*\n|\s)*+LEDA\.GRAPH"))
