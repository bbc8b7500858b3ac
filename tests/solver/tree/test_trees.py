"""A tree that is stopped, stored, damaged and shared out still ends in a proof that the checker accepts.

The nodes are solved by hand here, so that the tree has a known shape whatever the LP does.
"""

import io
import json
import os
import signal
import zipfile
from contextlib import closing
from itertools import combinations, count

import numpy as np
import pytest
from folders import RELEASED

from satcr.base.deadline import Deadline
from satcr.certificate.store.piece_file import HEAD, PieceFile
from satcr.certificate.store.proof_store import ProofStore
from satcr.certificate.writer import write_solution
from satcr.checker.facts import Derivation
from satcr.checker.verify import check
from satcr.model.instance import Instance
from satcr.model.pairs import Pairs
from satcr.model.proof import LowerBound, MinorBound, ParityCut, Sum, contradiction
from satcr.model.result import SearchResult
from satcr.solver import tuning
from satcr.solver.lp.facts import Orbits, at_least, refute
from satcr.solver.settings import Resources, Settings
from satcr.solver.tree.coordinator import Coordinator
from satcr.solver.tree.split import Split
from satcr.workers import forks
from satcr.workers.pool import WorkersGone

K5 = list(combinations(range(5), 2))
TWO_K5 = Instance.from_edges(K5 + [(u + 5, v + 5) for u, v in K5])
SWAP = (1, 0, *range(2, 10))
SAMPLE = RELEASED / "version1" / "two-k5.bin"


class ByHand:
    """Refutes "two K5 have one crossing": a crossed pair of one K5 leaves none for the other.

    `only_workers` keeps this process from finishing a node, and each of `deaths` is a file that one worker
    deletes before it is killed.
    """

    def __init__(self, only_workers=False, deaths=()):
        self.pairs, self.visits = Pairs(TWO_K5), 0
        self._idle, self._deaths = os.getpid() if only_workers else None, deaths
        cut = at_least(np.ones(15, np.int64), 1, ParityCut())
        lemma = LowerBound(Instance.from_edges(K5), 1, cut)
        inside = [self.pairs.second < 10, self.pairs.first >= 10]
        self.cuts = [
            at_least(mask.astype(np.int64), 1, MinorBound(lemma, tuple((u + at, v + at) for u, v in K5)))
            for mask, at in zip(inside, (0, 5), strict=True)
        ]

    def start(self, assumed, limit, hint):
        assert hint in (None, self.hint(assumed))
        yield
        return assumed

    def hint(self, assumed):
        return repr([fact.pairs.tolist() for fact in assumed]).encode()

    def visit(self, assumed, limit):
        self.visits += 1
        while self._idle == os.getpid() and self.visits == 2 and not self.may_go_on():
            yield
        if self._idle not in (None, os.getpid()) and (fates := [one for one in self._deaths if one.exists()]):
            fates[0].unlink()
            os.kill(os.getpid(), signal.SIGKILL)
        if assumed and assumed[-1].bound == 1:
            return contradiction(Sum((assumed[-1], self.cuts[1], limit), (1, 1, 1)))
        left = np.setdiff1d(self.cuts[0].pairs, [p for fact in assumed for p in fact.pairs])
        if not len(left):
            return contradiction(Sum((*assumed, self.cuts[0]), (1,) * (1 + len(assumed))))
        return Split.orbital(left[:1], Orbits(self.pairs, [SWAP]))

    def children(self, assumed, _, split):
        return (*assumed, split.first), (*assumed, split.second)

    def lemmas(self):
        return [self.cuts[0].reason.lemma]


def build(store):
    return ByHand()


def coordinating(solver, settings, store=None):
    resources = Resources(store=store)
    return closing(Coordinator(solver, build, settings, resources, parity_only=True, aside=False))


