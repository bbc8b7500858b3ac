"""The document for one graph or instance: the result, its upper bound, its lower bound and the certificate.

The upper bound is a figure. The lower bound is proved on the page if a few weighted Kuratowski subdivisions
give it. Whatever the page cannot show is listed in the last section, as taken from the program.
"""

from __future__ import annotations

from functools import cache
from pathlib import Path, PurePath

from satcr.base.words import counted
from satcr.model.drawing import Drawing
from satcr.model.instance import Instance
from satcr.model.result import Result
from satcr.output.latex.certificate import describe
from satcr.output.latex.document import DRAWINGS, Document
from satcr.output.latex.kuratowski import LowerClaim, prove_by
from satcr.output.latex.notation import Names, code
from satcr.output.pictures.compose import Look, compose
from satcr.output.pictures.subjects import Placed, place
from satcr.solver.lp.by_hand.packing import find_packing

MOST_PAIRS = 300
"""With more pairs in the costs and capacities together, they are not listed."""

COSTS = r"""
Here each pair has a \emph{cost}, and a drawing costs as much as its crossing pairs together. A
\emph{capacity} is a set of pairs with the most of them that may cross. A good drawing is \emph{feasible} if
it respects every capacity, and $\mathrm{opt}(G)$ is the least cost of a feasible drawing \cite{asiri}.
"""


def document(result: Result, instance: Instance, certificate: Path | None) -> Document:
    """`certificate` is the file that was written for the result, if any."""
    names, graph = Names(instance.vertices), code(PurePath(result.name).name or "G")
    noun, quantity = ("crossing number", r"\crn(G)") if instance.is_plain else ("optimum", r"\mathrm{opt}(G)")
    paper = Document(f"The {noun} of {graph}")
    paper.section("The result")
    paper.add(DRAWINGS, "" if instance.is_plain else COSTS)
    paper.add("The graph $G$ has " + names.graph(instance.edges))
    if not instance.is_plain:
        _costs_and_capacities(paper, instance, names)
    if result.lower is None:
        paper.theorem("main", "$G$ has no feasible drawing.")
        describe(paper, certificate, ["that there is no feasible drawing"])
        return paper
    _state(paper, result, quantity)

    computed, placed = [], None
    if result.drawing is not None:
        placed = _upper(paper, instance, result.drawing, names)
        if placed is None:
            computed.append("the drawing")
    elif result.upper is not None:
        computed.append("the upper bound, whose drawing is too large to show")
    if result.lower:
        claim = LowerClaim(quantity, result.lower)
        if not _lower(paper, instance, claim, names, placed):
            computed.append(f"the bound ${claim}$")
    describe(paper, certificate, computed)
    return paper


def _state(paper: Document, result: Result, quantity: str) -> None:
    if result.status == "optimal":
        paper.theorem("main", f"${quantity} = {result.lower}$.")
        return
    upper = "" if result.upper is None else rf" \le {result.upper}"
    paper.theorem("main", rf"${result.lower} \le {quantity}{upper}$.")
    paper.add("These are only bounds: the search ended before they met.")


def _costs_and_capacities(paper: Document, instance: Instance, names: Names) -> None:
    weights, capacities = instance.weights, instance.capacities
    if weights is None:
        paper.add("Every pair costs 1.")
    if len(weights or ()) + sum(len(capacity.pairs) for capacity in capacities) > MOST_PAIRS:
        costs = "" if weights is None else f"gives a cost to {counted(len(weights), 'pair')} and "
        held = "1 capacity" if len(capacities) == 1 else f"{len(capacities)} capacities"
        paper.add(f"The instance {costs}has {held}. They are too many to list; a certificate holds them.")
        return
    if weights:
        priced = (f"{names.pair(instance.edges, pair)}~{cost}" for pair, cost in sorted(weights.items()))
        paper.add("The pairs that cost more than 0, with their costs, are", names.list(priced))
    elif weights is not None:
        paper.add("No pair costs anything.")
    for capacity in capacities:
        if capacity.pairs:
            how_many = f"At most {capacity.max}" if capacity.max else "None"
            pairs = names.list(names.pair(instance.edges, pair) for pair in sorted(capacity.pairs))
            paper.add(f"{how_many} of these pairs may cross:", pairs)


def _upper(paper: Document, instance: Instance, drawing: Drawing, names: Names) -> Placed | None:
    """Add the section. Returns the drawing as its figure shows it, or None if it has no figure."""
    paper.section("The upper bound")
    count = counted(drawing.crossing_count, "crossing") if drawing.crossing_count else "no crossing"
    if instance.is_plain:
        what = f"drawing of $G$ with {count}"
    else:
        what = f"feasible drawing of $G$ with {count}, at a cost of {drawing.cost(instance)}"
    caption = f"A {what}. Each crossing has a ring." if drawing.crossing_count else f"A {what}."
    # The layout is first asked for within `figure`, which catches the refusal of a large drawing.
    placed = cache(lambda: place(drawing, instance.vertices, free=instance.is_plain))
    if paper.figure(
        "drawing", lambda: compose(placed().layout, names.words, "G", Look(names.labels)), caption
    ):
        paper.add(rf"Figure~\ref{{drawing}} shows a {what}.")
        return placed()
    paper.add(f"There is a {what}, too large for a figure.")
    return None


def _lower(
    paper: Document, instance: Instance, claim: LowerClaim, names: Names, placed: Placed | None
) -> bool:
    """Add the section. Returns whether it proves the claim."""
    paper.section("The lower bound")
    if packing := find_packing(instance, claim.bound):
        prove_by(paper, instance, packing, names, placed, claim)
        return True
    paper.add(
        f"The bound ${claim}$ was computed. No short proof of it from a few",
        "weighted subdivisions of $K_5$ and $K_{3,3}$ was found, so this document has none.",
    )
    return False
