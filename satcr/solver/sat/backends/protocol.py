"""What satcr asks of a SAT solver. The built-in solvers and users' plug-ins all subclass `SatSolver`."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Container, Iterable, Sequence
from typing import ClassVar


class SatSolver(ABC):
    """Subclass this to plug in a solver, and name the class in the entry point group `satcr.solvers`.

    A plain solver needs `add_clause`, `solve` and `model`. It is asked once, without assumptions, in a
    child process that is killed at the time limit. An `incremental` one runs in satcr's own process and
    can back RC2. It takes clauses between calls, has `core`, and must respect `seconds`.

    >>> from pysat.solvers import Minisat22
    >>> class MySolver(satcr.SatSolver):
    ...     def __init__(self, **options):
    ...         super().__init__(**options)
    ...         self.engine = Minisat22()
    ...
    ...     def add_clause(self, clause):
    ...         self.engine.add_clause(clause)
    ...
    ...     def solve(self, assumptions, seconds):
    ...         return self.engine.solve()
    ...
    ...     def model(self):
    ...         return self.engine.get_model()
    >>> solver = MySolver()
    >>> solver.add_clause([-1])
    >>> solver.solve([], None), solver.model()
    (True, [-1])
    """

    description: ClassVar[str] = ""
    incremental: ClassVar[bool] = False
    proof_format: ClassVar[str | None] = None
    """The format of `proof`, "drat" or "lrat"; None if there is none."""

    def __init__(self, *, with_proof: bool = False, seed: int = 0) -> None:
        self.with_proof, self.seed = with_proof, seed

    @classmethod
    def available(cls) -> bool:
        """Whether the solver can be used on this machine."""
        return True

    @abstractmethod
    def add_clause(self, clause: Sequence[int]) -> None:
        """Add a clause of DIMACS literals."""

    @abstractmethod
    def solve(self, assumptions: Sequence[int], seconds: float) -> bool | None:
        """True for satisfiable, False for unsatisfiable, None if about `seconds` were not enough.

        After None, the same question is asked again, and the work done so far should count.
        """

    @abstractmethod
    def model(self) -> Sequence[int]:
        """After True: the literals that are true. A variable left out is false."""

    def core(self) -> Sequence[int]:
        """After False: assumptions that cannot all hold."""
        raise NotImplementedError

    def proof(self) -> bytes:
        """After False, with `with_proof`: the refutation, as text or binary."""
        raise NotImplementedError

    def close(self) -> None:  # noqa: B027
        """Free whatever the solver holds."""


def satisfies(true: Container[int], clauses: Iterable[Sequence[int]]) -> bool:
    """Whether the clauses hold where exactly these variables are true."""
    return all(any((abs(literal) in true) == (literal > 0) for literal in clause) for clause in clauses)
