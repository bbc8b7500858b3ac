"""From a GRAPH argument (a file, `-`, `g6:STRING` or a construction) to instances."""

from __future__ import annotations

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import chain, islice
from typing import Any, NamedTuple

from satcr.base.errors import InputError
from satcr.inputs import constructions
from satcr.inputs.formats import contents, graph6
from satcr.inputs.formats.decoding import Content
from satcr.inputs.formats.grammar import Options
from satcr.inputs.formats.names import CODES, FORMATS
from satcr.inputs.formats.places import quote
from satcr.inputs.formats.raw import Finished
from satcr.model.instance import Instance

Argument = str | os.PathLike[str]

_MAX_COUNTED_BYTES = 2**23
_SMALL = 2**13
"""Other formats are counted by reading them, and so only below this many bytes."""


class Loaded(NamedTuple):
    """A named instance, what the user should know about how it was read, and the format it was in."""

    instance: Instance
    notices: tuple[str, ...]
    format: str


def read(
    argument: Argument, *, format: str | None = None, multi: bool = False, header: bool | None = None
) -> Iterator[Loaded | InputError]:
    """Each graph in turn, or in its place the error that spoils it. Yields at least once, and never raises.

    `multi` keeps parallel edges. `header` says whether the first row of a table is no part of the graph.
    """
    path = os.fspath(argument)
    label = "stdin" if argument == "-" else path
    try:
        options = Options(multi, header, _format(format))
        if isinstance(argument, str) and argument != "-" and not _is_file(path):
            yield _inline(path, multi)
            return
        with _opened(argument) as stream:
            entries = contents.entries(
                Content(stream, binary=options.format in CODES), _extension(path), options
            )
            yield from _named(entries, label, may_wait=argument != "-" and os.path.isfile(path))
    except InputError as error:
        yield InputError(f"{label if 0 < len(label) < 300 else quote(label)}: {error}")


def read_one(
    argument: Argument, *, format: str | None = None, multi: bool = False, header: bool | None = None
) -> Loaded:
    """The one graph of an argument. Raises if it is bad, or if there are several."""
    first, *others = islice(read(argument, format=format, multi=multi, header=header), 2)
    for item in (first, *others):
        if isinstance(item, InputError):
            raise item
    if others:
        raise InputError(
            f"{'stdin' if argument == '-' else argument}: expected one graph, but there are several"
        )
    assert isinstance(first, Loaded)
    return first


def text_of(path: str) -> str:
    """The text of a file, unpacked and decoded as that of a graph file is."""
    with _opened(path) as stream:
        return Content(stream).text()


def count(argument: Argument, *, format: str | None = None) -> int | None:
    """How many items `read` will give, where that is quick to tell and uses nothing up."""
    path = os.fspath(argument)
    if argument == "-" or not os.path.isfile(path):
        return None if argument == "-" or _is_file(path) else 1
    try:
        with _opened(argument) as stream:
            content = Content(stream)
            if not contents.is_graph6(content, _format(format), _extension(path)):
                small = os.path.getsize(path) < _SMALL and len(content.head) < _SMALL
                return sum(1 for _ in read(argument, format=format)) if small else None
            graphs = size = 0
            for _, string in graph6.strings(content.lines()):
                graphs += 1
                size += len(string) + 1
                if size > _MAX_COUNTED_BYTES:
                    return None
            return max(graphs, 1)
    except InputError:
        return None


def _format(format: str | None) -> str | None:
    if format is None:
        return None
    if format.lower() not in FORMATS:
        raise InputError(f"unknown format {quote(format)}; the formats are {', '.join(FORMATS)}")
    return format.lower()


def _is_file(path: str) -> bool:
    return os.path.exists(path) and not os.path.isdir(path)


def _inline(text: str, multi: bool) -> Loaded:
    if text[:3].lower() in ("g6:", "s6:"):
        string = next(graph6.strings([os.fsencode(text[3:].strip())]), (0, b""))[1]
        return _loaded(graph6.decode(string, multi), text, graph6.kind(string))
    try:
        expression = constructions.parse(text)
        graph = Finished(constructions.build(expression), constructions.notices(expression))
        return _loaded(graph, text, "construction")
    except constructions.UnknownGraph as error:
        if os.path.isdir(text):
            raise InputError("this is a folder; name the files in it") from None
        if len(text) > 1 and graph6.is_valid(os.fsencode(text)):
            raise InputError(
                f"no such file or graph; for {graph6.kind(text.encode())}, put g6: before it"
            ) from None
        raise InputError("no such file" if "/" in text or "." in text else f"no such file; {error}") from None


@contextmanager
def _opened(argument: Argument) -> Iterator[Any]:
    if argument == "-":
        if sys.stdin is None:
            raise InputError("standard input is closed")
        yield sys.stdin.buffer
        return
    try:
        stream = open(argument, "rb")  # noqa: SIM115
    except OSError as error:
        raise InputError(f"cannot read: {error.strerror}") from None
    with stream:
        yield stream


def _extension(path: str) -> str:
    parts = os.path.basename(path).lower().split(".")[1:]
    return next((part for part in reversed(parts) if part not in ("gz", "bz2", "xz")), "")


def _named(
    entries: Iterator[contents.FileEntry], label: str, may_wait: bool
) -> Iterator[Loaded | InputError]:
    """A graph is numbered unless it is alone. In a streamed pipe, waiting to find out could take long."""
    first = next(entries, None)
    if first is None:
        raise InputError("there is no graph in it: it is empty, or holds only comments")
    streaming = (first.format.endswith("6") or first.format in CODES) and not may_wait
    ahead = [] if streaming else list(islice(entries, 1))
    for number, graph, format in chain([first], ahead, entries):
        name = f"{label}:{number}" if number and (streaming or ahead) else label
        if isinstance(graph, InputError):
            yield InputError(f"{name}: {graph}")
        else:
            yield _loaded(graph, graph.instance.name or name, format)


def _loaded(graph: Finished, name: str, format: str) -> Loaded:
    found = graph.instance
    return Loaded(
        Instance(found.vertices, found.edges, found.weights, found.capacities, name), graph.notices, format
    )
