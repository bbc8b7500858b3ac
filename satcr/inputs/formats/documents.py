"""Graphs as JSON that is no instance file. `pasted.records` knows the fields, as Python prints them too."""

from __future__ import annotations

import json

from satcr.base.errors import InputError
from satcr.inputs.formats import json_text
from satcr.inputs.formats.grammar import Format, Graphs, Options, Text, attempt
from satcr.inputs.formats.pasted import data, program, records
from satcr.inputs.formats.places import placed


def read(text: Text, options: Options) -> Graphs:
    """The graph of the document, or each of those in a JGF collection."""
    try:
        document = json.loads(
            json_text.without_comments(text.string), object_pairs_hook=json_text.without_repeated_keys
        )
    except InputError:
        raise
    except (ValueError, RecursionError):
        # Python's syntax is wider, and its parser says where the text goes wrong.
        yield from program.read(text, options)
        return
    if (members := records.members(document)) is None:
        yield data.graph_of(document, options)
        return
    for i, member in enumerate(members):
        graph = attempt(records.from_jgf, member, options)
        yield placed(f"graphs[{i}]", graph) if isinstance(graph, InputError) else graph


FORMAT = Format(("json",), read, records.is_document)
