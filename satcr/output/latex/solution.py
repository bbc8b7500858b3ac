"""The document for one graph or instance."""

from __future__ import annotations

from functools import cache
from pathlib import Path, PurePath

from satcr.model.drawing import Drawing
from satcr.model.instance import Instance
from satcr.model.result import Result
from satcr.output.latex.certificate import describe
from satcr.output.latex.document import DRAWINGS, Document
from satcr.output.latex.kuratowski import prove_by
from satcr.output.latex.notation import Names, code
from satcr.output.pictures.compose import Look, compose
from satcr.output.pictures.subjects import Placed, place
from satcr.output.pictures.writers.text import counted
from satcr.solver.lp.by_hand.packing import find_packing

MOST_PAIRS = 300

COSTS = r"""
Here each pair has a \emph{cost}, and a drawing costs as much as its crossing pairs together. A
\emph{capacity} is a set of pairs with the most of them that may cross. A good drawing is \emph{feasible} if
it respects every capacity, and $\mathrm{opt}(G)$ is the least cost of a feasible drawing \cite{asiri}.
"""


def document(result: Result, instance: Instance, certificate: Path | None) -> Document:
    names, plain = Names(instance.vertices), instance.is_plain
    value = r"\crn(G)" if plain else r"\mathrm{opt}(G)"
    paper = Document(
        f"The {'crossing number' if plain else 'optimum'} of {code(PurePath(result.name).name or 'G')}"
    )
    paper.section("The result")
    paper.add(DRAWINGS, COSTS * (not plain))
    paper.add("The graph $G$ has " + names.graph(instance.edges))
    if not plain:
        _constraints(paper, instance, names)
    if result.lower is None:
        paper.theorem("main", "$G$ has no feasible drawing.")
        describe(paper, certificate, ["that there is no feasible drawing"])
        return paper
    bounds = rf"{result.lower} \le {value}" + (rf" \le {result.upper}" if result.upper is not None else "")
    paper.theorem("main", f"${value} = {result.lower}$." if result.status == "optimal" else f"${bounds}$.")
    if result.status != "optimal":
        paper.add("These are only bounds: the search ended before they met.")

    computed, placed = [], None
    if result.drawing is not None:
        paper.section("The upper bound")
        placed = _upper(paper, instance, result.drawing, names)
        computed += ["the drawing"] * (placed is None)
    elif result.upper is not None:
        computed.append("the upper bound, whose drawing is too large to show")
    if result.lower:
        paper.section("The lower bound")
        if packing := find_packing(instance, result.lower):
            prove_by(paper, instance, packing, names, placed, rf"{value} \ge {result.lower}")
        else:
            computed.append(rf"the bound ${value} \ge {result.lower}$")
            paper.add(
                rf"The bound ${value} \ge {result.lower}$ was computed. No short proof of it from a few",
                "weighted subdivisions of $K_5$ and $K_{3,3}$ was found, so this document has none.",
            )
    describe(paper, certificate, computed)
    return paper


def _constraints(paper: Document, instance: Instance, names: Names) -> None:
    weights, capacities = instance.weights, instance.capacities
    size = len(weights or ()) + sum(len(limit.pairs) for limit in capacities)
    if weights is None:
        paper.add("Every pair costs 1.")
    if size > MOST_PAIRS:
        costs = "" if weights is None else f"gives a cost to {counted(len(weights), 'pair')} and "
        held = "1 capacity" if len(capacities) == 1 else f"{len(capacities)} capacities"
        return paper.add(
            f"The instance {costs}has {held}. They are too many to list; a certificate holds them."
        )
    if weights is not None:
        costs = names.list(
            f"{names.pair(instance.edges, pair)}~{cost}" for pair, cost in sorted(weights.items())
        )
        paper.add(
            f"The pairs that cost more than 0, with their costs, are\n{costs}"
            if weights
            else "No pair costs anything."
        )
    for limit in filter(lambda limit: limit.pairs, capacities):
        pairs = names.list(names.pair(instance.edges, pair) for pair in sorted(limit.pairs))
        paper.add(f"{f'At most {limit.max}' if limit.max else 'None'} of these pairs may cross:", pairs)


def _upper(paper: Document, instance: Instance, drawing: Drawing, names: Names) -> Placed | None:
    placed = cache(lambda: place(drawing, instance.vertices, free=instance.is_plain))
    count = counted(drawing.crossing_count, "crossing") if drawing.crossing_count else "no crossing"
    what = f"a drawing of $G$ with {count}"
    if not instance.is_plain:
        what = f"a feasible drawing of $G$ with {count}, at a cost of {drawing.cost(instance)}"
    rings = " Each crossing has a ring." * bool(drawing.crossing_count)
    shown = paper.figure(
        "drawing",
        lambda: compose(placed().layout, names.words, "G", Look(names.labels)),
        f"A{what[1:]}.{rings}",
    )
    paper.add(
        rf"Figure~\ref{{drawing}} shows {what}." if shown else f"There is {what}, too large for a figure."
    )
    return placed() if shown else None
