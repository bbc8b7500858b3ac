"""Names, graphs and formulas in LaTeX."""

from __future__ import annotations

import re
import textwrap
from collections.abc import Hashable, Iterable, Sequence
from fractions import Fraction

from satcr.families.formula import Formula, condition
from satcr.model.instance import Edge, Pair
from satcr.output.latex.document import ragged
from satcr.output.pictures.writers.formulas import tex_math
from satcr.output.pictures.writers.text import Symbol, counted, shortened, tex, visible

MOST_EDGES_LISTED = 1000


class Names:
    """The vertices as the document calls them: by their own names if these are short, and else by number."""

    def __init__(self, vertices: Sequence[Hashable], short: bool = False) -> None:
        self.given = list(map(visible, vertices))
        symbols = [Symbol.of(name) for name in self.given]
        self.labels = "math" if all(symbols) and len(set(symbols)) == len(symbols) else "names"
        short |= all(re.fullmatch(r"[\w.]{1,6}", name, re.ASCII) for name in self.given)
        short |= self.labels == "math" and all(len(name) <= 8 for name in self.given)
        self.numbered = not short or len(set(self.given)) < len(self.given)
        self.words = list(map(str, range(len(vertices)))) if self.numbered else self.given

    def __getitem__(self, v: int) -> str:
        symbol = Symbol.of(self.words[v])
        return symbol.tex if symbol and self.labels == "math" else tex(self.words[v])

    def path(self, vertices: Iterable[int]) -> str:
        """It may be broken after each dash, unless it is one edge."""
        names = [self[v] for v in vertices]
        return rf"\mbox{{{'--'.join(names)}}}" if len(names) == 2 else "--".join(names)

    def pair(self, edges: Sequence[Edge], pair: Pair) -> str:
        return r"\{" + ",~".join(self.path(edges[e]) for e in pair) + r"\}"

    def graph(self, edges: Sequence[Edge]) -> str:
        """The end of a sentence that begins "G has"."""
        vertices = "1 vertex" if len(self.words) == 1 else f"{len(self.words)} vertices"
        if not 0 < len(edges) <= MOST_EDGES_LISTED:
            return f"{vertices} and {counted(len(edges), 'edge')}."
        text = f"{vertices} and the {counted(len(edges), 'edge')}\n" + self.list(map(self.path, edges))
        if self.numbered:
            legend = (f"{v}~=~{code(shortened(name))}" for v, name in enumerate(self.given))
            text += "\nThe numbers stand for the names\n" + self.list(legend)
        return text

    @staticmethod
    def list(items: Iterable[str]) -> str:
        return ragged(
            textwrap.fill(", ".join(items) + ".", 110, break_long_words=False, break_on_hyphens=False)
        )


def code(text: object) -> str:
    """A user's text in typewriter type. It may be broken anywhere if it is long."""
    shown = visible(text)
    pieces = [tex(shown[i : i + 8]) for i in range(0, len(shown), 8)]
    return r"\texttt{" + (r"\hspace{0pt plus 2pt}" if len(shown) > 16 else "").join(pieces) + "}"


def math(value: object) -> str:
    """A number or a formula without cases, for use in mathematics."""
    if isinstance(value, Fraction) and value.denominator > 1:
        return "-" * (value < 0) + rf"\tfrac{{{abs(value.numerator)}}}{{{value.denominator}}}"
    return tex_math(str(value).replace("inf", "∞"))


def formula(value: Formula) -> str:
    if " for " not in str(value):
        return math(value)
    residues: dict[Formula, list[int]] = {}
    for r in range(value.period):
        residues.setdefault(value.residue(r), []).append(r)
    rows = [rf"{math(case)} & \text{{for {when(these, value.period)}}}" for case, these in residues.items()]
    return r"\begin{cases}" + r",\\ ".join(rows) + r"\end{cases}"


def when(residues: list[int], period: int) -> str:
    if period <= 2:
        return "all $n$" if len(residues) == period else condition(residues, period)[:-1] + "$n$"
    return rf"$n \equiv {', '.join(map(str, residues))} \pmod{{{period}}}$"
