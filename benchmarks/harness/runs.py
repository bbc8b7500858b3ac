"""Finished runs, kept in a folder: runs.csv has one row for each, and setups.json says what they ran on."""

from __future__ import annotations

import csv
import hashlib
import io
import json
import os
import platform
import re
from contextlib import suppress
from dataclasses import asdict, dataclass, fields
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path
from typing import Any

import satcr
from benchmarks.harness.claims import Claim
from benchmarks.harness.suites import Case
from satcr.base.errors import InputError
from satcr.base.files import make_folder, write_atomically

FORMAT = "1"
PACKAGES = ("python-sat", "highspy", "numba", "networkx", "pyscipopt")


@dataclass(frozen=True)
class Run:
    """Times are CPU seconds. `history` lists seconds:bound for each rise of the lower bound."""

    contestant: str
    instance: str
    fingerprint: str
    limit: float
    lower: float
    upper: float
    seconds: float
    megabytes: float
    setup: str = ""
    history: str = ""
    error: str = ""

    @property
    def closed(self) -> bool:
        return self.closed_within(self.limit)

    @property
    def claim(self) -> Claim:
        return Claim(self.contestant, self.lower, self.upper)

    def closed_within(self, seconds: float) -> bool:
        return self.lower == self.upper and self.seconds <= seconds

    def lower_at(self, seconds: float) -> float:
        if self.seconds <= seconds:
            return self.lower
        steps = (step.split(":") for step in self.history.split())
        return max((float(bound) for moment, bound in steps if float(moment) <= seconds), default=0)


class Runs:
    def __init__(self, folder: Path) -> None:
        self.folder = make_folder(folder)
        self._runs: dict[tuple[str, str], Run] = {}
        self._setups: dict[str, dict[str, str]] = {}
        if (folder / "runs.csv").exists():
            self._load()

    @property
    def contestants(self) -> list[str]:
        return sorted({name for name, _ in self._runs}, key=lambda name: (name == "ilp", name))

    def get(self, contestant: str, case: Case) -> Run | None:
        return self._runs.get((contestant, case.fingerprint))

    def of(self, case: Case) -> list[Run]:
        return [run for name in self.contestants if (run := self.get(name, case))]

    def setup(self, run: Run) -> dict[str, str]:
        return self._setups.get(run.setup, {})

    def register(self, setup: dict[str, str]) -> str:
        key = hashlib.sha256(json.dumps(setup).encode()).hexdigest()[:6]
        self._setups[key] = setup
        return key

    def add(self, run: Run) -> None:
        self._runs[run.contestant, run.fingerprint] = run
        self._save()

    def forget(self, contestant: str, cases: list[Case]) -> None:
        for case in cases:
            self._runs.pop((contestant, case.fingerprint), None)
        self._save()

    def _save(self) -> None:
        used = {run.setup for run in self._runs.values()}
        setups = {key: setup for key, setup in self._setups.items() if key in used}
        text = json.dumps({"version": int(FORMAT), "setups": setups}, indent=1)
        write_atomically(self.folder / "setups.json", f"{text}\n".encode())
        table = io.StringIO()
        writer = csv.writer(table, lineterminator="\n")
        writer.writerow(["version", *(field.name for field in fields(Run))])
        for run in sorted(self._runs.values(), key=lambda run: (run.contestant, run.instance)):
            writer.writerow(
                [FORMAT, *(v if isinstance(v, str) else f"{v:.16g}" for v in asdict(run).values())]
            )
        write_atomically(self.folder / "runs.csv", table.getvalue().encode())

    def _load(self) -> None:
        path = self.folder / "runs.csv"
        try:
            with path.open(newline="", encoding="utf-8") as file:
                for row in csv.DictReader(file):
                    if row["version"] != FORMAT:
                        raise ValueError(f"its format is version {row['version']}, not {FORMAT}")
                    cells: list[Any] = [
                        (float if f.type == "float" else str)(row[f.name]) for f in fields(Run)
                    ]
                    run = Run(*cells)
                    self._runs[run.contestant, run.fingerprint] = run
            path = self.folder / "setups.json"
            self._setups = json.loads(path.read_text())["setups"]
        except (OSError, ValueError, KeyError, TypeError, csv.Error) as error:
            raise InputError(f"{path} holds no benchmark results that can be read: {error}") from None


def this_setup() -> dict[str, str]:
    software = [f"satcr {satcr.__version__}", f"Python {platform.python_version()}"]
    for package in PACKAGES:
        with suppress(PackageNotFoundError):
            software.append(f"{package} {version(package)}")
    cpu = platform.processor() or platform.machine()
    with suppress(OSError, IndexError):
        cpu = re.findall(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())[0]
    memory = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES") / 2**30
    hardware = f"{cpu}, {os.cpu_count()} logical cores, {memory:.0f} GB, {platform.system()}"
    return {"software": ", ".join(software), "hardware": hardware}
