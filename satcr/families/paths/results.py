"""What `forces` and `prove` return."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Literal

from satcr.base.errors import InputError
from satcr.families.formula import Formula
from satcr.families.paths.tiles import Crossings, Tiling
from satcr.families.result import Theorem, by_text
from satcr.model.drawing import Drawing, json_name
from satcr.model.factor import Factor

if TYPE_CHECKING:
    from satcr.certificate.steps import Lemmas
    from satcr.families.paths.proof import FormulaProof, OpenBounds

FORCES_VERSION = 1
PRODUCT_VERSION = 1

METHODS = ("planar", "theorem 1", "theorem 2", "weighted windows")
CAUSES = ("upper bound", "slope", "ends", "base case", "time")


@dataclass(frozen=True)
class ForcesResult:
    """Each force is an int, or `math.inf`. It is None where time ran out; `bounds` then brackets it."""

    name: str
    graph6: str
    a: int
    d: int
    m: int
    l: int
    status: Literal["optimal", "bounded"]
    front: float | None
    middle: float | None
    end: float | None
    front_plus: float | None
    middle_plus: float | None
    end_plus: float | None
    front_star: float | None
    middle_star: float | None
    end_star: float | None
    bounds: Mapping[str, tuple[float, float]]
    seconds: float

    def to_json(self) -> dict[str, Any]:
        def number(value: float | None) -> float | str | None:
            return "infinite" if value == math.inf else value

        head = {key: getattr(self, key) for key in ("name", "graph6", "a", "d", "m", "l", "status")}
        return {
            "version": FORCES_VERSION,
            **head,
            **{force: number(getattr(self, force)) for force in self.bounds},
            "bounds": {force: [number(low), number(high)] for force, (low, high) in self.bounds.items()},
            "seconds": round(self.seconds, 3),
        }

    def text(self) -> str:
        def number(value: float) -> str:
            return "infinite" if value == math.inf else str(value)

        def cell(force: str) -> str:
            low, high = self.bounds[force]
            return number(low) if low == high else f"{number(low)} to {number(high)}"

        rows = [["", "force", "plus-force", "star-force"]]
        rows += [
            [part, *(cell(part + kind) for kind in ("", "_plus", "_star"))]
            for part in ("front", "middle", "end")
        ]
        width = max(len(entry) for row in rows for entry in row) + 2
        table = [row[0].ljust(6) + "".join(entry.rjust(width) for entry in row[1:]) for row in rows]
        return "\n".join([f"a = {self.a}, d = {self.d}, m = {self.m}, l = {self.l}", *table])


@dataclass(frozen=True, repr=False)
class ProductResult(Theorem):
    """If proved, cr(G □ Pn) = an − b for all n ≥ `from_n`, by one of `METHODS`.

    `from_n_least` is False if time ran out before `from_n` was as small as it can be and `small_n` full.
    If open, an − b is only an upper bound from `from_n` on, `lower` is (a, b) of a lower bound for all
    n ≥ 1, `cause` is one of `CAUSES`, and `steps` says what fell short. If proved, `steps` is the proof.
    """

    name: str
    graph6: str
    status: Literal["proved", "open"]
    a: int
    b: int
    from_n: int
    from_n_least: bool
    small_n: Mapping[int, int]
    method: str | None
    parameters: Mapping[str, int]
    lower: tuple[int, int]
    cause: str | None
    steps: tuple[str, ...]
    seconds: float
    _graph: Factor = field(repr=False, compare=False)
    _tiling: Tiling = field(repr=False, compare=False)
    _drawings: Mapping[int, Crossings] = field(repr=False, compare=False)
    _lenders: tuple[str, ...] = field(default=(), repr=False, compare=False)
    _proof: FormulaProof | OpenBounds | None = field(default=None, repr=False, compare=False)
    family: str = "GxPn"

    @property
    def formula(self) -> str:
        return formula(self.a, self.b)

    @property
    def first_n(self) -> int:
        return 1

    def value(self, n: int) -> int | None:
        self._check_member(n)
        return self.a * n - self.b if self.status == "proved" and n >= self.from_n else self.small_n.get(n)

    def drawing(self, n: int) -> Drawing:
        """The best drawing known of G □ Pn. Vertex v of copy j is called (v, j)."""
        self._check_member(n)
        graph = self._graph
        crossings = self._drawings.get(n) or self._tiling.crossings(graph, n)
        assert crossings is not None
        names = [(v, j) for j in range(n + 1) for v in graph.names or range(graph.order)]
        return Drawing(tuple((names[u], names[v]) for u, v in graph.product_edges(n)), crossings)

    def statement(self) -> str:
        if self.status == "proved":
            head = f"cr(G □ Pn) = {self.formula} for n ≥ {self.from_n}"
        else:
            head = f"open: cr(G □ Pn) ≤ {self.formula} for n ≥ {self.from_n}, and ≥ {formula(*self.lower)}"
        return head + "".join(f"; cr(G □ P{n}) = {value}" for n, value in self.small_n.items())

    def _statement(self, lemmas: Lemmas) -> dict[str, Any]:
        from satcr.families.paths.certificate import statement

        return statement(self, lemmas)

    def to_json(self) -> dict[str, Any]:
        return {
            "version": PRODUCT_VERSION,
            **{key: getattr(self, key) for key in _PLAIN},
            "family": self.family,
            "formula": self.formula,
            "statement": self.statement(),
            "small_n": by_text(self.small_n),
            "values": by_text(self.values),
            "parameters": dict(self.parameters),
            "lower": {"a": self.lower[0], "b": self.lower[1]},
            "seconds": round(self.seconds, 3),
            "steps": list(self.steps),
            "vertices": [json_name(v) for v in self._graph.names or range(self._graph.order)],
            "tiles": self._tiling.to_json(),
            "drawings": {str(n): [list(others) for others in met] for n, met in self._drawings.items()},
        }

    @classmethod
    def from_json(cls, data: Mapping[str, Any]) -> ProductResult:
        """Read what `to_json` wrote. The drawings come back, but nothing is checked."""
        try:
            if data["version"] > PRODUCT_VERSION:
                raise InputError(f"this result has version {data['version']}, which needs a newer satcr")
            graph = Factor.from_graph6(data["graph6"])
            return cls(
                **{key: data[key] for key in (*_PLAIN, "parameters", "seconds")},
                small_n={int(n): value for n, value in data["small_n"].items()},
                lower=(data["lower"]["a"], data["lower"]["b"]),
                steps=tuple(data["steps"]),
                family=data.get("family", "GxPn"),
                _graph=Factor(graph.order, graph.edges, tuple(data["vertices"])),
                _tiling=Tiling.from_json(data["tiles"]),
                _drawings={int(n): tuple(map(tuple, met)) for n, met in data["drawings"].items()},
            )
        except (KeyError, TypeError, AttributeError) as error:
            raise InputError(f"not a result of prove: {error!r}") from None


_PLAIN = ("name", "graph6", "status", "a", "b", "from_n", "from_n_least", "method", "cause")


def formula(a: int, b: int) -> str:
    """an − b as one writes it."""
    return str(Formula.of(a, [-b]))
