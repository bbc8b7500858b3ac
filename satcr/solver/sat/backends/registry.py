"""From the name that a user gives to a solver that can be used."""

from __future__ import annotations

import difflib
import shlex
import shutil
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cache
from importlib.metadata import EntryPoint, entry_points

from satcr.base.errors import SolverError
from satcr.solver.sat.backends.guard import Guarded
from satcr.solver.sat.backends.program import PROOF_PLACES, Program
from satcr.solver.sat.backends.protocol import SatSolver
from satcr.solver.sat.backends.pysat_engines import ENGINES, PySatEngine, aliases, engine_class
from satcr.workers import PYTHON, python_environment

DEFAULT = "cadical195"
PROGRAMS = {"cadical": "CaDiCaL", "kissat": "Kissat", "cryptominisat5": "CryptoMiniSat"}
"""Listed when they are on the path. Any other program works as well."""


@dataclass(frozen=True)
class SolverInfo:
    name: str
    available: bool
    incremental: bool
    proofs: bool
    description: str


@dataclass(frozen=True)
class Backend:
    """`new(with_proof, seed)` makes a solver. With `sees_failed_writes`, it hands over whole proofs only."""

    name: str
    incremental: bool
    proof_format: str | None
    new: Callable[[bool, int], SatSolver] = field(repr=False)
    sees_failed_writes: bool = False


def solvers() -> list[SolverInfo]:
    found = []
    for name in dict.fromkeys((*ENGINES, *_plug_ins())):
        try:
            kind = solver_class(name)
            found.append(
                SolverInfo(
                    name, kind.available(), kind.incremental, bool(kind.proof_format), kind.description
                )
            )
        except Exception as error:  # one broken plug-in must not hide the others
            found.append(SolverInfo(name, False, False, False, str(error)))
    for program, title in PROGRAMS.items():
        if shutil.which(program):
            found.append(
                SolverInfo(f"exec:{program}", True, False, False, f"{title}; add {{proof}} for proofs")
            )
    return found


def find(name: str | None, proofs: bool = False) -> Backend:
    """Raises SolverError if the solver is unknown or absent, or if `proofs` are needed and it has none."""
    name = DEFAULT if name is None else name
    backend = _program(name) if name.startswith("exec:") else _library(name)
    if proofs and not backend.proof_format:
        advice = "put {proof} where it takes a DRAT file" if name.startswith("exec:") else f"try {DEFAULT}"
        raise SolverError(f"the solver {name!r} writes no proofs, which a certificate needs; {advice}")
    return backend


def solver_class(name: str) -> type[SatSolver]:
    if name in ENGINES:
        return engine_class(name)
    if name in _plug_ins():
        try:
            kind = _plug_ins()[name].load()
        except Exception as error:
            raise SolverError(f"the solver plug-in {name!r} failed to load: {error}") from error
        if not (isinstance(kind, type) and issubclass(kind, SatSolver)):
            raise SolverError(f"the solver plug-in {name!r} is not a subclass of satcr.SatSolver")
        return kind
    known = aliases()
    if name.lower() in known:
        return engine_class(known[name.lower()])
    close = difflib.get_close_matches(name, [*known, *_plug_ins()], 1)
    hint = f"did you mean {close[0]!r}? " if close else ""
    raise SolverError(
        f"unknown solver {name!r}; {hint}`satcr solvers` lists them, and 'exec:COMMAND' runs a program"
    )


@cache
def _plug_ins() -> dict[str, EntryPoint]:
    return {entry.name: entry for entry in entry_points(group="satcr.solvers")}


def _library(name: str) -> Backend:
    kind = solver_class(name)
    if name != DEFAULT and not kind.available():
        raise SolverError(f"the solver {name!r} is not available here; `satcr solvers` lists those that are")

    def new(with_proof: bool, seed: int) -> SatSolver:
        if kind.incremental and issubclass(kind, PySatEngine):
            return kind(with_proof=with_proof, seed=seed)
        if kind.incremental:
            return Guarded(name, kind, with_proof, seed)
        command = [
            *PYTHON,
            "-m",
            "satcr.solver.sat.backends.child",
            name,
            str(seed),
            *["{proof}"] * with_proof,
        ]
        return Program(name, command, with_proof=with_proof, env=python_environment())

    return Backend(name, kind.incremental, kind.proof_format, new, issubclass(kind, PySatEngine))


def _program(name: str) -> Backend:
    try:
        command = shlex.split(name.removeprefix("exec:"))
    except ValueError as error:
        raise SolverError(f"the solver command {name!r} cannot be read: {error}") from None
    if not command:
        raise SolverError("'exec:' needs a command, as in 'exec:cadical -q'")
    if not shutil.which(command[0]):
        raise SolverError(f"the solver program {command[0]!r} was not found, or is not executable")
    formats = [kind for place, kind in PROOF_PLACES.items() if any(place in word for word in command)]
    return Backend(
        name,
        False,
        formats[0] if formats else None,
        lambda proof, _: Program(name, command, with_proof=proof),
    )
