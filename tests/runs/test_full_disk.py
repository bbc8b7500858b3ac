"""Writes that fail. A limit on the size of files stands for a full disk, and the checker is the judge.

`sealed_wrongly/` has what satcr 0.2.0 left under such a limit, each folder with one broken certificate.
"""

import contextlib
import json
import math
import os
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
import zipfile
from itertools import combinations
from pathlib import Path

import networkx as nx
import pytest
from running import SATCR, satcr

import satcr as api
from satcr.base.errors import InputError
from satcr.certificate.store import reader
from satcr.certificate.store.piece_file import PieceFile
from satcr.certificate.store.proof_store import ProofStore
from satcr.checker.verify import check
from satcr.cli.console import Console
from satcr.families.census_record import CensusRecord
from satcr.model.instance import Instance
from satcr.runs.census import atlas, graph6_of
from satcr.runs.census_folder import CensusFolder
from satcr.runs.census_run import left_to_do
from satcr.runs.prove import Prove
from satcr.solver import solve
from satcr.solver.bracket import Bracket
from satcr.solver.sat.backends.pysat_engines import ENGINES, PySatEngine
from satcr.solver.sat.backends.registry import find
from satcr.solver.settings import Settings
from satcr.workers.child import Child, attempt

resource = pytest.importorskip("resource")

SEALED_WRONGLY = Path(__file__).parent / "sealed_wrongly"
SIZES = [0, 20, 300, 900, 2000, 4096, 7000, 10_000, 16_000, 30_000, 10**6]
COLLECTION = ["solve", "K5", "K6", "K3,3", "--no-lp", "--json"]


@pytest.fixture(autouse=True)
def in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture(autouse=True, scope="module")
def compiled(tmp_path_factory):
    """The kernels are written while there is room."""
    path = tmp_path_factory.mktemp("warm") / "c.zip"
    for command, graph in (("solve", "K6"), ("prove", "K1,3"), ("prove", "K3xCn")):
        assert satcr(command, graph, "--no-lp", "--certificate", path).code == 0 and check(path)


@contextlib.contextmanager
def room_for(size):
    """Python ignores SIGXFSZ, so a write past the limit fails as it does on a full disk."""
    before = resource.getrlimit(resource.RLIMIT_FSIZE)
    with pytest.MonkeyPatch.context() as patch:
        # Some releases of Python would leave half a .pyc file, and fail on it ever after.
        patch.setattr(sys, "dont_write_bytecode", True)
        patch.setenv("PYTHONDONTWRITEBYTECODE", "1")
        resource.setrlimit(resource.RLIMIT_FSIZE, (size, before[1]))
        try:
            yield
        finally:
            resource.setrlimit(resource.RLIMIT_FSIZE, before)


def cramped(size, *command):
    """The run ends well or says what it could not write, and leaves no certificate that is rejected."""
    with room_for(size):
        ran = satcr(*command)
    assert ran.code in (0, 2) and "bug" not in ran.err and "Traceback" not in ran.err, (size, ran.err)
    assert ran.code == 0 or "cannot be written: File too large" in ran.err, (size, ran.err)
    assert all(map(check, Path().rglob("*.zip"))), size
    assert not list(Path().rglob("*.part"))
    return ran


def folders(sizes):
    for size in sizes:
        os.mkdir(str(size))
        with contextlib.chdir(str(size)):
            yield size


def values(ran):
    return [record["lower"] for record in ran.records if record["status"] == "optimal"]


def test_solve_keeps_its_answer_and_writes_whole_files_or_none():
    command = ["solve", "K6", "--no-lp", "--json", "--certificate", "c.zip"]
    codes = set()
    for size in folders(SIZES):
        ran = cramped(size, *command)
        assert values(ran) == [3] and Path("c.zip").exists() == (ran.code == 0)
        assert ran.code == 0 or "c.zip" in ran.err
        codes.add(ran.code)
        assert satcr(*command).code == 0 and check("c.zip").claim["lower"] == 3
    assert codes == {0, 2}


def test_a_work_folder_ends_whole():
    command = [*COLLECTION, "--work", "w"]
    for size in folders(SIZES):
        ran = cramped(size, *command)
        assert ran.code == 2 or len(os.listdir("w/certificates")) == 3
        again = satcr(*command)
        assert (again.code, values(again)) == (0, [1, 3, 1]) and "satcr:" not in again.err
        assert [check(f"w/certificates/{n}.zip").claim["lower"] for n in (1, 2, 3)] == [1, 3, 1]


