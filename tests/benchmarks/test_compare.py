import math
import os
import shutil
from dataclasses import replace

import pytest

from benchmarks import compare
from benchmarks.harness import cactus, contestants
from benchmarks.harness.claims import Claim, contradiction, read_claims
from benchmarks.harness.runs import Run, Runs
from benchmarks.harness.standings import Match, hard, speedup
from benchmarks.harness.suites import DATA, SUITES, named, own

PLOT = cactus.plot
pytestmark = pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")


@pytest.fixture
def run(tmp_path, capsys, monkeypatch):
    """The command, giving its exit code, what it told, and the runs that it made."""
    made = []

    def measure(contestant, case, *rest):
        made.append((contestant.name, case.name))
        return contestants.measure(contestant, case, *rest)

    def command(*arguments):
        made.clear()
        code = compare.main([*map(str, arguments), "--out", str(tmp_path)])
        return code, capsys.readouterr().err, list(made)

    monkeypatch.setattr(compare, "measure", measure)
    monkeypatch.setattr(cactus, "plot", lambda *_: None)
    return command


def test_compares_contestants_and_writes_table_and_plot(run, tmp_path, monkeypatch):
    pytest.importorskip("pyscipopt")
    monkeypatch.setattr(cactus, "plot", PLOT)
    code, _, made = run("--graphs", "K6", "--ilp", "--no-lp", "--solver", "glucose4")
    assert (code, len(made)) == (0, 5)
    stored = Runs(tmp_path).of(*own(["K6"]))
    assert [(r.lower, r.upper, r.megabytes > 10) for r in stored] == [(3, 3, True)] * 5
    text = (tmp_path / "report.md").read_text()
    assert "| own | satcr --no-lp --solver glucose4 | 1 of 1 |" in text and "python-sat" in text
    assert (tmp_path / "cactus.png").read_bytes().startswith(b"\x89PNG")


def test_resumes_and_redoes_one_contestant(run):
    assert run("--graphs", "K5")[2] == [("satcr", "K5")]
    assert run("--graphs", "K5", "--no-lp")[2] == [("satcr --no-lp", "K5")]
    assert run("--graphs", "K5", "--no-lp", "--only", "satcr", "--redo")[2] == [("satcr", "K5")]
    assert run("--graphs", "K5", "--no-lp", "--time-limit", 100)[2] == []


def test_only_a_longer_limit_repeats_a_time_out(run):
    counts = [len(run("--graphs", "K13", "--time-limit", limit)[2]) for limit in (0.02, 0.02, 0.03)]
    assert counts == [1, 0, 1]


def test_a_changed_file_is_run_again(run, tmp_path):
    path = tmp_path / "a|<b>.g6"
    for graph6 in ("D~{", "E~~w"):
        path.write_text(graph6 + "\n")
        assert len(run("--graphs", path)[2]) == 1
    assert r"a\|\<b\>.g6" in (tmp_path / "report.md").read_text()


@pytest.mark.parametrize(
    ("row", "code"), [("k6,3,3", 0), ("K6,2.2,", 0), ("K6,3.2,", 1), ("K6,,2", 1), ("K6,infeasible,", 1)]
)
def test_recorded_results_are_checked(run, tmp_path, row, code):
    (tmp_path / "theirs.csv").write_text(f"graph,lower,upper\n{row}\nK99,1,2\n")
    found, told, _ = run("--graphs", "K6", "--recorded", tmp_path / "theirs.csv")
    assert (found, "CONTRADICTION on K6" in told) == (code, bool(code))
    assert "'K99' is none of these instances" in told


@pytest.mark.parametrize(("suite", "graph", "value"), [("published", "K6", 4), ("recorded", "K6xP1", 13)])
def test_a_stored_wrong_answer_fails_every_report(run, tmp_path, suite, graph, value):
    runs = Runs(tmp_path)
    runs.add(Run("satcr", graph, named([graph])[0].fingerprint, 60, value, value, 1, 100))
    code, told, _ = run(suite, "--report")
    assert code == 1 and f"CONTRADICTION on {graph}" in told
    assert "CONTRADICTION" in (tmp_path / "report.md").read_text()


