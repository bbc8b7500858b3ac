"""The LaTeX document for a ring or a strip: the theorem, its pieces with figures, and the lower bound.

The general definitions and lemmas are in `texts.periodic`, and `windows` shows each window. Each part of the
document returns what it leaves to the computer, and the document ends with a list of all that.
"""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from functools import partial
from math import floor
from pathlib import Path
from typing import NamedTuple

from satcr.base.words import counted
from satcr.families.formula import Formula
from satcr.families.periodic.argument import Argument, Count, WindowSum
from satcr.families.periodic.explanation import explain
from satcr.families.periodic.pieces import crossing_count
from satcr.families.periodic.proof import PeriodicMembers, PeriodicProof
from satcr.families.periodic.rows import copies, cost
from satcr.families.periodic.tile import Tile
from satcr.families.result import FamilyResult, proof_of
from satcr.output.latex.certificate import describe
from satcr.output.latex.document import DRAWINGS, Document, listed
from satcr.output.latex.family import in_t, state, title, what_fell_short, written
from satcr.output.latex.notation import Names, code, formula, math, when
from satcr.output.latex.texts import periodic as texts
from satcr.output.latex.windows import ProvedWindow, show_windows, spot
from satcr.output.pictures.families.periodic import member_picture, shown_n
from satcr.output.text import shortened

MOST_FIGURES, MOST_PARTS = 4, 40
"""The most rows of pieces that get a figure, and the most parts of a proof that get a table."""

FIGURE_HEIGHT = 0.5
"""As a share of the page."""

PART_COLUMNS = (0.3, 0.25, 0.2, 0.23)
"""The widths in the table of parts, as shares of a line."""

LARGEST_DENOMINATOR = 100
"""A bound with a larger denominator is shown in decimals."""


class _Part(NamedTuple):
    """One sum of the proof. `ns` says for which n it serves, and `sides` in which case of the splits."""

    ns: str
    sides: list[str]
    total: WindowSum


def document(result: FamilyResult, certificate: Path | None) -> Document:
    """For a result that is proved or open. It describes the `certificate`, if one was written."""
    proof = proof_of(result, PeriodicProof, "document")
    paper = Document(title(result))
    paper.section("The result")
    paper.add(DRAWINGS)
    _define(paper, result, proof.members)
    state(paper, result, "T_n")
    computed = _upper(paper, result, proof.members)
    if proof.arguments():
        paper.section("The lower bound")
        computed += _lower(paper, proof)
    if proof.solved:
        computed.append(f"the lower bounds for $n =$ {listed(proof.solved)}")
    if result.status != "proved":
        what_fell_short(paper, result.steps[len([*explain(proof)]) :])
    describe(paper, certificate, computed)
    return paper


def _link(tile: Tile, e: int, copy: str = "j") -> str:
    u, v, s = tile.links[e]
    return f"{spot(tile, u, copy)}\\,{spot(tile, v, _later(copy, s))}"


def _later(copy: str, steps: int) -> str:
    return f"{copy}+{steps}" if steps else copy


def _define(paper: Document, result: FamilyResult, members: PeriodicMembers) -> None:
    family, tile = members.family, members.family.tile
    last = "n" if tile.spare == 1 else math(Formula.of(1, [tile.spare - 1]))
    vertices = ", ".join(f"${spot(tile, v, 'j')}$" for v in range(tile.size))
    twist = [f"${spot(tile, u, 'n+j')} = {spot(tile, v, 'j')}$" for u, v in enumerate(tile.twist) if u != v]
    ends = "Indices are taken modulo $n$" + (f", except that {listed(twist)}." if twist else ".")
    # The names of copy 0 are given only if they are the same for two consecutive n.
    n = max(tile.first_n, 2 * tile.step + 1)
    given, again = (
        ", ".join(code(shortened(graph.vertices[place])) for place in places[: tile.size])
        for graph, places in (family.member(n), family.member(n + 1))
    )
    paper.add(
        f"Let $T_n$ be {written(result)}. It has the copies $j = 0, \\dots, {last}$.",
        f"Copy $j$ has the {'vertices' if tile.size > 1 else 'vertex'} {vertices}, and from it run the edges",
        Names.list(f"${_link(tile, e)}$" for e in range(len(tile.links))),
        ends if tile.ring else "Edges that would leave the last copy are left out.",
        f"In the names that satcr prints, copy $0$ is {given}." if tile.size > 1 and given == again else "",
    )


def _upper(paper: Document, result: FamilyResult, members: PeriodicMembers) -> list[str]:
    paper.section("The upper bound")
    tile, rows, computed = members.family.tile, members.tiling.rows, []
    paper.add(texts.RING_PIECES if tile.ring else texts.STRIP_PIECES)
    for r, row in enumerate(rows):
        n, fixed = shown_n(tile, row), cost(row.before + row.after)
        ns, crossings = in_t(copies(row.repeated), row.first_n), in_t(cost(row.repeated), fixed)
        words = [spot(tile, v, j) for j in range(tile.copies(n)) for v in range(tile.size)]
        picture = partial(member_picture, members, "", "math", r, words)
        caption = f"$T_{{{n}}}$ with {counted(cost(row.pieces(n)), 'crossing')}."
        shown = r < MOST_FIGURES and paper.figure(f"row{r}", picture, caption, FIGURE_HEIGHT)
        if not shown:
            computed.append(f"the pieces for $n = {ns}$")
        paper.add(
            rf"The shaded part of Figure~\ref{{row{r}}}" if shown else "Another part that repeats",
            f"has {counted(cost(row.repeated), 'crossing')}. Taking it $t \\ge 0$ times in all draws $T_n$",
            f"for $n = {ns}$, with ${crossings}$ crossings.",
        )

    def tiled(n: int) -> bool:
        pieces = members.tiling.pieces(n)
        return pieces is not None and cost(pieces) <= crossing_count(members.drawn[n])

    wanted = (n for n in sorted(members.drawn) if n >= result.from_n or n in result.small_n)
    if own := [n for n in wanted if not tiled(n)]:
        paper.add(f"For $n =$ {listed(own)} there is a drawing that is not made of these pieces.")
        computed.append(f"the drawings for $n =$ {listed(own)}")
    return computed