@pytest.mark.parametrize(
    ("family", "sizes"), [("K1,3", [0, 4096, 24_000]), ("K3xCn", [900, 2000, 4096, 10**6])]
)
def test_prove_keeps_its_formula_and_ends_whole(family, sizes):
    command = ["prove", family, "--no-lp", "--json", "--certificate", "c.zip"]
    for size in folders(sizes):
        ran = cramped(size, *command)
        assert ran.records[0]["status"] == "proved" and Path("c.zip").exists() == (ran.code == 0)
        assert satcr(*command).code == 0 and check("c.zip").claim["status"] == "proved"


def census_is_whole(folder):
    [line] = map(json.loads, Path(folder, "results.jsonl").read_text().splitlines())
    [certificate] = Path(folder, "certificates").iterdir()
    is_named = line["certificate_checked"] and Path(folder, line["certificate"]) == certificate
    return is_named and check(certificate).claim["status"] == "proved"


@pytest.fixture
def lasting_worker(monkeypatch):
    """This process works for the census. That is quick, and like a Dask worker it outlives the run."""
    monkeypatch.setattr(Child, "call", lambda _, function: attempt(function))


@pytest.mark.parametrize(
    ("graph6", "family", "sizes"), [("CF", "GxPn", [24_000]), ("Bw", "GxCn", [*SIZES[:6], 10**6])]
)
def test_a_census_ends_whole(lasting_worker, graph6, family, sizes):
    command = ["census", "../g.g6", "--family", family, "--no-lp", "--certificates", "--out", "c"]
    Path("g.g6").write_text(graph6)
    for size in folders(sizes):
        assert cramped(size, *command).code == 2 or census_is_whole("c")
        assert satcr(*command).code == 0 and census_is_whole("c")


@pytest.mark.parametrize(
    "command",
    [
        ["solve", "K5", "--draw", "out.svg"],
        ["solve", "K5", "--latex", "out.tex"],
        ["encode", "K5", "-o", "out.wcnf"],
    ],
)
def test_a_file_that_lacks_one_byte_leaves_the_old_one(command):
    assert satcr(*command).code == 0
    path = Path(command[-1])
    size = path.stat().st_size
    path.write_text("old")
    ran = cramped(size - 1, *command)
    assert (ran.code, path.read_text()) == (2, "old") and path.name in ran.err


def test_a_proof_that_lacks_its_last_bytes_is_noticed():
    command = ["solve", "K6", "--no-lp", "--certificate"]
    satcr(*command, "whole.zip")
    with zipfile.ZipFile("whole.zip") as archive:
        size = archive.getinfo("proofs/0.drat").file_size
    assert [cramped(size - lack, *command, f"{lack}.zip").code for lack in (0, 1, 2, 9)] == [0, 2, 2, 2]


def test_python_gets_the_result_with_the_error():
    with room_for(10_000), pytest.raises(api.IncompleteError, match="TMPDIR") as caught:
        api.solve("K6", lp=False, certificate="c.zip")
    assert (caught.value.result.lower, os.listdir()) == (3, [])


