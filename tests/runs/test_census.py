import json
import shutil
import sys
from contextlib import closing

import pytest
from running import satcr

from satcr.base.errors import InputError
from satcr.families.census_record import CensusRecord
from satcr.runs import census
from satcr.runs.census import atlas
from satcr.runs.census_folder import CensusFolder
from satcr.runs.census_run import left_to_do
from satcr.runs.prove import Prove
from satcr.solver.settings import Settings


def lines(folder):
    return [json.loads(line) for line in (folder / "results.jsonl").read_text().splitlines()]


def record(graph6, status, **more):
    return CensusRecord(
        {"graph6": graph6, "status": status, "a": 1, "b": 0, "from_n": 1, "seconds": 1.0, **more}
    )


@pytest.fixture(scope="module")
def finished(tmp_path_factory):
    folder = tmp_path_factory.mktemp("census")
    return folder, satcr("census", 4, "--out", folder, "--certificates")


def test_the_atlas_has_as_many_graphs_as_oeis_a001349():
    assert [len(atlas(n)) for n in range(1, 8)] == [1, 1, 2, 6, 21, 112, 853]


def test_four_vertices_give_the_published_formulas_with_checked_certificates(finished):
    folder, ran = finished
    assert ran.code == 0
    assert "6 of 6 proved, 6 with a checked certificate" in ran.out
    # Klešč, The crossing numbers of products of paths and stars with 4-vertex graphs (1994).
    assert [(line["a"], line["b"]) for line in lines(folder)] == [
        (1, 1),
        (0, 0),
        (1, 1),
        (0, 0),
        (1, 1),
        (2, 0),
    ]
    for line in lines(folder):
        claim = satcr("check", folder / line["certificate"], "--json").records[0]["claim"]
        assert (line["certificate_checked"], claim["graph6"]) == (True, line["graph6"])
    assert {"index.html", "results.csv", "table.tex"} <= {file.name for file in folder.iterdir()}


def test_a_run_killed_in_the_middle_of_a_line_resumes(finished, tmp_path):
    folder = shutil.copytree(finished[0], tmp_path / "copy")
    before = lines(folder)
    kept = [json.dumps(before[i]) + "\n" for i in (5, 0, 3)]
    (folder / "results.jsonl").write_text("".join(kept) + json.dumps(before[2])[:70])
    ran = satcr("census", 4, "--out", folder, "--json")
    after = lines(folder)
    assert (ran.code, ran.records) == (0, after)
    assert "line 4" in ran.err
    assert [(line["graph6"], line["a"]) for line in after] == [(line["graph6"], line["a"]) for line in before]
    assert [after[i] for i in (0, 3, 5)] == [before[i] for i in (0, 3, 5)]


def test_another_method_is_refused_and_changes_nothing(finished):
    folder, before = finished[0], lines(finished[0])
    ran = satcr("census", 4, "--out", folder, "--method", "paper")
    assert (ran.code, lines(folder)) == (2, before)
    assert "--method auto" in ran.err


def test_a_dying_worker_costs_one_graph_which_the_next_run_takes_up(tmp_path):
    (graphs := tmp_path / "graphs.g6").write_text("C~\nC~\nBw\n")
    fatal = f"exec:{sys.executable} -c 'import os; os.kill(os.getppid(), 9)'"
    ran = satcr("census", graphs, "--out", tmp_path, "--no-lp", "--solver", fatal, "--time-limit", 100)
    crashed, planar = lines(tmp_path)
    assert (ran.code, crashed["status"], planar["status"]) == (3, "open", "proved")
    assert "signal 9" in crashed["error"]
    assert satcr("census", graphs, "--out", tmp_path, "--time-limit", 100).code == 0
    assert [line["a"] for line in lines(tmp_path)] == [2, 0]
    assert lines(tmp_path)[1] == planar


