import json
import os

from running import satcr


def test_forces_and_their_saved_instances_agree(tmp_path):
    ran = satcr("forces", "K4", "-a", 2, "-d", 2, "-m", 1, "--json", "--save", tmp_path / "saved")
    (forces,) = ran.records
    assert ran.code == 0
    names = [part + kind for part in ("front", "middle", "end") for kind in ("", "_plus", "_star")]
    assert all(type(forces[name]) is int or forces[name] == "infinite" for name in names)
    files = sorted((tmp_path / "saved").iterdir())
    assert len(files) == 6
    for file, solved in zip(files, satcr("solve", *files, "--json").records, strict=True):
        assert forces[file.stem] == ("infinite" if solved["status"] == "infeasible" else solved["upper"])


def test_prove_prints_draws_and_certifies(tmp_path):
    # Jendrol' and Ščerbová: cr(S3 □ Pn) = n − 1.
    ran = satcr("prove", "S3", "--draw", tmp_path / "a.svg", "--certificate", tmp_path / "a.zip")
    assert ran.code == 0
    assert "(4 vertices, 3 edges)" in ran.out
    assert "= n − 1 for n ≥ 1" in ran.out
    assert os.path.getsize(tmp_path / "a.svg") > 0
    claim = json.loads(satcr("check", tmp_path / "a.zip", "--json").out)["claim"]
    assert (claim["status"], claim["a"], claim["b"]) == ("proved", 1, 1)


def test_an_open_formula_gets_exit_3():
    ran = satcr("prove", "K7", "--time-limit", 0.2, "--json")
    assert (ran.code, ran.records[0]["status"]) == (3, "open")
