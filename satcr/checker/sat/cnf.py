"""A formula in conjunctive normal form, under construction.

As in DIMACS, variables count from 1, and the literal −v is the negation of v.
"""

from __future__ import annotations

from array import array
from itertools import product
from operator import mul

from satcr.checker.reading import Budget


def x(p: int) -> int:
    """The variable that says that pair p crosses."""
    return p + 1


class Cnf:
    """`literals` holds the clauses, each closed by 0. The variables x come first, and others as made.

    If a feasible drawing meets `assumptions`, the formula has a model.
    """

    def __init__(self, variables: int, budget: Budget) -> None:
        self.variables, self.budget = variables, budget
        self.literals = array("i")
        self.assumptions: frozenset[int] = frozenset()

    def fresh(self) -> int:
        """A new variable."""
        self.variables += 1
        return self.variables

    def add(self, *clause: int) -> None:
        """At least one of these literals is true."""
        self.budget.spend(len(clause) + 1)
        self.literals.extend((*clause, 0))

    def xor(self, literals: list[int], parity: int) -> None:
        """The number of true literals has this parity. A clause forbids each assignment of the other."""
        for signs in product((1, -1), repeat=len(literals)):
            if signs.count(-1) % 2 != parity:
                self.add(*map(mul, signs, literals))
