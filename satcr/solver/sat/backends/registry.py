"""From the name that a user gives to a SAT solver that can be used.

A name is one of PySAT's engines, a plug-in in the entry point group `satcr.solvers`, or `exec:` and a
command. `find` turns it into a `Backend`, and `solvers` lists them for `satcr solvers`.
"""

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
from satcr.solver.sat.backends.program import PROOF_PLACES, SolverProgram
from satcr.solver.sat.backends.protocol import SatSolver
from satcr.solver.sat.backends.pysat_engines import ENGINES, PySatEngine, aliases, engine_class
from satcr.workers import PYTHON, python_environment

DEFAULT = "cadical195"
PROGRAMS = {"cadical": "CaDiCaL", "kissat": "Kissat", "cryptominisat5": "CryptoMiniSat"}
"""Listed when they are on the path. Any other program works as well."""


@dataclass(frozen=True)
class SolverInfo:
    """One row of the list of solvers. For a broken plug-in, `description` is its error."""

    name: str
    available: bool
    incremental: bool
    proofs: bool
    description: str


@dataclass(frozen=True)
class Backend:
    """A kind of SAT solver, ready for use: `new(with_proof, seed)` makes one.

    With `sees_failed_writes`, it notices a full disk, and so hands over whole proofs only.
    """

    name: str
    incremental: bool
    proof_format: str | None
    new: Callable[[bool, int], SatSolver] = field(repr=False)
    sees_failed_writes: bool = False


def solvers() -> list[SolverInfo]:
    """The engines, the plug-ins, and those well-known programs that are on the path."""
    found = [_info(name) for name in dict.fromkeys((*ENGINES, *_plug_ins()))]
    for program, title in PROGRAMS.items():
        if shutil.which(program):
            name, description = f"exec:{program}", f"{title}; add {{proof}} for proofs"
            found.append(
                SolverInfo(name, available=True, incremental=False, proofs=False, description=description)
            )
    return found


def _info(name: str) -> SolverInfo:
    try:
        kind = solver_class(name)
        return SolverInfo(name, kind.available(), kind.incremental, bool(kind.proof_format), kind.description)
    except Exception as error:  # one broken plug-in must not hide the others
        return SolverInfo(name, available=False, incremental=False, proofs=False, description=str(error))


def find(name: str | None, proofs: bool = False) -> Backend:
    """Raises SolverError if the solver is unknown or absent, or if `proofs` are needed and it has none."""
    name = DEFAULT if name is None else name
    backend = _program(name) if name.startswith("exec:") else _library(name)
    if proofs and not backend.proof_format:
        advice = "put {proof} where it takes a DRAT file" if name.startswith("exec:") else f"try {DEFAULT}"
        raise SolverError(f"the solver {name!r} writes no proofs, which a certificate needs; {advice}")
    return backend


def solver_class(name: str) -> type[SatSolver]:
    """The class of an engine, a plug-in or a short name, in that order. Raises SolverError for others."""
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
    """For a solver that is a Python class. One that cannot be paused runs in a process of its own."""
    kind = solver_class(name)
    if name != DEFAULT and not kind.available():
        raise SolverError(f"the solver {name!r} is not available here; `satcr solvers` lists those that are")

    def new(with_proof: bool, seed: int) -> SatSolver:
        if kind.incremental and issubclass(kind, PySatEngine):
            return kind(with_proof=with_proof, seed=seed)
        if kind.incremental:
            return Guarded(name, kind, with_proof, seed)
        command = [*PYTHON, "-m", "satcr.solver.sat.backends.child", name, str(seed)]
        if with_proof:
            command.append("{proof}")
        return SolverProgram(name, command, with_proof=with_proof, env=python_environment())

    return Backend(
        name, kind.incremental, kind.proof_format, new, sees_failed_writes=issubclass(kind, PySatEngine)
    )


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
        incremental=False,
        proof_format=formats[0] if formats else None,
        new=lambda with_proof, _seed: SolverProgram(name, command, with_proof=with_proof),
    )
