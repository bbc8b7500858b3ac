"""What has been proved of a periodic family: its drawings, and the record for a certificate."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING

from satcr.certificate.records import Record, drawing_record
from satcr.families.formula import Formula
from satcr.families.periodic.argument import Argument, Case, Split
from satcr.families.periodic.family import Periodic
from satcr.families.periodic.gluing import glue
from satcr.families.periodic.pieces import Piece
from satcr.families.periodic.rows import Tiling
from satcr.families.periodic.tile import Tile
from satcr.graphs.planarity.planarization import Crossings, realize
from satcr.inputs import limits
from satcr.model.drawing import Drawing
from satcr.model.proof import LowerBound

if TYPE_CHECKING:
    from satcr.certificate.steps import Lemmas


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
        tile = self.family.tile
        limits.check_size(n * tile.size, n * len(tile.links) + self.tiling.formula.at(n))
        graph, places = self.family.member(n)
        number = {edge[::turn]: (e, turn) for e, edge in enumerate(graph.edges) for turn in (1, -1)}
        moves = [number[places[u], places[v]] for u, v in tile.edges(n)]
        lists = {
            e: [moves[f][0] for f in met[::turn]]
            for (e, turn), met in zip(moves, self.crossings(n), strict=True)
        }
        crossings = realize(len(graph.vertices), graph.edges, [lists[e] for e in range(len(lists))])
        assert crossings is not None
        return Drawing(graph.named_edges, crossings)


@dataclass(frozen=True)
class PeriodicProof:
    """`cases[r]` bounds the n ≡ r, and is None where the lower bound is 0. `small` bounds single n."""

    members: PeriodicMembers
    lower: Formula
    from_n: int
    cases: tuple[Case | None, ...]
    small: tuple[tuple[int, LowerBound], ...]
    small_n: Mapping[int, int]

    def arguments(self) -> list[tuple[list[int], Case]]:
        """Each argument once: the residues that it serves, and the case of theirs that starts last."""
        shared: dict[int, list[Case]] = {}
        for case in filter(None, self.cases):
            shared.setdefault(id(case.argument), []).append(case)
        period = len(self.cases)
        return [
            ([case.from_n % period for case in these], max(these, key=lambda case: case.from_n))
            for these in shared.values()
        ]

    def statement(self, lemmas: Lemmas) -> Record:
        tile, tiling = self.members.family.tile, self.members.tiling
        parts = ("before", "repeated", "after")
        pieces = list(dict.fromkeys(p for row in tiling.rows for part in parts for p in getattr(row, part)))
        return {
            "kind": "periodic",
            "name": self.members.family.text,
            "tile": tile.to_json(),
            "from_n": self.from_n,
            "upper": tiling.formula.to_json(),
            "lower": self.lower.to_json(),
            "pieces": [_piece_record(tile, piece) for piece in pieces],
            "rows": [
                {part: list(map(pieces.index, getattr(row, part))) for part in parts} for row in tiling.rows
            ],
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


def _piece_record(tile: Tile, piece: Piece) -> Record:
    """Embed the piece with the rims that hold its orders, and then drop them."""
    size, edges, rims = piece.framed(tile)
    crossings = piece.crossings + ((),) * (len(edges + rims) - len(piece.crossings))
    # Another embedding may let two edges touch that crossed in the first.
    record = drawing_record(size, edges + rims, realize(size, edges + rims, crossings) or crossings)
    return {
        "copies": piece.copies,
        "left": piece.left,
        "right": piece.right,
        "crossings": record["crossings"][: len(edges)],
        "rotations": [[e for e in around if e < len(edges)] for around in record["rotations"]],
        "sides": record["sides"],
    }


def _argument_record(argument: Argument, lemmas: Lemmas) -> Record:
    if isinstance(argument, Split):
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
                "place": layout.place,
                "reach": layout.reach,
                "spots": layout.spots,
                "routes": [window.arcs.get(e) for e in range(window.pairs.m)],
            }
            for window, lemma in argument.windows
            for layout in window.layouts
        ],
        "deletions": [
            {"p": each.p, "walks": each.walks, "times": times} for each, times in argument.deletions
        ],
        "sides": [times for _, times in argument.sides],
    }
