"""What `forces` returns, and what `prove` returns for G □ Pn."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

from satcr.base.errors import InputError
from satcr.families.formula import Formula
from satcr.families.paths.kind import PATH_PRODUCTS
from satcr.families.paths.tiles import ProductTiling
from satcr.families.result import Evidence, FamilyResult, FamilyView, by_text, evidence_of, members_of
from satcr.graphs.planarity.planarization import Crossings
from satcr.model.drawing import Drawing, json_name
from satcr.model.factor import Factor

FORCES_VERSION = 1
PRODUCT_VERSION = 1


@dataclass(frozen=True)
class ForcesResult:
    """Each force is an int, or `math.inf`. It is None where time ran out; `bounds` then brackets it.

    >>> found = satcr.forces("K4", a=2, d=2, m=1)
    >>> found.status, found.middle, found.front_plus
    ('optimal', 3, inf)
    """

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
        """As `satcr forces --json` prints it."""
        head = {key: getattr(self, key) for key in ("name", "graph6", "a", "d", "m", "l", "status")}
        return {
            "version": FORCES_VERSION,
            **head,
            **{force: _written(getattr(self, force)) for force in self.bounds},
            "bounds": {force: [_written(low), _written(high)] for force, (low, high) in self.bounds.items()},
            "seconds": round(self.seconds, 3),
        }

    def text(self) -> str:
        """The parameters, and a table of the forces."""

        def cell(force: str) -> str:
            low, high = self.bounds[force]
            return f"{_written(low)}" if low == high else f"{_written(low)} to {_written(high)}"

        rows = [["", "force", "plus-force", "star-force"]]
        rows += [
            [part, *(cell(part + kind) for kind in ("", "_plus", "_star"))]
            for part in ("front", "middle", "end")
        ]
        width = max(len(entry) for row in rows for entry in row) + 2
        table = [row[0].ljust(6) + "".join(entry.rjust(width) for entry in row[1:]) for row in rows]
        return "\n".join([f"a = {self.a}, d = {self.d}, m = {self.m}, l = {self.l}", *table])


def _written(force: float | None) -> float | str | None:
    return "infinite" if force == math.inf else force


@dataclass(frozen=True)
class ProductMembers:
    """The drawings of G □ Pn: those of the tiling, and `drawings` for the small n."""

    graph: Factor
    tiling: ProductTiling
    drawings: Mapping[int, Crossings]
    first_n: int = 1

    def drawing(self, n: int) -> Drawing:
        """Vertex v of copy j is called (v, j)."""
        graph = self.graph
        crossings = self.drawings.get(n) or self.tiling.crossings(graph, n)
        assert crossings is not None
        names = [(v, j) for j in range(n + 1) for v in graph.names or range(graph.order)]
        return Drawing(tuple((names[u], names[v]) for u, v in graph.product_edges(n)), crossings)


@dataclass(frozen=True, repr=False)
class ProductResult(FamilyView):
    """If proved, cr(G □ Pn) = an − b for all n ≥ `from_n`. It shows a `FamilyResult` in the paper's terms.

    `from_n_least` is False if time ran out before `from_n` was as small as it can be and `small_n` full.
    If proved, `method` is "planar", "theorem 1", "theorem 2" or "weighted windows", and `steps` is the proof.
    If open, an − b is only an upper bound from `from_n` on, and `lower` is (a, b) of a lower bound for all
    n ≥ 1. `cause` is then "upper bound", "slope", "ends", "base case" or "time", and `steps` says what fell
    short. In a drawing, vertex v of copy j is called (v, j).

    >>> result = satcr.prove("K5xPn")
    >>> result.a, result.b, result.formula, result.value(10)
    (6, 0, '6n', 60)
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
    _evidence: Evidence = field(repr=False, compare=False)
    family: str = "GxPn"

    @classmethod
    def of(cls, result: FamilyResult) -> ProductResult:
        """The view of a result for G □ Pn."""
        shared = {key: getattr(result, key) for key in _SHARED}
        a, b = coefficients(result.upper)
        return cls(**shared, a=a, b=b, lower=coefficients(result.lower), _evidence=evidence_of(result))

    @property
    def formula(self) -> str:
        return formula(self.a, self.b)

    def value(self, n: int) -> int | None:
        self._check_member(n)
        return self.a * n - self.b if self.status == "proved" and n >= self.from_n else self.small_n.get(n)

    def statement(self) -> str:
        """The formula or its bounds in one line, with the values for small n."""
        if self.status == "proved":
            head = f"cr(G □ Pn) = {self.formula} for n ≥ {self.from_n}"
        else:
            head = f"open: cr(G □ Pn) ≤ {self.formula} for n ≥ {self.from_n}, and ≥ {formula(*self.lower)}"
        return head + "".join(f"; cr(G □ P{n}) = {value}" for n, value in self.small_n.items())

    def to_json(self) -> dict[str, Any]:
        """As `satcr prove --json` prints it. It holds the tiles, so `from_json` can draw every member."""
        members = members_of(self, ProductMembers)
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
            "vertices": [json_name(v) for v in members.graph.names or range(members.graph.order)],
            "tiles": members.tiling.to_json(),
            "drawings": {str(n): [list(others) for others in met] for n, met in members.drawings.items()},
        }

    @classmethod
    def from_json(cls, data: Mapping[str, Any]) -> ProductResult:
        """Read what `to_json` wrote. The drawings come back, but nothing is checked."""
        try:
            if data["version"] > PRODUCT_VERSION:
                raise InputError(f"this result has version {data['version']}, which needs a newer satcr")
            graph = Factor.from_graph6(data["graph6"])
            members = ProductMembers(
                Factor(graph.order, graph.edges, tuple(data["vertices"])),
                ProductTiling.from_json(data["tiles"]),
                {int(n): tuple(map(tuple, met)) for n, met in data["drawings"].items()},
            )
            return cls(
                **{key: data[key] for key in (*_PLAIN, "parameters", "seconds")},
                small_n={int(n): value for n, value in data["small_n"].items()},
                lower=(data["lower"]["a"], data["lower"]["b"]),
                steps=tuple(data["steps"]),
                family=data.get("family", "GxPn"),
                _evidence=Evidence(PATH_PRODUCTS, members),
            )
        except (KeyError, TypeError, AttributeError) as error:
            raise InputError(f"not a result of prove: {error!r}") from None


_PLAIN = ("name", "graph6", "status", "a", "b", "from_n", "from_n_least", "method", "cause")
"""The fields that JSON holds as they are."""
_SHARED = (
    *("name", "family", "graph6", "status", "from_n", "from_n_least", "small_n"),
    *("method", "parameters", "cause", "steps", "seconds"),
)
"""The fields that a `FamilyResult` has too."""


def coefficients(linear: Formula) -> tuple[int, int]:
    """The a and b of an − b."""
    (constant,) = linear.constants
    return int(linear.slope), -int(constant)


def formula(a: int, b: int) -> str:
    """an − b as one writes it."""
    return str(Formula.of(a, [-b]))
