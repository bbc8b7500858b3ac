"""Graphviz's DOT: the whole grammar, of which only the nodes and edges are kept."""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from itertools import product

from satcr.base.errors import InputError
from satcr.inputs import limits
from satcr.inputs.formats.grammar import COMMENTS, Format, Graphs, Options, Text, begins
from satcr.inputs.formats.places import Tokens, counted
from satcr.inputs.formats.raw import Name, RawGraph, vertex_name

_SPACE = r"(?:\s++|//.*+|#.*+|/\*(?s:.*?)\*/)*+"
_LETTER = r"[^\0-/:-@\[-^`{-\x7f]"  # also digits, _, and all that is not ASCII
_ID = rf"-?[0-9.][\w.]*+|{_LETTER}++"
_STRING = r'"(?:[^"\\]++|\\(?s:.))*+"'
_TOKEN = re.compile(rf"{_SPACE}(--|->|{_ID}|{_STRING}|/\*|.|\Z)")
_PLAIN = re.compile(rf"-?(?:[0-9]++\.?[0-9]*+|\.[0-9]+)|(?![0-9]){_LETTER}+")
_KEYWORDS = ("strict", "graph", "digraph", "subgraph", "node", "edge")


def read(text: Text, options: Options) -> Graphs:
    """Each graph in turn. An error ends the file."""
    tokens = Tokens(_TOKEN, text.string)
    try:
        while tokens.next:
            yield _DotParser(tokens).graph()
            tokens.skip(";")
    except InputError as error:
        raise tokens.located(error) from None


@dataclass
class _Scope:
    """A graph or subgraph. A subgraph's name is known only in the one that holds it."""

    edge_defaults: dict[Name, Name] = field(default_factory=dict)
    nodes: dict[Name, None] = field(default_factory=dict)
    subgraphs: dict[Name, _Scope] = field(default_factory=dict)


