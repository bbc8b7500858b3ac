"""The syntax that the languages have in common.

    statement  = [ name ( "=" | ":=" | ":" )  |  name "[]" ":=" ] expression
    expression = term { arrow term }  |  name "=" expression
    term       = number | string | name | brackets | name brackets | name "<" term "|" items ">"

Round brackets give a tuple, square ones a list, and braces `Braces` or a dict.
"""

from __future__ import annotations

import re
from dataclasses import dataclass
from typing import Any, NamedTuple

from satcr.base.errors import InputError
from satcr.inputs import limits
from satcr.inputs.formats.pasted.growth import Growth
from satcr.inputs.formats.places import Tokens
from satcr.inputs.formats.raw import Name, vertex_name

_UNDIRECTED = (
    "<->",
    "\\[UndirectedEdge]",
    "\uf3d4",
    "\\[TwoWayRule]",
    "\uf120",
    "↔",
    "--",
    "-",
    "–",
    "—",
    "~",
)
_DIRECTED = ("->", "\\[DirectedEdge]", "\uf3d5", "\\[Rule]", "\uf522", "→")
_ARROWS = frozenset(_UNDIRECTED + _DIRECTED)

# Elsewhere than at the start of a line or after a semicolon, // is Mathematica's way to apply a function.
_SLASHES = r"(?:(?<![^\n;])|(?<=; ))[ \t]*+//.*+"
_SPACE = rf"(?: ?+(?![\s#(/\\])|(?:{_SLASHES}|\n|[^\S\n]++|#.*+|\\\n|\(\*(?s:.*?)\*\)|/\*(?s:.*?)\*/)*+)"
_STRING = r""""(?:[^"\\\n]++|\\.)*+"|'(?:[^'\\\n]++|\\.)*+'"""
_NUMBER = r"(?:(?<![\w)\]}\"'])-)?[0-9](?:\w++|\.(?!\.))*+(?:(?<=[0-9.][eE])[-+][0-9]++)?"
# Most of a large text is pairs of numbers, and taking each as one token is three times as fast.
_WHOLES = r"(?:0|[1-9][0-9]{0,17}+)(?:, ?(?:0|[1-9][0-9]{0,17}+)){1,9}+"
_ROW = rf"(?<!\w)(?:\({_WHOLES}\)|\[{_WHOLES}\]|\{{{_WHOLES}\}})"
_SIGN = r"<->|->|--|:=|\.\.|\\\[\w+\]|\(\*|."
_TOKEN = re.compile(rf"{_SPACE}({_ROW}|{_NUMBER}|[\w$]++(?:\.\w++)*+|{_STRING}|{_SIGN}|\Z)")
_TARGET = re.compile(r"([^\W\d][\w .]{0,40}?|\w+\(\w+\)|\w+\[\](?= *:=))[ \t]*(:=|=(?!=)|:)")
_CLOSERS = {"(": ")", "[": "]", "{": "}"}
_CHARACTERS_PER_VALUE = 8


class Word(str):
    """A name without quotes, which may be a variable."""


class Braces(list[Any]):
    """A set, or Mathematica's list."""


_KINDS = {"(": tuple, "[": list, "{": Braces}


@dataclass
class Walk:
    """Vertices with arrows between them. Mathematica's options are rules, and so look the same."""

    vertices: list[Any]
    directed: bool = False

    def __repr__(self) -> str:
        return (" -> " if self.directed else " -- ").join(map(repr, self.vertices[:9]))


@dataclass
class Setting:
    """An argument `name=value`."""

    name: str
    value: Any


@dataclass
class Call:
    """`head(…)` or `head[…]`. Magma's `Graph<…|…>` has the head "Graph<"."""

    head: str
    arguments: list[Any]

    def __repr__(self) -> str:
        return f"{self.head}(…)"


class Statement(NamedTuple):
    """`target` is the name on the left, or empty. `size` counts the terms, and long ones several times."""

    offset: int
    target: str
    value: Any
    size: int


