"""What nauty's and plantri's programs print: `showg -e`, "5 10" and then the pairs; and `plantri -a`."""

from __future__ import annotations

import re

from satcr.base.errors import InputError
from satcr.inputs.formats.grammar import COMMENTS, Foreign, Format, Graphs, Options, Text, attempt, begins
from satcr.inputs.formats.neighbours import from_both_ends
from satcr.inputs.formats.places import at, quote, within
from satcr.inputs.formats.raw import RawGraph, natural, numbered

SHOWG_TITLE = r"Graph \d+,? order (\d{1,9})\."

_PLANTRI = re.compile(r"\s*([0-9]{1,2}) ([a-z,]*)\s*")
_PLANTRI_REPORT = re.compile(r"(?:\S*/)?plantri |\d+ .* written to ")
_SEVERAL_PAIRS = re.compile(rf"{COMMENTS}(?:\d+ \d+\s+)+?(?:\d+ \d+  |(?<= )\d+ \d+ )\d+ \d+")


def read_showg(text: Text, options: Options) -> Graphs:
    """Each graph of `showg -e`, with or without its titles."""
    titled = SHOWG.signed(text) or options.trusted
    if not titled and not _SEVERAL_PAIRS.match(text.head, 0, 999):
        raise Foreign("expected the numbers of vertices and edges, and then several edges in a line")
    graphs = _counted_pairs(text)
    if titled:
        yield from graphs
        return
    # Without titles, only the counts show that this is showg's, so all of them must fit.
    try:
        yield from list(graphs)
    except InputError as error:
        raise Foreign(str(error)) from None


def _counted_pairs(text: Text) -> Graphs:
    numbers: list[int] = []
    top = 0
    for line, content in text.lines:
        if not numbers and re.fullmatch(SHOWG_TITLE, content.strip()):
            continue
        top = top if numbers else line
        found = [value for word in content.split() if (value := natural(word)) is not None]
        if len(found) < len(content.split()) or len(found) % 2 or not found:
            raise at(line, f"expected pairs of numbers, not {quote(content)}")
        numbers += found
        if len(numbers) > 2 + 2 * numbers[1]:
            raise at(line, f"more than the {numbers[1]} edges that line {top} announces")
        if len(numbers) == 2 + 2 * numbers[1]:
            with within(f"line {top}"):
                graph = numbered(numbers[0], zip(numbers[2::2], numbers[3::2], strict=True))
            if numbers[0] not in numbers[2:]:
                graph.vertices = list(range(numbers[0]))
            yield graph
            numbers = []
    if numbers:
        raise at(top, f"{numbers[1]} edges announced, but {len(numbers) // 2 - 1} follow; is it cut off?")


def read_plantri(text: Text, options: Options) -> Graphs:
    for line, content in text.lines:
        if not _PLANTRI_REPORT.match(content):
            yield attempt(_plantri_graph, line, content)


def _plantri_graph(line: int, content: str) -> RawGraph:
    """The number of vertices, and the neighbours of a, b, c, … in turn: "4 bcd,adc,abd,acb"."""
    match = _PLANTRI.fullmatch(content)
    if not match or len(lists := match[2].split(",")) != int(match[1]):
        raise at(line, f"expected a number and as many lists of neighbours, not {quote(content)}")
    with within(f"line {line}"):
        return from_both_ends({chr(ord("a") + i): list(letters) for i, letters in enumerate(lists)})


# The title, and counts that begin with its order.
SHOWG = Format(("showg",), read_showg, begins(rf"{COMMENTS}{SHOWG_TITLE}\s+\1 \d+ *(?:\n|\Z)"), bare=True)

# A line with lists, and no edge such as "2 b" below it.
_PLANTRI_OPENING = rf"{COMMENTS}(?:\S*plantri .*\n)?\d\d? (?:[a-z]*,)+[a-z]*\s*(?:\n|\Z)(?!\d\d? [a-z]+\s)"
PLANTRI = Format(("plantri",), read_plantri, begins(_PLANTRI_OPENING))