class _DotParser:
    """Recursive descent through one graph, with a method for each rule of Graphviz's grammar."""

    def __init__(self, tokens: Tokens) -> None:
        self.tokens = tokens
        self.found = RawGraph()
        self.keyed: set[tuple[Name, object]] = set()
        self.known: dict[str, Name] = {}
        """The tokens that have been found to be names, as most come again."""
        self.invisible = 0

    def graph(self) -> RawGraph:
        strict = self._keyword("strict")
        self.found.directed = self._keyword("digraph")
        if not self.found.directed and not self._keyword("graph"):
            raise self.tokens.unexpected("'graph' or 'digraph'")
        if self.tokens.next != "{":
            self._id()
        self.found.vertices = list(self._block(_Scope(), 1))
        if strict:
            self.found.edges = list({self._identity(edge): edge for edge in self.found.edges}.values())
        if self.invisible:
            self.found.notices.append(f"{counted(self.invisible, 'invisible edge')} counted like any other")
        return self.found

    def _identity(self, edge: tuple[Name, Name]) -> object:
        return edge if self.found.directed else frozenset(edge)

    def _keyword(self, word: str) -> bool:
        return self.tokens.next.lower() == word and bool(self.tokens.take())

    def _block(self, scope: _Scope, depth: int) -> dict[Name, None]:
        limits.check_depth(depth)
        tokens = self.tokens
        tokens.expect("{")
        while tokens.next != "}":
            if tokens.next not in self.known and tokens.next.lower() in ("graph", "node", "edge"):
                kind = tokens.take().lower()
                if tokens.next != "[":
                    raise tokens.unexpected("'['")
                if kind == "edge":
                    scope.edge_defaults = scope.edge_defaults | _looks(self._attributes())
            elif tokens.next != ";":
                self._statement(scope, depth)
            if tokens.next == "[":
                self._attributes()
            tokens.skip(";")
        tokens.take()
        return scope.nodes

    def _statement(self, scope: _Scope, depth: int) -> None:
        tokens, edges, nodes = self.tokens, self.found.edges, scope.nodes
        before, own = len(edges), 0
        tails = self._ends(scope, depth)
        if tokens.next == "=" and len(tails) == 1:
            tokens.take()
            self._id()
            return
        while True:
            for node in tails:
                nodes[node] = None
            if tokens.next not in ("--", "->"):
                break
            self.found.directed |= tokens.take() == "->"
            heads = self._ends(scope, depth)
            limits.check(len(edges) + len(tails) * len(heads), limits.MAX_ROWS, "listed edges")
            edges += product(tails, heads)
            own += len(tails) * len(heads)
            tails = heads
        if len(nodes) > limits.MAX_VERTICES:
            limits.check_size(len(nodes), 0)
        attributes = self._attributes() if tokens.next == "[" else {}
        if (attributes or scope.edge_defaults) and _is_invisible(scope.edge_defaults | attributes):
            self.invisible += own
        # Edges with the same ends and the same key are one edge.
        if (key := attributes.get("key")) is not None:
            stated = {(key, self._identity(edge)): edge for edge in edges[before:]}
            edges[before:] = [edge for identity, edge in stated.items() if identity not in self.keyed]
            self.keyed.update(stated)

    def _ends(self, scope: _Scope, depth: int) -> list[Name]:
        """The nodes on one side of an edge: one, a list or a subgraph."""
        tokens = self.tokens
        if tokens.next not in self.known and (tokens.next == "{" or self._keyword("subgraph")):
            inner = _Scope() if tokens.next == "{" else scope.subgraphs.setdefault(self._id(), _Scope())
            inner.edge_defaults = scope.edge_defaults | inner.edge_defaults
            if tokens.next != "{" and not inner.nodes:
                raise tokens.unexpected("'{', as no subgraph of this name is known here")
            return list(self._block(inner, depth + 1) if tokens.next == "{" else inner.nodes)
        ends = []
        while True:
            ends.append(self._id())
            while tokens.next == ":":
                tokens.take()
                self._id()
            if tokens.next != ",":
                return ends
            tokens.take()

    def _attributes(self) -> dict[Name, Name]:
        tokens, attributes = self.tokens, {}
        while tokens.skip("["):
            while not tokens.skip("]"):
                name = self._id()
                if tokens.skip("="):
                    attributes[name] = self._id()
                if tokens.next in (",", ";"):
                    tokens.take()
        return attributes

    def _id(self) -> Name:
        tokens = self.tokens
        token = tokens.next
        if token in self.known:
            return self.known[tokens.take()]
        if token == "<":
            return vertex_name(self._html())
        if len(token) > 1 and token[0] == '"':
            parts = [tokens.take()]
            while tokens.skip("+"):
                if len(tokens.next) < 2 or tokens.next[0] != '"':
                    raise tokens.unexpected("a quoted string")
                parts.append(tokens.take())
            return vertex_name("".join(part[1:-1] for part in parts).replace("\\\n", "").replace('\\"', '"'))
        if not _PLAIN.fullmatch(token) or token.lower() in _KEYWORDS:
            raise tokens.unexpected("a name (in quotes, unless it is a word or a number)")
        self.known[token] = vertex_name(tokens.take())
        return self.known[token]

    def _html(self) -> str:
        start, depth = self.tokens.offset, 0
        for bracket in re.compile("[<>]").finditer(self.tokens.text, start):
            depth += 1 if bracket[0] == "<" else -1
            if depth == 0:
                self.tokens.seek(bracket.end())
                return self.tokens.text[start + 1 : bracket.start()]
        raise InputError("this '<' is never closed; is the file cut off?")


def _looks(attributes: dict[Name, Name]) -> dict[Name, Name]:
    """The attributes that can hide an edge."""
    return {name: value for name, value in attributes.items() if name in ("style", "color")}


def _is_invisible(attributes: dict[Name, Name]) -> bool:
    """People add such edges only to steer Graphviz's layout."""
    return "invis" in str(attributes.get("style")) or attributes.get("color") in (
        "transparent",
        "none",
        "invis",
    )


# The keyword, perhaps a name, and a brace; or a beginning that no table has.
_OPENING = (
    rf"{COMMENTS}(?:strict\s+)?(?:di)?graph\b{COMMENTS}(?:{_STRING}|[\w.-]++|{_ID}|<.*?>)?{COMMENTS}\{{"
    rf"|\s*+/\*(?!(?s:.*):=)|{COMMENTS}(?:digraph\s|strict\s+(?:di)?graph)"
)
FORMAT = Format(("dot",), read, begins(_OPENING))
