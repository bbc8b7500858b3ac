"""nauty's graph6, sparse6 and digraph6: one graph a line.

Each character from ? to ~ holds six bits. The number of vertices comes first. In graph6 the bits after it are
the upper half of the adjacency matrix, column by column, and in digraph6, which begins with &, all of it.
sparse6 begins with a colon, and lists the edges. The definition is in formats.txt, which comes with nauty.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import islice
from math import isqrt

from satcr.base.errors import InputError
from satcr.inputs import limits
from satcr.inputs.formats.places import counted, quote
from satcr.inputs.formats.raw import Finished, RawGraph
from satcr.model.instance import Instance

_EXTENSIONS = ("g6", "s6", "d6", "graph6", "sparse6")
_PREFIX = re.compile(rb"(?:\xef\xbb\xbf)?\s*(?:>>(?:graph|sparse|digraph)6<<)?", re.IGNORECASE)
# Comments, the reports of nauty's programs, and Markdown's fences.
_NO_GRAPH = re.compile(rb"#|%|//|>[AZ] |```\w{0,12}$")
_SHAPE = re.compile(rb"[:&;]?[?-~]+")
_FOREIGN = re.compile(rb"[^?-~]")
_NONZERO = re.compile(rb"[^?]")
_BITS = {63 + value: f"{value:06b}" for value in range(64)}
_ONES = {code: [i for i, bit in enumerate(bits) if bit == "1"] for code, bits in _BITS.items()}


def strings(lines: Iterable[bytes]) -> Iterator[tuple[int, bytes]]:
    """The lines that should hold a graph, with their numbers."""
    last = 0
    for number, line in enumerate(lines, 1):
        string = _PREFIX.sub(b"", line, 1).rstrip(b" \t\x1a")
        if len(string) > 2 and string[0] == string[-1] and string[0] in b"\"'":
            string = string[1:-1]
        if string and not _NO_GRAPH.match(string):
            last = number
            yield number, string
        elif number - last > limits.MAX_ROWS:
            limits.check(number - last, limits.MAX_ROWS, "lines without a graph")


def is_collection(head: bytes, extension: str) -> bool:
    """Whether a file that begins so is to be read a line at a time. Some of its lines may be bad."""
    if re.match(rb"\s*>>(?:graph|sparse|digraph)6<<", head):
        return True
    sample = [string for _, string in islice(strings(head.splitlines()), 20)]
    shaped = [string for string in sample if _SHAPE.fullmatch(string)]
    if not shaped or 2 * len(shaped) < len(sample):
        return False
    likely = extension in _EXTENSIONS or len(shaped[0]) > 1000 or shaped[0].startswith(b":")
    if likely and shaped[0].strip(b"[]{}"):
        return True
    # A word, such as the title "Graphs" or the edge "CD", may happen to be valid.
    valid = [string for string in shaped if is_valid(string)]
    if all(map(bytes.isalpha, shaped)):
        return len(valid) == len(sample) or (len(valid) > 1 and len(shaped[0]) > 2)
    return len(valid) > (len(shaped) < len(sample))


def is_valid(string: bytes) -> bool:
    """Whether the string is a whole graph in one of the three formats."""
    try:
        decode(string)
    except InputError:
        return False
    return True


def kind(string: bytes) -> str:
    return {b":": "sparse6", b"&": "digraph6"}.get(string[:1], "graph6")


def decode(string: bytes, multi: bool = False) -> Finished:
    """The graph of one string. `multi` keeps parallel edges."""
    if string.startswith(b";"):
        raise InputError("incremental sparse6 is not read; convert it with nauty's `copyg -s`")
    name = kind(string)
    body = string if name == "graph6" else string[1:]
    if foreign := _FOREIGN.search(body):
        column = foreign.start() + len(string) - len(body) + 1
        text = string[:200].decode(errors="replace")
        raise InputError(f"{quote(text)} is not {name}: character {column} is not one of '?' to '~'")
    n, data = _order(body, name)
    if name == "sparse6":
        return _sparse(n, data).finish(multi)
    if name == "digraph6":
        arcs = (divmod(k, n) for k in _ones(n, data, n * n, name))
        return RawGraph(list(range(n)), list(arcs), directed=True).finish(multi)
    edges = map(_edge_at, _ones(n, data, n * (n - 1) // 2, name))
    return Finished(Instance(tuple(range(n)), tuple(sorted(edges))))


@lru_cache(maxsize=2048)  # the graphs of a collection have the same few edges
def _edge_at(position: int) -> tuple[int, int]:
    v = (1 + isqrt(8 * position + 1)) // 2
    return position - v * (v - 1) // 2, v


def to_graph6(instance: Instance) -> str:
    """The graph6 string of the graph, with its vertices in their order."""
    n = len(instance.vertices)
    length = (n * (n - 1) // 2 + 5) // 6
    limits.check(length, limits.MAX_BYTES, "bytes of graph6")
    data = bytearray(b"?" * length)
    ones = {v * (v - 1) // 2 + u if u < v else u * (u - 1) // 2 + v for u, v in instance.edges}
    if len(ones) < len(instance.edges):
        raise InputError("graph6 cannot hold parallel edges")
    for k in ones:
        data[k // 6] += 32 >> k % 6
    order = [n] if n < 63 else [63, n >> 12, n >> 6 & 63, n & 63]
    return (bytes(63 + value for value in order) + data).decode()


def _order(body: bytes, name: str) -> tuple[int, bytes]:
    """The number of vertices, and the rest. It takes one character, three after ~, or six after ~~."""
    if body.startswith(b"~~"):
        start, end = 2, 8
    elif body.startswith(b"~"):
        start, end = 1, 4
    else:
        start, end = 0, 1
    if len(body) < end:
        raise InputError(f"the {name} string ends before its number of vertices")
    n = int(body[start:end].decode().translate(_BITS), 2)
    limits.check_size(n, 0)
    return n, body[end:]


def _ones(n: int, data: bytes, bits: int, name: str) -> list[int]:
    """The positions of the ones in a vector of `bits` bits."""
    if len(data) != (length := (bits + 5) // 6):
        raise InputError(
            f"{name} on {n} vertices takes {counted(length, 'character')} after the size, not {len(data):,}"
            + ("; is it cut off?" if len(data) < length else "")
        )
    limits.check_size(n, length - data.count(b"?"))
    ones = [6 * m.start() + i for m in _NONZERO.finditer(data) for i in _ONES[m[0][0]]]
    limits.check_size(n, len(ones))
    if ones and ones[-1] >= bits:
        raise InputError(f"this is not {name}: its last character has bits beyond the last pair of vertices")
    return ones


def _sparse(n: int, data: bytes) -> RawGraph:
    """Each entry is a bit that steps to the next vertex v, and a number x: a jump to x, or the edge xv."""
    width = (n - 1).bit_length() if n != 1 else 1
    limits.check(6 * len(data) // (width + 1), 2 * limits.MAX_ROWS, "sparse6 entries")
    bits = data.decode().translate(_BITS)
    graph = RawGraph(list(range(n)))
    v = used = 0
    for start in range(0, len(bits) - width, width + 1):
        v += bits[start] == "1"
        x = int(bits[start + 1 : start + 1 + width], 2)
        if max(v, x) >= n:
            break
        if x > v:
            v = x
        else:
            graph.edges.append((x, v))
            used = start + 1 + width
    # After the last edge come only ones, perhaps behind one zero, to fill whole characters.
    if "0" in bits[used + 1 :]:
        raise InputError("the sparse6 string does not end after an edge; it is cut off or damaged")
    return graph
