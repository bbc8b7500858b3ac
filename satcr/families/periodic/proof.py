"""What has been proved of a strip or ring: a drawing of every member, and the lower bounds.

`PeriodicProof.statement` writes both as docs/periodic-certificates.md describes them.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING

from satcr.certificate.records import Record, drawing_record
from satcr.families.formula import Formula
from satcr.families.periodic.argument import Argument, ParitySplit, ResidueBound
from satcr.families.periodic.family import Periodic
from satcr.families.periodic.gluing import MemberEdge, glue
from satcr.families.periodic.rows import Tiling
from satcr.graphs.planarity.planarization import Crossings, realize
from satcr.inputs import limits
from satcr.model.drawing import Drawing
from satcr.model.proof import LowerBound

if TYPE_CHECKING:
    from satcr.certificate.steps import LemmaWriter


@dataclass(frozen=True)
class PeriodicMembers:
    """`drawn` has every n that the tiling does not draw, or draws with too many crossings."""

    family: Periodic
    tiling: Tiling
    drawn: Mapping[int, Crossings]

    @property
    def first_n(self) -> int:
        return self.family.tile.first_n

    def crossings(self, n: int) -> Crossings:
        """For the edges of the tile's member."""
        return self.drawn[n] if n in self.drawn else glue(self.family.tile, self.tiling.pieces(n) or ())

    def drawing(self, n: int) -> Drawing:
        """With the names and the edges of the user's construction, and checked again."""
        tile = self.family.tile
        limits.check_size(n * tile.size, n * len(tile.links) + self.tiling.formula.at(n))
        graph, places = self.family.member(n)
        between = {}
        for e, (u, v) in enumerate(graph.edges):
            between[u, v], between[v, u] = MemberEdge(e, 1), MemberEdge(e, -1)
        images = [between[places[u], places[v]] for u, v in tile.edges(n)]
        met = {
            image.number: [images[f].number for f in others[:: image.direction]]
            for image, others in zip(images, self.crossings(n), strict=True)
        }
        crossings = realize(len(graph.vertices), graph.edges, [met[e] for e in range(len(met))])
        assert crossings is not None
        return Drawing(graph.named_edges, crossings)


@dataclass(frozen=True)
class PeriodicProof:
    """`cases[r]` bounds the n ≡ r, and is None where the lower bound is 0. `small` bounds single n."""

    members: PeriodicMembers
    lower: Formula
    from_n: int
    cases: tuple[ResidueBound | None, ...]
    small: tuple[tuple[int, LowerBound], ...]
    small_n: Mapping[int, int]

    @property
    def solved(self) -> list[int]:
        """The n that have a bound of their own."""
        return sorted({n for n, _ in self.small})

    def arguments(self) -> list[tuple[list[int], ResidueBound]]:
        """Each argument once: the residues that it serves, and the case of theirs that starts last."""
        shared: dict[int, list[ResidueBound]] = {}
        for case in filter(None, self.cases):
            shared.setdefault(id(case.argument), []).append(case)
        period = len(self.cases)
        return [
            ([case.from_n % period for case in these], max(these, key=lambda case: case.from_n))
            for these in shared.values()
        ]

    def statement(self, lemmas: LemmaWriter) -> Record:
        """The fields of the certificate. `lemmas` writes out the lower bounds that they refer to."""
        tile, tiling = self.members.family.tile, self.members.tiling
        rows = [{"before": row.before, "repeated": row.repeated, "after": row.after} for row in tiling.rows]
        pieces = list(dict.fromkeys(piece for row in rows for part in row.values() for piece in part))
        return {
            "kind": "periodic",
            "name": self.members.family.text,
            "tile": tile.to_json(),
            "from_n": self.from_n,
            "upper": tiling.formula.to_json(),
            "lower": self.lower.to_json(),
            "pieces": [
                {
                    "copies": piece.copies,
                    "left": piece.left,
                    "right": piece.right,
                    **piece.drawing_record(tile),
                }
                for piece in pieces
            ],
            "rows": [{name: list(map(pieces.index, part)) for name, part in row.items()} for row in rows],
            "drawings": [
                {"n": n, **drawing_record(tile.copies(n) * tile.size, tile.edges(n), crossings)}
                for n, crossings in sorted(self.members.drawn.items())
            ],
            "cases": [
                case and {"from_n": case.from_n, "argument": _argument_record(case.argument, lemmas)}
                for case in self.cases
            ],
            "small": [{"n": n, "parts": lemmas.parts(bound)} for n, bound in self.small],
            "small_n": sorted(self.small_n.items()),
        }


def _argument_record(argument: Argument, lemmas: LemmaWriter) -> Record:
    if isinstance(argument, ParitySplit):
        side = argument.side
        return {
            "count": [[*kind, weight] for kind, weight in side.count.weights],
            "slope": str(side.slope),
            "constant": str(side.constant),
            "below": _argument_record(argument.below, lemmas),
            "above": _argument_record(argument.above, lemmas),
        }
    return {
        "unit": argument.unit,
        "windows": [
            {
                "lemma": lemmas.parts(lemma)[0]["lemma"],
                "place": placement.place,
                "reach": placement.reach,
                "spots": placement.spots,
                "routes": [window.arcs.get(e) for e in range(window.pairs.m)],
            }
            for window, lemma in argument.windows
            for placement in window.placements
        ],
        "deletions": [
            {"p": each.p, "walks": each.walks, "times": times} for each, times in argument.deletions
        ],
        "sides": [times for _, times in argument.sides],
    }