def test_a_temporary_folder_that_takes_no_file(monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", "gone")
    ran = satcr("solve", "K6", "--no-lp", "--json", "--certificate", "c.zip")
    assert (ran.code, values(ran)) == (2, [3]) and "gone (TMPDIR)" in ran.err
    ran = satcr("solve", "K6", "--no-lp", "--solver", "kissat404")
    assert ran.code == 2 and "gone (TMPDIR)" in ran.err


def pigeons(solver, holes):
    """One more pigeon than there are holes."""
    sits = [[pigeon * holes + hole + 1 for hole in range(holes)] for pigeon in range(holes + 1)]
    for row in sits:
        solver.add_clause(row)
    for one, other in combinations(sits, 2):
        for a, b in zip(one, other, strict=True):
            solver.add_clause([-a, -b])


@pytest.mark.parametrize(
    "engine", [name for name, (_, pauses, proofs) in ENGINES.items() if pauses and proofs]
)
def test_a_gap_in_the_middle_of_a_proof_is_noticed(engine):
    with contextlib.closing(find(engine).new(True, 0)) as solver:
        pigeons(solver, 7)
        with room_for(100):
            assert solver.solve((), 0.2) is None
        assert solver.solve((), math.inf) is False
        with pytest.raises(InputError, match="a write failed"):
            solver.proof()


OUTSIDE = """
import os, sys
from pysat.solvers import Cadical195
clauses = [[int(word) for word in line.split()[:-1]] for line in list(open(sys.argv[1]))[1:]]
with Cadical195(bootstrap_with=clauses, with_proof=True) as solver:
    if solver.solve():
        print("s SATISFIABLE\\nv", *solver.get_model(), 0)
    else:
        steps = solver.get_proof()
        open(sys.argv[2], "w").write("".join(step + "\\n" for step in {kept}))
        print("s UNSATISFIABLE")
"""


@pytest.mark.parametrize(
    ("kept", "code"), [("steps", 0), ("steps[:5] + steps[-5:]", 2), ("steps[: len(steps) // 2]", 2)]
)
def test_the_proof_of_an_outside_program_is_checked(kept, code):
    Path("solver.py").write_text(OUTSIDE.format(kept=kept))
    solver = f"exec:{shlex.quote(sys.executable)} solver.py {{cnf}} {{proof}}"
    ran = satcr("solve", "K7", "--no-lp", "--max-per-edge", 1, "--solver", solver, "--certificate", "c.zip")
    assert (ran.code, Path("c.zip").exists()) == (code, code == 0)
    assert check("c.zip") if code == 0 else "does not check" in ran.err


@pytest.mark.parametrize(
    ("script", "file"), [("true", "formula"), ("exec yes", "answer"), ("exec yes > $1", "proof")]
)
def test_an_outside_program_that_runs_out_of_room_leaves_the_bounds(script, file):
    solver = f"exec:sh -c {shlex.quote(script)} {{cnf}} {{proof}}"
    size = 100 if file == "formula" else 10**6
    ran = cramped(size, "solve", "K6", "--no-lp", "--json", "--solver", solver)
    assert (ran.code, ran.records[0]["status"]) == (2, "bounded") and f"the {file} " in ran.err


def test_a_solver_in_a_child_process_says_that_its_proof_is_lost():
    with contextlib.closing(find("lingeling").new(True, 0)) as solver:
        pigeons(solver, 6)
        with room_for(2000):
            assert solver.solve((), 100) is False
        with pytest.raises(InputError, match="File too large"):
            solver.proof()


def lemma_by_sat():
    """For K3,5, whose crossing number is 4."""
    instance = Instance.from_graph(nx.complete_bipartite_graph(3, 5))
    bracket = Bracket.of(instance, Settings(lp=False, certify=True), parity_only=True)
    bracket.upper = 4
    for _ in solve.narrow(bracket):
        if bracket.done:
            break
    return bracket.parts[0].bound


def test_no_lemma_is_made_of_a_lost_proof():
    with room_for(10), pytest.raises(InputError, match="File too large"):
        lemma_by_sat()


def test_a_stored_lemma_whose_proof_was_cut_short_gives_way_to_a_whole_one(monkeypatch):
    path, notices, proof = Path("1.bin"), [], PySatEngine.proof
    with monkeypatch.context() as patch:
        patch.setattr(PySatEngine, "proof", lambda solver: proof(solver)[:-1])
        instance = ProofStore(path).keep(lemma_by_sat()).instance
    store = ProofStore(path, notices.append)
    assert store.find(instance) is None and "cut off" in notices[0]
    store.keep(lemma_by_sat())
    assert ProofStore(path).find(instance).value == 4


def test_a_temporary_shelf_keeps_in_memory_what_it_has_no_room_for():
    piece_file, pieces = PieceFile(), [b"a" * 100, b"b" * 5000, b"c" * 100]
    with room_for(1000):
        entries = [piece_file.put("key", piece) for piece in pieces]
    assert list(map(bytes, entries)) == pieces


def test_work_that_is_not_saved_at_the_time_limit_is_reported(monkeypatch):
    narrow = solve.narrow

    def saving_at_the_end(bracket):
        try:
            yield from narrow(bracket)
        finally:
            with contextlib.suppress(InputError), room_for(10):
                bracket.resources.store.piece_file.put("key", b"branches")

    monkeypatch.setattr(solve, "narrow", saving_at_the_end)
    ran = satcr("solve", "K14", "--time-limit", 0.05, "--work", "w")
    assert ran.code == 2 and "1.bin cannot be written" in ran.err and check("w/certificates/1.zip")


def line(key, status="open", **fields):
    return CensusRecord({"graph6": key, "status": status, "seconds": 0, "time_limit": 5} | fields)


def test_half_a_line_does_not_spoil_the_next():
    with contextlib.closing(CensusFolder("c", "auto")) as folder:
        with room_for(30), pytest.raises(InputError, match=re.escape("results.jsonl")):
            folder.add(line("a"))
        folder.add(line("b"))
    assert json.loads(Path("c/results.jsonl").read_text()) == line("b").fields


def test_an_open_graph_gets_a_certificate_in_place_of_a_failed_one_and_keeps_it():
    graphs = {graph6_of(graph): graph for graph in atlas(2)}
    [key], task = graphs, Prove(Settings(certify=True), 5)
    failed = line(key, certificate_checked=False, certificate_error="cut off", values={"1": 0})
    with contextlib.closing(CensusFolder("c", "auto")) as folder:
        folder.add(failed, b"broken")
        assert left_to_do(folder, graphs, task) == graphs
        folder.add(line(key, certificate_checked=True), b"whole")
        folder.add(failed)
        assert not left_to_do(folder, graphs, task)
    assert [path.read_bytes() for path in Path("c/certificates").iterdir()] == [b"whole"]


@pytest.mark.parametrize(("command", "unbuffered"), [("encode K5 -o -", "1"), ("--help", "")])
def test_standard_output_that_is_cut_short(command, unbuffered):
    environment = os.environ | {"PYTHONUNBUFFERED": unbuffered}
    with open("out", "wb") as out, room_for(100):
        run = subprocess.run([*SATCR, *command.split()], stdout=out, stderr=subprocess.PIPE, env=environment)
    assert run.returncode == 2
    assert run.stderr == b"satcr: error: standard output cannot be written: File too large\n"


def test_the_certificate_is_written_though_the_result_cannot_be_printed(monkeypatch):
    def full(*_):
        raise InputError("standard output cannot be written")

    monkeypatch.setattr(Console, "write", full)
    assert satcr("solve", "K6", "--certificate", "c.zip").code == 2 and check("c.zip").claim["lower"] == 3


def broken_copy(name):
    shutil.copytree(SEALED_WRONGLY / name, name)
    assert sum(not check(path) for path in Path(name).rglob("*.zip")) == 1


def test_a_collection_that_was_sealed_wrongly_heals_and_is_checked_only_once(monkeypatch):
    broken_copy("collection")
    ran = satcr(*COLLECTION, "--work", "collection")
    assert (ran.code, values(ran)) == (0, [1, 3, 1]) and "2.zip is not used" in ran.err
    assert all(map(check, Path().rglob("*.zip")))
    monkeypatch.delattr(reader, "read_lemmas")
    assert satcr(*COLLECTION, "--work", "collection") == (0, ran.out, ran.err[ran.err.index("\n") + 1 :])


def test_the_time_that_went_into_a_broken_certificate_does_not_count():
    command = ["solve", "K5", "K14", "--json", "--work", "w", "--time-limit"]
    satcr(*command, 0.01)
    journal = Path("w/results.jsonl")
    after_an_hour = json.loads(journal.read_text().splitlines()[1]) | {"lower": 300, "time_limit": 3600}
    journal.write_text(json.dumps(after_an_hour) + "\n")
    Path("w/certificates/2.zip").write_text("broken")
    satcr(*command, 0.01)
    assert json.loads(journal.read_text().splitlines()[1])["time_limit"] == 0.01


def test_the_folder_of_one_graph_heals():
    broken_copy("single")
    assert satcr("solve", "K6", "--no-lp", "--work", "single").code == 0
    assert check("single/certificates/1.zip").claim["lower"] == 3


def test_a_census_with_a_broken_certificate_heals(lasting_worker):
    broken_copy("census")
    Path("star.g6").write_text("CF\n")
    assert satcr("census", "star.g6", "--certificates", "--out", "census").code == 0
    assert census_is_whole("census")