def run(solver, steps=None, certify=True, store=None, **settings):
    """The refutation, or None if `steps` were not enough."""
    with coordinating(solver, Settings(certify=certify, **settings), store) as coordinator:
        # The second node waits until the workers have done all the others.
        solver.may_go_on = lambda: not any(backlog.nodes or backlog.sent for backlog in coordinator.backlogs)
        with closing(coordinator.refute(1, lambda _: True)) as search:
            for _ in count() if steps is None else range(steps):
                try:
                    next(search)
                except StopIteration as stop:
                    return stop.value


def assert_proves_two(refuted, folder):
    bound = LowerBound(TWO_K5, 2, refute(refuted.assumption, refuted.contradiction))
    write_solution(folder / "proof.zip", TWO_K5, SearchResult("", "bounded", 2, None, 0, None, proof=bound))
    verdict = check(folder / "proof.zip")
    assert verdict and verdict.claim["lower"] == 2, verdict.error


def in_runs_of(steps, path):
    for runs in count(1):
        solver, notices = ByHand(), []
        refuted = run(solver, steps(runs), store=ProofStore(path, notices.append))
        assert not notices
        yield solver.visits, refuted
        if refuted:
            return


def test_a_tree_in_memory(tmp_path):
    assert_proves_two(run(ByHand()), tmp_path)


def test_many_short_runs_visit_each_node_once(tmp_path):
    run(whole := ByHand())
    visits, refuted = zip(*in_runs_of(lambda runs: 4 + 2 * runs, tmp_path / "1.bin"), strict=True)
    assert len(visits) > 3 and sum(visits) == whole.visits
    assert_proves_two(refuted[-1], tmp_path)


def test_a_long_proof_goes_to_disk_without_a_folder(tmp_path, tune, monkeypatch):
    tune(REPORT_LONGEST=0)
    written, put = [], PieceFile.put
    monkeypatch.setattr(PieceFile, "put", lambda *entry: written.append(entry) or put(*entry))
    assert_proves_two(run(ByHand()), tmp_path)
    assert len(written) > 10


@pytest.fixture
def stored(tmp_path):
    """The entries of a version 1 file: a lemma, and a tree that is about half done."""
    (path := tmp_path / "1.bin").write_bytes(SAMPLE.read_bytes())
    return path


def resumed(path):
    solver, notices = ByHand(), []
    assert_proves_two(run(solver, store=ProofStore(path, notices.append)), path.parent)
    return solver.visits, notices


def test_version_1_is_resumed(stored):
    run(whole := ByHand())
    visits, notices = resumed(stored)
    assert 0 < visits < whole.visits - 5 and not notices


def test_the_check_of_stored_branches_is_not_cut_short_by_a_time_limit(stored, monkeypatch):
    now, add = [0], Derivation.add
    deadline = Deadline(1, lambda: now[0])
    monkeypatch.setattr(Derivation, "add", lambda *step: now.append(now.pop() + 1) or add(*step))
    assert run(ByHand(), store=ProofStore(stored, checking=deadline.paused))
    assert deadline.elapsed > 10 and deadline.left == 1


def test_a_torn_or_flipped_file_costs_only_work(stored):
    data, random = stored.read_bytes(), np.random.default_rng(0)
    for at in random.integers(len(data), size=15).tolist():
        for damaged in (data[:at], data[:at] + bytes([data[at] ^ 0x55]) + data[at + 1 :]):
            (path := stored.with_name(f"{at}-{len(damaged)}.bin")).write_bytes(damaged)
            resumed(path)


def forge(path, change):
    """Rewrite each entry as a well-formed zip file, after `change(head, steps)`."""
    data = path.read_bytes()
    path.unlink()
    piece_file = PieceFile(path)
    while data:
        _, key, length = HEAD.unpack_from(data)
        entry, data = data[HEAD.size :][:length], data[HEAD.size + length :]
        with zipfile.ZipFile(io.BytesIO(entry)) as old, zipfile.ZipFile(file := io.BytesIO(), "w") as new:
            head, steps = json.loads(old.read("piece.json")), old.read("steps.jsonl").splitlines()
            change(head, steps := list(map(json.loads, steps)))
            new.writestr("piece.json", json.dumps(head))
            new.writestr("steps.jsonl", "".join(json.dumps(step) + "\n" for step in steps))
        piece_file.put(key.decode(), file.getvalue())


