"""The public functions. Each checks its arguments, and hands the work to `satcr.runs`.

A graph is a networkx graph, an `Instance`, or a GRAPH of the command line: a file, or a name such as "K3,4".
The functions that search share these options: `time_limit` in seconds, the name of a SAT `solver`, `lp=False`
to leave every lower bound to that solver, a `seed`, and `jobs`, the cores to use. Ctrl-C raises
`Interrupted`, which holds the result so far. The solver is imported on first use, as that takes most of a
second. The examples assume `import satcr` and `import networkx as nx`.
"""

from __future__ import annotations

import os
import warnings
from collections.abc import Hashable, Iterable, Iterator
from numbers import Integral, Real
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, TypeAlias, cast

from satcr.base.deadline import Deadline
from satcr.base.errors import IncompleteError, InputError
from satcr.families.notation import family_with_g, read_family
from satcr.inputs import sources
from satcr.inputs.restrictions import restricted
from satcr.model.instance import Instance
from satcr.model.pictured import Pictured
from satcr.model.result import Result
from satcr.output.terminal.text import bounds_text
from satcr.runs.prove import Forces, Prove
from satcr.runs.single import prove_single, solve_single
from satcr.runs.solve import Solve
from satcr.runs.task import announce_compiling, load_kernels
from satcr.solver.settings import Settings

if TYPE_CHECKING:
    import networkx as nx

    from satcr.checker.verify import Verdict
    from satcr.families.paths.results import ForcesResult, ProductResult
    from satcr.families.result import FamilyResult
    from satcr.model.drawing import Drawing

FilePath: TypeAlias = "str | os.PathLike[str]"
Graph: TypeAlias = "nx.Graph | Instance | FilePath"

MOST_CROSSINGS = 10**18
"""A bound on a number of crossings must fit in 64 bits."""


def crossing_number(
    graph: Graph,
    *,
    time_limit: float | None = None,
    solver: str | None = None,
    lp: bool = True,
    seed: int = 0,
    jobs: int = 1,
) -> int:
    """The exact crossing number, or the optimum of an instance. Raises `IncompleteError` for mere bounds.

    >>> satcr.crossing_number(nx.complete_graph(6))
    3
    >>> satcr.crossing_number("C3xC4")
    4
    """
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
    `certificate` is a file for the proof, which `check` verifies.

    >>> result = satcr.solve("petersen")
    >>> result.status, result.lower, result.upper
    ('optimal', 2, 2)
    >>> satcr.solve("K6", at_most=2).at_most(2)
    False
    """
    settings = _settings(solver, lp, seed, jobs, certificate is not None or work is not None)
    threshold, most = _crossings("at_most", at_most), _crossings("max_per_edge", max_per_edge)
    instance = restricted(_instance(graph), most, [uncrossed] if isinstance(uncrossed, str) else uncrossed)
    return solve_single(Solve(settings, _seconds(time_limit), threshold), instance, certificate, work)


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
    """The forces, plus-forces and star-forces of the a-restricted G □ Pd. `l` defaults to d − m + 1.

    They are defined by Asiri et al. Each copy of G has fewer than `a` crossings, and `m` is the middle band.
    A force is infinite where no drawing meets its conditions.

    >>> result = satcr.forces("K4", a=2, d=2, m=1)
    >>> result.middle, result.front_plus
    (3, inf)
    """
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

    >>> ring = satcr.prove("K3xCn")
    >>> ring.status, ring.formula, ring.from_n
    ('proved', 'n', 3)
    >>> satcr.prove(nx.complete_graph(4), family="GxPn").value(100)
    200
    """
    settings = _settings(solver, lp, seed, jobs, certificate is not None)
    named = read_family(os.fspath(graph), family) if isinstance(graph, str | os.PathLike) else None
    chosen = named.family if named else family_with_g(family)
    task = Prove(settings, _seconds(time_limit), method, family=chosen)
    instance = _warned(named.loaded, stacklevel=3) if named else _instance(graph)
    return cast("ProductResult | FamilyResult", prove_single(task, instance, certificate))


