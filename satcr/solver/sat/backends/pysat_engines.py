"""The engines that come with PySAT."""

from __future__ import annotations

import math
import threading
import time
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from importlib.util import find_spec
from typing import Any, ClassVar

from satcr.base.errors import InputError
from satcr.base.files import temporary, writing
from satcr.solver.sat.backends.failed_writes import has_failed, why_it_cannot_grow
from satcr.solver.sat.backends.protocol import SatSolver

# description, whether it can be paused and asked again, whether it writes DRAT
ENGINES = {
    "cadical195": ("CaDiCaL 1.9.5", True, True),
    "cadical300": ("CaDiCaL 3.0.0", True, True),
    "cadical153": ("CaDiCaL 1.5.3", True, True),
    "cadical103": ("CaDiCaL 1.0.3", True, True),
    "kissat404": ("Kissat 4.0.4", False, False),
    "glucose3": ("Glucose 3.0", True, True),
    "glucose4": ("Glucose 4.1", True, True),
    "glucose42": ("Glucose 4.2.1", True, True),
    "gluecard3": ("Gluecard 3.0", True, True),
    "gluecard4": ("Gluecard 4.1", True, True),
    "lingeling": ("Lingeling", False, True),
    "maplechrono": ("MapleLCMDistChronoBT", True, True),
    "maplecm": ("MapleCM", True, True),
    "maplesat": ("MapleCOMSPS", True, False),  # its proofs have steps missing
    "mergesat3": ("MergeSat 3.0", True, False),
    "minicard": ("Minicard 1.2", True, False),
    "minisat22": ("MiniSat 2.2", True, False),
    "minisatgh": ("MiniSat, from its repository", True, False),
    "cryptosat": ("CryptoMiniSat, with pycryptosat", False, False),
}

# The formulas are small, mostly false and unsatisfiable, and calls are short: plain search does best.
CADICAL_OPTIONS = {"phase": 0, "rephase": 0, "chrono": 0, "stabilize": 0, "inprocessing": 0}


class PySatEngine(SatSolver):
    """CaDiCaL cannot be interrupted, so every engine is paused by a budget of conflicts instead."""

    engine: ClassVar[str]

    def __init__(self, *, with_proof: bool = False, seed: int = 0) -> None:
        from pysat.solvers import Solver

        super().__init__(with_proof=with_proof, seed=seed)
        name = _names(self.engine)[-1]
        self._no_proof_file: OSError | None = None
        try:
            self._solver = Solver(name=name, **({"with_proof": True} if with_proof else {}))
        except OSError as error:  # most calls end without their proof being asked for
            self._solver, self._no_proof_file = Solver(name=name), error.with_traceback(None)
        if self.engine == "cadical195":
            self._solver.configure(CADICAL_OPTIONS)
        self._conflicts_a_second = 2000.0

    @classmethod
    def available(cls) -> bool:
        return bool(_names(cls.engine)) and (
            cls.engine != "cryptosat" or find_spec("pycryptosat") is not None
        )

    def add_clause(self, clause: Sequence[int]) -> None:
        self._solver.solver.add_clause(clause)

    def solve(self, assumptions: Sequence[int], seconds: float) -> bool | None:
        if threading.current_thread() is not threading.main_thread():
            return self._solve(list(assumptions), seconds)
        # On the main thread PySAT takes over SIGINT, and jumps out of the solver, which then crashes.
        with ThreadPoolExecutor(1) as thread:
            return thread.submit(self._solve, list(assumptions), seconds).result()

    def _solve(self, assumptions: list[int], seconds: float) -> bool | None:
        if math.isinf(seconds):
            return bool(self._solver.solve(**({"assumptions": assumptions} if assumptions else {})))
        budget, start = max(50, int(self._conflicts_a_second * seconds)), time.monotonic()
        self._solver.conf_budget(budget)
        answer: bool | None = self._solver.solve_limited(assumptions=assumptions)
        if answer is None:
            rate = budget / max(time.monotonic() - start, 1e-4)
            self._conflicts_a_second = min(rate, 3 * self._conflicts_a_second)
        return answer

    def model(self) -> Sequence[int]:
        return self._solver.get_model() or []

    def core(self) -> Sequence[int]:
        return self._solver.get_core() or []

    def proof(self) -> bytes:
        """Raises InputError unless all of it has reached PySAT's temporary file."""
        import pysolvers

        inner, place = self._solver.solver, temporary("the SAT solver's proof")
        with writing(place):
            if self._no_proof_file is not None:
                raise self._no_proof_file
            pysolvers.flushpr(inner.prfp)
            if has_failed(inner.prfp):
                cause = why_it_cannot_grow(inner.prfile.raw) or "a write failed, as on a disk that was full"
                raise InputError(f"{place} cannot be written: {cause}")
            # `get_proof` would turn hundreds of megabytes into Python strings.
            inner.prfile.seek(0)
            return bytes(inner.prfile.read())

    def close(self) -> None:
        self._solver.delete()


def _names(engine: str) -> tuple[str, ...]:
    from pysat.solvers import SolverNames

    return getattr(SolverNames, engine, ())


def aliases() -> dict[str, str]:
    """PySAT's own short names, and the engine meant by a name without a version."""
    known = {alias: engine for engine in ENGINES for alias in _names(engine)}
    return known | {"cadical": "cadical195", "glucose": "glucose4", "minisat": "minisat22"}


def engine_class(engine: str) -> type[SatSolver]:
    description, incremental, proofs = ENGINES[engine]
    fields: dict[str, Any] = {
        "engine": engine,
        "description": description,
        "incremental": incremental,
        "proof_format": "drat" if proofs else None,
    }
    return type(engine, (PySatEngine,), fields)
