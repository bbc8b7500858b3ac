"""A pasted text, statement by statement: assignments, graphs that grow, and questions about them."""

from __future__ import annotations

import re
from typing import Any

from satcr.base.errors import InputError
from satcr.inputs.formats.grammar import Foreign, Format, Graphs, Options, Text, attempt
from satcr.inputs.formats.json_text import has_key
from satcr.inputs.formats.names import PASTED
from satcr.inputs.formats.pasted import constructors, data, records, signs
from satcr.inputs.formats.pasted.growth import Growth
from satcr.inputs.formats.pasted.syntax import Call, Parser, Setting, Statement, Walk, Word
from satcr.inputs.formats.places import quote
from satcr.inputs.formats.raw import RawGraph

_VERTICES = re.compile(r"(?i)(?:the |number of )?(?:[vn](?:\(\w+\))?|vertices|vertex[ _]\w+|nodes|node_list)")
_NO_EDGES = re.compile(r"(?i)faces|triangles|cliques|non.?edges|missing|complement|coord|points|^pos$|incid")
_EDGES_PER_CHARACTER = 6  # of graph6


def read(text: Text, options: Options) -> Graphs:
    """Each graph that the text makes. If it calls no such function, the one list that it assigns."""
    if not (options.trusted or signs.is_code(text) or signs.has_edges_side_by_side(text)):
        raise Foreign("this is not pasted code")
    growth = Growth(len(text.string))
    parser = Parser(signs.without_noise(text.string), growth)
    program = _Program(options, growth, assigns_with_colon=":=" in text.string)
    statements = _with_loose_rows_joined(parser.statements())
    offset = 0
    try:
        for statement in statements:
            offset = statement.offset
            program.follow(statement, alone=len(statements) == 1)
        results = program.results or program.from_variables()
    except RecursionError:
        raise InputError("more levels of nesting than the limit") from None
    except InputError as error:
        raise parser.tokens.located(error, offset) from None
    for offset, result in results:
        yield parser.tokens.located(result, offset) if isinstance(result, InputError) else result


class _Rows(list[Any]):
    """Edges, or the rows of a matrix, that have lost the brackets around them all."""


def _with_loose_rows_joined(statements: list[Statement]) -> list[Statement]:
    """Rows of one kind that follow each other are one value, and so are the names in "Vertices: a, b, c"."""
    groups: list[list[Statement]] = []
    last = None
    for statement in statements:
        kind = _kind_of_row(statement.value)
        if kind and kind is last and not statement.target and (kind is not str or groups[-1][0].target):
            groups[-1].append(statement)
        else:
            groups.append([statement])
        last = kind
    return [group[0] if len(group) == 1 else _joined(group) for group in groups]


def _kind_of_row(value: Any) -> type | None:
    if isinstance(value, int | str):
        return str
    if data.as_walk(value):
        return Walk
    if data.is_findstat(value):
        return None
    return type(value) if data.is_flat(value) or (isinstance(value, tuple) and len(value) in (2, 3)) else None


def _joined(group: list[Statement]) -> Statement:
    return group[0]._replace(value=_Rows(row.value for row in group), size=sum(row.size for row in group))


def _size(value: Any) -> int:
    if isinstance(value, RawGraph):
        return len(value.vertices) + len(value.edges)
    return len(value) if isinstance(value, list) else 0


def _edges_in_strings(arguments: list[Any]) -> int:
    return sum(_EDGES_PER_CHARACTER * len(item) for item in arguments if type(item) is str)


