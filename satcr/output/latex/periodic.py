"""The document for a ring or a strip."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from functools import partial
from pathlib import Path

from satcr.families.formula import Formula
from satcr.families.periodic.argument import Argument, Count, Sum
from satcr.families.periodic.explanation import explain
from satcr.families.periodic.proof import PeriodicMembers, PeriodicProof
from satcr.families.periodic.rows import copies, cost
from satcr.families.periodic.tile import Tile
from satcr.families.result import FamilyResult, proof_of
from satcr.output.latex.certificate import describe
from satcr.output.latex.document import DRAWINGS, Document, listed
from satcr.output.latex.family import in_t, state, title, what_fell_short, written
from satcr.output.latex.notation import Names, code, formula, math, when
from satcr.output.latex.texts import periodic as texts
from satcr.output.latex.windows import show_windows, spot
from satcr.output.pictures.families.periodic import member_picture, shown_n
from satcr.output.pictures.writers.text import counted, shortened

MOST_FIGURES, MOST_SUMS = 4, 40


def document(result: FamilyResult, certificate: Path | None) -> Document:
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
    if solved := sorted({n for n, _ in proof.small}):
        computed.append(f"the lower bounds for $n =$ {listed(solved)}")
    if result.status != "proved":
        what_fell_short(paper, result.steps[len([*explain(proof)]) :])
    describe(paper, certificate, computed)
    return paper


def _link(tile: Tile, e: int, copy: str = "j") -> str:
    u, v, s = tile.links[e]
    return f"{spot(tile, u, copy)}\\,{spot(tile, v, copy + f'+{s}' * bool(s))}"


def _define(paper: Document, result: FamilyResult, members: PeriodicMembers) -> None:
    family, tile = members.family, members.family.tile
    last = "n" if tile.spare == 1 else math(Formula.of(1, [tile.spare - 1]))
    vertices = ", ".join(f"${spot(tile, v, 'j')}$" for v in range(tile.size))
    twist = [f"${spot(tile, u, 'n+j')} = {spot(tile, v, 'j')}$" for u, v in enumerate(tile.twist) if u != v]
    ends = "Indices are taken modulo $n$" + (f", except that {listed(twist)}." if twist else ".")
    longer = (family.member(max(tile.first_n, 2 * tile.step + 1) + more) for more in (0, 1))
    given, again = (
        ", ".join(code(shortened(graph.vertices[place])) for place in places[: tile.size])
        for graph, places in longer
    )
    paper.add(
        f"Let $T_n$ be {written(result)}. It has the copies $j = 0, \\dots, {last}$.",
        f"Copy $j$ has the {'vertices' if tile.size > 1 else 'vertex'} {vertices}, and from it run the edges",
        Names.list(f"${_link(tile, e)}$" for e in range(len(tile.links))),
        ends if tile.ring else "Edges that would leave the last copy are left out.",
        f"In the names that satcr prints, copy $0$ is {given}." * (tile.size > 1 and given == again),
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
        shown = r < MOST_FIGURES and paper.figure(f"row{r}", picture, caption, 0.5)
        computed += [f"the pieces for $n = {ns}$"] * (not shown)
        paper.add(
            rf"The shaded part of Figure~\ref{{row{r}}}" if shown else "Another part that repeats",
            f"has {counted(cost(row.repeated), 'crossing')}. Taking it $t \\ge 0$ times in all draws $T_n$",
            f"for $n = {ns}$, with ${crossings}$ crossings.",
        )

    def tiled(n: int) -> bool:
        return (pieces := members.tiling.pieces(n)) is not None and cost(pieces) <= sum(
            map(len, members.drawn[n])
        ) // 2

    wanted = (n for n in sorted(members.drawn) if n >= result.from_n or n in result.small_n)
    if own := [n for n in wanted if not tiled(n)]:
        paper.add(f"For $n =$ {listed(own)} there is a drawing that is not made of these pieces.")
        computed.append(f"the drawings for $n =$ {listed(own)}")
    return computed


def _lower(paper: Document, proof: PeriodicProof) -> list[str]:
    tile, arguments = proof.members.family.tile, proof.arguments()
    counts: dict[Count, int] = {}
    parts = [
        (f"{when(residues, len(proof.cases))}, from {case.from_n}", sides, total)
        for residues, case in arguments
        for sides, total in _parts(case.argument, counts)
    ]
    deleting = any(total.deletions for _, _, total in parts)
    paper.add(texts.WINDOWS, texts.RING_WINDOW if tile.ring else texts.STRIP_WINDOW)
    paper.theorem("loads", texts.LOADS, kind="lemma")
    paper.proof(texts.LOADS_PROOF)
    paper.add(rf"Write \[ g(n) = {formula(proof.lower)} \] for the lower bound.", texts.DELETIONS * deleting)
    if counts:
        paper.add(texts.SPLITS)
    tabled, solved = len(parts) <= MOST_SUMS, sorted({n for n, _ in proof.small})
    paper.add(
        r"Table~\ref{parts} lists the parts of the proof."
        if tabled
        else f"The proof has {len(parts)} parts.",
        "In each, no load is above $1$. The loads repeat once $n$ is large, so that is a finite condition.",
        r"As $|x|$ is an integer, each part gives $|x| \ge g(n)$.",
        f"The bounds for $n =$ {listed(solved)} were computed directly." if solved else "",
        "Those on which a deletion rests hold for all parity vectors." * deleting,
        "For the other $n$ the bound is $0$." * (None in proof.cases),
    )
    computed = ["that the windows can be placed, and that no load is above $1$"]
    computed += ["the walks of the deletions, and their multiples"] * deleting
    computed += ["the parities of the sums in the splits, and their multiples"] * bool(counts)
    if not tabled:
        return [*computed, "the windows of all parts, with their values"]
    windows = [(window, lemma, total.unit) for _, _, total in parts for window, lemma in total.windows]
    names = iter(f"$W_{{{i + 1}}}$" for i in range(len(windows)))
    rows = [["$n$", "if", "windows", r"$|x| \ge$"]]
    for ns, sides, total in parts:
        bound = f"${_line(total.slope, total.constant)}$" if total.windows else "there is no such $x$"
        used = [next(names) for _ in total.windows]
        used += [f"deleting {p}" for p in sorted({deletion.p for deletion, _ in total.deletions})]
        rows.append([ns, ", ".join(sides) or "always", ", ".join(used), bound])
    paper.long_table("parts", (0.3, 0.25, 0.2, 0.23), rows, "The parts of the proof.")
    if counts:
        paper.add(
            r"Here a term stands for the sum of $x$ over all pairs of its form, and",
            *(Names.list([f"$N_{{{i}}} = {_count(tile, count)}$"]) for count, i in counts.items()),
        )
    return computed + show_windows(paper, windows)


def _parts(argument: Argument, counts: dict[Count, int]) -> Iterator[tuple[list[str], Sum]]:
    """Each sum, with the sides of the splits above it. `counts` numbers the counts as they occur."""
    if isinstance(argument, Sum):
        yield [], argument
        return
    side = argument.side
    number, value = counts.setdefault(side.count, len(counts) + 1), _line(side.slope, side.constant)
    for sign, child in (("<", argument.below), (">", argument.above)):
        for sides, total in _parts(child, counts):
            yield [f"$N_{{{number}}} {sign} {value}$", *sides], total


def _line(slope: Fraction, constant: Fraction) -> str:
    """Rounded down, if the fractions would be long."""
    if max(slope.denominator, constant.denominator) <= 100:
        return math(Formula.of(slope, [constant])).replace("-1n", "-n")
    rate, rest = (
        f"{float(Fraction(x * 10**4 // 1, 10**4)):.4f}".rstrip("0").rstrip(".") for x in (slope, constant)
    )
    return f"{rate}n{f' + {rest}' * bool(constant)}".replace("+ -", "- ")


def _count(tile: Tile, count: Count) -> str:
    terms = []
    for (e, f, distance), weight in count.weights:
        other = "k" if distance is None else "j" + f"+{distance}" * bool(distance)
        factor = f"{'+-'[weight < 0]} {abs(weight) if abs(weight) > 1 else ''}"
        terms += [f"{factor}x({_link(tile, e)}, {_link(tile, f, other)})"] * bool(weight)
    return " ".join(terms).removeprefix("+ ")
