"""A new kind of family takes one folder, one part of the checker, and a line in the table of each."""

import json
import zipfile
from importlib import import_module
from pathlib import Path

import pytest
from running import satcr

import satcr.families as families_package
from satcr.checker import verify
from satcr.families import registry


@pytest.fixture(autouse=True)
def plugged_in(monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(
        families_package, "__path__", [*families_package.__path__, str(Path(__file__).parent)]
    )
    monkeypatch.setattr(registry, "FOLDERS", ("example_kind", *registry.FOLDERS))
    part = import_module("satcr.families.example_kind.checker_part")
    monkeypatch.setitem(verify.KINDS, "copies", part.check_copies)


def test_every_output_of_prove_works():
    ran = satcr("prove", "nK6", "--json", "--certificate", "c.zip", "--draw", "p.svg", "--latex", "p.tex")
    assert (ran.code, ran.records[0]["formula"], ran.records[0]["values"]["4"]) == (0, "3n", 12)
    assert satcr("check", "c.zip").out.startswith("verified: cr(nG) = 3n for all n ≥ 1")
    assert "<svg" in Path("p.svg").read_text() and "3n" in Path("p.tex").read_text()


def test_a_time_limit_leaves_bounds():
    ran = satcr("prove", "K12", "--family", "nG", "--time-limit", 0, "--json")
    assert (ran.code, ran.records[0]["status"]) == (3, "open")


def test_the_formula_agrees_with_direct_solves():
    values = satcr("prove", "nK3,4", "--json").records[0]["values"]
    for n in (1, 2, 3):
        assert satcr("solve", f"{n}K3,4", "--json").records[0]["upper"] == values[str(n)]


def test_a_drawing_that_hides_its_crossing_is_rejected():
    satcr("prove", "nK5", "--certificate", "c.zip")
    with zipfile.ZipFile("c.zip") as real, zipfile.ZipFile("forged.zip", "w") as forged:
        record = json.loads(real.read("certificate.json"))
        record["drawing"]["crossings"] = [[] for _ in record["graph"]["edges"]]
        forged.writestr("certificate.json", json.dumps(record))
        forged.writestr("steps.jsonl", real.read("steps.jsonl"))
    assert (satcr("check", "c.zip").code, satcr("check", "forged.zip").code) == (0, 1)
