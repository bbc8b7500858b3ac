"""From the text of a construction to its tree.

    sum     = product { "+" product }  |  product { "∪" product }
    product = factor { "x" factor }    |  factor { "⊠" factor }
    factor  = [ number ] atom { "^" number } { "+e" | "-e" }
    atom    = "(" sum ")" | function "(" sum { "," sum } ")" | name | series numbers | LCF code | "G"
    number  = digits | "n"

Where people would bracket a text in two ways, as 2K5-e and K4+C5-e, it is refused.
"""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable
from dataclasses import replace
from functools import reduce

from satcr.base.errors import InputError
from satcr.inputs import limits
from satcr.inputs.constructions.expression import Expression, G, N, build
from satcr.inputs.constructions.named import ALIASES, NAMED, SEVERAL
from satcr.inputs.formats.places import quote
from satcr.model.instance import Instance

_MAX_LENGTH = 1000
_ALIKE = 0.7
"""How much a mistyped word must have in common with a name, from 0 to 1, for that to be suggested."""

_SERIES = {
    "k": ("complete", None),
    "c": ("cycle", 1),
    "p": ("path", 1),
    "s": ("star", 1),
    "d": ("empty", 1),
    "w": ("wheel", 1),
    "q": ("hypercube", 1),
    "gp": ("generalized_petersen", 2),
    "ci": ("circulant", None),
    "m": ("moebius_ladder", 1),
    "j": ("flower_snark", 1),
    **{name: (name, 1) for name in ("sunlet", "crown", "paley")},
    **{name: (name, 2) for name in ("kneser", "king", "knight", "rook", "queen")},
}
"""The operator, and how many numbers it takes."""

_NAMES = sorted([*NAMED, *ALIASES, *SEVERAL], key=len, reverse=True)
_SPELLINGS = "|".join("[-_]?".join(map(re.escape, name.split("-"))) for name in _NAMES)
_NAME = f"({_SPELLINGS})(?:'s)?(?:[-_]?(?:graph|snark))?"
_NUMBER = "(?:[0-9]+|n)"
_LIST = f"{_NUMBER}(?:,{_NUMBER})*"
# In union(K4,2K1), the 2 belongs to what follows it.
_BARE_LIST = rf"{_NUMBER}(?:,{_NUMBER}(?![0-9a-wyz(\[]))*"
_MEMBER = (
    rf"({'|'.join(sorted(_SERIES, key=len, reverse=True))})_?"
    rf"(?:({_BARE_LIST})|\{{({_LIST})\}}|\(({_LIST})\))(?:\(({_LIST})\))?(?=$|[-+)x□⊠∪^,])"
)
_EXPONENT = rf"\^(?:({_NUMBER})|\{{({_NUMBER})\}})"
_CHANGE = r"([-+])e(?![a-wyz])(?:\(([0-9.]+),([0-9.]+)\))?"
_INFIX = {"+": "join", "∪": "union", "x": "cartesian", "□": "cartesian", "⊠": "strong"}


class UnknownGraph(InputError):
    """The text is no construction at all, as opposed to one with impossible parameters."""


def parse(text: str) -> Expression:
    """The tree of a construction, in which the letters n and G may occur. Nothing is built."""
    if len(text) > _MAX_LENGTH:
        raise UnknownGraph(f"a construction has at most {_MAX_LENGTH} characters")
    parser = _ConstructionParser(_normal(text))
    expression = parser.sum()
    if parser.position < len(parser.text):
        raise parser.unknown()
    limits.check_depth(_depth(expression))
    return expression


def construct(text: str) -> Instance:
    """The graph that `text` describes, named `text`."""
    return replace(build(parse(text)), name=text)


def _normal(text: str) -> str:
    """Without case, accents and spaces. An exponent stays one, and so does the bar of a complement."""
    text = re.sub("[⁰¹²³⁴-⁹ⁿ]+", r"^\g<0>", text)
    text = re.sub(
        "(?<=[aeiouyscz])[\u0300-\u0303\u0306-\u030c]", "", unicodedata.normalize("NFKD", text.casefold())
    )
    text = text.translate(str.maketrans("−–×∨", "--x+"))
    # A space between two numbers stays, so that "K3 3" is not K33.
    return re.sub(r"(?<![0-9\s])\s+|\s+(?![0-9\s])", "", text.strip())


def _depth(expression: Expression) -> int:
    depth, level = 0, [expression]
    while level := [part for above in level for part in above.arguments if isinstance(part, Expression)]:
        depth += 1
    return depth


def _numbers(text: str) -> tuple[int | Expression, ...]:
    return tuple(N if number == "n" else int(number) for number in text.split(","))


