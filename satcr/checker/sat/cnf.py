"""A formula under construction."""

from __future__ import annotations

from array import array
from itertools import product

from satcr.checker.reading import Budget


class Cnf:
    """`literals` holds the clauses, each closed by 0. Variable p + 1 is x[p], and others follow as made.

    If a feasible drawing meets `assumptions`, the formula has a model.
    """

    def __init__(self, variables: int, budget: Budget) -> None:
        self.variables, self.budget = variables, budget
        self.literals = array("i")
        self.assumptions: frozenset[int] = frozenset()

    def fresh(self) -> int:
        self.variables += 1
        return self.variables

    def add(self, *clause: int) -> None:
        self.budget.spend(len(clause) + 1)
        self.literals.extend((*clause, 0))

    def xor(self, literals: list[int], parity: int) -> None:
        """One clause against each assignment of the other parity."""
        for signs in product((1, -1), repeat=len(literals)):
            if signs.count(-1) % 2 != parity:
                self.add(*map(int.__mul__, signs, literals))
