"""The binary collections of plantri, House of Graphs and GENREG, streamed a graph at a time.

    planar_code   n, then the neighbours of each vertex, each list ended by 0
    multicode     n, then the larger neighbours of each vertex but the last, each list ended by 0
    shortcode     how many bytes are as in the graph before, then the rest of the larger neighbours

Vertices count from 1. In the first two, a graph that begins with 0 takes two bytes for each number. In
nauty's planar_code, one that begins with three zeros takes four.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from enum import IntEnum
from functools import partial
from typing import Literal, NamedTuple

from satcr.base.errors import InputError
from satcr.inputs import limits
from satcr.inputs.formats.decoding import Content
from satcr.inputs.formats.neighbours import from_both_ends
from satcr.inputs.formats.places import within
from satcr.inputs.formats.raw import Name, RawGraph

_HEADER = re.compile(rb">>(planar|multi)_code(?: (le|be))?<<")
_NAMES = {b"planar": "planar_code", b"multi": "multicode"}
_EXTENSIONS = {"pc": "planar_code", "plc": "planar_code", "mc": "multicode", "scd": "shortcode"}
_LONGEST_HEADER = len(b">>planar_code le<<")
_LARGEST_BYTE = 255
_FIRST_WIDE = 253
"""Writers turn to two bytes at 253 or 256 vertices, unless they always use two."""

ByteOrder = Literal["big", "little"]
_ORDERS: dict[bytes | None, list[ByteOrder]] = {b"be": ["big"], b"le": ["little"], None: ["big", "little"]}


class _CutOff(InputError):
    def __init__(self, message: str = "the file ends inside this graph; is it cut off?") -> None:
        super().__init__(message)


class _Bytes:
    """A cursor that can go back to where the present graph began."""

    def __init__(self, chunks: Iterable[bytes]) -> None:
        self._chunks = iter(chunks)
        self.data, self.position = bytearray(), 0

    def _more(self) -> bool:
        self.data += (chunk := next(filter(None, self._chunks), b""))
        limits.check(len(self.data), limits.MAX_BYTES, "bytes in one graph")
        return bool(chunk)

    def next_graph(self) -> bool:
        del self.data[: self.position]
        self.position = 0
        return bool(self.data) or self._more()

    def header(self) -> re.Match[bytes] | None:
        """Joined files have one in the middle too."""
        while b">>"[: len(self.data)] == self.data[:2] and len(self.data) < _LONGEST_HEADER and self._more():
            pass
        if header := _HEADER.match(bytes(self.data[:_LONGEST_HEADER])):
            self.position = header.end()
        return header

    def byte(self) -> int:
        if self.position == len(self.data) and not self._more():
            raise _CutOff
        self.position += 1
        return self.data[self.position - 1]

    def number(self, width: int, order: ByteOrder) -> int:
        while self.position + width > len(self.data):
            if not self._more():
                raise _CutOff
        self.position += width
        return int.from_bytes(self.data[self.position - width : self.position], order)


class _Fit(IntEnum):
    """How well a code explains the head of a file."""

    NONE = 0
    TOO_SOON_TO_TELL = 1
    SEVERAL_GRAPHS = 2
    WHOLE_GRAPHS = 3


Decoder = Callable[[_Bytes], Iterator[RawGraph]]
GraphReader = Callable[[int, Callable[[], int]], RawGraph]
"""Reads a graph, given its number of vertices and a source of entries."""


class Code(NamedTuple):
    name: str
    decode: Decoder


def identify(content: Content, extension: str, format: str | None) -> Code | None:
    """The code that the file is in, if any. Without a header, it is the one code that fits the beginning."""
    if header := _HEADER.match(content.head):
        format = _NAMES[header[1]]
    elif b"\0" not in content.head and format is None:
        return None
    codes = [code for code in _codes(content.head) if format in (None, code.name)]
    if format and len(codes) == 1:
        return codes[0]
    best = _best_fitting(codes, content)
    best = [code for code in best if code.name == _EXTENSIONS.get(extension)] or best
    if len(best) > 1:
        names = " or ".join(code.name for code in best)
        raise InputError(f"the file can be read in more than one way: as {names}")
    if not best and (format == "shortcode" or extension in _EXTENSIONS):
        raise InputError(f"this is not {format or _EXTENSIONS[extension]}, or it is damaged or cut off")
    return best[0] if best else None


def _codes(head: bytes) -> list[Code]:
    """Shortcode does not state the degree k. But its first k entries rise, which leaves few to try."""
    last = min(len(head), _LARGEST_BYTE)
    rising = next((k for k in range(1, min(len(head) - 1, last)) if head[k + 1] <= head[k]), last)
    return [
        Code("planar_code", partial(_listed, _planar_code)),
        Code("multicode", partial(_listed, _multicode)),
        *(Code("shortcode", partial(_shortcode, k)) for k in range(1, rising + 1)),
    ]


def _best_fitting(codes: list[Code], content: Content) -> list[Code]:
    """Reads on for as long as the first graph has not ended under any code."""
    fits = {code: _fit(code.decode, content.head) for code in codes}
    while max(fits.values(), default=_Fit.NONE) == _Fit.TOO_SOON_TO_TELL and content.look_further():
        fits = {code: _fit(code.decode, content.head) for code, fit in fits.items() if fit != _Fit.NONE}
    return [code for code, fit in fits.items() if fit == max(fits.values()) > _Fit.TOO_SOON_TO_TELL]


def graphs(decode: Decoder, chunks: Iterable[bytes]) -> Iterator[RawGraph]:
    """Each graph as it arrives. An error says in which graph it was found, and ends the file."""
    found, number = decode(_Bytes(chunks)), 1
    while True:
        with within(f"graph {number}"):
            if (graph := next(found, None)) is None:
                return
        yield graph
        number += 1


def _fit(decode: Decoder, head: bytes) -> _Fit:
    with_edges = 0
    try:
        for graph in decode(_Bytes([head])):
            with_edges += bool(graph.edges)
    except _CutOff:
        return _Fit.SEVERAL_GRAPHS if with_edges > 1 else _Fit.TOO_SOON_TO_TELL
    except InputError:
        return _Fit.NONE
    return _Fit.WHOLE_GRAPHS if with_edges else _Fit.NONE


def _listed(code: GraphReader, stream: _Bytes) -> Iterator[RawGraph]:
    orders = _ORDERS[None]
    while stream.next_graph():
        if header := stream.header():
            orders = _ORDERS[header[2]]
        elif n := stream.byte():
            yield code(n, stream.byte)
        elif stream.number(2, "big") or code is not _planar_code:
            stream.position -= 2
            yield _wide(code, stream, 2, orders)
        else:
            yield _wide(code, stream, 4, orders)


class _WideGraph(NamedTuple):
    graph: RawGraph
    end: int
    order: ByteOrder


def _wide(code: GraphReader, stream: _Bytes, width: int, orders: list[ByteOrder]) -> RawGraph:
    """Unless the header says, programs write either byte first, so both orders are tried.

    With its bytes swapped, 256 is 1, and any bytes at all begin with a graph on one vertex. So a graph too
    small to need wide entries gives way to a large one, and even to the error in a large one.
    """
    start = furthest = stream.position
    readings: list[_WideGraph] = []
    failure = None
    for order in orders:
        stream.position = start
        entry = partial(stream.number, width, order)
        try:
            readings.append(_WideGraph(code(entry(), entry), stream.position, order))
        except InputError as error:
            if failure is None or stream.position > furthest:
                failure, furthest = error, stream.position
    large = [reading for reading in readings if len(reading.graph.vertices) >= _FIRST_WIDE]
    readings = large or [r for r in readings if r.end >= furthest or _another_small_one_follows(r, stream)]
    if failure and not readings:
        raise failure
    if readings[0].graph != readings[-1].graph:
        raise InputError("each byte order gives another graph; end the header with ' le<<' or ' be<<'")
    stream.position = readings[0].end
    return readings[0].graph


def _another_small_one_follows(reading: _WideGraph, stream: _Bytes) -> bool:
    """As it does where the writer always uses two bytes. Joined files have a header there."""
    after = stream.data[reading.end : reading.end + 3]
    n = int.from_bytes(after[1:], reading.order)
    return bool(reading.graph.edges) and (after[:2] == b">>" or (after[0] == 0 and 0 < n < _FIRST_WIDE))


def _lists(n: int, entry: Callable[[], int], only_larger: bool) -> dict[Name, list[Name]]:
    if not n:
        raise InputError("it has no vertices")
    limits.check_size(n, 0)
    lists: dict[Name, list[Name]] = {}
    entries = 0
    for v in range(1, n if only_larger else n + 1):
        least = v + 1 if only_larger else 1
        lists[v] = found = []
        for w in iter(entry, 0):
            if not least <= w <= n:
                raise InputError(f"vertex {v} lists {w}, which is not from {least} to {n}")
            found.append(w)
            entries += 1
            if entries > limits.MAX_ROWS:
                limits.check(entries, limits.MAX_ROWS, "neighbours")
    return lists


def _planar_code(n: int, entry: Callable[[], int]) -> RawGraph:
    return from_both_ends(_lists(n, entry, only_larger=False))


def _multicode(n: int, entry: Callable[[], int]) -> RawGraph:
    edges = [(v, w) for v, larger in _lists(n, entry, only_larger=True).items() for w in larger]
    return RawGraph(list(range(1, n + 1)), edges)


def _shortcode(k: int, stream: _Bytes) -> Iterator[RawGraph]:
    """Each entry is a neighbour of the first vertex that has fewer than k. A graph ends when none has."""
    code: list[int] = []
    while stream.next_graph():
        length, same = len(code), stream.byte()
        if same >= max(length, 1):
            raise InputError(f"it cannot share {same} entries with the graph before it")
        del code[same:]
        edges: list[tuple[int, int]] = []
        degree: Counter[int] = Counter()
        v = n = 1
        while v <= n:
            if len(edges) == len(code):
                code.append(stream.byte())
            w = code[len(edges)]
            if w <= v or degree[w] == k or (edges and (v, w) <= edges[-1]):
                raise InputError(f"the edge from {v} to {w} does not fit a {k}-regular graph")
            edges.append((v, w))
            degree.update((v, w))
            n = max(n, w)
            while degree[v] == k:
                v += 1
        if length not in (0, len(edges)):
            raise InputError("it is not as large as the graph before it")
        yield RawGraph(list(range(1, n + 1)), list(edges))
