"""A graph as a file lists it, and the one way in which it becomes an instance."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

from satcr.base.errors import InputError
from satcr.inputs import limits
from satcr.inputs.formats.places import at, counted, quote
from satcr.model.instance import Instance

Name = int | str

_INTEGER = re.compile(r"0|-?[1-9][0-9]{0,17}")
_PUNCTUATION = ".,;:!?…"


@dataclass
class RawGraph:
    """`edges` may hold loops and repeats. `vertices` comes first in the order, and need not be complete.

    `multi` means that the file calls itself a multigraph, so that its parallel edges are meant.
    """

    vertices: list[Name] = field(default_factory=list)
    edges: list[tuple[Name, Name]] = field(default_factory=list)
    directed: bool = False
    notices: list[str] = field(default_factory=list)
    multi: bool = False

    def finished_or_error(self, multi: bool) -> Finished | InputError:
        try:
            return self.finish(multi)
        except InputError as error:
            return error

    def finish(self, multi: bool) -> Finished:
        """Numbers the vertices, drops loops and, unless `multi`, merges parallel edges, with notices."""
        multi |= self.multi and not self.directed
        position = {v: i for i, v in enumerate(dict.fromkeys(self.vertices))}
        number = position.setdefault
        edges = [(number(u, len(position)), number(v, len(position))) for u, v in self.edges]
        notices = [*self.notices, "directions ignored"] if self.directed and edges else [*self.notices]
        proper = [edge for edge in edges if edge[0] != edge[1]]
        if len(proper) < len(edges):
            notices.append(f"{counted(len(edges) - len(proper), 'loop')} dropped")
        first: dict[tuple[int, int], tuple[int, int]] = {}
        for edge in proper:
            first.setdefault(edge if edge[0] < edge[1] else (edge[1], edge[0]), edge)
        if repeats := len(proper) - len(first):
            fate = "kept as parallel edges" if multi else "merged (--multi keeps parallel edges)"
            notices.append(f"{counted(repeats, 'repeated edge')} {fate}")
        kept = tuple(proper if multi else first.values())
        limits.check_size(len(position), len(kept))
        return Finished(Instance(tuple(position), kept), (*notices, *_slips_of_punctuation(position)))


def _slips_of_punctuation(names: Iterable[Name]) -> list[str]:
    """A notice for two names such as `Bonn` and `Bonn.`, which may well be meant as one."""
    names = list(names)
    punctuated = [name for name in names if isinstance(name, str) and name.endswith(tuple(_PUNCTUATION))]
    if not punctuated:
        return []
    by_stem = {str(name): name for name in names}
    pairs = []
    for name in punctuated:
        stem = name.rstrip(_PUNCTUATION + " ")
        if stem and (alike := by_stem.setdefault(stem, name)) != name:
            pairs.append(f"{quote(alike)} and {quote(name)}")
    if not pairs:
        return []
    more = f", as in {counted(len(pairs) - 1, 'more case')}" if len(pairs) > 1 else ""
    return [f"{pairs[0]} differ only by punctuation at the end, and are read as two vertices{more}"]


@dataclass(frozen=True)
class Finished:
    instance: Instance
    notices: tuple[str, ...] = ()


def numbered(n: int, edges: Iterable[tuple[Name, Name]]) -> RawGraph:
    """A graph that states its number of vertices. They count from 1, unless an edge has the end 0."""
    limits.check_size(n, 0)
    graph = RawGraph(edges=list(edges))
    ends = {end for edge in graph.edges for end in edge}
    graph.vertices = list(range(n) if 0 in ends else range(1, n + 1))
    if outside := ends.difference(graph.vertices):
        if outside == {n} and n:
            raise InputError(f"{n} vertices announced, but the edges use both 0 and {n}")
        raise InputError(f"{n} vertices announced, but there is a vertex {quote(max(outside, key=str))}")
    return graph


def by_label(labels: Mapping[str, str]) -> dict[str, Name]:
    """The name of each id: its label if all have different ones, and otherwise the id."""
    labelled = len(set(labels.values()) - {""}) == len(labels)
    return {key: vertex_name(label if labelled else key) for key, label in labels.items()}


def declared(labels: Mapping[str, str], edges: Iterable[tuple[int, str, str]]) -> RawGraph:
    """A graph that lists its nodes, as ids with labels, and then its edges, as a line and two ids."""
    name = by_label(labels)
    graph = RawGraph(list(name.values()))
    for line, source, target in edges:
        if source not in name or target not in name:
            raise at(line, f"no node has the id {quote(target if source in name else source)}")
        graph.edges.append((name[source], name[target]))
    return graph


def vertex_name(text: str) -> Name:
    """An integer where the text is exactly how one is written, so that two names never become one."""
    return int(text) if _INTEGER.fullmatch(text) else text


def natural(text: str) -> int | None:
    return int(text) if text.isascii() and text.isdigit() and len(text) <= limits.MAX_DIGITS else None
