"""DIMACS ("p edge 5 10", then "e 1 2") and PACE ("p tw 5 10", then "1 2").

The line with p gives the numbers of vertices and edges, and the file is held to them. Lines with c are
comments.
"""

from __future__ import annotations

from collections import Counter

from satcr.inputs import limits
from satcr.inputs.formats.grammar import Format, Graphs, Options, Text, attempt, begins
from satcr.inputs.formats.places import at, counted, quote, within
from satcr.inputs.formats.raw import RawGraph, natural, numbered
from satcr.inputs.formats.tables.cells import Row

_ABOUT_VERTICES = ("n", "v", "d", "x")
_NOT_GRAPHS = ("cnf", "wcnf", "sat", "hs", "htd", "ocr")


def read(text: Text, options: Options) -> Graphs:
    """A graph for each line with p."""
    blocks: list[list[Row]] = []
    notices = []
    for number, line in text.lines:
        words = line.lower().split(maxsplit=6)
        if not words or (words[0][0] == "c" and not words[0][1:2].isalnum()):
            continue
        if words[0] == "p":
            blocks.append([])
        if blocks:
            blocks[-1].append(Row(number, words))
        elif words[0] in ("e", "a") or words[0].isdigit():
            raise at(number, "an edge comes before the line 'p edge VERTICES EDGES'")
        else:
            notices.append(f"line {number} ({quote(line)}) skipped as a title")
    for block in blocks:
        yield attempt(_graph, block, notices)


def _graph(block: list[Row], notices: list[str]) -> RawGraph:
    top, *below = block
    n, m = _sizes(top)
    rows = [row for row in below if row.cells[0] not in _ABOUT_VERTICES]
    edges = [_edge(row, n, top) for row in rows]
    directed = any(row.cells[0] == "a" for row in rows)
    if len(edges) == 2 * m and Counter(edges) == Counter((v, u) for u, v in edges):
        edges = [(u, v) for u, v in edges if u < v]
        directed = False
    elif len(edges) != m:
        cut = "; is the file cut off?" if len(edges) < m else ""
        raise at(top.line, f"{counted(m, 'edge')} announced, but {len(edges):,} follow{cut}")
    with within(f"line {top.line}"):
        graph = numbered(n, edges)
    graph.directed, graph.notices = directed, list(notices)
    if any(len(_ends_and_weight(row.cells)) > 2 for row in rows):
        graph.notices.append("edge weights ignored")
    return graph


def _sizes(top: Row) -> tuple[int, int]:
    words = top.cells
    sizes = [size for word in words[-2:] if (size := natural(word)) is not None]
    if len(words) > 1 and words[1] in _NOT_GRAPHS:
        raise at(top.line, f"'p {words[1]}' announces another kind of problem than a graph")
    if len(sizes) != 2 or len(words) > 4:
        raise at(top.line, f"expected 'p edge VERTICES EDGES', not {quote(' '.join(words))}")
    n, m = sizes
    with within(f"line {top.line}"):
        limits.check_size(n, m // 2)  # Each edge may be counted both ways.
    return n, m


def _edge(row: Row, n: int, top: Row) -> tuple[int, int]:
    """An arc, with a, may have several numbers after its ends, and an edge only a weight."""
    rest = _ends_and_weight(row.cells)
    u, v = map(natural, rest[:2]) if len(rest) > 1 else (None, None)
    if u is None or v is None or (len(rest) > 3 and row.cells[0] != "a"):
        raise at(row.line, f"expected an edge, such as 'e 1 2', not {quote(' '.join(row.cells))}")
    if u > n or v > n:
        raise at(row.line, f"there is no vertex {max(u, v)}: line {top.line} announces {n}")
    return u, v


def _ends_and_weight(words: list[str]) -> list[str]:
    return words[1:] if words[0] in ("e", "a") else words


# A problem line, or edge lines that have lost it.
_OPENING = (
    r"(?:.*+\n)*?[ \t]*+p[ \t]+(?:[a-z]{2,}[ \t]+\d+[ \t]+\d+|edges?\b|tw\b)"
    r"|(?:c\b.*\n|\s)*+(?:e \d+ \d+\s*)++\Z"
)
FORMAT = Format(("dimacs", "pace"), read, begins(_OPENING))