def _lower(paper: Document, proof: PeriodicProof) -> list[str]:
    tile, counts = proof.members.family.tile, dict[Count, int]()
    parts = [
        _Part(f"{when(residues, len(proof.cases))}, from {case.from_n}", sides, total)
        for residues, case in proof.arguments()
        for sides, total in _leaves(case.argument, counts)
    ]
    deleting = any(part.total.deletions for part in parts)
    _method(paper, proof, len(parts), deleting, splitting=bool(counts))
    computed = ["that the windows can be placed, and that no load is above $1$"]
    if deleting:
        computed.append("the walks of the deletions, and their multiples")
    if counts:
        computed.append("the parities of the sums in the splits, and their multiples")
    if len(parts) > MOST_PARTS:
        return [*computed, "the windows of all parts, with their values"]
    windows = _table_of_parts(paper, parts)
    if counts:
        paper.add(
            r"Here a term stands for the sum of $x$ over all pairs of its form, and",
            *(Names.list([f"$N_{{{i}}} = {_count(tile, count)}$"]) for count, i in counts.items()),
        )
    return computed + show_windows(paper, windows)


def _method(paper: Document, proof: PeriodicProof, parts: int, deleting: bool, splitting: bool) -> None:
    """The definitions and lemmas that this proof uses, and how its parts add up."""
    paper.add(texts.WINDOWS, texts.RING_WINDOW if proof.members.family.tile.ring else texts.STRIP_WINDOW)
    paper.theorem("loads", texts.LOADS, kind="lemma")
    paper.proof(texts.LOADS_PROOF)
    bound = rf"Write \[ g(n) = {formula(proof.lower)} \] for the lower bound."
    paper.add(bound, texts.DELETIONS if deleting else "")
    if splitting:
        paper.add(texts.SPLITS)
    paper.add(
        r"Table~\ref{parts} lists the parts of the proof."
        if parts <= MOST_PARTS
        else f"The proof has {parts} parts.",
        "In each, no load is above $1$. The loads repeat once $n$ is large, so that is a finite condition.",
        r"As $|x|$ is an integer, each part gives $|x| \ge g(n)$.",
        f"The bounds for $n =$ {listed(proof.solved)} were computed directly." if proof.solved else "",
        "Those on which a deletion rests hold for all parity vectors." if deleting else "",
        "For the other $n$ the bound is $0$." if None in proof.cases else "",
    )


def _table_of_parts(paper: Document, parts: list[_Part]) -> list[ProvedWindow]:
    """Returns the windows, in the order in which the table numbers them."""
    rows, windows = [["$n$", "if", "windows", r"$|x| \ge$"]], []
    for ns, sides, total in parts:
        used = []
        for window, lemma in total.windows:
            windows.append(ProvedWindow(window, lemma, total.unit))
            used.append(f"$W_{{{len(windows)}}}$")
        used += [f"deleting {p}" for p in sorted({deletion.p for deletion, _ in total.deletions})]
        bound = f"${_line(total.slope, total.constant)}$" if total.windows else "there is no such $x$"
        # A deletion says nothing about other x, so neither does a bound that uses one.
        conditions = ["$x$ is a least counterexample", *sides] if total.deletions else sides
        rows.append([ns, ", ".join(conditions) or "always", ", ".join(used), bound])
    paper.long_table("parts", PART_COLUMNS, rows, "The parts of the proof.")
    return windows


def _leaves(argument: Argument, counts: dict[Count, int]) -> Iterator[tuple[list[str], WindowSum]]:
    """Each sum, with the sides of the splits above it. `counts` numbers the counts as they occur."""
    if isinstance(argument, WindowSum):
        yield [], argument
        return
    side = argument.side
    number, value = counts.setdefault(side.count, len(counts) + 1), _line(side.slope, side.constant)
    for sign, child in (("<", argument.below), (">", argument.above)):
        for sides, total in _leaves(child, counts):
            yield [f"$N_{{{number}}} {sign} {value}$", *sides], total


def _line(slope: Fraction, constant: Fraction) -> str:
    """Rounded down to four decimals, if the fractions would be long."""
    if max(slope.denominator, constant.denominator) <= LARGEST_DENOMINATOR:
        return math(Formula.of(slope, [constant])).replace("-1n", "-n")
    rate, rest = (f"{floor(x * 10**4) / 10**4:.4f}".rstrip("0").rstrip(".") for x in (slope, constant))
    return f"{rate}n + {rest}".replace("+ -", "- ") if constant else f"{rate}n"


def _count(tile: Tile, count: Count) -> str:
    terms = []
    for (e, f, distance), weight in count.weights:
        if weight == 0:
            continue
        other = "k" if distance is None else _later("j", distance)
        sign, factor = "-" if weight < 0 else "+", abs(weight) if abs(weight) > 1 else ""
        terms.append(f"{sign} {factor}x({_link(tile, e)}, {_link(tile, f, other)})")
    return " ".join(terms).removeprefix("+ ")
