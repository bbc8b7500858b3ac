"""Names stay text: what each output format needs so that it shows a name and does not obey it.

A user's name for a vertex or a graph may hold anything. Every picture, document and report passes it through
`xml`, `tex` or `cell`.
"""

from __future__ import annotations

import html
import unicodedata

LONGEST_NAME = 40
"""Characters. `shortened` leaves out the middle of a longer one."""

TEX_PRELUDE = r"\providecommand\satcrchar[2]{[U+#1]}"
"""pdfLaTeX stops at a character that it has no font for, so those are shown by number."""

_TEX = {
    **{character: "\\" + character for character in "#$%&_"},
    # These would join their neighbours in a ligature, or be read as the options of a line break.
    **{character: "{" + character + "}" for character in "-[]*',!?"},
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
    "ß": r"\ss{}",
    "ø": r"\o{}",
    "Ø": r"\O{}",
    "ł": r"\l{}",
    "Ł": r"\L{}",
    "æ": r"\ae{}",
    "Æ": r"\AE{}",
    "œ": r"\oe{}",
    "Œ": r"\OE{}",
    "ı": r"\i{}",
}
_TEX_ACCENTS = {
    "\N{COMBINING GRAVE ACCENT}": r"\`",
    "\N{COMBINING ACUTE ACCENT}": r"\'",
    "\N{COMBINING CIRCUMFLEX ACCENT}": r"\^",
    "\N{COMBINING TILDE}": r"\~",
    "\N{COMBINING MACRON}": r"\=",
    "\N{COMBINING BREVE}": r"\u",
    "\N{COMBINING DOT ABOVE}": r"\.",
    "\N{COMBINING DIAERESIS}": r"\"",
    "\N{COMBINING RING ABOVE}": r"\r",
    "\N{COMBINING DOUBLE ACUTE ACCENT}": r"\H",
    "\N{COMBINING CARON}": r"\v",
    "\N{COMBINING CEDILLA}": r"\c",
}


def visible(name: object) -> str:
    """The name on one line, with control and invisible characters spelt as in Python."""
    return "".join(
        character if character.isprintable() else ascii(character)[1:-1] for character in str(name)
    )


def shortened(name: object) -> str:
    """Visible, and with … for the middle if it is long."""
    text, half = visible(name), LONGEST_NAME // 2
    return text if len(text) <= LONGEST_NAME else f"{text[: half - 1]}…{text[-half:]}"


def xml(name: object) -> str:
    """For XML and HTML, in an element or an attribute."""
    return html.escape(visible(name))


def tex(name: object) -> str:
    """For LaTeX, after `TEX_PRELUDE`."""
    return "".join(map(_tex_character, unicodedata.normalize("NFC", visible(name))))


def _tex_character(character: str) -> str:
    if character in _TEX or character.isascii():
        return _TEX.get(character, character)
    decomposed = unicodedata.normalize("NFD", character)
    letter, accent = decomposed[0], decomposed[1:]
    if letter.isascii() and letter.isalpha() and accent in _TEX_ACCENTS:
        return f"{_TEX_ACCENTS[accent]}{{{letter}}}"
    return rf"\satcrchar{{{ord(character):04X}}}{{{character}}}"


def cell(name: object) -> str:
    """For CSV. A spreadsheet runs a cell that starts like a formula, unless an apostrophe comes first."""
    text = visible(name)
    return "'" + text if text.lstrip().startswith(("=", "+", "-", "@")) else text