class _ConstructionParser:
    """Recursive descent by the grammar above. `change_ends` is where the last +e or -e ended."""

    def __init__(self, text: str) -> None:
        self.text, self.position, self.depth = text, 0, 0
        self.change_ends = -1

    def _take(self, pattern: str) -> re.Match[str] | None:
        if match := re.compile(pattern).match(self.text, self.position):
            self.position = match.end()
        return match

    def sum(self) -> Expression:
        self.depth += 1
        limits.check_depth(self.depth)
        expression = self._chain("[+∪]", lambda: self._chain("[x□⊠]", self._factor))
        self.depth -= 1
        return expression

    def _chain(self, signs: str, operand: Callable[[], Expression]) -> Expression:
        expression, operators = operand(), set()
        while sign := self._take(signs):
            operators.add(operator := _INFIX[sign[0]])
            expression = Expression(operator, (expression, operand()))
            if len(operators) > 1:
                raise InputError(f"use brackets to say which comes first, {' or '.join(sorted(operators))}")
            if operator in ("join", "union") and self.change_ends == self.position:
                raise InputError(
                    f"use brackets to say whose edge is meant: (G{sign[0]}H)-e or G{sign[0]}(H-e)"
                )
        return expression

    def _factor(self) -> Expression:
        count = self._take(f"(?!{_NAME}){_NUMBER}(?=[a-z([])")
        expression = self._atom()
        while exponent := self._take(_EXPONENT):
            expression = Expression("power", (expression, *_numbers(exponent[1] or exponent[2])))
        while change := self._take(_CHANGE):
            if count:
                raise InputError("use brackets to say whose edge is meant: (2G)-e or 2(G-e)")
            ends = (change[2], change[3]) if change[2] else ()
            expression = Expression("add_edge" if change[1] == "+" else "remove_edge", (expression, *ends))
            self.change_ends = self.position
        return Expression("copies", (*_numbers(count[0]), expression)) if count else expression

    def _atom(self) -> Expression:
        if call := self._take(r"(complement|line|union|join|cartesian|strong|tensor|)\("):
            return self._call(call[1])
        if named := self._take(_NAME):
            name = next(name for name in _NAMES if name.replace("-", "") == re.sub("[-_]", "", named[1]))
            if name in SEVERAL:
                raise InputError(f"several graphs are called {name}; write {SEVERAL[name]}")
            return Expression(ALIASES.get(name, name))
        if code := self._take(rf"(?:lcf)?\[([-+]?[0-9]+(?:,[-+]?[0-9]+)*)\](?:{_EXPONENT})?"):
            return Expression("lcf", _numbers(f"{code[2] or code[3] or 1},{code[1]}"))
        if member := self._take(_MEMBER):
            return _member(member)
        if self._take("g(?![a-wyz0-9])"):
            return G
        raise self.unknown()

    def _call(self, function: str) -> Expression:
        graphs = [self.sum()]
        while function and self._take(","):
            graphs.append(self.sum())
        if not self._take(r"\)"):
            raise self.unknown()
        if function in ("complement", "line"):
            if len(graphs) > 1:
                raise InputError(f"{function} takes one graph")
            return Expression(function, (graphs[0],))
        if function and len(graphs) == 1:
            raise InputError(f"{function} takes two graphs or more")
        return reduce(lambda g, h: Expression(function, (g, h)), graphs)

    def unknown(self) -> UnknownGraph:
        from difflib import get_close_matches

        words = re.findall(r"[a-z][a-z_-]{2,}", self.text)
        words += [part for word in words for part in word.split("x")]
        for word in words:
            if word not in (*_NAMES, *_SERIES) and (close := get_close_matches(word, _NAMES, 1, _ALIKE)):
                return UnknownGraph(
                    f"no graph has this name; did you mean {ALIASES.get(close[0], close[0])}?"
                )
        rest = self.text[self.position :]
        if not self.position:
            cause = "no graph has this name"
        else:
            cause = f"the construction makes no sense from {quote(rest)} on" if rest else "it is unfinished"
        return UnknownGraph(f"{cause}; constructions look like K7, K3,4, GP10,3, petersen or (K5-e)xP3")


def _member(match: re.Match[str]) -> Expression:
    word, numbers, jumps = match[1], _numbers(match[2] or match[3] or match[4]), match[5]
    if jumps:
        if word not in ("c", "ci") or len(numbers) > 1:
            raise InputError(f"{quote(match[0])}: only a circulant, such as Ci9(1,3), takes jumps")
        return Expression("circulant", numbers + _numbers(jumps))
    operator, arity = _SERIES["gp" if word == "p" and len(numbers) == 2 else word]
    if arity not in (None, len(numbers)):
        raise InputError(f"{word.upper()} takes {'one number' if arity == 1 else 'two numbers'}")
    return Expression(operator, numbers)