@pytest.mark.parametrize(
    ("limit", "certify", "due"),
    [
        (5, False, "crashed new"),
        (10, False, "crashed new"),
        (11, False, "open crashed new"),
        (10, True, "proved crashed new"),
    ],
)
def test_only_what_can_improve_is_tried_again(tmp_path, limit, certify, due):
    with closing(CensusFolder(tmp_path, "auto")) as folder:
        folder.add(record("proved", "proved", time_limit=1))
        folder.add(record("certified", "proved", certificate_checked=True), b"zip")
        folder.add(record("open", "open", time_limit=10))
        folder.add(record("hopeless", "open", time_limit=None))
        folder.add(record("crashed", "open", error="killed"))
        graphs = dict.fromkeys([*folder.records, "new"])
        assert list(left_to_do(folder, graphs, Prove(Settings(certify=certify), limit))) == due.split()


def test_the_default_passes_go_back_to_a_proof_whose_first_n_may_be_too_high(tmp_path):
    with closing(CensusFolder(tmp_path, "auto")) as folder:
        folder.add(record("a", "proved", time_limit=1, from_n_least=False))
        graphs, task = {"a": None}, Prove(Settings(), 2)
        assert (left_to_do(folder, graphs, task), left_to_do(folder, graphs, task, finish=True)) == (
            {},
            graphs,
        )


def test_a_proof_is_never_replaced_by_less(tmp_path):
    with closing(CensusFolder(tmp_path, "auto")) as folder:
        folder.add(record("a", "open"), b"bounds")
        folder.add(record("a", "proved", certificate_checked=True), b"proof")
        folder.add(record("a", "proved", certificate_checked=False), b"faulty")
        folder.add(record("a", "open", time_limit=99))
    with (tmp_path / "results.jsonl").open("a") as file:
        print(json.dumps(record("a", "open").fields), file=file)
    CensusFolder(tmp_path, "auto").close()
    (line,) = lines(tmp_path)
    assert [file.read_bytes() for file in (tmp_path / "certificates").iterdir()] == [b"proof"]
    assert (tmp_path / line["certificate"]).read_bytes() == b"proof"


def test_a_weaker_statement_wins_only_over_one_whose_certificate_failed(tmp_path):
    with closing(CensusFolder(tmp_path, "auto")) as folder:
        folder.add(record("sound", "proved"))
        folder.add(record("doubted", "proved", certificate_checked=False, certificate_error="base case"))
        for key in ("sound", "doubted"):
            folder.add(record(key, "proved", from_n=3, certificate_checked=True), key.encode())
    CensusFolder(tmp_path, "auto").close()
    assert [line["from_n"] for line in lines(tmp_path)] == [1, 3]


def test_a_true_certificate_of_another_statement_does_not_count(monkeypatch, finished):
    other = (finished[0] / lines(finished[0])[0]["certificate"]).read_bytes()
    monkeypatch.setattr(Prove, "certify", lambda self, path, *_: path.write_bytes(other))
    line = census.attempt_graph(Prove(Settings(certify=True), None), atlas(4)[-1]).record.fields
    assert (line["status"], line["certificate_checked"]) == ("proved", False)
    assert "graph6" in line["certificate_error"]


def test_graphs_of_an_earlier_input_keep_their_lines(tmp_path):
    with closing(CensusFolder(tmp_path, "auto")) as folder:
        for key in "xbya":
            folder.add(record(key, "proved"))
        folder.tidy("abc")
    assert [line["graph6"] for line in lines(tmp_path)] == list("xayb")


def test_fields_of_a_later_release_are_kept_in_their_order(tmp_path):
    CensusFolder(tmp_path, "auto").close()
    text = json.dumps({"later": [1, {"x": None}], **record("a", "proved").fields, "last": 2}) + "\n"
    (tmp_path / "results.jsonl").write_text(text)
    CensusFolder(tmp_path, "auto").close()
    assert (tmp_path / "results.jsonl").read_text() == text


def test_two_runs_cannot_share_a_folder(tmp_path):
    with closing(CensusFolder(tmp_path, "auto")), pytest.raises(InputError, match="another census"):
        CensusFolder(tmp_path, "auto")


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("census.json", '{"version": 3, "method": "auto"}', "newer"),
        ("census.json", "[", "does not describe"),
        ("index.html", "my home page", "another folder"),
    ],
)
def test_a_folder_that_is_not_understood_is_left_alone(tmp_path, name, text, cause):
    (tmp_path / name).write_text(text)
    with pytest.raises(InputError, match=cause):
        CensusFolder(tmp_path, "auto")
    assert (tmp_path / name).read_text() == text
