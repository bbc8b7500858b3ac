"""Instance files: a graph with an objective and capacities, as JSON. docs/formats.md lists the keys.

The file states a problem, so nothing in it is guessed: an unknown key or a value of the wrong type is an
error.
"""

from __future__ import annotations

import json
import re
from collections.abc import Iterable, Iterator
from typing import Any

from satcr.base.errors import InputError
from satcr.inputs import limits
from satcr.inputs.formats import documents
from satcr.inputs.formats.grammar import Format, Graphs, Options, Text
from satcr.inputs.formats.json_text import STRING, has_key, shown, without_comments, without_repeated_keys
from satcr.inputs.formats.places import quote, within
from satcr.inputs.formats.raw import Finished, RawGraph
from satcr.model.drawing import json_name
from satcr.model.instance import Instance, Pair

VERSION = 1

KEYS = ("version", "name", "vertices", "edges", "multi", "objective", "default_weight", "capacities")
_SETS = ("pairs", "between", "on")
_SPACE = re.compile(r"\s*")
_BRACKET = re.compile(rf"{STRING}|([\[{{])|([\]}}])")


def read(source: Text, options: Options) -> Graphs:
    """One object, or several one after another, as in JSON Lines."""
    text = without_comments(source.string)
    _check_nesting(text)
    long = re.search(rf"[0-9]{{{limits.MAX_DIGITS}}}", text)
    decoder = json.JSONDecoder(object_pairs_hook=without_repeated_keys, parse_int=_integer if long else None)
    end = 0
    while (start := _after_space(text, end)) < len(text):
        try:
            data, end = decoder.raw_decode(text, start)
        except json.JSONDecodeError as error:
            cut = "; is the file cut off?" if error.pos >= len(text.rstrip()) else ""
            yield InputError(f"line {error.lineno}, column {error.colno}: not JSON: {error.msg}{cut}")
            # In JSON Lines, the next line stands by itself.
            if not re.match(r'\{".*\n\{"', text[start : start + 10**6]):
                return
            end = text.index("\n", start)
            continue
        try:
            yield _InstanceReader(data, options.multi).finished()
        except InputError as error:
            yield error


def loads(text: str) -> Instance:
    """The one instance of a text."""
    found = list(read(Text(text), Options()))
    if found and isinstance(found[0], InputError):
        raise found[0]
    if len(found) != 1 or not isinstance(found[0], Finished):
        raise InputError("expected exactly one instance")
    return found[0].instance


def dumps(instance: Instance) -> str:
    """The file that `loads` turns into the same instance. Names other than integers become text."""
    names = [json_name(vertex) for vertex in instance.vertices]
    _check_distinct(names)
    data: dict[str, Any] = {"version": VERSION}
    if instance.name:
        data["name"] = instance.name
    data["vertices"] = names
    data["edges"] = [[names[u], names[v]] for u, v in instance.edges]
    if len(set(map(frozenset, instance.edges))) < len(instance.edges):
        data["multi"] = True
    if instance.weights is not None:
        data["objective"] = [
            [*pair] if w == 1 else [*pair, w] for pair, w in sorted(instance.weights.items())
        ]
    if instance.capacities:
        data["capacities"] = [{"pairs": sorted(c.pairs), "max": c.max} for c in instance.capacities]
    return "{" + ",\n ".join(f'"{key}": {json.dumps(value)}' for key, value in data.items()) + "}\n"


