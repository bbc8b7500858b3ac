"""A LaTeX article in the making. It needs only TikZ and packages that every TeX installation has.

One run of LaTeX must be enough. So the document numbers its theorems, figures, tables and citations itself,
and tells LaTeX those numbers in the preamble, where a second run would read them from the .aux file.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence

from satcr.base.errors import InputError
from satcr.output.pictures.picture import Picture
from satcr.output.pictures.writers.tikz import to_tikz
from satcr.output.text import TEX_PRELUDE
from satcr.version import __version__

DOCUMENT_VERSION = 1

FIGURE_HEIGHT = 0.6
"""The share of the page's height that a figure may take, unless it says otherwise."""

REFERENCES = {
    "asiri": r"Asiri, Burdett, Chimani, Haythorpe, Newcombe and Wagner, \emph{A systematic approach to "
    r"crossing numbers of Cartesian products with paths}, arXiv:2409.06755.",
    "kleitman": r"D.~J. Kleitman, \emph{The crossing number of $K_{5,n}$}, J. Combinatorial Theory 9 (1970), "
    "315--323.",
    "tutte": r"W.~T. Tutte, \emph{Toward a theory of crossing numbers}, J. Combinatorial Theory 8 (1970), "
    "45--53.",
}
"""By the key with which a text cites them. A document lists those that it cites."""

DRAWINGS = r"""
The \emph{crossing number} $\crn(G)$ is the least number of crossings in a drawing of $G$ in the plane. A
\emph{pair} is a set of two edges without a common vertex. A drawing is \emph{good} if only pairs cross, each
at most once. Some drawing with $\crn(G)$ crossings is good, so all drawings below are taken to be good.
"""

_PREAMBLE = r"""\documentclass{article}
\usepackage{amsmath,amssymb,amsthm,array,longtable,tikz}
\newtheorem{theorem}{Theorem}
\newtheorem{lemma}[theorem]{Lemma}
\DeclareMathOperator{\crn}{cr}
\newcommand{\cart}{\mathbin{\square}}
\emergencystretch=3em
\renewcommand{\arraystretch}{1.2}
\renewcommand{\topfraction}{0.9}
\renewcommand{\floatpagefraction}{0.8}
\renewcommand{\textfraction}{0.1}"""

_FIRST_RUN = r"""% So that the references are right after one run. Nothing else needs these lines.
\makeatletter
\newcommand{\satcrknown}[2]{\AtBeginDocument{\@ifundefined{#1}{\global\@namedef{#1}{#2}}{}}}"""


