"""The LaTeX document for G □ Pn: the theorem, its tiles with a figure, and the proof of the lower bound.

The general definitions and theorems are in `texts.paths`. This module adds the numbers of one result. Each
part returns what it leaves to the computer, and the document ends with a list of all that.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable
from fractions import Fraction
from functools import partial
from pathlib import Path

from satcr.families.paths.proof import ForceArgument, FormulaProof, WindowArgument, WindowBound
from satcr.families.paths.results import ProductMembers, ProductResult, formula
from satcr.families.paths.windows import PARTS, band, pairs_by_position
from satcr.families.result import members_of, proof_of
from satcr.model.factor import Factor
from satcr.model.instance import Pair
from satcr.output.latex.certificate import describe
from satcr.output.latex.document import DRAWINGS, Document, listed
from satcr.output.latex.family import in_t, title, what_fell_short
from satcr.output.latex.notation import Names, code, math
from satcr.output.latex.texts import paths as theorems
from satcr.output.pictures.families.paths import product_picture

MOST_EXCEPTIONS = 80
"""The most pairs that are listed apart from a table of weights."""

FIGURE_HEIGHT = 0.4
"""As a share of the page."""


def document(result: ProductResult, certificate: Path | None) -> Document:
    """For a result that is proved or open. It describes the `certificate`, if one was written."""
    graph = members_of(result, ProductMembers).graph
    proof = proof_of(result, FormulaProof, "document") if result.status == "proved" else None
    names, claim = Names(graph.names or range(graph.order)), math(result.formula)
    paper = Document(_title(result))
    paper.section("The result")
    paper.add(DRAWINGS, theorems.PRODUCTS)
    paper.add(f"The graph $G$, in graph6 {code(result.graph6)}, has " + names.graph(graph.edges))
    small = [f"${_cr(n)} = {value}$" for n, value in sorted(result.small_n.items())]
    if proof:
        statement = rf"${_cr('n')} = {claim}$ for all $n \ge {result.from_n}$."
    else:
        statement = rf"${_cr('n')} \le {claim}$ for all $n \ge {result.from_n}$,"
        statement += rf" and ${_cr('n')} \ge {math(formula(*result.lower))}$ for all $n \ge 1$."
    paper.theorem("main", statement, f"Moreover, {listed(small)}." if small else "")

    computed = _upper(paper, result, names)
    if proof is None:
        what_fell_short(paper, result.steps)
        computed.append("the lower bound")
    elif proof.argument is not None:
        computed += _lower(paper, proof, result.from_n, names)
    if small:
        computed.append(f"the values for $n =$ {listed(sorted(result.small_n))}")
    describe(paper, certificate, computed)
    return paper


def _title(result: ProductResult) -> str:
    if result.name == result.family:  # The user named the whole family, so that is not the name of G.
        return title(result)
    return rf"The crossing number of $G \cart P_n$ for $G =$ {code(result.name or result.graph6)}"


def _cr(n: object) -> str:
    return rf"\crn(G \cart P_{{{n}}})"


def _upper(paper: Document, result: ProductResult, names: Names) -> list[str]:
    paper.section("The upper bound")
    paper.add(theorems.TILES)
    members = members_of(result, ProductMembers)
    graph, computed = Factor(members.graph.order, members.graph.edges, tuple(names.words)), []
    for i, family in enumerate(members.tiling.families):
        tiles = front, middle, end = family.front, family.middle, family.end
        n, cost = in_t(middle.copies, family.first_n), in_t(middle.cost, front.cost + end.cost)
        picture = partial(product_picture, graph, family, "", names.labels)
        caption = f"The tiles for $n = {n}$. Copies of $G$ are black, path edges blue, middle tiles shaded."
        shown = paper.figure(f"tiles{i}", picture, caption, FIGURE_HEIGHT)
        if not shown:
            computed.append(f"the tiles for $n = {n}$")
        paper.add(
            rf"Figure~\ref{{tiles{i}}} shows" if shown else "There are",
            f"a front, a middle and an end tile. They hold {listed(tile.copies for tile in tiles)} copies",
            f"of $G$, and have {listed(tile.cost for tile in tiles)} crossings.",
            rf"With $t \ge 0$ middle tiles they draw $G \cart P_n$ for $n = {n}$, with ${cost}$ crossings.",
        )

    def tiled(n: int) -> bool:
        found = members.tiling.family(n)
        return found is not None and sum(tile.cost for tile in found.tiles(n)) <= result.a * n - result.b

    own = sorted(n for n in members.drawings if n >= result.from_n and not tiled(n))
    paper.add(
        f"For $n =$ {listed(own)} there is a drawing that is not made of these tiles." if own else "",
        rf"So ${_cr('n')} \le {math(result.formula)}$ for $n \ge {result.from_n}$.",
    )
    return computed + [f"the drawing for $n = {n}$" for n in own]


def _lower(paper: Document, proof: FormulaProof, from_n: int, names: Names) -> list[str]:
    paper.section("The lower bound")
    paper.add(rf"Let $a = {proof.a}$ and $b = {proof.b}$.", theorems.RESTRICTED)
    if isinstance(proof.argument, ForceArgument):
        computed = _forces(paper, proof, proof.argument)
    else:
        assert proof.argument is not None
        computed = _windows(paper, proof, proof.argument, names)
    solved = [n for n in range(min(from_n, proof.n0 - 1), proof.n0) if proof.at(n) > 0]
    for n in range(from_n, proof.n0 - 1):
        paper.add(f"For $n = {n}$ the bound {'was computed directly' if n in solved else 'is trivial'}.")
    return computed + [rf"the bound ${_cr(n)} \ge {proof.at(n)}$" for n in solved]


def _by_position(paper: Document, key: str, d: int, cell: Callable[[int, int], object], caption: str) -> None:
    """A table with a cell for each two positions p ≤ q in G □ Pd."""
    heads = [f"${letter}^{{{j}}}$" for j in range(d + 1) for letter in "GH"][:-1]
    rows = [[head, *("" if q < p else cell(p, q) for q in range(len(heads)))] for p, head in enumerate(heads)]
    paper.table(key, "l|" + "c" * len(heads), [["", *heads], *rows], caption)


def _forces(paper: Document, proof: FormulaProof, argument: ForceArgument) -> list[str]:
    d, m, starred = argument.d, argument.m, argument.theorem == 2
    paper.add(theorems.FORCES, theorems.STAR_FORCES if starred else "")
    statement = theorems.THEOREM_2 if starred else theorems.THEOREM_1
    paper.theorem("forces", statement, note=rf"Asiri et al.\ \cite[Theorem {argument.theorem}]{{asiri}}")
    front, middle, end = (math(argument.used(part)) for part in PARTS)
    mark = "^*" if starred else ""
    paper.add(
        rf"Take $d = {d}$"
        + (rf", $m = {m}$ and $\ell = {argument.ell}$." if starred else f" and $m = {m}$."),
        r"Table~\ref{bands} shows the bands, and Table~\ref{values} the computed bounds. They give",
        rf"\[ M{mark} \ge {middle} \ge a, \qquad F{mark} + E{mark} \ge {front} + {end} \ge ",
        rf"{proof.at(d - 1)} = a(d - 1) - b. \]",
        _conclusion(proof, "forces"),
    )
    _by_position(
        paper, "bands", d, band, rf"The band of a pair in $G \cart P_{{{d}}}$, by where its edges lie."
    )
    _force_table(paper, argument)
    return [r"the bounds in Table~\ref{values}"]


def _force_table(paper: Document, argument: ForceArgument) -> None:
    d, m = argument.d, argument.m
    kinds = ["force", "plus-force", "star-force"] if argument.theorem == 2 else ["force"]
    rows = [["", "bands", *kinds]]
    for part, (first, last) in zip(PARTS, ((0, m - 1), (m, m), (m + 1, d)), strict=True):
        bounds = [f"${math(bound)}$" for bound in argument.bounds(part)[: len(kinds)]]
        rows.append([part, f"{first} to {last}" if last > first else f"{first}", *bounds])
    paper.table("values", "ll" + "r" * len(kinds), rows, "Lower bounds on the forces.")


def _conclusion(proof: FormulaProof, key: str) -> str:
    base = proof.n0 - 1
    value = proof.at(base)
    return (
        rf"The base case ${_cr(base)} \ge {value}$ {'was computed too' if value > 0 else 'is trivial'}. By "
        rf"Theorem~\ref{{{key}}}, ${_cr('n')} \ge {math(formula(proof.a, proof.b))}$ for all $n \ge {base}$."
    )


def _windows(paper: Document, proof: FormulaProof, argument: WindowArgument, names: Names) -> list[str]:
    paper.add(theorems.WINDOWS)
    paper.theorem("windows", theorems.WINDOW_THEOREM, note="weighted windows; not peer reviewed")
    paper.proof(theorems.WINDOW_PROOF)
    front, middle, end, n0 = argument.front, argument.middle, argument.end, proof.n0
    alike = (front.d, front.weights) == (end.d, end.weights)
    windows = {"middle": middle} | ({"front and the end": front} if alike else {"front": front, "end": end})
    f, mu, e = (Fraction(window.least, argument.unit) for window in (front, middle, end))
    count = argument.middle_count(n0)
    tables = listed(rf"\ref{{window{i}}}" for i in range(len(windows)))
    paper.add(
        rf"Take $d = {middle.d}$, $d_F = {front.d}$, $d_E = {end.d}$, $r = {argument.margin}$ and",
        rf"$n_0 = {n0}$, so that $N(n_0) = {count}$, and the weights in Tables~{tables}.",
        "The loads stop depending on $n$ once",
        "the two ends are far apart, so (1) is a finite condition. It was computed, and so were the bounds",
        rf"\[ \mu \ge {math(mu)}, \qquad F \ge {math(f)}, \qquad E \ge {math(e)}. \]",
        rf"These give (2), and (3) because ${math(f + e + count * mu)} > {proof.at(n0) - 1}$.",
        _conclusion(proof, "windows"),
    )
    for i, (name, window) in enumerate(windows.items()):
        key = f"window{i}"
        exceptions = _weight_table(paper, key, name, proof.graph, window, argument.unit)
        if 0 < len(exceptions) <= MOST_EXCEPTIONS:
            _list_exceptions(paper, key, proof.graph, window, exceptions, names)
    return ["condition (1)", r"the bounds on $\mu$, $F$ and $E$"]


def _weight_table(
    paper: Document, key: str, name: str, graph: Factor, window: WindowBound, unit: int
) -> list[Pair]:
    """Each cell has its commonest weight. Returns the pairs that have another."""
    cells, exceptions = {}, []
    for at, pairs in pairs_by_position(graph, window.d).items():
        ((usual, _),) = Counter(window.weights.get(pair, 0) for pair in pairs).most_common(1)
        others = [pair for pair in pairs if window.weights.get(pair, 0) != usual]
        cells[at] = rf"{usual}\rlap{{$^*$}}" if others else f"{usual}"
        exceptions += others
    caption = f"The weights of the {name} window" + (f", in units of $1/{unit}$" if unit > 1 else "")
    caption += ", by where the two edges lie."
    if exceptions:
        where = "the text lists" if len(exceptions) <= MOST_EXCEPTIONS else "a certificate lists"
        caption += f" A star marks the commonest weight in its cell; {where} the exceptions."
    _by_position(paper, key, window.d, lambda p, q: cells.get((p, q), "--"), caption)
    return sorted(exceptions)


def _list_exceptions(
    paper: Document, key: str, graph: Factor, window: WindowBound, pairs: list[Pair], names: Names
) -> None:
    ends = graph.product_edges(window.d)

    def edge(e: int) -> str:
        return "--".join(f"({names[v % graph.order]},\\,{v // graph.order})" for v in ends[e])

    entries = (rf"\mbox{{\{{{edge(e)}, {edge(f)}\}}~{window.weights.get((e, f), 0)}}}" for e, f in pairs)
    paper.add(
        rf"With $(v, j)$ for $v$ in $G^j$, the exceptions to Table~\ref{{{key}}} and their weights are",
        names.list(entries),
    )