@pytest.mark.parametrize("crash", [lambda *_: os._exit(7), lambda *_: 1 / 0])
def test_a_crash_is_reported_and_retried(run, monkeypatch, crash):
    with monkeypatch.context() as patch:
        patch.setattr(contestants, "minimize", crash)
        code, told, made = run("--graphs", "K5", "K6")
    assert (code, len(made)) == (1, 2) and "FAILED on K6" in told
    assert run("--graphs", "K5")[::2] == (0, [("satcr", "K5")])


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ([], "name a suite"),
        (["roma"], "no suite 'roma'"),
        (["rome"], "--rome"),
        (["sat", "--solver", "nonesuch", "--only", "satcr --solver nonesuch"], "unknown solver"),
        (["sat", "--only", "cplex"], "the contestants are"),
        (["sat", "--time-limit", "nan"], "positive"),
        (["sat", "--recorded", "missing.csv"], "missing.csv cannot be read"),
    ],
)
def test_bad_input_is_refused_before_any_run(run, arguments, cause):
    code, told, made = run(*arguments)
    assert (code, made) == (2, []) and cause in told


@pytest.mark.parametrize("text", ["name,value\nK5,1", "graph,lower\nK5,one", "graph,lower\nK3,4,2"])
def test_a_bad_csv_is_refused_with_its_line(run, tmp_path, text):
    (tmp_path / "theirs.csv").write_text(text)
    code, told, _ = run("sat", "--recorded", tmp_path / "theirs.csv")
    assert code == 2 and "theirs.csv, line" in told


def test_unreadable_results_are_left_alone(run, tmp_path):
    (tmp_path / "runs.csv").write_text("my,own\n1,2\n")
    assert run("sat")[0] == 2
    assert (tmp_path / "runs.csv").read_text() == "my,own\n1,2\n"


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_reads_a_spreadsheet_export(tmp_path, encoding):
    (tmp_path / "a.csv").write_text("Graph;Lower;Upper;Seconds\r\nK3,4;1.9999999;2;0.5\r\n", encoding)
    assert read_claims(tmp_path / "a.csv") == {"K3,4": [Claim("a.csv", 2, 2, 0.5)]}


def test_contradictions_name_both_sides():
    assert contradiction([Claim("a", math.inf), Claim("b", 3)]) is None
    assert contradiction([Claim("a", 5), Claim("b", 0, 4)]) == "a says at least 5, but b says at most 4"


def test_time_outs_count_at_the_shorter_limit():
    closed = Run("satcr", "g", "", 60, 5, 5, 2.5, 100, history="0.10:3 2.50:5")
    stuck = Run("ilp", "g", "", 10, 4, 5, 10.2, 100)
    found = [Match(closed, stuck), Match(replace(closed, seconds=30), stuck)]
    quick = Match(closed, replace(closed, seconds=0.5))
    assert speedup(hard([*found, quick])) == pytest.approx(2)
    assert [match.lost for match in (*found, quick)] == [False, False, True]
    assert [closed.lower_at(seconds) for seconds in (0.05, 1, 3)] == [0, 3, 5]


def test_the_suites_load():
    sizes = {name: len(list(cases(None))) for name, cases in SUITES.items() if name != "rome"}
    assert (sizes["published"], sizes["forces"], sizes["bccnp"]) == (81, 42, 23)


def test_the_committed_results_open_and_contradict_nothing(run, tmp_path):
    shutil.copytree(DATA.parent / "results", tmp_path, dirs_exist_ok=True)
    assert run(*(name for name in SUITES if name != "rome"), "--report")[0] == 0
    runs = Runs(tmp_path)
    assert all(runs.get("satcr", case) and runs.get("ilp", case) for case in SUITES["published"](None))