class Document:
    """All text is LaTeX already: whatever a user wrote must have been through `tex`."""

    def __init__(self, title: str) -> None:
        self.title = title
        self._body: list[str] = []
        self._waiting_figures: list[str] = []
        self._counters: Counter[str] = Counter()
        self._label_numbers: dict[str, int] = {}

    def add(self, *texts: str) -> None:
        """One paragraph, from those of the texts that are not empty."""
        self._body += ["\n".join(text.strip() for text in texts if text), *self._waiting_figures]
        self._waiting_figures = []

    def section(self, title: str) -> None:
        self.add(rf"\section{{{title}}}")

    def theorem(self, key: str, *texts: str, note: str = "", kind: str = "theorem") -> None:
        """`key` is its label, and `note` stands in brackets after its number. `kind` may also be lemma."""
        option = f"[{{{note}}}]" if note else ""
        head = rf"\begin{{{kind}}}" + option + self._label("theorem", key)
        self.add(head, *texts, rf"\end{{{kind}}}")

    def proof(self, *texts: str, of: str = "") -> None:
        """`of` is the key of the theorem, if that does not stand just above."""
        option = rf"[Proof of Theorem~\ref{{{of}}}]" if of else ""
        self.add(r"\begin{proof}" + option, *texts, r"\end{proof}")

    def figure(
        self, key: str, make: Callable[[], Picture], caption: str, height: float = FIGURE_HEIGHT
    ) -> bool:
        """It follows the next paragraph. False if the drawing is too large or too crowded for a picture."""
        try:
            picture = to_tikz(make(), height=height)
        except InputError:
            return False
        self._waiting_figures.append(self._float("figure", key, picture, caption))
        return True

    def table(self, key: str, columns: str, rows: Sequence[Sequence[object]], caption: str) -> None:
        """The first row is the head. A wide table shrinks."""
        self.add(self._float("table", key, fitted(tabular(columns, rows)), caption))

    def long_table(
        self, key: str, widths: Sequence[float], rows: Sequence[Sequence[object]], caption: str
    ) -> None:
        """It may run over pages. `widths` are shares of the line; being fixed, they need no second run."""
        columns = (
            rf">{{\raggedright\arraybackslash}}p{{\dimexpr {width}\linewidth-2\tabcolsep}}"
            for width in widths
        )
        self.add(
            r"{\footnotesize\setlength{\tabcolsep}{3pt}\setlength{\LTcapwidth}{\linewidth}",
            r"\begin{longtable}{" + "\n  ".join(columns) + "}",
            rf"\caption{{{caption}}}{self._label('table', key)}\\",
            *[rf"\hline {_row(rows[0])} \hline {end}" for end in (r"\endfirsthead", r"\endhead")],
            r"\hline \endfoot",
            *map(_row, rows[1:]),
            r"\end{longtable}}",
        )

    def _float(self, kind: str, key: str, content: str, caption: str) -> str:
        caption = rf"\caption{{{caption}}}{self._label(kind, key)}"
        return "\n".join([rf"\begin{{{kind}}}[!htb]\centering", content.strip(), caption, rf"\end{{{kind}}}"])

    def _label(self, counter: str, key: str) -> str:
        self._counters[counter] += 1
        self._label_numbers[key] = self._counters[counter]
        return rf"\label{{{key}}}"

    def text(self) -> str:
        """The whole file."""
        body = "\n\n".join(self._body)
        cited = sorted(set(re.findall(r"\\cite(?:\[[^]]*\])?\{(\w+)\}", body)))
        lines = [
            f"% Written by satcr {__version__}; document version {DOCUMENT_VERSION}.",
            _PREAMBLE,
            TEX_PRELUDE,
            *self._known_numbers(cited),
            r"\begin{document}",
            rf"\begin{{center}}\Large {self.title}\end{{center}}",
            f"\n{body}\n",
            *_bibliography(cited),
            r"\end{document}",
        ]
        return "\n".join(lines) + "\n"

    def _known_numbers(self, cited: list[str]) -> Iterator[str]:
        """LaTeX keeps a citation as b@key, and a label as r@key: its number and four more fields."""
        yield _FIRST_RUN
        for key, number in self._label_numbers.items():
            yield rf"\satcrknown{{r@{key}}}{{{{{number}}}{{}}{{}}{{}}{{}}}}"
        for number, key in enumerate(cited, 1):
            yield rf"\satcrknown{{b@{key}}}{{{number}}}"
        yield r"\makeatother"


def _bibliography(cited: list[str]) -> list[str]:
    if not cited:
        return []
    items = [rf"\bibitem{{{key}}} {REFERENCES[key]}" for key in cited]
    return [r"\begin{thebibliography}{9}", *items, r"\end{thebibliography}"]


def tabular(columns: str, rows: Sequence[Sequence[object]]) -> str:
    """The first row is the head."""
    head = rf"\begin{{tabular}}{{{columns}}}\hline"
    return "\n".join([head, _row(rows[0]) + r" \hline", *map(_row, rows[1:]), r"\hline\end{tabular}"])


def fitted(box: str) -> str:
    """Shrunk to the width of the line, if it is wider."""
    return "\\resizebox{\\ifdim\\width>\\linewidth \\linewidth\\else\\width\\fi}{!}{%\n" + box + "}"


def ragged(text: str) -> str:
    """For a list of things that cannot be hyphenated."""
    return f"\\begin{{quote}}\\raggedright\n{text}\n\\end{{quote}}"


def listed(items: Iterable[object]) -> str:
    """a, b and c."""
    *first, last = map(str, items)
    return f"{', '.join(first)} and {last}" if first else last


def _row(cells: Sequence[object]) -> str:
    return " & ".join(map(str, cells)) + r" \\"