class _InstanceReader:
    """Checks one JSON object, and writes its sets of pairs out. `spent` counts those, for the limit."""

    def __init__(self, data: Any, multi: bool) -> None:
        self.data = _object(data, KEYS)
        version = data.get("version", VERSION)
        if type(version) is not int or version != VERSION:
            raise InputError(f"version {quote(version)} is unknown; this satcr reads version {VERSION}")
        if "edges" not in data:
            raise InputError('"edges" is missing')
        self.name = _typed(data.get("name", ""), str, '"name"')
        self.multi = _typed(data.get("multi", False), bool, '"multi"') or multi
        self.edges = _typed(data["edges"], list, '"edges"')
        self.vertices = _typed(data.get("vertices", []), list, '"vertices"')
        self.spent = 0

    def finished(self) -> Finished:
        self._check_graph()
        data = self.data
        if not data.keys() & {"objective", "default_weight"} and data.get("capacities", []) == []:
            plain = RawGraph(self.vertices, [(u, v) for u, v in self.edges]).finish(self.multi)
            graph = plain.instance
            return Finished(Instance(graph.vertices, graph.edges, name=self.name), plain.notices)
        capacities = []
        for i, entry in enumerate(_typed(data.get("capacities", []), list, '"capacities"')):
            with within(f"capacities[{i}]"):
                if "max" not in _object(entry, (*_SETS, "max")):
                    raise InputError('"max" is missing')
                capacities.append((list(self._pairs(entry)), _count(entry["max"], '"max"')))
        objective = self._objective() if data.keys() & {"objective", "default_weight"} else None
        return Finished(
            Instance.from_edges(
                self.edges, objective=objective, capacities=capacities, vertices=self.vertices, name=self.name
            )
        )

    def _check_graph(self) -> None:
        limits.check_size(len(self.vertices), len(self.edges))
        for i, vertex in enumerate(self.vertices):
            if type(vertex) not in (int, str):
                raise InputError(f"vertices[{i}]: a vertex is an integer or a string, not {shown(vertex)}")
        _check_distinct(self.vertices)
        listed = set(self.vertices)
        for i, edge in enumerate(self.edges):
            if type(edge) is not list or len(edge) != 2 or not {type(edge[0]), type(edge[1])} <= {int, str}:
                raise InputError(f"edges[{i}]: an edge is two integers or strings, not {shown(edge)}")
            if "vertices" in self.data and not listed.issuperset(edge):
                raise InputError(f'edges[{i}]: {shown(edge)} has an end that is not in "vertices"')
        _check_distinct({end for edge in self.edges for end in edge})

    def _objective(self) -> dict[Pair, int]:
        given = self.data.get("objective", [])
        weights: dict[Pair, int] = {}
        for i, entry in enumerate([given] if type(given) is dict else _typed(given, list, '"objective"')):
            try:
                pairs, weight = self._weighted(entry)
                for pair in pairs:
                    if weights.setdefault(pair, weight) != weight:
                        raise InputError(f"{list(pair)} has two weights, {weights[pair]} and {weight}")
            except InputError as error:
                raise InputError(f"objective[{i}]: {error}") from None
        if default := _count(self.data.get("default_weight", 0), '"default_weight"'):
            m = len(self.edges)
            self._spend(m * (m - 1) // 2)
            weights = {(e, f): default for e in range(m) for f in range(e + 1, m)} | weights
        return weights

    def _weighted(self, entry: Any) -> tuple[Iterable[Pair], int]:
        if type(entry) is dict:
            return self._pairs(_object(entry, (*_SETS, "weight"))), _count(entry.get("weight", 1), '"weight"')
        weighted = type(entry) is list and len(entry) == 3
        pairs = self._pairs({"pairs": [entry[:2] if weighted else entry]})
        return pairs, _count(entry[2], "the weight") if weighted else 1

    def _pairs(self, entry: dict[str, Any]) -> Iterator[Pair]:
        """The pairs of disjoint edges that an entry names, some perhaps twice."""
        if not entry.keys() & _SETS:
            raise InputError('expected "pairs", "between" or "on"')
        products: list[tuple[Any, Any]] = []
        for pair in _typed(entry.get("pairs", []), list, '"pairs"'):
            if type(pair) is not list or len(pair) != 2:
                raise InputError(f'a pair is two positions in "edges", not {shown(pair)}')
            products.append((self._positions(pair[:1]), self._positions(pair[1:])))
        if "between" in entry:
            sets = entry["between"]
            if type(sets) is not list or [type(part) for part in sets] != [list, list]:
                raise InputError(f'"between" takes two lists of positions in "edges", not {shown(sets)}')
            products.append((self._positions(sets[0]), self._positions(sets[1])))
        if "on" in entry:
            products.append((self._positions(_typed(entry["on"], list, '"on"')), range(len(self.edges))))
        self._spend(sum(len(first) * len(second) for first, second in products))
        for first, second in products:
            for e in first:
                u, v = self.edges[e]
                for f in second:
                    if u not in self.edges[f] and v not in self.edges[f]:
                        yield (e, f) if e < f else (f, e)

    def _positions(self, positions: list[Any]) -> list[int]:
        for e in positions:
            if type(e) is not int or not 0 <= e < len(self.edges):
                raise InputError(f"there is no edge {shown(e)}: they are numbered 0 to {len(self.edges) - 1}")
        return positions

    def _spend(self, pairs: int) -> None:
        self.spent += pairs
        limits.check(self.spent, limits.MAX_PAIRS, "pairs of edges")


def _typed(value: Any, kind: type, what: str) -> Any:
    if type(value) is not kind:
        wanted = {list: "a list", str: "a string", bool: "true or false"}[kind]
        raise InputError(f"{what} must be {wanted}, not {shown(value)}")
    return value


def _count(value: Any, what: str) -> int:
    if type(value) is not int or value < 0:
        raise InputError(f"{what} must be an integer of at least 0, not {shown(value)}")
    return value


def _object(value: Any, keys: tuple[str, ...]) -> dict[str, Any]:
    if type(value) is not dict:
        raise InputError(f"expected an object with keys such as {shown(keys[0])}, not {shown(value)}")
    for key in value:
        if key not in keys:
            raise InputError(f"unknown key {shown(key)}; the keys here are {', '.join(keys)}")
    return value


def _check_distinct(names: Iterable[int | str]) -> None:
    seen = set()
    for name in map(str, names):
        if name in seen:
            raise InputError(f"two vertices are both called {quote(name)}")
        seen.add(name)


def _integer(digits: str) -> int:
    limits.check(len(digits), limits.MAX_DIGITS, "digits in a number")
    return int(digits)


def _after_space(text: str, offset: int) -> int:
    match = _SPACE.match(text, offset)
    return match.end() if match else offset


def _check_nesting(text: str) -> None:
    limits.check(text.count(","), 2 * limits.MAX_ITEMS, "values")
    depth = 0
    for match in _BRACKET.finditer(text):
        if match[1]:
            depth += 1
        elif match[2]:
            depth -= 1
        if depth > limits.MAX_DEPTH:
            line = text.count("\n", 0, match.start()) + 1
            with within(f"line {line}"):
                limits.check_depth(depth)


def _signed(text: Text) -> bool:
    return has_key(text, "edges|objective|capacities|version") and not documents.FORMAT.signed(text)


FORMAT = Format(("instance", "json"), read, _signed, extensions=("json",))
