r"""Formulas and names of families, as satcr prints them in a terminal, turned into LaTeX.

`\cart` is the sign of the Cartesian product, which whoever uses the result must define.
"""

from __future__ import annotations

import re

from satcr.output.text import tex

_SIGNS = {
    "−": "-",
    "≥": r"\ge ",
    "≤": r"\le ",
    "≡": r"\equiv ",
    "·": r"\cdot ",
    "∞": r"\infty ",
    "μ": r"\mu ",
    "⌊": r"\lfloor ",
    "⌋": r"\rfloor ",
    "⌈": r"\lceil ",
    "⌉": r"\rceil ",
    "□": r"\cart ",
}
_SIGN_OR_N = re.compile(rf"([{''.join(_SIGNS)}]|\bn\b)")

_FAMILY_TERMS = {
    r"\s*[x□]\s*": r" \\cart ",
    r"strong|tensor|union|line|complement|GP": r"\\mathrm{\g<0>}",
    r"K(\d+(?:,\d+)*(?:,n)?|n)": r"K_{\1}",
    r"([PCSWQJD])(n|\d+)": r"\1_{\2}",
    r"\^(\d+)": r"^{\1}",
    r"[-+(), \dnGe]": r"\g<0>",
}
"""What the name of a family may consist of, and how each is written. The first that fits is taken."""

_DOUBLE_SUPERSCRIPT = re.compile(r"\^\{\d+\}\^")
"""TeX stops at one."""


def tex_math(formula: str) -> str:
    """For mathematics. The formula must be satcr's own."""
    return "".join(_SIGNS.get(character, character) for character in formula)


def tex_words(line: str) -> str:
    """For text, with the signs and each n set as mathematics. The line may hold anything."""
    parts = _SIGN_OR_N.split(line)  # in turn text, and what it was split at
    return "".join(f"${tex_math(part).strip()}$" if i % 2 else tex(part) for i, part in enumerate(parts))


def tex_family(family: str) -> str:
    """For mathematics: K2,3+nK1, GP(n,3) or strong(P3,Pn) as a paper has them. Other names stay text."""
    written = family_as_math(family)
    return rf"\mbox{{{tex_words(family)}}}" if written is None else written


def family_as_math(family: str) -> str | None:
    """None unless the name consists of the terms that satcr knows."""
    written, at = "", 0
    while at < len(family):
        for pattern, template in _FAMILY_TERMS.items():
            if found := re.compile(pattern, re.ASCII).match(family, at):
                written += found.expand(template)
                at = found.end()
                break
        else:
            return None
    return None if _DOUBLE_SUPERSCRIPT.search(written) else written
