"""The one runner for the tables of formulas."""

import dataclasses
import shutil

import pytest

from benchmarks import formulas
from benchmarks.formula_tables import TABLES, Subject, periodic_group
from satcr.checker.verify import check

ANSWER = ("status", "formula", "from_n", "from_n_least", "small_n")


def main(*words):
    return formulas.main([str(word) for word in words])


@pytest.mark.parametrize(
    ("name", "rows"),
    [
        ("products", ["D?{", "E`Xg"]),
        ("paper", ["DBc"]),
        ("periodic", ["GP(n,2)", "DBc"]),
        ("joins", ["4", "5", "--every", "9"]),
        ("stars", ["4", "5", "--every", "9"]),
    ],
)
def test_rows_come_out_again_in_another_file(name, rows, tmp_path, capsys):
    table, out = TABLES[name], tmp_path / "again.csv"
    assert main("run", name, *rows, "--out", out) == 0
    stored, again = table.read(), table.read(out)
    assert again and all(list(row) == table.columns for row in again.values())
    for subject, row in again.items():
        assert [row[key] for key in ANSWER] == [stored[subject][key] for key in ANSWER]
        assert table.formula(row) == table.formula(stored[subject])
    capsys.readouterr()
    assert main("run", name, *rows, "--out", out) == 0 == main("compare", name, out)
    printed = capsys.readouterr().out
    assert printed.startswith(f"0 of {len(again)} rows were due") and "agrees" in printed


def test_an_open_row_is_taken_up_only_with_more_time(tmp_path, capsys):
    command = ("run", "products", "D?{", "--out", tmp_path / "out.csv")
    for limit, printed in ((0, "falls short"), (0, "0 of 1 rows"), (60, "agrees")):
        assert main(*command, "--time-limit", limit) == 0
        assert printed in capsys.readouterr().out


def test_one_command_regenerates_and_checks_a_row(tmp_path, capsys):
    assert main("row", "products", "EBy?", "--certificate", tmp_path / "row.zip") == 0
    assert "certificate checked: yes; beside the table, the row agrees" in capsys.readouterr().out
    assert check(tmp_path / "row.zip").claim["graph6"] == "EBy?"


@pytest.mark.parametrize(
    ("changes", "outcome"),
    [
        ({"b": "3"}, formulas.DIFFERS),
        ({"small_n": "1:0 2:2"}, formulas.DIFFERS),
        ({"from_n": "4", "small_n": "1:0 2:1 3:2"}, formulas.DIFFERS),
        ({"status": "open", "from_n_least": "no", "b": "5"}, formulas.DIFFERS),
        ({"status": "open", "from_n_least": "no", "b": "3"}, formulas.SHORT),
        ({"from_n_least": "no", "from_n": "4", "small_n": ""}, formulas.SHORT),
        ({"method": "another", "seconds": "9"}, formulas.AGREES),
    ],
)
def test_a_wrong_answer_is_told_from_a_weaker_one(changes, outcome):
    table = TABLES["products"]
    stored = table.read()[Subject("GxPn", "EBy?")]
    assert formulas.compared(table, stored | changes, stored) == outcome


def test_a_run_fails_on_a_row_that_differs(tmp_path, monkeypatch):
    wrong = dataclasses.replace(TABLES["paper"], path=tmp_path / "wrong.csv")
    text = TABLES["paper"].path.read_text("utf-8")
    wrong.path.write_text(text.replace("DBc,5,4,proved,n − 1,1,1", "DBc,5,4,proved,n,1,0"), "utf-8")
    monkeypatch.setitem(TABLES, "paper", wrong)
    assert main("run", "paper", "DBc", "--out", tmp_path / "out.csv") == 1
    assert main("compare", "paper", tmp_path / "out.csv") == 1


@pytest.mark.parametrize("name", TABLES)
def test_storing_a_weaker_row_changes_nothing(name, tmp_path):
    table = TABLES[name]
    copy = tmp_path / "copy.csv"
    shutil.copy(table.path, copy)
    row = next(iter(table.read().values()))
    table.store(copy, row | {"status": "open", "from_n_least": "no", "all_seconds": "0"})
    assert copy.read_bytes() == table.path.read_bytes()


def test_the_groups_hold_the_stored_periodic_rows():
    stored = TABLES["periodic"].read()
    groups = {subject.group for subject in stored}
    every = {group: 2 if group == "cycles7" else 1 for group in groups}
    assert {subject for group in groups for subject in periodic_group(group)[:: every[group]]} == set(stored)
