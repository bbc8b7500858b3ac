"""The public functions. Each takes a networkx graph, an `Instance`, or a GRAPH of the command line.

They share these options: `time_limit` in seconds, the name of a SAT `solver`, `lp=False` to leave every
lower bound to that solver, a `seed`, and `jobs`, the cores to use. Ctrl-C raises `Interrupted`, which holds
the result so far. The solver is imported on first use, as that takes most of a second.
"""

from __future__ import annotations

import os
import warnings
from collections.abc import Hashable, Iterable, Iterator
from numbers import Integral, Real
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, TypeAlias, TypeVar, cast

from satcr.base.deadline import Deadline
from satcr.base.errors import InputError, SatcrError
from satcr.base.files import ensure_writable
from satcr.families.notation import family_with_g, read_family
from satcr.families.result import evidence_of, for_users
from satcr.inputs import sources
from satcr.inputs.restrictions import restricted
from satcr.model.instance import Instance
from satcr.model.pictured import Pictured
from satcr.model.result import Interrupted, Result
from satcr.runs.prove import Forces, Prove
from satcr.runs.solve import Solve, bounds_text
from satcr.runs.task import Task, announce_compiling, load_kernels
from satcr.solver.settings import Settings

if TYPE_CHECKING:
    import networkx as nx

    from satcr.checker.verify import Verdict
    from satcr.families.paths.results import ForcesResult, ProductResult
    from satcr.families.result import FamilyResult
    from satcr.model.drawing import Drawing

FilePath: TypeAlias = "str | os.PathLike[str]"
Graph: TypeAlias = "nx.Graph | Instance | FilePath"
R = TypeVar("R")
T = TypeVar("T", Solve, Prove)


class IncompleteError(SatcrError):
    """A call could not give all that was asked for. `result` has what it did find, if anything."""

    def __init__(self, message: str, result: Any = None) -> None:
        super().__init__(message)
        self.result = result


class _OutOfMemory(IncompleteError, MemoryError):
    """Callers may be catching either."""


class _FailedWrite(IncompleteError, InputError):
    """A file of the search could not be written. Callers may be catching either."""


def crossing_number(
    graph: Graph,
    *,
    time_limit: float | None = None,
    solver: str | None = None,
    lp: bool = True,
    seed: int = 0,
    jobs: int = 1,
) -> int:
    """The exact crossing number, or the optimum of an instance. Raises `IncompleteError` for mere bounds."""
    result = solve(graph, time_limit=time_limit, solver=solver, lp=lp, seed=seed, jobs=jobs)
    if result.lower is None:
        raise IncompleteError("the instance is infeasible", result)
    if result.status != "optimal":
        raise IncompleteError(f"time ran out: {bounds_text(result.lower, result.upper)}", result)
    return result.lower


def solve(
    graph: Graph,
    *,
    at_most: int | None = None,
    max_per_edge: int | None = None,
    uncrossed: Iterable[tuple[Hashable, Hashable] | str] = (),
    certificate: FilePath | None = None,
    work: FilePath | None = None,
    time_limit: float | None = None,
    solver: str | None = None,
    lp: bool = True,
    seed: int = 0,
    jobs: int = 1,
) -> Result:
    """Both bounds and the best drawing. With `at_most=k` it stops once `result.at_most(k)` is known.

    `max_per_edge` limits the crossings on every edge, and the edges in `uncrossed` get none.
    `work` is a folder that keeps the progress, from which the same call goes on.
    """
    settings = _settings(solver, lp, seed, jobs, certificate is not None or work is not None)
    threshold = None if at_most is None else _integer("at_most", at_most, 0, 10**18)
    most = None if max_per_edge is None else _integer("max_per_edge", max_per_edge, 0, 10**18)
    instance = restricted(_instance(graph), most, [uncrossed] if isinstance(uncrossed, str) else uncrossed)
    task = _going_on(Solve(settings, _seconds(time_limit), threshold), certificate)
    try:
        if work is None:
            found = task.run(instance)
        else:
            from satcr.runs.work_folder import solve_in

            found = solve_in(work, task, instance)
    except Interrupted as stop:
        raise Interrupted(stop.partial.for_users(instance)) from None
    result = found.for_users(instance)
    try:
        _certify(task, instance, found, certificate)
    except IncompleteError as error:
        raise IncompleteError(str(error), result) from None
    if isinstance(found.trouble, MemoryError):
        raise _OutOfMemory("out of memory", result)
    if found.trouble is not None:
        raise IncompleteError(str(found.trouble), result)
    return result


def forces(
    graph: Graph,
    a: int,
    d: int,
    m: int,
    l: int | None = None,
    *,
    time_limit: float | None = None,
    solver: str | None = None,
    lp: bool = True,
    seed: int = 0,
    jobs: int = 1,
) -> ForcesResult:
    """The forces, plus-forces and star-forces of the a-restricted G □ Pd. `l` defaults to d − m + 1."""
    sizes = _integer("a", a), _integer("d", d), _integer("m", m), None if l is None else _integer("l", l)
    return Forces(_settings(solver, lp, seed, jobs), _seconds(time_limit), *sizes).run(_instance(graph))


