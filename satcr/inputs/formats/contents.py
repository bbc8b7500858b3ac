"""The graphs in an opened file: a workbook, a binary or graph6 collection, or else a text."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import count
from typing import NamedTuple

from satcr.base.errors import InputError
from satcr.base.garbage import no_collecting
from satcr.inputs.formats import codes, graph6
from satcr.inputs.formats.decoding import Content, whole
from satcr.inputs.formats.grammar import Options, Text
from satcr.inputs.formats.names import CODES, GRAPH6
from satcr.inputs.formats.places import at, placed, quote
from satcr.inputs.formats.raw import Finished


class FileEntry(NamedTuple):
    """`number` is the line in a graph6 collection, and the position in any other."""

    number: int
    graph: Finished | InputError
    format: str


def is_graph6(content: Content, format: str | None, extension: str) -> bool:
    return format in GRAPH6 if format else graph6.is_collection(content.head, extension)


def entries(content: Content, extension: str, options: Options) -> Iterator[FileEntry]:
    """An error that ends the file is the last entry, numbered 0, so that no graph before it is lost."""
    try:
        if content.head.startswith(b"PK\x03\x04") and options.format not in (*GRAPH6, *CODES):
            yield from _workbook(content, options)
        elif options.format in (None, *CODES) and (
            code := codes.identify(content, extension, options.format)
        ):
            for number, graph in enumerate(codes.graphs(code.decode, content.chunks), 1):
                yield FileEntry(number, graph.finished_or_error(options.multi), code.name)
        elif is_graph6(content, options.format, extension):
            for line, string in graph6.strings(content.lines()):
                try:
                    yield FileEntry(line, graph6.decode(string, options.multi), graph6.kind(string))
                except InputError as error:
                    yield FileEntry(0, at(line, error), "graph6")
        else:
            yield from _text(Text(content.text(), extension), options, content.notices)
    except InputError as error:
        yield FileEntry(0, error, "")


def _text(text: Text, options: Options, notices: list[str]) -> Iterator[FileEntry]:
    from satcr.inputs.formats import choice

    # Reading makes many small lists and no cycles, and looking for some would take a third of the time.
    with no_collecting():
        reading = choice.read(text, options)
    for number, graph in enumerate(reading, 1):
        if isinstance(graph, Finished):
            graph = Finished(graph.instance, (*notices, *graph.notices))
        yield FileEntry(number, graph, reading.format.names[0])


def _workbook(content: Content, options: Options) -> Iterator[FileEntry]:
    from satcr.inputs.formats.tables import workbook

    numbers = count(1)
    for name, sheet in workbook.sheets(bytes(whole(content.chunks))):
        try:
            if isinstance(sheet, InputError):
                raise sheet
            for _, graph, format in _text(sheet, options, []):
                yield FileEntry(next(numbers), graph, format)
        except InputError as error:
            yield FileEntry(next(numbers), placed(f"sheet {quote(name)}", error), "")