def claims_the_root(head, steps):
    if head.get("refuted"):
        head["splits"], head["refuted"] = [], [["1", head["refuted"][0][1]]]


def claims_a_mere_fact(head, steps):
    head["refuted"] = [[key, 0] for key, _ in head.get("refuted", ())]


def drops_premises(head, steps):
    for step in steps:
        if step["rule"] == "sum":
            step["multipliers"][0] = 0


def raises_the_lemma(head, steps):
    head["value"], head["cites"] = 2, [[key, 2] for key, _ in head["cites"]]


def branches_on_no_automorphism(head, steps):
    for _, split in head.get("splits", ()):
        split["symmetries"] = [[5, 1, 2, 3, 4, 0, 6, 7, 8, 9]]


def branches_on_a_symmetry_that_is_spent(head, steps):
    for key, split in head.get("splits", ()):
        if key != "1":
            split["symmetries"] = [[1, 2, 3, 4, 0, 5, 6, 7, 8, 9]]


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (claims_the_root, "assumes more than it may"),
        (claims_a_mere_fact, "no contradiction"),
        (drops_premises, "below the bound"),
        (raises_the_lemma, "proves another value"),
        (branches_on_no_automorphism, "non-edge"),
        (branches_on_a_symmetry_that_is_spent, "does not keep the assumptions"),
    ],
)
def test_a_forged_entry_is_not_believed(stored, change, cause):
    forge(stored, change)
    assert any(cause in notice for notice in resumed(stored)[1])
    assert resumed(stored)[0] == 0  # and what was done instead has been kept


@pytest.fixture
def at_once(tune):
    tune(FORK_AFTER=0, SPAWN_AFTER=0, REPORT_SHORTEST=0)


@pytest.mark.parametrize("can_fork", [True, False])
def test_workers_with_and_without_fork(at_once, monkeypatch, tmp_path, can_fork):
    monkeypatch.setattr(forks, "SAFE", can_fork and forks.SAFE)
    solver = ByHand(only_workers=True)
    assert_proves_two(run(solver, jobs=2, store=ProofStore(tmp_path / "1.bin")), tmp_path)
    assert solver.visits == 2
    assert resumed(tmp_path / "1.bin") == (0, [])


def test_a_tree_that_is_given_up_leaves_the_workers_free(at_once, tmp_path):
    with coordinating(ByHand(), Settings(certify=True, jobs=2)) as coordinator:
        for _ in coordinator.refute(0, lambda _: not any(backlog.sent for backlog in coordinator.backlogs)):
            pass
        search = coordinator.refute(1, lambda _: True)
        with pytest.raises(StopIteration) as stop:
            while True:
                next(search)
    assert_proves_two(stop.value.value, tmp_path)


def test_workers_without_a_certificate(at_once):
    solver = ByHand(only_workers=True)
    assert run(solver, certify=False, jobs=3).contradiction.is_contradiction
    assert solver.visits == 2


@pytest.mark.skipif(not forks.SAFE, reason="it needs fork")
def test_a_worker_that_is_killed_loses_only_its_own_nodes(at_once, tmp_path):
    deaths = [tmp_path / str(i) for i in range(tuning.WORKER_FAILURES)]
    for file in deaths[1:]:
        file.touch()
    assert_proves_two(run(ByHand(True, deaths), jobs=2), tmp_path)
    assert not any(file.exists() for file in deaths)
    for file in deaths:
        file.touch()
    with pytest.raises(WorkersGone, match="killed"):
        run(ByHand(True, deaths), jobs=2)
