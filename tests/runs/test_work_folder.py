"""`solve --work`, and a certificate that is already there. cr(K7) = 9 and cr(K8) = 18 are Guy's."""

import errno
import json
import os
import shutil
import signal
import zipfile
from pathlib import Path

import networkx as nx
import pytest
from folders import RELEASED
from running import SATCR, eventually, satcr, started

from satcr.certificate.store import reader
from satcr.checker.verify import check
from satcr.runs.work_folder import WorkFolder
from satcr.solver import solve

SAMPLES = RELEASED / "version1"


@pytest.fixture(autouse=True)
def in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def searched(monkeypatch):
    """The names of the instances for which a search has begun."""
    names, run = [], solve.Search.run
    monkeypatch.setattr(
        solve.Search, "run", lambda it, *more: names.append(it.instance.name) or run(it, *more)
    )
    return names


def bounds(ran):
    return [(record["lower"], record["upper"]) for record in ran.records]


def test_a_collection_skips_what_is_done_and_more_time_retries_what_is_open(searched):
    command = ["solve", "K5", "K14", "C4", "K3,3", "--json", "--work", "w", "--time-limit"]
    first = satcr(*command, 0.3)
    assert (first.code, len(searched)) == (3, 4)
    unsettled = [record["name"] for record in first.records if record["status"] == "bounded"]
    searched.clear()
    assert bounds(satcr(*command, 0.3)) == bounds(first) and not searched
    again = satcr(*command, 0.4)
    assert searched == unsettled and "K14" in searched
    assert again.records[1]["lower"] >= first.records[1]["lower"]


def test_one_graph_always_goes_on(searched):
    for _ in range(2):
        assert satcr("solve", "K14", "--time-limit", 0.01, "--work", "w").code == 3
    assert searched == ["K14", "K14"]


def test_workers_use_the_folder_too():
    first = satcr("solve", "K5", "K7", "K6", "--json", "--work", "w", "--jobs", 2)
    assert bounds(first) == [(1, 1), (9, 9), (3, 3)]
    assert check("w/certificates/2.zip").claim["lower"] == 9
    ran = satcr(
        "solve", "K5", "K7", "K6", "--json", "--work", "w", "--time-limit", 0, "--certificate", "c.zip"
    )
    assert bounds(ran) == bounds(first)
    assert check("c-2.zip").claim["status"] == "optimal"


def test_a_folder_for_other_input_is_refused_and_kept():
    satcr("solve", "K6", "--work", "w")
    before = Path("w/certificates/1.zip").read_bytes()
    ran = satcr("solve", "K3,3", "--work", "w")
    assert (ran.code, ran.out) == (2, "") and "other input" in ran.err
    assert Path("w/certificates/1.zip").read_bytes() == before


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("solve.json", '{"version": 2}', "needs a newer satcr"),
        ("solve.json", "[]", "does not describe"),
        ("results.jsonl", "mine", "no solve.json"),
    ],
)
def test_a_foreign_folder_is_refused(name, text, cause):
    os.mkdir("w")
    Path("w", name).write_text(text)
    ran = satcr("solve", "K5", "--work", "w")
    assert ran.code == 2 and cause in ran.err
    assert Path("w", name).read_text() == text


def test_fields_of_a_later_release_are_kept():
    satcr("solve", "K5", "--work", "w")
    journal = Path("w/results.jsonl")
    journal.write_text(json.dumps(json.loads(journal.read_text()) | {"later": [1]}) + "\n")
    satcr("solve", "K5", "--work", "w")
    record = json.loads(journal.read_text())
    assert (record["runs"], record["later"]) == (2, [1])


def test_two_runs_do_not_share_a_folder():
    folder = WorkFolder("w")
    assert "another solve" in satcr("solve", "K5", "--work", "w").err
    folder.close()


def test_version_1_opens(searched):
    shutil.copytree(SAMPLES / "work", "w")
    ran = satcr("solve", "K6", "K14", "--json", "--work", "w", "--time-limit", 0.1)
    assert (bounds(ran)[0], bounds(ran)[1][1], searched) == ((3, 3), 315, [])


def rewrite(path, **fields):
    with zipfile.ZipFile(path) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    members["certificate.json"] = json.dumps(json.loads(members["certificate.json"]) | fields)
    with zipfile.ZipFile(path, "w") as archive:
        for name, data in members.items():
            archive.writestr(name, data)


@pytest.mark.parametrize(
    "spoil",
    [
        lambda path: rewrite(path, lower=4, upper=4),
        lambda path: rewrite(path, lower=2, upper=2),
        lambda path: path.write_bytes(path.read_bytes()[:200]),
        lambda path: shutil.copy(path.with_name("1.zip"), path),
        lambda path: path.unlink(),
    ],
)
def test_what_is_read_back_is_checked(spoil):
    command = ["solve", "K5", "K6", "--json", "--work", "w"]
    satcr(*command)
    spoil(Path("w/certificates/2.zip"))
    journal = Path("w/results.jsonl")
    journal.write_text(journal.read_text().replace(": 3", ": 4") + '{"index": 3, "ins')
    assert bounds(satcr(*command)) == [(1, 1), (3, 3)]
    assert check("w/certificates/2.zip").claim["lower"] == 3


