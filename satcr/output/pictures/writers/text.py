"""Names stay text: what each output format needs so that it shows a name and does not obey it."""

from __future__ import annotations

import html
import re
import unicodedata
from typing import NamedTuple

LONGEST_NAME = 40

TEX_PRELUDE = r"\providecommand\satcrchar[2]{[U+#1]}"
"""pdfLaTeX stops at a character that it has no font for, so those are shown by number."""

_TEX = {
    **{c: "\\" + c for c in "#$%&_"},
    # These would join their neighbours in a ligature, or be read as the options of a line break.
    **{c: "{" + c + "}" for c in "-[]*',!?"},
    "\\": r"\textbackslash{}",
    "{": r"\textbraceleft{}",
    "}": r"\textbraceright{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "`": r"\textasciigrave{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    '"': r"\texttt{\char34}",
    "…": r"\dots{}",
    "−": "$-$",
    **{c: f"\\{name}{{}}" for c, name in zip("ßøØłŁæÆœŒı", "ss o O l L ae AE oe OE i".split(), strict=True)},  # noqa: SIM905
}
_ACCENTS = dict(
    zip(
        "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327",
        "`'^~=u.\"rHvc",
        strict=True,
    )
)


_GREEK = {
    c: unicodedata.name(c).split()[-1].lower().replace("mda", "mbda") for c in "αβγδεζηθικλμνξπρστυφχψω"
}
_LETTER = f"[A-Za-z{''.join(_GREEK)}]"
_SYMBOL = re.compile(rf"({_LETTER})('*)(?:([0-9]+)|_([A-Za-z0-9,]+)|_\{{([A-Za-z0-9,+-]+)\}})?('*)")


class Symbol(NamedTuple):
    """A name as mathematics. It holds only letters, digits and harmless signs, so it needs no escapes."""

    base: str
    sub: str = ""
    primes: int = 0

    @classmethod
    def of(cls, name: str) -> Symbol | None:
        """For a number, numbers in brackets, or a letter with an index and primes: v1, u_ij, x_{1,2}'."""
        if re.fullmatch(r"-?[0-9]+|\([-0-9(), ]+\)", name):
            return cls(name.replace(" ", ""))
        if not (found := _SYMBOL.fullmatch(name)):
            return None
        return cls(found[1], found[3] or found[4] or found[5] or "", len(found[2] + found[6]))

    @property
    def width(self) -> float:
        return width(self.base) + max(0.7 * width(self.sub), 0.3 * self.primes)

    @property
    def tex(self) -> str:
        base = "\\" + _GREEK[self.base] if self.base in _GREEK else self.base
        return "$" + base + "'" * self.primes + f"_{{{self.sub}}}" * bool(self.sub) + "$"


def visible(name: object) -> str:
    """The name on one line, with control and invisible characters spelt as in Python."""
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in str(name))


def shortened(name: object) -> str:
    text, half = visible(name), LONGEST_NAME // 2
    return text if len(text) <= LONGEST_NAME else f"{text[: half - 1]}…{text[-half:]}"


def xml(name: object) -> str:
    """For XML and HTML, in an element or an attribute."""
    return html.escape(visible(name))


def tex(name: object) -> str:
    """For LaTeX, after `TEX_PRELUDE`."""
    return "".join(map(_tex_character, unicodedata.normalize("NFC", visible(name))))


def _tex_character(c: str) -> str:
    if c in _TEX or c.isascii():
        return _TEX.get(c, c)
    base, accent = (parts := unicodedata.normalize("NFD", c))[0], parts[1:]
    if base.isascii() and base.isalpha() and accent in _ACCENTS:
        return f"\\{_ACCENTS[accent]}{{{base}}}"
    return f"\\satcrchar{{{ord(c):04X}}}{{{c}}}"


def cell(name: object) -> str:
    """For CSV. A spreadsheet runs a cell that starts like a formula, unless an apostrophe comes first."""
    text = visible(name)
    return "'" + text if text.lstrip().startswith(("=", "+", "-", "@")) else text


def width(text: str) -> float:
    """Roughly, in ems of a sans-serif font."""
    return sum(
        1.0 if c in "MWmw@%" or unicodedata.east_asian_width(c) in "WF" else 0.72 if c.isupper() else 0.6
        for c in text
    )


def counted(number: int, noun: str) -> str:
    return f"{number} {noun}" + "s" * (number != 1)
