"""The cuts of an LP, handed to another process or run. cr(McGee) = 8 and cr(K4,6) = 12 are published."""

import io
import json

import networkx as nx
import numpy as np
import pytest
from folders import RELEASED

from satcr.base.deadline import Deadline
from satcr.certificate.store.proof_store import ProofStore
from satcr.certificate.writer import write_solution
from satcr.checker.verify import check
from satcr.model.instance import Instance
from satcr.model.result import SearchResult
from satcr.runs.solve import Progress
from satcr.solver.bracket import Bracket
from satcr.solver.lp import snapshots
from satcr.solver.lp.lemmas import PatternSupply
from satcr.solver.lp.linear import LinearSearch
from satcr.solver.schedule import narrow
from satcr.solver.settings import Resources, Settings

K46 = Instance.from_graph(nx.complete_bipartite_graph(4, 6))
MCGEE = Instance.from_graph(nx.LCF_graph(24, [12, 7, -7], 8))
SAMPLE = RELEASED / "version1" / "k4-6.npz"


def search(instance, upper, store=None, **settings):
    bracket = Bracket.of(instance, Settings(certify=True, **settings), Resources(store=store))
    bracket.upper = upper
    return LinearSearch(bracket, PatternSupply(bracket, narrow), False)


def cut(instance, upper, **settings):
    for _ in (linear := search(instance, upper, **settings)).cut():
        pass
    return linear


def checked_bound(linear, folder):
    bound = linear.bracket.parts[0].bound
    write_solution(
        folder / "c.zip", bound.instance, SearchResult("", "bounded", bound.value, None, 0, None, proof=bound)
    )
    return check(folder / "c.zip").claim["lower"]


@pytest.mark.parametrize("symmetry", [True, False])
def test_the_tight_rows_and_the_point_come_back(symmetry, monkeypatch):
    monkeypatch.setattr(snapshots, "CHUNK", 7)
    old, new = cut(MCGEE, 8, symmetry=symmetry), search(MCGEE, 8, symmetry=symmetry)
    lp = new._relaxation(old.lp.orbits)
    assert snapshots.restore(snapshots.snapshot(old.lp, old.cutter, True), lp, new.cutter, new.lemmas)

    def rows(lp):
        return sorted(
            (walks.tolist(), dual)
            for kind, chosen in lp.rows.by_kind(lp.tight)
            for walks, dual in zip(lp.rows.walks(kind, chosen), lp.rows["dual"][chosen], strict=True)
        )

    assert rows(lp) == rows(old.lp) != []
    assert np.allclose(lp.x, old.lp.x, atol=0.02) and new.cutter.patterns == old.cutter.patterns


def test_a_later_run_branches_at_once(tmp_path, monkeypatch):
    first = cut(MCGEE, 9, store=ProofStore(path := tmp_path / "1.bin"))
    monkeypatch.setattr(LinearSearch, "_raise", None)
    assert checked_bound(cut(MCGEE, 9, store=ProofStore(path)), tmp_path) == first.bracket.lower > 5
    Progress(tmp_path / "c.zip", path).clear()
    assert [file.name for file in tmp_path.iterdir()] == ["c.zip"]


def test_a_run_that_is_cut_short_leaves_its_cuts(tmp_path, tune):
    tune(SAVE_CUTS_AFTER=0, SAVE_LAST_CUTS_AFTER=0)
    steps = (first := search(MCGEE, 8, symmetry=False, store=ProofStore(tmp_path / "1.bin"))).cut()
    while first.lp.value < 4:
        next(steps)
    steps.close()
    later = search(MCGEE, 8, symmetry=False, store=ProofStore(tmp_path / "1.bin"))
    assert not later.restore(next(tmp_path.glob("1/*.npz")).read_bytes())
    assert later.lp.value > first.lp.value - 0.5


def resumed(data, folder):
    store = ProofStore(folder / "1.bin", (notices := []).append)
    store.keep_cuts(search(K46, 12).lp.pairs.instance, data)
    return checked_bound(cut(K46, 13, store=store), folder), notices


def test_version_1_is_resumed(tmp_path, monkeypatch):
    monkeypatch.setattr(PatternSupply, "offers", lambda *_: iter(()))  # so K3,5 can come only from the file
    assert resumed(SAMPLE.read_bytes(), tmp_path) == (12, [])


def changed(name, change):
    arrays = dict(np.load(SAMPLE))
    np.savez(file := io.BytesIO(), **arrays | {name: change(arrays[name])})
    return file.getvalue()


@pytest.mark.parametrize(
    "spoil",
    [
        lambda: SAMPLE.read_bytes()[:-30],
        lambda: changed("vertices3", lambda vertices: vertices + 100),
        lambda: changed("vertices3", lambda vertices: vertices[:-1]),
        lambda: changed("lengths3", lambda lengths: -lengths),
        lambda: changed("duals3", lambda duals: duals[1:, None]),
        lambda: changed("x", lambda x: x[:0]),
        lambda: changed("patterns", lambda _: json.dumps([[[[0, 1], [1, 5]], None]])),
        lambda: changed("patterns", lambda text: text.item().replace("null", "[99]")),
    ],
)
def test_a_damaged_file_is_reported_and_costs_only_work(spoil, tmp_path):
    bound, notices = resumed(spoil(), tmp_path)
    assert bound == 12 and "is not used" in notices[0]


def test_false_walks_and_duals_prove_nothing():
    linear = search(K46, 13)
    linear.restore(changed("vertices3", lambda vertices: vertices[::-1]))
    assert linear.lp.value < 1
    linear.restore(changed("duals3", lambda duals: 3 * duals))
    linear.lp.value = 13
    for _ in linear._offer():
        pass
    assert linear.bracket.lower <= 12


def test_a_pause_is_not_taken_from_a_deadline():
    now = [0]
    deadline = Deadline(10, lambda: now[0])
    now[0] = 4
    with deadline.paused():
        with deadline.paused():
            now[0] = 50
        now[0] = 100
        assert deadline.left == 6
    now[0] = 101
    assert (deadline.left, deadline.elapsed) == (5, 101)
