"""A growing CNF formula with named groups of variables.

As in DIMACS, a variable is a positive integer and its negation is the negative one. Clauses are added as what
they mean: `cnf.implies([a, b], c)` is a ∧ b → c.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import product
from operator import mul, neg

Clause = list[int]

LONGEST_XOR = 5
"""Literals in a parity equation: one x and four y."""


def pair_variable(p: int) -> int:
    """The variable x of pair number p. These come first in every formula."""
    return p + 1


class Cnf:
    """Variables are numbered as they are made. Whoever feeds a solver takes the clauses away as they come."""

    def __init__(self) -> None:
        self.variables = 0
        self.clauses: list[Clause] = []
        self.groups: list[Group] = []

    def fresh(self) -> int:
        """A new variable without a name."""
        self.variables += 1
        return self.variables

    def group(self, name: str) -> Group:
        """A new, empty group of variables."""
        self.groups.append(Group(self, name))
        return self.groups[-1]

    def implies(self, premises: Sequence[int], *conclusions: int) -> None:
        """If all the premises hold, then one of the conclusions does."""
        self.clauses.append([*map(neg, premises), *conclusions])

    def forbid(self, *literals: int) -> None:
        """These do not all hold."""
        self.clauses.append([*map(neg, literals)])

    def require(self, *literals: int) -> None:
        """One of these holds."""
        self.clauses.append([*literals])

    def contradict(self) -> None:
        """Add the empty clause."""
        self.clauses.append([])

    def xor(self, literals: Sequence[int], parity: int) -> None:
        """l1 ⊕ … ⊕ lk = parity: one clause against each assignment of the other parity."""
        for signs in _SIGNS[len(literals)][1 - parity]:
            self.clauses.append(list(map(mul, signs, literals)))

    def take(self) -> list[Clause]:
        """The clauses since the last call, which the formula then forgets."""
        clauses, self.clauses = self.clauses, []
        return clauses

    def names(self) -> Iterator[tuple[int, str]]:
        """Each variable of a group with its name, such as x[0,5]."""
        for group in self.groups:
            for index, variable in group.items():
                yield variable, f"{group.name}[{','.join(map(str, index))}]"


class Group(dict[tuple[int, ...], int]):
    """The variables of one name, by index."""

    def __init__(self, cnf: Cnf, name: str) -> None:
        self.cnf, self.name = cnf, name

    def new(self, *index: int) -> int:
        """Make the variable with this index."""
        self[index] = self.cnf.fresh()
        return self[index]


# By length, and by the parity of the number of negated literals.
_SIGNS = [
    [[signs for signs in product((1, -1), repeat=k) if signs.count(-1) % 2 == odd] for odd in (0, 1)]
    for k in range(LONGEST_XOR + 1)
]
