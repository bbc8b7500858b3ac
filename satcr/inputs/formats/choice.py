"""Which graph a text is: every format that could say yes is heard, and those that do must agree.

Where a format has signed the text with its keywords, the bare formats are not heard. So a damaged DIMACS file
is an error, and never a table that happens to be valid.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import chain, islice

from satcr.base.errors import InputError
from satcr.inputs.formats import documents, instance_file, unread
from satcr.inputs.formats.grammar import Doubt, Foreign, Format, Options, Sheet, Text
from satcr.inputs.formats.keyworded import dimacs, dot, gml, leda, listings, pajek, sif, tgf, xml_graphs
from satcr.inputs.formats.pasted import program
from satcr.inputs.formats.places import counted
from satcr.inputs.formats.raw import Finished, RawGraph
from satcr.inputs.formats.tables import colon_lists, edge_list, lad, matrix, metis, neighbour_rows

GRAMMARS = (
    xml_graphs.FORMAT,
    instance_file.FORMAT,
    documents.FORMAT,
    dot.FORMAT,
    gml.FORMAT,
    pajek.FORMAT,
    leda.FORMAT,
    edge_list.MATRIX_MARKET,
    dimacs.FORMAT,
    listings.PLANTRI,
    listings.SHOWG,
    tgf.FORMAT,
    sif.FORMAT,
    neighbour_rows.MULTILINE,
    matrix.FORMAT,
    metis.FORMAT,
    lad.FORMAT,
    neighbour_rows.HEADED,
    edge_list.FORMAT,
    program.FORMAT,
    colon_lists.FORMAT,
)
"""From the most particular to the least. Where all say no, the first that knows the text explains why."""

Item = Finished | InputError


@dataclass
class Reading:
    """`first` has up to two items, which tells one graph from a collection. The `rest` is read on demand."""

    format: Format
    first: list[Item]
    rest: Iterator[Item]

    def __iter__(self) -> Iterator[Item]:
        return chain(self.first, self.rest)

    @property
    def error(self) -> InputError | None:
        """Why the format says no. One bad graph does not spoil a collection."""
        errors = [item for item in self.first if isinstance(item, InputError)]
        return errors[0] if errors and len(errors) == len(self.first) else None

    @property
    def is_clean(self) -> bool:
        return all(isinstance(item, Finished) for item in self.first)

    @property
    def size(self) -> str:
        if len(self.first) != 1 or isinstance(graph := self.first[0], InputError):
            return "several graphs"
        n, m = len(graph.instance.vertices), len(graph.instance.edges)
        return f"{counted(n, 'vertex', 'vertices')} and {counted(m, 'edge')}"

    def graphs(self) -> list[object]:
        """What must be equal for two readings to agree."""
        self.first += self.rest
        found = (item.instance if isinstance(item, Finished) else None for item in self.first)
        return [g and (set(g.vertices), Counter(map(frozenset, g.named_edges))) for g in found]


def read(text: Text, options: Options) -> Reading:
    """The one reading of the text. Raises if there is none, or more than one."""
    readings = [_hear(format, text, options) for format in _candidates(text, options)]
    valid = _best(readings, text.extension)
    offers = [offer for reading in readings if (offer := _offer(reading, text, options))]
    if valid and not offers and all(other.graphs() == valid[0].graphs() for other in valid[1:]):
        return valid[0]
    ways = [f"--format {reading.format.names[0]} reads {reading.size}" for reading in valid]
    if offers:
        raise InputError("; ".join(offers + [f"or else {way}" for way in ways]))
    if valid:
        raise InputError(f"the file can be read in more than one way: {'; '.join(ways)}")
    errors = [error for reading in readings if (error := reading.error)]
    known = [error for error in errors if not isinstance(error, Foreign)]
    if not known and (not errors or text.is_empty):
        return Reading(readings[0].format, [], iter(()))
    # Only the cause: if this is a doubt, none of its flags has worked.
    raise InputError((known or errors)[0].args[0])


def _best(readings: list[Reading], extension: str) -> list[Reading]:
    """Of the readings that say yes, those without a bad graph, and of these those that fit the extension."""
    valid = [reading for reading in readings if reading.first and reading.error is None]
    clean = [reading for reading in valid if reading.is_clean] or valid
    return [reading for reading in clean if extension in reading.format.extensions] or clean


def _candidates(text: Text, options: Options) -> list[Format]:
    """The formats to hear: those whose keywords are there, or else all that need none."""
    allowed = [format for format in GRAMMARS if options.format in (None, *format.names)]
    if isinstance(text, Sheet):
        if tabular := [format for format in allowed if format.tabular and format.bare]:
            return tabular
        raise InputError(f"a sheet is a table, so it cannot be in the format {options.format}")
    signed = [format for format in allowed if format.signed(text)]
    if not options.trusted:
        unread.refuse_if_known(text)
    return signed or [format for format in allowed if format.bare] or allowed


def _hear(format: Format, text: Text, options: Options) -> Reading:
    graphs = _graphs(format, text, options)
    return Reading(format, list(islice(graphs, 2)), graphs)


def _graphs(format: Format, text: Text, options: Options) -> Iterator[Item]:
    """Each graph as this format reads it. An error that ends the text comes last."""
    try:
        notices = _notices_of_table(text, options) if format.tabular else []
        for item in format.read(text, options):
            if isinstance(item, RawGraph):
                item.notices += notices
                yield item.finished_or_error(options.multi)
            else:
                yield item
    except InputError as error:
        yield error


def _notices_of_table(text: Text, options: Options) -> list[str]:
    """Naming a format that has comments settles a doubt about them. CSV has none."""
    table = text.table
    if table.doubt is None:
        return table.notices
    if options.format in (None, "csv"):
        raise InputError(f"{table.doubt}; put such a name in double quotes, or take out what is no name")
    return [*table.notices, f"{table.doubt}; it is read as no name"]


def _offer(reading: Reading, text: Text, options: Options) -> str | None:
    """A format's doubt, with what each of its flags reads. A flag is tried before it is named."""
    if not isinstance(doubt := reading.error, Doubt):
        return None
    ways = []
    for flag, case in doubt.flags.items():
        if flag.startswith("--format"):
            settled = replace(options, format=flag.split()[1])
        else:
            settled = replace(options, header=flag == "--header")
        if (other := _hear(reading.format, text, settled)).error is None:
            ways.append(f"if {case}, {flag} reads {other.size}")
    return "; ".join([doubt.args[0], *ways]) if ways else None
