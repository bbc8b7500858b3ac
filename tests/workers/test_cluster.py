"""Against a real scheduler and real workers, all on the loopback address."""

import json
import signal
import socket
import sys
import time
from contextlib import ExitStack, closing

import pytest
from running import SATCR, descendants, eventually, is_alive, satcr, started

from satcr.solver.lp.linear import LinearSearch
from satcr.solver.tree.coordinator import Coordinator
from satcr.workers import versions
from satcr.workers.child import Failure
from satcr.workers.cluster import Cluster as Dask

distributed = pytest.importorskip("distributed")

# `dask worker` would also listen for a dashboard, even with --no-dashboard: keep that on loopback too.
LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
DASK = [sys.executable, "-m", "dask"]


class Cluster:
    def __init__(self, stack, folder):
        self._stack, self._folder = stack, folder
        self._log = stack.enter_context((folder / "log").open("w"))
        file = folder / "scheduler.json"
        self.scheduler = self._start("scheduler", "--port", 0, "--scheduler-file", file)
        eventually(lambda: file.exists() and file.read_text().strip().endswith("}"))
        self.address = json.loads(file.read_text())["address"]

    def worker(self):
        return self._start(
            "worker", self.address, "--nthreads", 1, "--no-nanny", "--local-directory", self._folder
        )

    def _start(self, *words):
        return self._stack.enter_context(
            started([*DASK, *words, *LOOPBACK], stdout=self._log, stderr=self._log)
        )


def waiting_solver(gate):
    """A solver that shows that it was asked, and then never answers."""
    return f'exec:{sys.executable} -c \'import time; open("{gate}", "w").close(); time.sleep(1000)\''


def waits_for_a_worker(self, tree):
    time.sleep(0.01)
    yield


def test_a_cluster_from_start_to_end(tmp_path, tune, monkeypatch):
    """One test, as starting the processes is most of the cost."""
    with ExitStack() as stack:
        cluster = Cluster(stack, tmp_path)
        doomed, there = cluster.worker(), ["--scheduler", cluster.address, "--json"]

        with closing(Dask(cluster.address, print)) as dask:
            [gone] = eventually(dask.names)

        # A worker is killed in the middle of a graph, and another joins: nothing is lost.
        asked = tmp_path / "asked"
        stuck = ["--no-lp", "--solver", waiting_solver(asked)]
        with started([*SATCR, "solve", "C4", "K7", "W5", "K4", *stuck, "--time-limit", 3, *there]) as run:
            eventually(asked.exists)
            orphans = descendants(doomed)
            doomed.kill()
            worker = cluster.worker()
            records = [json.loads(line) for line in run.communicate()[0].splitlines()]
        assert [record["name"] for record in records] == ["C4", "K7", "W5", "K4"]
        assert not any("error" in record for record in records)
        # The solver never answers, so only the time limit can have ended K7.
        assert (run.returncode, records[1]["status"], records[1]["upper"]) == (3, "bounded", 9)
        eventually(lambda: not any(map(is_alive, orphans)))

        # Certificates come back through the scheduler.
        ran = satcr("census", 4, "--out", tmp_path / "census", "--certificates", *there)
        assert ran.code == 0
        assert [record["certificate_checked"] for record in ran.records] == [True] * 6
        assert len(list((tmp_path / "census" / "certificates").iterdir())) == 6

        # So does the progress of a collection, which a second run takes up.
        command = ["solve", "K5", "K7", "--work", tmp_path / "work", *there]
        for more in ([], ["--time-limit", 0]):
            assert [record["lower"] for record in satcr(*command, *more).records] == [1, 9]

        # The branches of one graph are tasks.
        tune(SPAWN_AFTER=0, SAT_MAX_PAIRS=0)
        with monkeypatch.context() as patch:
            patch.setattr(Coordinator, "_work_here", waits_for_a_worker)
            patch.setattr(LinearSearch, "cut", lambda _: iter(()))
            ran = satcr("solve", "heawood", "--certificate", tmp_path / "heawood.zip", *there)
        assert ran.records[0]["lower"] == 3 and satcr("check", tmp_path / "heawood.zip").code == 0

        # A call for a worker that has gone comes back, so that its branches can go to another.
        with closing(Dask(cluster.address, print)) as dask:
            answers = []
            for name in (gone, *dask.names()):
                dask.submit(int, answers.append, name)
            eventually(lambda: dask.names() and len(answers) == 2)
            assert set(answers) == {0, Failure("its Dask worker has gone")}

        # Other versions are refused, wherever they are.
        for name in ("distributed.__version__", "satcr.workers.versions.__version__"):
            for skipped, who in (("check_workers", "scheduler"), ("check_scheduler", "worker")):
                with monkeypatch.context() as patch:
                    patch.setattr(name, "0.0.1")
                    patch.setattr(versions, skipped, lambda *_: None)
                    ran = satcr("solve", "K5", *there)
                assert (ran.code, ran.out) == (2, "")
                assert f"the Dask {who} at" in ran.err and "0.0.1" in ran.err

        # Ctrl-C frees the cluster, and so does a kill.
        for number in (signal.SIGINT, signal.SIGKILL):
            asked.unlink()
            with started([*SATCR, "solve", "K7", *stuck, *there]) as run:
                eventually(asked.exists)
                run.send_signal(number)
                assert run.wait() == (130 if number == signal.SIGINT else -9)
            eventually(lambda: not any(map(is_alive, descendants(worker))))

        # The scheduler goes: satcr says so, and the worker does not solve on.
        asked.unlink()
        with started([*SATCR, "solve", "K7", *stuck, *there]) as run:
            eventually(asked.exists)
            orphans = descendants(worker)
            cluster.scheduler.kill()
            assert (run.wait(), "has gone" in run.stderr.read()) == (2, True)
        eventually(lambda: not any(map(is_alive, orphans)))


def test_no_scheduler_is_bad_usage(monkeypatch):
    monkeypatch.setattr("satcr.workers.cluster.CONNECT_SECONDS", 0.2)
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        ran = satcr("solve", "K5", "K6", "--scheduler", f"tcp://127.0.0.1:{deaf.getsockname()[1]}")
    assert (ran.code, ran.out) == (2, "")
    assert "no Dask scheduler" in ran.err


def test_without_dask_the_install_command_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        ran = satcr("solve", "K5", "--scheduler", f"tcp://127.0.0.1:{deaf.getsockname()[1]}")
    assert ran.code == 2
    assert "pip install" in ran.err
