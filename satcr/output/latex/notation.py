"""How the documents write vertices, paths, graphs, numbers and formulas."""

from __future__ import annotations

import re
import textwrap
from collections.abc import Hashable, Iterable, Sequence
from fractions import Fraction

from satcr.base.words import counted
from satcr.families.formula import Formula
from satcr.model.instance import Edge, Pair
from satcr.output.formulas import tex_math
from satcr.output.latex.document import ragged
from satcr.output.symbols import Symbol
from satcr.output.text import shortened, tex, visible

MOST_EDGES_LISTED = 1000
SHORT_NAME = re.compile(r"[\w.]{1,6}", re.ASCII)
LONGEST_SYMBOL = 8  # characters; a name that is set as mathematics is short up to this
SOURCE_WIDTH = 110  # at which a list is wrapped in the .tex file
LONGEST_UNBROKEN = 16  # characters in typewriter type
BREAK_EVERY = 8  # characters, in a longer text


class Names:
    """The vertices as the document calls them: by their own names if these are short, and else by number.

    `names[v]` is LaTeX. A picture gets the plain `words`, and `labels` for its `Look`.
    """

    def __init__(self, vertices: Sequence[Hashable], short: bool = False) -> None:
        """With `short`, the names count as short whatever they are."""
        self.given = list(map(visible, vertices))
        symbols = [Symbol.of(name) for name in self.given]
        mathematical = all(symbols) and len(set(symbols)) == len(symbols)
        self.labels = "math" if mathematical else "names"
        short_words = all(map(SHORT_NAME.fullmatch, self.given))
        short_symbols = mathematical and all(len(name) <= LONGEST_SYMBOL for name in self.given)
        distinct = len(set(self.given)) == len(self.given)
        self.numbered = not (distinct and (short or short_words or short_symbols))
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
        """The end of a sentence: the items, displayed, with commas and a full stop."""
        text = ", ".join(items) + "."
        return ragged(textwrap.fill(text, SOURCE_WIDTH, break_long_words=False, break_on_hyphens=False))


def code(text: object) -> str:
    """A user's text in typewriter type. It may be broken anywhere if it is long."""
    shown = visible(text)
    pieces = [tex(shown[i : i + BREAK_EVERY]) for i in range(0, len(shown), BREAK_EVERY)]
    joint = r"\hspace{0pt plus 2pt}" if len(shown) > LONGEST_UNBROKEN else ""
    return rf"\texttt{{{joint.join(pieces)}}}"


def math(value: object) -> str:
    """A number or a formula without cases, for use in mathematics."""
    if isinstance(value, Fraction) and value.denominator > 1:
        sign = "-" if value < 0 else ""
        return sign + rf"\tfrac{{{abs(value.numerator)}}}{{{value.denominator}}}"
    return tex_math(str(value).replace("inf", "∞"))


def formula(value: Formula) -> str:
    """For use in displayed mathematics, with a brace if it has cases."""
    if len(value.cases()) == 1:
        return math(value)
    residues: dict[Formula, list[int]] = {}
    for r in range(value.period):
        residues.setdefault(value.residue(r), []).append(r)
    rows = [rf"{math(case)} & \text{{for {when(these, value.period)}}}" for case, these in residues.items()]
    return r"\begin{cases}" + r",\\ ".join(rows) + r"\end{cases}"


def when(residues: list[int], period: int) -> str:
    """The n with these residues, as text."""
    if period <= 2:
        return "all $n$" if len(residues) == period else ("even $n$", "odd $n$")[residues[0]]
    return rf"$n \equiv {', '.join(map(str, residues))} \pmod{{{period}}}$"
