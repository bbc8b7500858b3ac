"""The one driver, and what a kind of family gets without asking for it."""

import json
import subprocess
import sys

import pytest
from folders import ROOT
from running import satcr as command

import satcr
from satcr.base.errors import InputError
from satcr.families.joins.prover import JoinProver
from satcr.families.notation import PATHS, family_with_g, read_family
from satcr.families.paths.prover import PathProver
from satcr.families.periodic.prover import PeriodicProver
from satcr.families.result import evidence_of
from satcr.output import latex
from satcr.output.pictures import subjects
from satcr.runs.prove import Forces, Prove
from satcr.solver.bracket import Bracket
from satcr.solver.settings import Resources, Settings

FULL = "proof.drat: No space left on device"


@pytest.fixture(autouse=True)
def in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def fail_after_one_step(monkeypatch, prover):
    def steps(_):
        yield
        raise InputError(FULL)

    monkeypatch.setattr(prover, "steps", steps)


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        ("K2xPnxK3", "GxPn"),
        ("K2,3,n", "G+nK1"),
        ("nK1+C4", "G+nK1"),
        ("SnxK3", "GxSn"),
        ("K4xCn", "periodic"),
    ],
)
def test_each_notation_finds_its_kind(text, kind):
    assert read_family(text).family.kind.name == kind


def test_a_product_of_g_is_not_taken_for_g():
    assert family_with_g("PnxG") == PATHS
    assert family_with_g("GxK2xPn").kind.name == "periodic"


def test_reading_a_family_loads_no_prover():
    program = (
        "import sys; from satcr.families.notation import read_family; read_family('K4xCn');"
        "print([name for name in sys.modules if name.endswith('prover') or name in ('numba', 'highspy')])"
    )
    done = subprocess.run(
        [sys.executable, "-c", program], cwd=ROOT, capture_output=True, text=True, check=True
    )
    assert done.stdout.strip() == "[]"


@pytest.mark.parametrize("text", ["K4xPn", "K4xSn", "GP(n,2)", "forces"])
def test_the_resources_of_a_task_reach_its_searches(text, monkeypatch):
    lent, seen, make = Resources(), [], Bracket.__init__

    def watched(bracket, *arguments, **keywords):
        make(bracket, *arguments, **keywords)
        seen.append(bracket.resources)

    monkeypatch.setattr(Bracket, "__init__", watched)
    if text == "forces":
        Forces(Settings(), None, 2, 2, 1, None, resources=lent).run(read_family("K4xPn").loaded.instance)
    else:
        family, loaded = read_family(text)
        Prove(Settings(), None, family=family, resources=lent).run(loaded.instance)
    assert any(resources is lent for resources in seen)


@pytest.mark.parametrize(
    ("text", "prover"), [("K4xPn", PathProver), ("K4+nK1", JoinProver), ("K4xCn", PeriodicProver)]
)
def test_a_failed_write_leaves_the_bounds_so_far(text, prover, monkeypatch):
    fail_after_one_step(monkeypatch, prover)
    done = command("prove", text, "--json", "--certificate", "so-far.zip")
    assert done.code == 2 and FULL in done.err
    assert json.loads(done.out)["status"] == satcr.check("so-far.zip").claim["status"] == "open"
    with pytest.raises(satcr.IncompleteError, match=FULL) as caught:
        satcr.prove(text)
    assert isinstance(caught.value, InputError) and caught.value.result.status == "open"


def test_a_census_tries_again_what_a_failed_write_ended(monkeypatch):
    from satcr.runs import census

    fail_after_one_step(monkeypatch, PathProver)
    with pytest.raises(InputError, match=FULL):
        census.attempt_graph(Prove(Settings(), 5), census.atlas(4)[-1])


def test_a_kind_without_its_own_picture_and_document_gets_plain_ones(monkeypatch, tmp_path):
    monkeypatch.delitem(subjects.FAMILY_PICTURES, "periodic")
    monkeypatch.delitem(latex.FAMILY_DOCUMENTS, "periodic")
    assert command("prove", "K3xCn", "--draw", "ring.svg", "--latex", "ring.tex").code == 0
    assert "K3xCn, n = 5: 5 crossings" in (tmp_path / "ring.svg").read_text("utf-8")
    paper = (tmp_path / "ring.tex").read_text("utf-8")
    assert r"\crn(T_n) = n" in paper and "tikzpicture" in paper and "Lower bound" in paper


def test_the_two_public_results_stay_apart():
    product, ring = satcr.prove("K4"), satcr.prove("K3xCn")
    assert (type(product), type(ring)) == (satcr.ProductResult, satcr.FamilyResult)
    assert not isinstance(product, satcr.FamilyResult)
    assert (product.lower, evidence_of(product).kind) == ((2, 0), PATHS.kind)
