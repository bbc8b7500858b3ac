"""Pajek: "*Vertices 5", perhaps their labels, and then sections of edges, lists or a matrix."""

from __future__ import annotations

import re
from collections.abc import Iterator

from satcr.inputs import limits
from satcr.inputs.formats.grammar import Format, Graphs, Options, Text, attempt, begins
from satcr.inputs.formats.places import at, quote, within
from satcr.inputs.formats.raw import RawGraph, declared, natural
from satcr.inputs.formats.tables.cells import Row, number

_WORD = re.compile(r'"([^"]*)"|(\S+)')
_NO_NETWORK = ("*partition", "*vector", "*permutation", "*cluster", "*hierarchy")

Section = list[Row]
"""The line with the star, and those below it."""


def read(text: Text, options: Options) -> Graphs:
    """Each network of the file. A project also has partitions and vectors, which are passed over."""
    sections: list[Section] = []
    for line, content in text.lines:
        words = [quoted or bare for quoted, bare in _WORD.findall(content)]
        if content.lstrip().startswith("*"):
            sections.append([Row(line, [words[0].lower(), *words[1:]])])
        elif sections:
            sections[-1].append(Row(line, words))
        else:
            raise at(line, f"expected '*Vertices', not {quote(content)}")
    networks: list[list[Section]] = []
    wanted = True
    for section in sections:
        keyword = section[0].cells[0]
        if keyword in ("*network", *_NO_NETWORK):
            wanted = keyword == "*network"
        elif wanted and keyword == "*vertices":
            networks.append([section])
        elif wanted and networks:
            networks[-1].append(section)
        else:
            if keyword != "*vertices":
                raise at(section[0].line, f"{quote(keyword)} does not follow a network's '*Vertices'")
    if sections and not networks:
        raise at(sections[0][0].line, "this Pajek file holds no network")
    yield from (attempt(_graph, network) for network in networks)


def _graph(network: list[Section]) -> RawGraph:
    (top, *vertices), *sections = network
    sizes = [size for word in top.cells[1:] if (size := natural(word)) is not None]
    if not 1 <= len(sizes) == len(top.cells) - 1 <= 2:
        raise at(top.line, "expected '*Vertices' and their number")
    with within(f"line {top.line}"):
        limits.check_size(sizes[0], 0)
    labels = {str(v): "" for v in range(1, sizes[0] + 1)}
    for row in vertices:
        if labels.get(row.cells[0]) != "":
            raise at(row.line, f"{quote(row.cells[0])} is not a new vertex from 1 to {sizes[0]}")
        labels[row.cells[0]] = "".join(row.cells[1:2])
    if not sections:
        raise at(network[0][-1].line, "no '*Edges' or '*Arcs' follow; is the file cut off?")
    graph = declared(labels, (edge for section in sections for edge in _edges(section, *sizes)))
    graph.directed = any(section[0].cells[0].startswith("*arcs") and section[1:] for section in sections)
    return graph


def _edges(section: Section, n: int, first_mode: int = 0) -> Iterator[tuple[int, str, str]]:
    top, *rows = section
    if top.cells[0] in ("*edges", "*arcs"):
        for line, cells, _ in rows:
            if len(cells) < 2:
                raise at(line, f"expected the two ends of an edge, not {quote(cells[0])}; is it cut off?")
            yield line, cells[0], cells[1]
    elif top.cells[0] in ("*edgeslist", "*arcslist"):
        yield from ((line, cells[0], other) for line, cells, _ in rows for other in cells[1:])
    elif top.cells[0] == "*matrix":
        yield from _matrix(section, n, first_mode)
    else:
        raise at(top.line, f"the section {quote(top.cells[0])} is not read")


def _matrix(section: Section, n: int, first_mode: int) -> Iterator[tuple[int, str, str]]:
    """In a two-mode network, the rows are the first `first_mode` vertices, and the columns are the others."""
    top, *rows = section
    height, width = first_mode or n, n - first_mode
    if len(rows) != height or any(len(row.cells) != width for row in rows):
        raise at(top.line, f"expected {height} rows of {width} entries")
    for i, (line, cells, _) in enumerate(rows):
        for j, value in enumerate(map(number, cells), first_mode):
            if value is None:
                raise at(line, "the matrix has an entry that is not a number")
            if value and (j >= i or not number(rows[j].cells[i])):
                yield line, str(i + 1), str(j + 1)


_FIRST_KEYWORDS = "|".join(map(re.escape, ("*vertices", "*network", *_NO_NETWORK)))
FORMAT = Format(("pajek",), read, begins(rf"(?:%.*\n|\s)*+(?:{_FIRST_KEYWORDS})\b"))
