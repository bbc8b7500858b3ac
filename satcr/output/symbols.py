"""The name of a vertex as mathematics, such as v1 for v₁, and how wide a name is on the page.

Only names of a few harmless forms are taken as mathematics. Any other stays text.
"""

from __future__ import annotations

import re
import unicodedata
from typing import NamedTuple

# Rough widths, in ems of a sans-serif font.
WIDE_LETTER, CAPITAL, OTHER_LETTER, PRIME = 1.0, 0.72, 0.6, 0.3

INDEX_SIZE = 0.7
"""As a share of the size of its letter."""

# Unicode spells it "lamda".
_GREEK = {
    letter: unicodedata.name(letter).split()[-1].lower().replace("lamda", "lambda")
    for letter in "αβγδεζηθικλμνξπρστυφχψω"
}
_NUMBERS = re.compile(r"-?[0-9]+|\([-0-9(), ]+\)")
_LETTER_WITH_INDEX = re.compile(
    rf"""
    (?P<letter> [A-Za-z{"".join(_GREEK)}] )
    (?P<primes_before> '* )
    (?: (?P<digits> [0-9]+ ) | _ (?P<bare> [A-Za-z0-9,]+ ) | _\{{ (?P<braced> [A-Za-z0-9,+-]+ ) \}} )?
    (?P<primes_after> '* )
    """,
    re.VERBOSE,
)


class Symbol(NamedTuple):
    """A name as mathematics. It holds only letters, digits and harmless signs, so it needs no escapes."""

    base: str
    subscript: str = ""
    primes: int = 0

    @classmethod
    def of(cls, name: str) -> Symbol | None:
        """For a number, numbers in brackets, or a letter with an index and primes: v1, u_ij, x_{1,2}'."""
        if _NUMBERS.fullmatch(name):
            return cls(name.replace(" ", ""))
        found = _LETTER_WITH_INDEX.fullmatch(name)
        if not found:
            return None
        subscript = found["digits"] or found["bare"] or found["braced"] or ""
        return cls(found["letter"], subscript, len(found["primes_before"] + found["primes_after"]))

    @property
    def width(self) -> float:
        """In ems. The primes stand above the subscript."""
        return text_width(self.base) + max(INDEX_SIZE * text_width(self.subscript), PRIME * self.primes)

    @property
    def tex(self) -> str:
        """With its dollar signs."""
        base = "\\" + _GREEK[self.base] if self.base in _GREEK else self.base
        subscript = f"_{{{self.subscript}}}" if self.subscript else ""
        return "$" + base + "'" * self.primes + subscript + "$"


def text_width(text: str) -> float:
    """Roughly, in ems."""
    return sum(map(_character_width, text))


def _character_width(character: str) -> float:
    if character in "MWmw@%" or unicodedata.east_asian_width(character) in ("W", "F"):
        return WIDE_LETTER
    return CAPITAL if character.isupper() else OTHER_LETTER