def test_only_an_unchanged_certificate_of_a_collection_skips_the_checker(monkeypatch):
    checked, check_solution = [], reader.check_solution
    monkeypatch.setattr(reader, "check_solution", lambda *args: checked.append(check_solution(*args)))
    command = ["solve", "K5", "K6", "K3,3", "--json", "--work", "w"]
    first = satcr(*command)
    assert (satcr(*command).out, checked) == (first.out, [])
    rewrite(Path("w/certificates/2.zip"), name="K99")
    assert (satcr(*command).out, len(checked)) == (first.out, 1)
    os.remove("w/results.jsonl")
    assert (bounds(satcr(*command)), len(checked)) == (bounds(first), 4)


def test_a_full_disk_stops_the_run_but_keeps_the_result(monkeypatch):
    satcr("solve", "K5", "--work", "w")
    replace = os.replace

    def full(draft, path):
        if str(path).endswith(".zip"):
            raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))
        replace(draft, path)

    command = ["solve", "K5", "K6", "K7", "--json", "--work", "w"]
    with monkeypatch.context() as patch:
        patch.setattr(os, "replace", full)
        ran = satcr(*command)
    assert (ran.code, bounds(ran)) == (2, [(1, 1), (3, 3)]) and "No space" in ran.err
    assert bounds(satcr(*command)) == [(1, 1), (3, 3), (9, 9)]


def test_a_kill_keeps_the_bounds():
    with started([*SATCR, "solve", "K14", "--work", "w"]) as process:
        eventually(Path("w/certificates/1.zip").exists)
        process.send_signal(signal.SIGKILL)
    claim = check("w/certificates/1.zip").claim
    ran = satcr("solve", "K14", "--json", "--work", "w", "--time-limit", 0)
    assert bounds(ran) == [(claim["lower"], claim["upper"])]


@pytest.mark.parametrize("flags", [[], ["--at-most", 30], ["--no-lp"]])
def test_a_short_run_keeps_a_stronger_certificate(flags):
    assert satcr("solve", "K8", "--certificate", "c.zip").code == 0
    ran = satcr("solve", "K8", "--certificate", "c.zip", "--json", "--time-limit", 0, *flags)
    assert (ran.code, bounds(ran), check("c.zip").claim["status"]) == (0, [(18, 18)], "optimal")


def test_a_certificate_of_the_release_with_a_clausal_proof_is_taken_over():
    shutil.copy(SAMPLES / "certificates" / "k7.zip", "c.zip")
    assert satcr("solve", "K7", "--certificate", "c.zip", "--time-limit", 0).code == 0
    assert check("c.zip").claim["lower"] == 9


def test_each_block_goes_on_from_its_share_of_a_certificate(monkeypatch):
    """K7 and K5 are settled in the certificate, with a subdivided edge and a doubled one. K8 is not."""
    graph = nx.MultiGraph(nx.disjoint_union_all(map(nx.complete_graph, (7, 8, 5))))
    graph.remove_edge(0, 1)
    graph.add_edges_from([(0, 20), (20, 1), (15, 16), (6, 7)])
    nx.write_edgelist(graph, "g.txt", data=False)
    narrow, worked_on = solve.narrow, []

    def watched(bracket):
        worked_on.append(size := len(bracket.core.vertices))
        for _ in narrow(bracket):
            if size == skipped and bracket.crossings is not None:
                return
            yield

    monkeypatch.setattr(solve, "narrow", watched)
    command, skipped = ["solve", "g.txt", "--multi", "--json", "--certificate", "c.zip"], 8
    assert satcr(*command).code == 3
    skipped, worked_on[:] = None, []
    assert (bounds(satcr(*command)), worked_on) == ([(28, 28)], [8])
    assert check("c.zip").claim["status"] == "optimal"


def test_another_instance_or_no_certificate_is_replaced():
    Path("c.zip").write_text("junk")
    for graph, value in (("K6", 3), ("K5", 1)):
        assert satcr("solve", graph, "--certificate", "c.zip").code == 0
        assert check("c.zip").claim["lower"] == value


def test_running_out_of_memory_keeps_the_bounds(monkeypatch):
    narrow = solve.narrow

    def greedy(bracket):
        for _ in narrow(bracket):
            if bracket.crossings is not None:
                raise MemoryError
            yield

    monkeypatch.setattr(solve, "narrow", greedy)
    ran = satcr("solve", "K9", "--json", "--certificate", "c.zip")
    [(lower, upper)] = bounds(ran)
    assert (ran.code, ran.records[0]["error"]) == (3, "out of memory") and 15 <= lower < 36 <= upper
    assert check("c.zip").claim["lower"] == lower

    def nothing(*_):
        raise MemoryError

    monkeypatch.setattr(solve, "cores", nothing)
    assert satcr("solve", "K9").code == 70


def test_a_users_module_does_not_reach_a_solver_process():
    Path("random.py").write_text("raise SystemExit('not the standard library')")
    ran = satcr("solve", "K6", "--no-lp", "--solver", "kissat404", "--json")
    assert bounds(ran) == [(3, 3)]
