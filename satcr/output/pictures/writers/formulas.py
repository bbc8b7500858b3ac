"""What satcr prints in a terminal, as LaTeX. `\\cart` is the sign of the Cartesian product."""

from __future__ import annotations

import re

from satcr.output.pictures.writers.text import tex

_SIGNS = {
    "−": "-",
    "≥": r"\ge ",
    "≤": r"\le ",
    "≡": r"\equiv ",
    "·": r"\cdot ",
    "∞": r"\infty ",
    "μ": r"\mu ",
}
_SIGNS |= {"⌊": r"\lfloor ", "⌋": r"\rfloor ", "⌈": r"\lceil ", "⌉": r"\rceil ", "□": r"\cart "}


def tex_math(formula: str) -> str:
    """For mathematics. The formula must be satcr's own."""
    return "".join(_SIGNS.get(c, c) for c in formula)


def tex_words(line: str) -> str:
    """For text. The line may hold anything."""
    parts = re.split(f"([{''.join(_SIGNS)}]|\\bn\\b)", line)
    return "".join(f"${tex_math(part).strip()}$" if i % 2 else tex(part) for i, part in enumerate(parts))


def tex_family(family: str) -> str:
    """For mathematics: K2,3+nK1, GP(n,3) or strong(P3,Pn) as a paper has them. Other names stay text."""
    terms = {
        r"\s*[x□]\s*": r" \\cart ",
        r"strong|tensor|union|line|complement|GP": r"\\mathrm{\g<0>}",
        r"K(\d+(?:,\d+)*(?:,n)?|n)": r"K_{\1}",
        r"([PCSWQJD])(n|\d+)": r"\1_{\2}",
        r"\^(\d+)": r"^{\1}",
        r"[-+(), \dnGe]": r"\g<0>",
    }
    written, at = "", 0
    while at < len(family):
        for pattern, template in terms.items():
            if found := re.compile(pattern, re.ASCII).match(family, at):
                written, at = written + found.expand(template), found.end()
                break
        else:
            return rf"\mbox{{{tex_words(family)}}}"
    return written if not re.search(r"\^\{\d+\}\^", written) else rf"\mbox{{{tex_words(family)}}}"
