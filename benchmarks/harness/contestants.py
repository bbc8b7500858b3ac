"""Who competes, and one timed run in a process of its own."""

from __future__ import annotations

import math
import multiprocessing
import os
import resource
import signal
import sys
import tempfile
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from importlib.util import find_spec
from multiprocessing.connection import Connection

import psutil

from benchmarks.harness.runs import Run
from benchmarks.harness.suites import Case
from satcr.base.deadline import Deadline
from satcr.base.errors import InputError
from satcr.model.instance import Instance
from satcr.solver.sat.backends.registry import find
from satcr.solver.settings import Resources, Settings
from satcr.solver.solve import minimize
from satcr.solver.warm_up import warm_up

Outcome = tuple[float, float, float, str]
"""The lower bound, the upper bound, CPU seconds, and the history of the lower bound."""


@dataclass(frozen=True)
class Satcr:
    solver: str | None = None
    lp: bool = True

    @property
    def name(self) -> str:
        return "satcr" + ("" if self.lp else " --no-lp") + (f" --solver {self.solver}" if self.solver else "")

    def check(self) -> None:
        find(self.solver)

    def solve(self, instance: Instance, limit: float) -> Outcome:
        clock = time.process_time if find(self.solver).incremental else _family_clock()
        rises: dict[int, float] = {}

        def progress(lower: int, _: int | None) -> None:
            rises.setdefault(lower, deadline.elapsed)

        deadline = Deadline(limit, clock)
        result = minimize(instance, Settings(self.solver, self.lp), deadline, Resources(progress))
        lower, upper = (math.inf if bound is None else bound for bound in (result.lower, result.upper))
        history = " ".join(f"{moment:.2f}:{bound}" for bound, moment in rises.items() if bound)
        return lower, upper, deadline.elapsed, history


class Ilp:
    name = "ilp"

    def check(self) -> None:
        if find_spec("pyscipopt") is None:
            raise InputError("the live ILP needs SCIP: pip install pyscipopt")

    def solve(self, instance: Instance, limit: float) -> Outcome:
        from benchmarks.ilp.branch_and_cut import solve  # only its own runs carry SCIP in their memory

        deadline = Deadline(limit, time.process_time)
        return *solve(instance, deadline), deadline.elapsed, ""


Contestant = Satcr | Ilp


def measure(contestant: Contestant, case: Case, limit: float, setup: str) -> Run:
    """A fresh process inherits the loaded kernels, and none of the lemmas that an earlier run proved."""
    warm_up()
    context = multiprocessing.get_context("fork")
    receiver, sender = context.Pipe(duplex=False)
    scratch = tempfile.TemporaryDirectory(prefix="satcr-", ignore_cleanup_errors=True)
    process = context.Process(target=_work, args=(contestant, case.instance, limit, scratch.name, sender))
    process.start()
    sender.close()
    try:
        outcome, megabytes, error = receiver.recv()
    except EOFError:
        process.join()
        outcome, megabytes, error = None, 0, f"the process ended with code {process.exitcode}"
    finally:
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(process.pid or 0, signal.SIGKILL)
        process.kill()
        process.join()
        receiver.close()
        scratch.cleanup()
    lower, upper, seconds, history = outcome or (0, math.inf, limit, "")
    bounds = (lower, upper, round(seconds, 3), round(megabytes))
    return Run(contestant.name, case.name, case.fingerprint, limit, *bounds, setup, history, error)


def _work(contestant: Contestant, instance: Instance, limit: float, scratch: str, sender: Connection) -> None:
    # In a group of its own, a run can be ended with all its outside solvers, and Ctrl-C cannot cut it
    # short and pass for a time-out.
    os.setpgid(0, 0)
    tempfile.tempdir = scratch
    with suppress(ValueError, OverflowError):
        resource.setrlimit(resource.RLIMIT_CPU, (math.ceil(2 * limit + 60),) * 2)
    try:
        outcome, error = contestant.solve(instance, limit), ""
    except Exception as failure:
        outcome, error = None, f"{type(failure).__name__}: {failure}"
    peak = max(resource.getrusage(who).ru_maxrss for who in (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN))
    sender.send((outcome, peak / (2**20 if sys.platform == "darwin" else 2**10), error))


def _family_clock() -> Callable[[], float]:
    """CPU seconds with those of outside solvers. Finding the running ones is slow, so it is done rarely."""
    looked, outside = -math.inf, 0.0

    def clock() -> float:
        nonlocal looked, outside
        running = 0.0
        if time.monotonic() - looked > 0.2:
            looked = time.monotonic()
            with suppress(psutil.Error):
                running = sum(sum(child.cpu_times()[:4]) for child in psutil.Process().children(True))
        outside = max(outside, sum(os.times()[2:4]) + running)
        return time.process_time() + outside

    return clock
