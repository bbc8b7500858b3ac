"""A plug-in that runs in satcr's own process is held to the protocol.

Its code is somebody else's, so its mistakes should end in a message that names it, and not in a traceback or
a wrong drawing. Whatever can be checked cheaply is checked. An answer of "unsatisfiable" cannot be: only a
certificate checks that.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

from satcr.base.errors import SolverError
from satcr.solver.sat.backends.protocol import SatSolver, satisfies


class Guarded(SatSolver):
    """Turns a crash into a `SolverError`, and checks each model and core."""

    def __init__(self, name: str, kind: type[SatSolver], with_proof: bool, seed: int) -> None:
        super().__init__(with_proof=with_proof, seed=seed)
        self._name = name
        self._clauses: list[Sequence[int]] = []
        self._assumptions: Sequence[int] = ()
        self._solver: SatSolver = self._call(lambda: kind(with_proof=with_proof, seed=seed))

    def add_clause(self, clause: Sequence[int]) -> None:
        self._clauses.append(clause)
        self._call(self._solver.add_clause, list(clause))

    def solve(self, assumptions: Sequence[int], seconds: float) -> bool | None:
        """The plug-in's answer. Anything but True, False or None is an error, and never read as one."""
        self._assumptions = assumptions
        answer = self._call(self._solver.solve, list(assumptions), seconds)
        if answer is not None and not isinstance(answer, bool):
            raise SolverError(f"the solver {self._name!r} answered {answer!r}, not True, False or None")
        return answer

    def model(self) -> Sequence[int]:
        """The plug-in's model, once it is seen to satisfy every clause and assumption."""
        true = self._call(lambda: {int(literal) for literal in self._solver.model() if literal > 0})
        if not satisfies(true, [*self._clauses, *([literal] for literal in self._assumptions)]):
            raise SolverError(f"the solver {self._name!r} gave a model that does not satisfy the formula")
        return list(true)

    def core(self) -> Sequence[int]:
        core: list[int] = self._call(lambda: list(self._solver.core()))
        if not set(core) <= set(self._assumptions):
            raise SolverError(f"the solver {self._name!r} gave a core that is not among the assumptions")
        return core

    def proof(self) -> bytes:
        return self._call(lambda: bytes(self._solver.proof()))

    def close(self) -> None:
        self._call(self._solver.close)

    def _call(self, function: Callable[..., Any], *arguments: Any) -> Any:
        try:
            return function(*arguments)
        except Exception as error:
            raise SolverError(f"the solver {self._name!r} failed: {type(error).__name__}: {error}") from error
