"""A SAT solver that is an outside program: any that reads DIMACS CNF and answers as in the SAT competitions.

The formula, the answer and the proof pass through files in a temporary folder. A refutation becomes a lower
bound, so only a clear one is believed: a crash, a missing verdict or an exit code that does not fit is an
error. A model is checked against the clauses.
"""

from __future__ import annotations

import contextlib
import ctypes
import os
import shlex
import signal
import subprocess
import sys
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path

from satcr.base.errors import InputError, SolverError
from satcr.base.files import temporary, temporary_folder, writing
from satcr.solver.sat.backends.failed_writes import why_it_cannot_grow
from satcr.solver.sat.backends.protocol import SatSolver, satisfies
from satcr.solver.sat.encoding.dimacs import cnf_text

SATISFIABLE, UNSATISFIABLE = 10, 20
"""The exit codes of the SAT competitions."""
PROOF_PLACES = {"{proof}": "drat", "{lrat}": "lrat"}
"""The words of a command that stand for the proof's file, and the format that each promises."""
FILES = {"proof": "proof", "out": "answer"}
"""The files that the program writes and satcr needs, and what a message calls them."""
NO_PROOF = "c satcr has no proof: "
"""With this line `satcr.solver.sat.backends.child` says why it could not write one."""
QUOTED_VERDICT, QUOTED_ERROR = 80, 200
"""The characters that a message quotes, of the program's verdict and of its last line of errors."""


class SolverProgram(SatSolver):
    """Runs `command` once for each question. `{cnf}` is the formula's file, and otherwise comes last."""

    def __init__(
        self,
        name: str,
        command: Sequence[str],
        *,
        with_proof: bool = False,
        env: Mapping[str, str] | None = None,
    ) -> None:
        super().__init__(with_proof=with_proof)
        self._name, self._command, self._env = name, command, env
        self._clauses: list[list[int]] = []
        self._true: set[int] = set()
        self._folder = temporary_folder()
        self._process: subprocess.Popen[bytes] | None = None

    def add_clause(self, clause: Sequence[int]) -> None:
        self._clauses.append(list(clause))

    def solve(self, assumptions: Sequence[int], seconds: float) -> bool | None:
        """Start the program, or wait for it a while longer. It runs on between the calls."""
        assert not assumptions
        if self._process is None:
            self._process = self._start()
        try:
            code = self._process.wait(seconds)
        except subprocess.TimeoutExpired:
            return None
        self._stop()
        return self._answer(code)

    def model(self) -> Sequence[int]:
        return list(self._true)

    def proof(self) -> bytes:
        """It may have a gap even if this raises nothing, as the disk may have been full for a while."""
        for line in self._output():
            if line.startswith(NO_PROOF):
                raise InputError(line.removeprefix(NO_PROOF))
        self._require_room("proof")
        try:
            return self._file("proof").read_bytes()
        except OSError:
            raise self._error("wrote no proof") from None

    def close(self) -> None:
        self._stop()
        self._folder.cleanup()

    def _file(self, name: str) -> Path:
        return Path(self._folder.name, name)

    def _output(self) -> list[str]:
        return self._file("out").read_text(errors="replace").splitlines()

    def _require_room(self, name: str) -> None:
        """Raise InputError if the program has written this file up to the end of the room."""
        if self._file(name).is_file():
            place = temporary(f"the {FILES[name]} of the solver {self._name!r}")
            with writing(place), self._file(name).open("ab", buffering=0) as file:
                if cause := why_it_cannot_grow(file):
                    raise InputError(f"{place} cannot be written: {cause}")

    def _start(self) -> subprocess.Popen[bytes]:
        variables = max((max(map(abs, clause), default=0) for clause in self._clauses), default=0)
        with writing(temporary(f"the formula for the solver {self._name!r}")):
            self._file("formula.cnf").write_text(cnf_text(variables, self._clauses))
            for name in ("out", "err"):
                self._file(name).touch()
        try:
            with self._file("out").open("wb") as out, self._file("err").open("wb") as err:
                return subprocess.Popen(
                    self._command_line(),
                    stdin=subprocess.DEVNULL,
                    stdout=out,
                    stderr=err,
                    env=self._env,
                    start_new_session=True,
                    preexec_fn=_dying_with_parent(),
                )
        except OSError as error:
            raise self._error(f"could not be started: {error.strerror}") from None

    def _command_line(self) -> list[str]:
        """The command, with the files in their places."""
        words = list(self._command)
        if not any("{cnf}" in word for word in words):
            if words[-1] in PROOF_PLACES:  # solvers take the proof's file after the formula's
                words.insert(-1, "{cnf}")
            else:
                words.append("{cnf}")
        for place, name in {"{cnf}": "formula.cnf", **dict.fromkeys(PROOF_PLACES, "proof")}.items():
            words = [word.replace(place, str(self._file(name))) for word in words]
        return words

    def _stop(self) -> None:
        """Kill the whole process group, as the program may be a script with children of its own."""
        process, self._process = self._process, None
        if process is not None:
            with contextlib.suppress(ProcessLookupError, PermissionError):
                if hasattr(os, "killpg"):
                    os.killpg(process.pid, signal.SIGKILL)
                else:
                    process.kill()
            process.wait()

    def _answer(self, code: int) -> bool:
        """Whether the formula is satisfiable, by the exit code and the output, which must agree."""
        if code < 0:
            raise self._error(f"was killed by signal {-code}")
        if code not in (0, SATISFIABLE, UNSATISFIABLE):
            raise self._error(f"failed with exit code {code}")
        lines = [line.split() for line in self._output()]
        verdicts = {" ".join(words[1:]) for words in lines if words[:1] == ["s"]}
        if verdicts == {"UNSATISFIABLE"} and code != SATISFIABLE:
            return False
        if verdicts != {"SATISFIABLE"} or code == UNSATISFIABLE:
            said = (
                f"said {shlex.join(sorted(verdicts))[:QUOTED_VERDICT]!r}"
                if verdicts
                else "printed no 's' line"
            )
            raise self._error(f"gave no clear answer: it {said} and left with exit code {code}")
        try:
            self._true = {v for words in lines if words[:1] == ["v"] for v in map(int, words[1:]) if v > 0}
        except ValueError:
            raise self._error("printed a 'v' line that is not a list of literals") from None
        if not satisfies(self._true, self._clauses):
            raise self._error("said SATISFIABLE, but its 'v' lines do not satisfy the formula")
        return True

    def _error(self, what: str) -> SolverError:
        """A full disk makes a sound program crash or cuts its answer short, so that is ruled out first."""
        for name in FILES:
            self._require_room(name)
        message, errors = f"the solver {self._name!r} {what}", self._file("err")
        lines = errors.read_text(errors="replace").strip().splitlines() if errors.exists() else []
        if lines:
            message += f" ({lines[-1][:QUOTED_ERROR]!r})"
        return SolverError(message)


def _dying_with_parent() -> Callable[[], None] | None:
    """Where the system can, have the child killed even if satcr is killed outright."""
    if sys.platform != "linux":
        return None
    prctl, set_death_signal = ctypes.CDLL(None).prctl, 1
    return lambda: prctl(set_death_signal, signal.SIGKILL)
