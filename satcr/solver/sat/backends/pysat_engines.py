"""The SAT solvers that come with PySAT, which calls them engines.

One class, `PySatEngine`, drives them all, and a row of `ENGINES` says what each can do.
"""

from __future__ import annotations

import math
import threading
import time
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from importlib.util import find_spec
from typing import Any, ClassVar, NamedTuple

from satcr.base.errors import InputError
from satcr.base.files import temporary, writing
from satcr.solver import tuning
from satcr.solver.sat.backends.failed_writes import has_failed, why_it_cannot_grow
from satcr.solver.sat.backends.protocol import SatSolver


class EngineTraits(NamedTuple):
    """An `incremental` engine can be paused and asked again. One with `proofs` writes DRAT."""

    description: str
    incremental: bool
    proofs: bool


ENGINES = {
    "cadical195": EngineTraits("CaDiCaL 1.9.5", incremental=True, proofs=True),
    "cadical300": EngineTraits("CaDiCaL 3.0.0", incremental=True, proofs=True),
    "cadical153": EngineTraits("CaDiCaL 1.5.3", incremental=True, proofs=True),
    "cadical103": EngineTraits("CaDiCaL 1.0.3", incremental=True, proofs=True),
    "kissat404": EngineTraits("Kissat 4.0.4", incremental=False, proofs=False),
    "glucose3": EngineTraits("Glucose 3.0", incremental=True, proofs=True),
    "glucose4": EngineTraits("Glucose 4.1", incremental=True, proofs=True),
    "glucose42": EngineTraits("Glucose 4.2.1", incremental=True, proofs=True),
    "gluecard3": EngineTraits("Gluecard 3.0", incremental=True, proofs=True),
    "gluecard4": EngineTraits("Gluecard 4.1", incremental=True, proofs=True),
    "lingeling": EngineTraits("Lingeling", incremental=False, proofs=True),
    "maplechrono": EngineTraits("MapleLCMDistChronoBT", incremental=True, proofs=True),
    "maplecm": EngineTraits("MapleCM", incremental=True, proofs=True),
    # Its proofs have steps missing.
    "maplesat": EngineTraits("MapleCOMSPS", incremental=True, proofs=False),
    "mergesat3": EngineTraits("MergeSat 3.0", incremental=True, proofs=False),
    "minicard": EngineTraits("Minicard 1.2", incremental=True, proofs=False),
    "minisat22": EngineTraits("MiniSat 2.2", incremental=True, proofs=False),
    "minisatgh": EngineTraits("MiniSat, from its repository", incremental=True, proofs=False),
    "cryptosat": EngineTraits("CryptoMiniSat, with pycryptosat", incremental=False, proofs=False),
}
"""By their names in PySAT's `SolverNames`."""

# The formulas are small, mostly false and unsatisfiable, and calls are short: plain search does best.
CADICAL_OPTIONS = {"phase": 0, "rephase": 0, "chrono": 0, "stabilize": 0, "inprocessing": 0}

CLOCK_RESOLUTION = 1e-4
"""Seconds that a call counts as at least, where a rate is measured."""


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
        self._conflicts_a_second = tuning.CONFLICT_RATE

    @classmethod
    def available(cls) -> bool:
        """Whether this PySAT has the engine. CryptoMiniSat needs a further package."""
        if cls.engine == "cryptosat" and find_spec("pycryptosat") is None:
            return False
        return bool(_names(cls.engine))

    def add_clause(self, clause: Sequence[int]) -> None:
        self._solver.solver.add_clause(clause)

    def solve(self, assumptions: Sequence[int], seconds: float) -> bool | None:
        """Run for as many conflicts as should take `seconds`, at the rate that was last measured."""
        if threading.current_thread() is not threading.main_thread():
            return self._solve(list(assumptions), seconds)
        # On the main thread PySAT takes over SIGINT, and jumps out of the solver, which then crashes.
        with ThreadPoolExecutor(1) as thread:
            return thread.submit(self._solve, list(assumptions), seconds).result()

    def _solve(self, assumptions: list[int], seconds: float) -> bool | None:
        if math.isinf(seconds):
            return bool(self._solver.solve(**({"assumptions": assumptions} if assumptions else {})))
        budget, start = max(tuning.MIN_CONFLICTS, int(self._conflicts_a_second * seconds)), time.monotonic()
        self._solver.conf_budget(budget)
        answer: bool | None = self._solver.solve_limited(assumptions=assumptions)
        if answer is None:
            rate = budget / max(time.monotonic() - start, CLOCK_RESOLUTION)
            self._conflicts_a_second = min(rate, tuning.CONFLICT_RATE_GROWTH * self._conflicts_a_second)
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
    """The names by which PySAT knows the engine; none if this version lacks it."""
    from pysat.solvers import SolverNames

    return getattr(SolverNames, engine, ())


def aliases() -> dict[str, str]:
    """PySAT's own short names, and the engine meant by a name without a version."""
    known = {alias: engine for engine in ENGINES for alias in _names(engine)}
    return known | {"cadical": "cadical195", "glucose": "glucose4", "minisat": "minisat22"}


def engine_class(engine: str) -> type[SatSolver]:
    """The subclass of `PySatEngine` for a row of `ENGINES`."""
    description, incremental, proofs = ENGINES[engine]
    fields: dict[str, Any] = {
        "engine": engine,
        "description": description,
        "incremental": incremental,
        "proof_format": "drat" if proofs else None,
    }
    return type(engine, (PySatEngine,), fields)