def check(path: FilePath, *, export: FilePath | None = None, max_bytes: int | None = None) -> Verdict:
    """Verify a certificate. The verdict is true only if it proves `verdict.statement`.

    `export` is a folder for its formulas and clausal proofs. `max_bytes` is the most that it may unpack.

    >>> result = satcr.solve("K5", certificate="k5.zip")
    >>> verdict = satcr.check("k5.zip")
    >>> bool(verdict), verdict.statement
    (True, 'cr(G) = 1 for G = g6:D~{ (5 vertices, 10 edges)')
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
    """WCNF, or with `at_most` DIMACS CNF. It is a relaxation unless `exact`, which solves the graph first.

    >>> from pysat.formula import CNF
    >>> from pysat.solvers import Solver
    >>> planar = CNF(from_string=satcr.encode("K5", at_most=0))
    >>> Solver(bootstrap_with=planar).solve()
    False
    """
    from satcr.solver.sat import export

    if wcnf not in ("classic", "2022"):
        raise InputError(f"wcnf must be 'classic' or '2022', not {wcnf!r}")
    settings, seconds, instance = _settings(solver, lp, seed, 1), _seconds(time_limit), _instance(graph)
    threshold = _crossings("at_most", at_most)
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

    >>> satcr.draw(satcr.solve("K3,3"), "k33.svg")
    >>> from pathlib import Path
    >>> "<svg" in Path("k33.svg").read_text(encoding="utf-8")
    True
    """
    from satcr.output.pictures import files

    files.check_target(path)
    files.draw(result, path, labels)


def read(
    source: FilePath, *, format: str | None = None, multi: bool = False, header: bool | None = None
) -> Iterator[Instance]:
    """The graphs of a file, one at a time. What had to be dropped or merged is told by a warning.

    `multi` keeps parallel edges. `header` says whether the first row of a table is no part of the graph.

    >>> nx.write_graph6(nx.petersen_graph(), "graphs.g6")
    >>> [(len(graph.vertices), len(graph.edges)) for graph in satcr.read("graphs.g6")]
    [(10, 15)]
    """
    for loaded in sources.read(source, format=format, multi=multi, header=header):
        if isinstance(loaded, InputError):
            raise loaded
        yield _warned(loaded, stacklevel=3)


def _to_svg(subject: Any) -> str | None:
    from satcr.output.pictures.files import inline

    return inline(subject)


Pictured.to_svg = _to_svg


def _instance(graph: Graph) -> Instance:
    if isinstance(graph, Instance):
        return graph
    if isinstance(graph, str | os.PathLike):
        return _warned(sources.read_one(graph), stacklevel=4)
    if not hasattr(graph, "is_multigraph"):
        raise InputError(
            f"a graph must be a networkx graph, an Instance, a name or a file, not {type(graph).__name__}; "
            "Instance.from_edges takes a list of edges"
        )
    return Instance.from_graph(graph, str(graph.name))


def _warned(loaded: sources.Loaded, stacklevel: int) -> Instance:
    """Tell the reader's notices as warnings. `stacklevel` counts the calls up to the user's own line."""
    for notice in loaded.notices:
        warnings.warn(f"{loaded.instance.name}: {notice}", stacklevel=stacklevel)
    return loaded.instance


def _settings(solver: str | None, lp: bool, seed: int, jobs: int, certify: bool = False) -> Settings:
    """Also refuses, before any work is done, a solver that cannot do what is asked."""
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


def _crossings(name: str, value: Any) -> int | None:
    return None if value is None else _integer(name, value, 0, MOST_CROSSINGS)


def _seconds(value: Any) -> float | None:
    if value is not None and not (isinstance(value, Real) and float(value) >= 0):
        raise InputError(f"time_limit must be a number of seconds, at least 0, not {value!r}")
    return None if value is None else float(value)
