import io
import json
import os
import sys

import networkx as nx
import pytest
from oracles import is_good_drawing
from pysat.examples.rc2 import RC2
from pysat.formula import CNF, WCNF
from pysat.solvers import Solver
from running import satcr

from satcr import Interrupted, Result

K5 = [[u, v] for u in range(5) for v in range(u)]


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def write(name, text):
    with open(name, "w", encoding="utf-8") as file:
        file.write(text)
    return name


def test_json_has_the_promised_fields_and_a_real_drawing():
    ran = satcr("solve", "petersen", "K3,4", "--json", "C5")
    assert ran.code == 0
    for record, value in zip(ran.records, (2, 2, 0), strict=True):
        assert (record["status"], record["lower"], record["upper"]) == ("optimal", value, value)
        assert record["seconds"] >= 0
        assert is_good_drawing(**record["drawing"])
        assert sum(map(len, record["drawing"]["crossings"])) == 2 * value
    assert [record["name"] for record in ran.records] == ["petersen", "K3,4", "C5"]
    assert nx.is_isomorphic(nx.Graph(ran.records[0]["drawing"]["edges"]), nx.petersen_graph())


def test_people_get_the_counts_read_the_value_and_the_crossings():
    code, out, _ = satcr("solve", "K5", "--quiet")
    assert code == 0
    assert out.startswith("K5 (5 vertices, 10 edges): crossing number 1 ")
    assert out.count(" crosses ") == 2


def test_infeasible_is_an_answer():
    pairs = [[e, f] for e in range(10) for f in range(e)]
    ran = satcr(
        "solve",
        write("a.json", json.dumps({"edges": K5, "capacities": [{"pairs": pairs, "max": 0}]})),
        "--json",
    )
    assert ran.code == 0
    assert [ran.records[0][key] for key in ("status", "lower", "upper", "drawing")] == [
        "infeasible",
        *[None] * 3,
    ]


def test_a_time_limit_gives_true_bounds_and_exit_3():
    ran = satcr("solve", "K12", "K5", "--time-limit", 0.5, "--json")
    hard = ran.records[0]
    assert (ran.code, hard["status"]) == (3, "bounded")
    assert hard["lower"] <= 150
    assert hard["upper"] is None or (hard["upper"] >= 150 and is_good_drawing(**hard["drawing"]))
    assert "only bounds" in ran.err


def test_ctrl_c_while_compiling_does_not_give_the_bounds_of_the_warm_up_graph(monkeypatch):
    def interrupted():
        raise Interrupted(Result("", "bounded", 2, 3, 0.0, None))

    monkeypatch.setattr("satcr.solver.warm_up.warm_up", interrupted)
    ran = satcr("solve", "K5", "--json")
    assert (ran.code, ran.records[0]["lower"], ran.records[0]["upper"]) == (130, 0, None)


def test_a_settled_threshold_is_an_answer_though_the_value_is_not_known():
    ran = satcr("solve", "K12", "K6", "K5", "C4", "--at-most", 2, "--json")
    assert ran.code == 0
    assert [record["answer"] for record in ran.records] == [False, False, True, True]
    assert ran.records[0]["status"] == "bounded"


@pytest.mark.parametrize("jobs", [1, 2])
def test_a_collection_on_standard_input_with_one_bad_graph(monkeypatch, jobs):
    graphs = [graph for graph in nx.graph_atlas_g() if len(graph) == 6 and nx.is_connected(graph)]
    lines = [nx.to_graph6_bytes(graph, header=False) for graph in graphs]
    text = b"".join([*lines[:50], b"E~\n", *lines[50:]])
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BufferedReader(io.BytesIO(text))))
    ran = satcr("solve", "-", "--json", "--jobs", jobs)
    assert ran.code == 2
    assert "51" in ran.err.splitlines()[0]
    assert [record["graph6"] for record in ran.records] == [line.decode().strip() for line in lines]
    assert [record["index"] for record in ran.records] == [*range(1, 51), *range(52, 114)]
    assert [record["upper"] == 0 for record in ran.records] == [nx.is_planar(graph) for graph in graphs]
    counts = dict(line.split() for line in ran.err.splitlines()[3:])
    assert (counts["0"], counts["3"], counts["errors"], counts["total"]) == ("99", "1", "1", "113")


def test_multi_keeps_parallel_edges():
    file = write("twice.txt", "".join(f"{u} {v}\n" for u, v in K5 * 2))
    merged, kept = satcr("solve", file, "--json"), satcr("solve", file, "--json", "--multi")
    assert (merged.records[0]["upper"], merged.records[0]["edge_count"]) == (1, 10)
    assert "twice.txt" in merged.err
    assert (kept.records[0]["upper"], kept.records[0]["edge_count"]) == (4, 20)
    assert satcr("solve", file, "--quiet").err == ""