class _Program:
    """Follows the statements in turn, with the values of their variables.

    `results` are the graphs made so far, each with its offset in the text. `size` is about how many values
    the present statement stands for, so that what it adds to the text can be counted.
    """

    def __init__(self, options: Options, growth: Growth, assigns_with_colon: bool) -> None:
        self.options, self.growth, self.assigns_with_colon = options, growth, assigns_with_colon
        self.variables: dict[str, Statement] = {}
        self.unused: dict[int, Statement] = {}  # by offset
        self.results: list[tuple[int, RawGraph | InputError]] = []
        self.offset = self.size = 0

    def follow(self, statement: Statement, alone: bool) -> None:
        self.offset, self.size = statement.offset, statement.size
        value = self._as_name(statement.value)
        if statement.target:
            value = self._evaluate(value)
            self.variables[statement.target] = statement = statement._replace(value=value, size=self.size)
            self.unused[statement.offset] = statement
        elif isinstance(value, Call) and not data.as_walk(value):
            value = self._evaluate(value)
            if not isinstance(value, RawGraph | None):
                self._conclude(value)
        elif not (isinstance(value, Word) and value in self.variables):
            # Whole lists make a collection. A piece beside anything else may be a part of one graph.
            piece = isinstance(value, int | str | _Rows | Walk | Call) or (
                data.is_flat(value) and value != []
            )
            if piece and not alone:
                raise InputError(f"{quote(value)} is neither a whole graph nor an assignment")
            self._conclude(self._evaluate(value))

    def _conclude(self, value: Any) -> None:
        graph = attempt(data.graph_of, value, self.options)
        self._grow(_size(graph) - self.size)
        self.results.append((self.offset, graph))

    def _grow(self, values: int) -> None:
        if values > 0:
            self.size += values
            self.growth.add(values)

    def from_variables(self) -> list[tuple[int, RawGraph | InputError]]:
        """Where no function made a graph, it is the one list that was assigned, perhaps with its vertices."""
        unused = self.unused.values()
        vertices = [s for s in unused if _VERTICES.fullmatch(s.target)]
        others = [
            s for s in unused if not (_VERTICES.fullmatch(s.target) or isinstance(s.value, int | str | None))
        ]
        lists = [s for s in self.variables.values() if not isinstance(s.value, int | str | None)]
        if len(others) != 1 or len(vertices) > 1 or len(lists) > 3:
            raise InputError("expected one list of edges, or a function such as Graph that makes a graph")
        offset, name, value, _ = others[0]
        if _NO_EDGES.search(name):
            raise InputError(f"{quote(name)} seems to be something other than the edges of a graph")
        if vertices and not isinstance(value, dict):
            square = isinstance(value, list) and all(
                data.is_flat(row) and len(row) == len(value) > 2 for row in value
            )
            if type(vertices[0].value) is not int or not square:
                return [(offset, attempt(data.with_vertices, vertices[0].value, value, self.options))]
        return [(offset, attempt(data.graph_of, value, self.options))]

    def _evaluate(self, value: Any) -> Any:
        """A call's value is None if it makes nothing. Inside a list, a call is an edge or a vertex."""
        value = self._as_name(value)
        if not isinstance(value, Call) or data.as_walk(value):
            return self._substituted(value) if self.variables else value
        owner, _, method = value.head.rpartition(".")
        if re.fullmatch(signs.QUESTION, method):
            for argument in map(self._as_name, value.arguments):
                if not self._use(argument):  # To ask about a variable builds nothing.
                    self._evaluate(argument)
            return None
        before = self.size
        arguments = [self._evaluate(argument) for argument in value.arguments]
        if (
            method.startswith("add_")
            and owner
            and constructors.extend(self._graph(owner), method, arguments, self.options)
        ):
            return None
        if owner in self.variables:
            raise InputError(f"{quote(value.head)} would have to be run; paste the list of the edges instead")
        # Decoding graph6 is slow, so a string that comes from a variable is counted before that.
        spelled = _edges_in_strings(value.arguments)
        self._grow(_edges_in_strings(arguments) - spelled)
        result = constructors.evaluate(Call(value.head, arguments), self.options, self.assigns_with_colon)
        self._grow(_size(result) - spelled - (self.size - before))
        if isinstance(result, RawGraph) and not any(result is argument for argument in arguments):
            self.results.append((self.offset, result))
        return result

    def _graph(self, name: str) -> RawGraph:
        """A text that starts with G.add_edges_from(…) has left out that G is empty."""
        if name not in self.variables:
            self.variables[name] = Statement(self.offset, name, graph := RawGraph(), 0)
            self.results.append((self.offset, graph))
        if not isinstance(found := self.variables[name].value, RawGraph):
            raise InputError(f"{quote(name)} is not a graph")
        return found

    def _as_name(self, value: Any) -> Any:
        """After Mathematica's g[] := …, the call g[] is a variable."""
        if isinstance(value, Call) and not value.arguments and f"{value.head}[]" in self.variables:
            return Word(f"{value.head}[]")
        return value

    def _use(self, value: Any) -> Statement | None:
        """The assignment that gave a variable its value."""
        variable = self.variables.get(value) if isinstance(value, Word) else None
        if variable:
            self.unused.pop(variable.offset, None)
        return variable

    def _substituted(self, value: Any) -> Any:
        value = self._as_name(value)
        if variable := self._use(value):
            self._grow(max(variable.size, _size(variable.value)))
            return variable.value
        if isinstance(value, list | tuple):
            return type(value)(map(self._substituted, value))
        if isinstance(value, dict):
            if self.variables.keys() & value.keys():
                raise InputError("a key of the dictionary may be a variable; write its value instead")
            return {key: self._substituted(inner) for key, inner in value.items()}
        if isinstance(value, Walk):
            return Walk(self._substituted(value.vertices), value.directed)
        if isinstance(value, Setting):
            return Setting(value.name, self._substituted(value.value))
        if isinstance(value, Call):
            if value.head in self.variables:
                raise InputError(
                    f"{quote(value.head)} would have to be run; paste the list of the edges instead"
                )
            return Call(value.head, self._substituted(value.arguments))
        return value


def _signed(text: Text) -> bool:
    """JSON with these keys is an instance file or a document."""
    is_json = has_key(text, "edges|objective|capacities|version") or records.is_document(text)
    return signs.is_code(text) and not is_json


FORMAT = Format((*PASTED, "matrix", "json"), read, _signed, bare=True)
