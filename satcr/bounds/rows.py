"""Inequalities on their way through the LP. Most are dropped again, so a fact is derived only on demand."""

from __future__ import annotations

from abc import ABC, abstractmethod
from functools import cached_property

from satcr.model.proof import Fact, Ints
from satcr.planarity.compiling import Array


class Row(ABC):
    """Σ coefficients · x[pairs] ≥ bound. Unless it is `lasting`, the LP drops it when it is slack."""

    lasting = False

    def __init__(self, pairs: Ints, coefficients: Ints, bound: int) -> None:
        self.pairs, self.coefficients, self.bound = pairs, coefficients, bound

    def violation(self, x: Array) -> float:
        return self.bound - float(x[self.pairs] @ self.coefficients)

    @cached_property
    def fact(self) -> Fact:
        return self.derive()

    @abstractmethod
    def derive(self) -> Fact: ...


class Known(Row):
    def __init__(self, fact: Fact, lasting: bool = True) -> None:
        super().__init__(fact.pairs, fact.coefficients, fact.bound)
        self._fact, self.lasting = fact, lasting

    def derive(self) -> Fact:
        return self._fact
