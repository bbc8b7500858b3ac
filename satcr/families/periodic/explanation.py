"""The proof for a strip or ring in words, as the terminal shows it beneath the statement."""

from __future__ import annotations

import json
import math
from collections.abc import Iterator
from fractions import Fraction

from satcr.families.formula import Formula, condition
from satcr.families.periodic.argument import Argument, Count, ParitySplit, ResidueBound, WindowSum, sums
from satcr.families.periodic.family import Periodic
from satcr.families.periodic.proof import PeriodicProof
from satcr.families.periodic.rows import PieceRow, Pieces, copies, cost
from satcr.families.periodic.tile import Tile
from satcr.families.periodic.windows import Window
from satcr.inputs.constructions import G
from satcr.model.proof import Fact, LowerBound, MinorBound, Sum

LARGEST_DENOMINATOR = 24
"""A bound with a larger denominator is shown in decimals."""


def explain(proof: PeriodicProof) -> Iterator[str]:
    """The lines: the tile unless it is that of a product, the pieces, and each argument."""
    tile, names = proof.members.family.tile, _vertex_names(proof.members.family)
    if tile.factor is None:
        yield _members(tile, names)
    yield "Upper bound, by pieces (crossings/copies):"
    for row in proof.members.tiling.rows_by_start:
        yield f"  {_row(tile, row)}"
    period = len(proof.cases)
    for residues, case in proof.arguments():
        which = f" for {condition(residues, period)}" if len(residues) < period else ""
        yield f"Lower bound{which}, from n = {case.from_n} on:"
        if case.deletions:
            yield from _induction(case, proof.lower)
        yield from _argument(case.argument, tile, names)
    if proof.solved:
        yield f"Solved by search: n = {', '.join(map(str, proof.solved))}."


def _vertex_names(family: Periodic) -> list[str]:
    """The user's, if the tile has just the vertices of G or of a tile file; otherwise numbers."""
    has_factor = family.expression and G in family.expression.arguments
    given = family.graph.vertices if has_factor and family.graph else family.names
    names = map(str, given if len(given) == family.tile.size else range(family.tile.size))
    # A name that could be taken for part of an edge is quoted.
    return [name if name.isalnum() else json.dumps(name) for name in names]


def _members(tile: Tile, names: list[str]) -> str:
    kind, last = "ring" if tile.ring else "strip", "n" if tile.spare else "n − 1"
    edges = " ".join(_link(tile, e, names) for e in range(len(tile.links)))
    text = (
        f"The member at n is a {kind} of the copies 0 to {last} of the tile {edges}, "
        "where u-v+s is an edge to v in the copy s further on."
    )
    if tile.is_twisted:
        twist = ", ".join(f"{names[u]} as {names[v]}" for u, v in enumerate(tile.twist) if u != v)
        text += f" Copy n is copy 0 with {twist}."
    return text


def _row(tile: Tile, row: PieceRow) -> str:
    period = copies(row.repeated)
    ns, repeated = f"n = {row.first_n} + {period if period > 1 else ''}t", f"t times {_sized(row.repeated)}"
    if tile.ring:
        return f"{ns}: {repeated}, closed by {_sized(row.after)}"
    return f"{ns}: front {_sized(row.before)}, {repeated}, end {_sized(row.after)}"


def _sized(pieces: Pieces) -> str:
    return f"{cost(pieces)}/{copies(pieces)}"


def _link(tile: Tile, e: int, names: list[str]) -> str:
    u, v, s = tile.links[e]
    return f"{names[u]}-{names[v]}+{s}" if s else f"{names[u]}-{names[v]}"


def _linear(slope: Fraction, constant: Fraction) -> str:
    """Rounded down to three decimals, if the fractions would be long."""
    if max(slope.denominator, constant.denominator) <= LARGEST_DENOMINATOR:
        return str(Formula.of(slope, [constant])).replace("−1n", "−n")
    rate, rest = (f"{math.floor(x * 1000) / 1000:g}" for x in (slope, constant))
    return f"{rate}n + {rest}".replace("+ -", "− ") if constant else f"{rate}n"


def _induction(case: ResidueBound, lower: Formula) -> Iterator[str]:
    p = case.deletions[0].p
    base, deleting = case.from_n - p, f"deleting {p} copies" if p > 1 else "deleting a copy"
    saves = f"removes fewer than {case.slope * p} of its" if case.slope else "must add to its"
    yield f"  Base case: at least {lower.at(base)} at n = {base}, by search."
    yield f"  In a least counterexample, {deleting} {saves} crossings. Then:"


def _argument(argument: Argument, tile: Tile, names: list[str]) -> Iterator[str]:
    """Only the first split is spelled out."""
    if isinstance(argument, WindowSum):
        yield f"  {_sum(argument)}"
        return
    side = argument.side
    yield f"  By parity, {_count(side.count, tile, names)} is not {_linear(side.slope, side.constant)}."
    for word, child in (("less", argument.below), ("more", argument.above)):
        if isinstance(child, ParitySplit):
            yield f"  If it is {word}, {len(sums(child))} further cases of this kind follow."
        else:
            yield f"  If it is {word}: {_sum(child)}"


def _count(count: Count, tile: Tile, names: list[str]) -> str:
    terms = []
    for (e, f, distance), weight in count.weights:
        if weight == 0:
            continue
        pair = f"{_link(tile, e, names)}, {_link(tile, f, names)}"
        if distance is not None:
            pair += f", {distance} apart"
        sign, factor = "−" if weight < 0 else "+", abs(weight) if abs(weight) > 1 else ""
        terms.append(f"{sign} {factor}cr({pair})")
    return " ".join(terms).removeprefix("+ ")


def _sum(total: WindowSum) -> str:
    if not total.windows:
        return "no such drawing exists."
    parts = (
        f"{window.role} windows of length {window.d} ({_how_proved(window, lemma)})"
        for window, lemma in total.windows
    )
    return f"{', '.join(parts)} give at least {_linear(total.slope, total.constant)} crossings."


def _how_proved(window: Window, lemma: LowerBound) -> str:
    assert isinstance(lemma.reason, Fact) and isinstance(lemma.reason.reason, Sum)
    cuts = lemma.reason.reason.premises
    # A searched lemma is the whole window, where a cut has a small pattern.
    if window.instance.edges in (cut.reason.walks for cut in cuts if isinstance(cut.reason, MinorBound)):
        return "by search"
    return f"{len(cuts)} cuts" if len(cuts) > 1 else f"{len(cuts)} cut"
