"""A growing CNF formula with named groups of variables."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import product

Clause = list[int]


class Cnf:
    """Variables are numbered as they are made. Whoever feeds a solver takes the clauses away as they come."""

    def __init__(self) -> None:
        self.variables = 0
        self.clauses: list[Clause] = []
        self.groups: list[Group] = []

    def fresh(self) -> int:
        self.variables += 1
        return self.variables

    def group(self, name: str) -> Group:
        self.groups.append(Group(self, name))
        return self.groups[-1]

    def xor(self, literals: Sequence[int], parity: int) -> None:
        """l1 ⊕ … ⊕ lk = parity: one clause against each assignment of the other parity."""
        for signs in _SIGNS[len(literals)][1 - parity]:
            self.clauses.append([sign * literal for sign, literal in zip(signs, literals, strict=True)])

    def take(self) -> list[Clause]:
        clauses, self.clauses = self.clauses, []
        return clauses

    def names(self) -> Iterator[tuple[int, str]]:
        for group in self.groups:
            for index, variable in group.items():
                yield variable, f"{group.name}[{','.join(map(str, index))}]"


class Group(dict[tuple[int, ...], int]):
    """The variables of one name, by index."""

    def __init__(self, cnf: Cnf, name: str) -> None:
        self.cnf, self.name = cnf, name

    def new(self, *index: int) -> int:
        self[index] = self.cnf.fresh()
        return self[index]


# By length, and by the parity of the number of negated literals.
_SIGNS = [
    [[signs for signs in product((1, -1), repeat=k) if signs.count(-1) % 2 == odd] for odd in (0, 1)]
    for k in range(6)
]