def test_names_cannot_steer_the_terminal():
    edges = [[f"\x1b[2J{u}\n", f"\x1b[2J{v}\n"] for u, v in K5]
    ran = satcr("solve", write("a\x1b[31m\nb.json", json.dumps({"edges": edges})), "--quiet")
    assert ran.code == 0
    assert "\x1b" not in ran.out
    assert len(ran.out.splitlines()) == 3


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("solve no-such-file.gml", "no-such-file.gml"),
        ("solve K5 --solver cadicle", "unknown solver"),
        ("solve K5 --solver exec:no-such-program", "no-such-program"),
        ("solve K5 --solver minisat22 --certificate a.zip", "proofs"),
        ("solve K6 --solver exec:true --no-lp", "no clear answer"),
        ("solve K5 --time-limit nan", "--time-limit"),
        ("solve K5 --time-limit -1", "--time-limit"),
        ("solve K5 --jobs 0", "--jobs"),
        ("solve K5 --at-most 1.5", "--at-most"),
        ("solve K5 --cert a.zip", "--cert"),
        ("solve K30 --draw missing/a.svg", "missing"),
        ("solve K30 --draw a.bmp", "a.bmp"),
        ("solve K30 --certificate missing/a.zip", "missing"),
        ("solve K30 --certificate .", "folder"),
        ("solve K30 --certificate a.svg --draw a.svg", "another name"),
        ("encode K5 -o missing/a.cnf", "missing"),
        ("encode K5 -o - --json", "standard output"),
        ("forces K4 -a 2 -d 2 -m 7", "m"),
        ("census 8 --out a", "geng"),
        ("census no-such-file.g6 --out a", "no-such-file.g6"),
        ("check no-such-file.zip", "no-such-file.zip"),
        ("check .", "."),
        ("sovle K5", "sovle"),
    ],
)
def test_bad_usage_gets_exit_2_and_its_cause_and_writes_nothing(words, cause):
    ran = satcr(*words.split())
    assert (ran.code, ran.out) == (2, "")
    assert cause in ran.err.splitlines()[-1]
    assert "Traceback" not in ran.err
    assert os.listdir() == []


def test_the_input_is_never_overwritten():
    file = write("a.txt", "0 1\n1 2\n")
    assert satcr("solve", file, "--certificate", "./a.txt").code == 2
    assert satcr("encode", file, "-o", file).code == 2
    assert os.path.getsize(file) == 8


def test_a_failed_write_loses_neither_the_result_nor_the_other_files():
    os.mkdir("out-1.zip")
    ran = satcr("solve", "K5", "K6", "--certificate", "out.zip", "--draw", "out.svg", "--json")
    assert ran.code == 2
    assert "out-1.zip" in ran.err
    assert [record["upper"] for record in ran.records] == [1, 3]
    assert sorted(os.listdir()) == ["out-1.svg", "out-1.zip", "out-2.svg", "out-2.zip"]


def test_a_device_is_written_to_and_a_link_is_followed():
    os.mkfifo("pipe")
    reader = os.open("pipe", os.O_RDONLY | os.O_NONBLOCK)
    os.symlink("real.svg", "link.svg")
    assert satcr("solve", "K5", "--certificate", "pipe", "--draw", "link.svg").code == 0
    assert os.read(reader, 2) == b"PK"
    os.close(reader)
    assert os.path.islink("link.svg")
    assert os.path.getsize("real.svg") > 0


def test_certificates_come_back_from_workers_and_check():
    assert satcr("solve", "K5", "K6", "--certificate", "out.zip", "--jobs", 2).code == 0
    claims = [satcr("check", f"out-{i}.zip", "--json").records[0]["claim"] for i in (1, 2)]
    assert [(claim["lower"], claim["upper"]) for claim in claims] == [(1, 1), (3, 3)]


def test_check_exports_what_it_accepts_and_rejects_what_is_cut_off():
    assert satcr("solve", "K6", "--no-lp", "--certificate", "a.zip").code == 0
    accepted = satcr("check", "a.zip", "--export", "proofs")
    assert (accepted.code, accepted.out.count("\n")) == (0, 1)
    formulas = [name for name in os.listdir("proofs") if name.endswith(".cnf")]
    assert formulas
    for name in formulas:
        assert not Solver(bootstrap_with=CNF(from_file=f"proofs/{name}")).solve()
    assert satcr("check", "a.zip", "--max-bytes", 10).code == 1
    os.truncate("a.zip", os.path.getsize("a.zip") // 2)
    rejected = satcr("check", "a.zip")
    assert rejected.code == 1
    assert rejected.out.startswith("rejected: ")


def test_an_outside_solver_finds_the_published_value_in_encoded_files():
    assert satcr("encode", "petersen", "-o", "a.wcnf", "--exact").code == 0
    with RC2(WCNF(from_file="a.wcnf")) as solver:
        solver.compute()
        assert solver.cost == 2
    for most, possible in ((1, False), (2, True)):
        text = satcr("encode", "petersen", "-o", "-", "--at-most", most).out
        assert Solver(bootstrap_with=CNF(from_string=text)).solve() is possible


def test_encode_writes_no_exact_file_without_a_finished_solve():
    assert satcr("encode", "K11", "-o", "a.wcnf", "--exact", "--time-limit", 0.1).code == 3
    assert os.listdir() == []


def test_every_solver_listed_as_the_default_works():
    (default,) = (record for record in satcr("solvers", "--json").records if record["default"])
    assert default["name"] in satcr("solvers").out
    assert satcr("solve", "K6", "--no-lp", "--solver", default["name"], "--json").records[0]["lower"] == 3