def prove(
    graph: Graph,
    *,
    family: str | None = None,
    method: Literal["auto", "paper"] = "auto",
    certificate: FilePath | None = None,
    time_limit: float | None = None,
    solver: str | None = None,
    lp: bool = True,
    seed: int = 0,
    jobs: int = 1,
) -> ProductResult | FamilyResult:
    """Find and prove the formula of a family, such as "K4xCn", or of the graph G in `family`, such as "GxCn".

    The default is G □ Pn, for which `method="paper"` keeps to the two theorems of Asiri et al.
    """
    settings = _settings(solver, lp, seed, jobs, certificate is not None)
    named = read_family(os.fspath(graph), family) if isinstance(graph, str | os.PathLike) else None
    chosen = named.family if named else family_with_g(family)
    task = Prove(settings, _seconds(time_limit), method, family=chosen)
    instance = _warned(named.loaded, 3) if named else _instance(graph)
    task = _going_on(task, certificate)
    try:
        found = task.run(instance)
    except Interrupted as stop:
        raise Interrupted(for_users(stop.partial)) from None
    result = cast("ProductResult | FamilyResult", for_users(found))
    try:
        _certify(task, instance, found, certificate)
    except IncompleteError as error:
        if evidence_of(found).trouble is None:
            raise IncompleteError(str(error), result) from None
    if trouble := evidence_of(found).trouble:
        raise _FailedWrite(str(trouble), result)
    return result


def check(path: FilePath, *, export: FilePath | None = None, max_bytes: int | None = None) -> Verdict:
    """Verify a certificate. The verdict is true only if it proves `verdict.statement`.

    `export` is a folder for its formulas and clausal proofs. `max_bytes` is the most that it may unpack.
    """
    from satcr.checker import verify

    limit = verify.MAX_BYTES if max_bytes is None else _integer("max_bytes", max_bytes, 1)
    try:
        return verify.check(Path(path), export=export, max_bytes=limit)
    except OSError as error:
        # A failed write does not name its file.
        raise InputError(
            f"{error.filename or os.fspath(export or path)}: {error.strerror or error}"
        ) from None


def encode(
    graph: Graph,
    *,
    at_most: int | None = None,
    exact: bool = False,
    wcnf: Literal["classic", "2022"] = "classic",
    time_limit: float | None = None,
    solver: str | None = None,
    lp: bool = True,
    seed: int = 0,
) -> str:
    """WCNF, or with `at_most` DIMACS CNF. It is a relaxation unless `exact`, which solves the graph first."""
    from satcr.solver.sat import export

    if wcnf not in ("classic", "2022"):
        raise InputError(f"wcnf must be 'classic' or '2022', not {wcnf!r}")
    settings, seconds, instance = _settings(solver, lp, seed, 1), _seconds(time_limit), _instance(graph)
    threshold = None if at_most is None else _integer("at_most", at_most, 0, 10**18)
    load_kernels()
    text = export.encode(instance, settings, Deadline(seconds), threshold, exact, wcnf)
    if text is None:
        raise IncompleteError("time ran out before the solve that an exact formula needs had finished")
    return text


def draw(
    result: Result | ProductResult | FamilyResult | Drawing,
    path: FilePath,
    *,
    labels: Literal["names", "math", "none"] = "names",
) -> None:
    """Write a picture as .svg, .tikz, .tex, .png or .pdf, or its coordinates as .json.

    A `Drawing` is shown with its own crossings. A `Result` may be shown by another drawing with just as many.
    """
    from satcr.output.pictures import files

    files.check_target(path)
    files.draw(result, path, labels)


def read(
    source: FilePath, *, format: str | None = None, multi: bool = False, header: bool | None = None
) -> Iterator[Instance]:
    """The graphs of a file, one at a time. What had to be dropped or merged is told by a warning."""
    for loaded in sources.read(source, format=format, multi=multi, header=header):
        if isinstance(loaded, InputError):
            raise loaded
        yield _warned(loaded, 3)


def _to_svg(subject: Any) -> str | None:
    from satcr.output.pictures.files import inline

    return inline(subject)


Pictured.to_svg = _to_svg


def _instance(graph: Graph) -> Instance:
    if isinstance(graph, Instance):
        return graph
    if isinstance(graph, str | os.PathLike):
        return _warned(sources.read_one(graph), 4)
    if not hasattr(graph, "is_multigraph"):
        raise InputError(
            f"a graph must be a networkx graph, an Instance, a name or a file, not {type(graph).__name__}; "
            "Instance.from_edges takes a list of edges"
        )
    return Instance.from_graph(graph, str(graph.name))


def _warned(loaded: sources.Loaded, level: int) -> Instance:
    for notice in loaded.notices:
        warnings.warn(f"{loaded.instance.name}: {notice}", stacklevel=level)
    return loaded.instance


def _going_on(task: T, certificate: FilePath | None) -> T:
    """From what stands where the certificate will go. It is refused now if that cannot be written."""
    if certificate is None:
        return task
    ensure_writable(Path(certificate))
    return task.continuing(Path(certificate)) if os.path.isfile(certificate) else task


def _certify(task: Task[R], instance: Instance, result: R, certificate: FilePath | None) -> None:
    try:
        if certificate is not None:
            task.certify(Path(certificate), instance, result)
    except InputError as error:
        raise IncompleteError(str(error), result) from None


def _settings(solver: str | None, lp: bool, seed: int, jobs: int, certify: bool = False) -> Settings:
    from satcr.solver.sat.backends.registry import find

    find(solver, certify)
    announce_compiling()
    return Settings(solver, lp, _integer("seed", seed, 0), certify, _integer("jobs", jobs, 1))


def _integer(name: str, value: Any, least: int | None = None, most: int | None = None) -> int:
    if not isinstance(value, Integral) or isinstance(value, bool):
        raise InputError(f"{name} must be an integer, not {value!r}")
    if least is not None and int(value) < least:
        raise InputError(f"{name} must be at least {least}, not {value}")
    if most is not None and int(value) > most:
        raise InputError(f"{name} must be at most {most}, not {value}")
    return int(value)


def _seconds(value: Any) -> float | None:
    if value is not None and not (isinstance(value, Real) and float(value) >= 0):
        raise InputError(f"time_limit must be a number of seconds, at least 0, not {value!r}")
    return None if value is None else float(value)