class Parser:
    """Recursive descent by the grammar above. `terms` counts what has been read, for the limit."""

    def __init__(self, text: str, growth: Growth) -> None:
        self.tokens, self.growth = Tokens(_TOKEN, text), growth
        self.terms = 0
        self._numbers: dict[str, Name] = {}

    def statements(self) -> list[Statement]:
        """All of them. An error has its line and column."""
        tokens, found = self.tokens, []
        try:
            while tokens.next:
                offset, before = tokens.offset, self.terms
                if target := _TARGET.match(tokens.text, offset):
                    tokens.seek(target.end())
                value = self._expression(0)
                if isinstance(value, Setting) or (target and target[2] == ":" and isinstance(value, Call)):
                    raise InputError(
                        "the statement that ends here would have to be run; paste the edges instead"
                    )
                size = self.terms - before + (tokens.offset - offset) // _CHARACTERS_PER_VALUE
                found.append(Statement(offset, target[1] if target else "", value, size))
                while tokens.next in (",", ";", ":"):
                    tokens.take()
        except InputError as error:
            raise tokens.located(error) from None
        return found

    def _expression(self, depth: int) -> Any:
        tokens, value = self.tokens, self._term(depth)
        if tokens.next in _ARROWS:
            walk = Walk([value])
            while tokens.next in _ARROWS:
                walk.directed |= tokens.take() in _DIRECTED
                walk.vertices.append(self._term(depth))
            return walk
        if tokens.next in ("=", ":="):
            limits.check_depth(depth + 1)
            tokens.take()
            return Setting(str(value), self._expression(depth + 1))
        return value

    def _term(self, depth: int) -> Any:
        tokens = self.tokens
        token = tokens.next
        self.terms += 1
        if self.terms > limits.MAX_ITEMS:
            limits.check(self.terms, limits.MAX_ITEMS, "values")
        if token in self._numbers:
            return self._numbers[tokens.take()]
        if token in _CLOSERS:
            return self._brackets(depth + 1)
        if token[:1] in _CLOSERS and token != "(*":
            self.terms += token.count(",")
            return _KINDS[token[0]](map(int, tokens.take()[1:-1].split(",")))
        if token[:1].isdigit() or (token[:1] == "-" and token[1:2].isdigit()):
            return self._numbers.setdefault(token, vertex_name(tokens.take()))
        if len(token) > 1 and token[0] in "\"'":
            return vertex_name(re.sub(r"\\([\\\"'])", r"\1", tokens.take()[1:-1]))
        if not (token[:1].isalpha() or token[:1] in ("_", "$")):
            raise tokens.unexpected("a value or a closing bracket")
        return self._word_or_call(depth)

    def _word_or_call(self, depth: int) -> Word | Call:
        tokens = self.tokens
        token = tokens.next
        end = tokens.offset + len(tokens.take())
        if token.endswith("raph") and tokens.skip("<"):
            vertices = self._term(depth + 1)
            tokens.expect("|")
            return Call(f"{token}<", [vertices, *self._items(">", depth + 1)])
        if tokens.next in ("(", "[") and (tokens.offset == end or token.endswith("Graph")):
            return Call(token, list(self._brackets(depth + 1)))
        return Word(token)

    def _brackets(self, depth: int) -> Any:
        opener = self.tokens.take()
        items = self._items(_CLOSERS[opener], depth)
        return items if isinstance(items, dict) else _KINDS[opener](items)

    def _items(self, closer: str, depth: int) -> Any:
        limits.check_depth(depth)
        tokens = self.tokens
        items: list[Any] = []
        values: list[Any] = []
        rows: list[Any] = []
        while tokens.next != closer:
            items.append(self._expression(depth))
            if closer == "}" and (values or (len(items) == 1 and tokens.next == ":")):
                tokens.expect(":")
                values.append(self._expression(depth))
            if tokens.next == ",":
                tokens.take()
            elif tokens.next == ".." and len(items) == 1:
                tokens.take()
                items = whole_numbers(items[0], self._term(depth))
                self.growth.add(2 * len(items))  # Each may be a neighbour, and so an edge too.
                self.terms += len(items)
                break
            elif closer == "]" and tokens.skip(";"):  # MATLAB's rows
                rows.append(items)
                items = []
            # numpy and Sage print the rows of a matrix without commas.
            elif tokens.next != closer and closer != "]":
                raise tokens.unexpected(f"',' or {closer!r}")
        keys = dict(zip(map(name_of, items), values, strict=True)) if values else {}
        if len(keys) < len(values):
            raise InputError("the dictionary that ends here has the same key twice")
        tokens.expect(closer)
        if values:
            return keys
        if not rows:
            return items
        return [*rows, items] if items else rows


def whole_numbers(first: Any, last: Any) -> list[int]:
    if type(first) is not int or type(last) is not int:
        raise InputError("a range needs two whole numbers")
    limits.check_size(last - first, 0)
    return list(range(first, last + 1))


def name_of(value: Any) -> Name:
    """The name of a vertex. A tuple, as grid graphs have, or a term such as v[1] becomes text."""
    if type(value) is int:
        return value
    if isinstance(value, str | float):
        return vertex_name(str(value))
    if isinstance(value, tuple | list):
        return f"({', '.join(str(name_of(part)) for part in value)})"
    if isinstance(value, Call):
        inner = [name_of(part) for part in value.arguments]
        return inner[0] if value.head.startswith(("np.int", "np.str")) and inner else f"{value.head}{inner}"
    raise InputError("a vertex is expected where there is an edge, a rule or a dictionary")
