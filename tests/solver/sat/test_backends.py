"""One suite for every solver present, and solvers that misbehave."""

import os
import re
import shlex
import subprocess
import sys
import time

import networkx as nx
import psutil
import pytest
from folders import ROOT
from oracles import disjoint_pairs

from satcr.base.deadline import Deadline
from satcr.base.errors import SolverError
from satcr.base.steps import finish
from satcr.model.instance import Instance
from satcr.solver.bracket import Bracket
from satcr.solver.sat.backends.registry import find, solvers
from satcr.solver.schedule import narrow
from satcr.solver.settings import Settings
from satcr.solver.solve import minimize

PRESENT = [solver.name for solver in solvers() if solver.available]
K6 = Instance.from_graph(nx.complete_graph(6))


def by_sat(instance, solver, seconds=None, **settings):
    return minimize(instance, Settings(solver=solver, lp=False, **settings), Deadline(seconds))


@pytest.mark.parametrize("solver", PRESENT)
def test_every_solver_optimises_draws_and_refutes(solver):
    assert by_sat(K6, solver).lower == 3
    edges = list(nx.complete_bipartite_graph(3, 4).edges)
    weighted = Instance.from_edges(edges, objective=dict.fromkeys(disjoint_pairs(edges), 2))
    result = by_sat(weighted, solver, heuristic=False)
    assert (result.status, result.upper) == ("optimal", 4)
    capped = Instance.from_edges(edges, capacities=[(disjoint_pairs(edges), 1)])
    assert by_sat(capped, solver).status == "infeasible"


@pytest.mark.parametrize("solver", PRESENT)
def test_running_out_of_time_is_not_a_refutation(solver):
    result = by_sat(Instance.from_graph(nx.complete_graph(9)), solver, 0.15)
    assert result.status == "bounded" and result.lower < 36


def script(tmp_path, body):
    (tmp_path / "my solver.py").write_text(body)
    return "exec:" + shlex.join([sys.executable, "-S", str(tmp_path / "my solver.py")])


def test_an_inner_search_uses_the_solver_that_its_settings_name(tmp_path):
    bracket = Bracket.of(K6, Settings(solver=script(tmp_path, "print('s MINE')"), lp=False, heuristic=False))
    with pytest.raises(SolverError, match="MINE"):
        finish(narrow(bracket), Deadline(60))


@pytest.mark.parametrize(
    ("body", "message"),
    [
        ("import os; print('s UNSATISFIABLE', flush=True); os.abort()", "killed by signal"),
        ("print('s UNSATISFIABLE'); raise OSError('disk full')", "exit code 1.*disk full"),
        ("raise SystemExit(20)", "no 's' line"),
        ("print('hello')", "no 's' line"),
        ("print('s UNKNOWN')", "UNKNOWN"),
        ("print('s UNSATISFIABLE'); raise SystemExit(10)", "no clear answer"),
        ("print('s SATISFIABLE\\ns UNSATISFIABLE')", "no clear answer"),
        ("print('s SATISFIABLE\\nv 1 two 0')", "not a list of literals"),
        ("print('s SATISFIABLE\\nv 1 2 0')", "do not satisfy"),
    ],
)
def test_nonsense_is_an_error(tmp_path, body, message):
    with pytest.raises(SolverError, match=message):
        by_sat(K6, script(tmp_path, body))


def test_the_time_limit_leaves_no_process(tmp_path):
    record = tmp_path / "pids"
    body = f"import os, time\nos.fork()\nprint(os.getpid(), file=open({str(record)!r}, 'a'), flush=True)\n"
    body += "time.sleep(99)"
    ticks = lambda: 9.0 * (record.exists() and len(record.read_text().split()) == 2)  # noqa: E731
    result = minimize(K6, Settings(solver=script(tmp_path, body), lp=False), Deadline(1, ticks))
    assert (result.status, result.lower) == ("bounded", 0)

    def running(pid):
        try:
            return psutil.Process(int(pid)).status() != psutil.STATUS_ZOMBIE
        except psutil.NoSuchProcess:
            return False

    patience = time.monotonic() + 30
    while any(map(running, record.read_text().split())):
        assert time.monotonic() < patience


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("glucos4", "did you mean"),
        ("exec:", "needs a command"),
        ("exec:no-such-solver", "not found"),
        ("exec:'", "read"),
    ],
)
def test_a_bad_name_is_refused(name, message):
    with pytest.raises(SolverError, match=message):
        find(name)


def test_a_solver_without_proofs_says_so_before_it_starts():
    with pytest.raises(SolverError, match="writes no proofs"):
        find("kissat", proofs=True)


@pytest.fixture
def plug_ins(tmp_path):
    """Runs satcr with the documented plug-in installed, and three broken ones."""
    page = (ROOT / "docs" / "solvers.md").read_text()
    (tmp_path / "my_solver.py").write_text(re.search(r"```py\w*\n(# my_solver.py.*?)```", page, re.S)[1])
    (tmp_path / "broken.py").write_text(
        "from my_solver import MySolver\n"
        "class Crashes(MySolver):\n    incremental = True\n"
        "    def solve(self, *_): raise OSError('out of cheese')\n"
        "class Invents(MySolver):\n    incremental = True\n    def solve(self, *_): return True\n"
        "    def model(self): return []\n"
    )
    (tmp_path / "mine-1.dist-info").mkdir()
    (tmp_path / "mine-1.dist-info" / "METADATA").write_text("Metadata-Version: 2.1\nName: mine\nVersion: 1\n")
    (tmp_path / "mine-1.dist-info" / "entry_points.txt").write_text(
        "[satcr.solvers]\nmine = my_solver:MySolver\nabsent = nowhere:Solver\n"
        "crashes = broken:Crashes\ninvents = broken:Invents\n"
    )
    path = os.pathsep.join(filter(None, [str(tmp_path), os.environ.get("PYTHONPATH")]))
    return lambda *words: subprocess.run(
        [sys.executable, "-m", "satcr", *words],
        env=os.environ | {"PYTHONPATH": path},
        capture_output=True,
        text=True,
    )


def test_the_documented_plug_in_is_found_and_works(plug_ins):
    assert "mine" in plug_ins("solvers").stdout
    assert '"lower": 2' in plug_ins("solve", "petersen", "--no-lp", "--solver", "mine", "--json").stdout


@pytest.mark.parametrize(
    ("name", "message"),
    [("absent", "failed to load"), ("crashes", "out of cheese"), ("invents", "does not satisfy")],
)
def test_a_broken_plug_in_is_an_error(plug_ins, name, message):
    run = plug_ins("solve", "petersen", "--no-lp", "--solver", name)
    assert run.returncode == 2 and message in run.stderr and "Traceback" not in run.stderr
