"""Proving the formula of one family, and the forces of one window."""

from __future__ import annotations

import dataclasses
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import TYPE_CHECKING, Any

from satcr.base.deadline import Deadline
from satcr.base.errors import InputError
from satcr.base.files import read_or_empty, temporary_folder, write_atomically
from satcr.families.driver import Context, prove, write_proof
from satcr.families.kind import Family
from satcr.families.notation import PATHS
from satcr.families.result import FamilyResult
from satcr.model.instance import Instance
from satcr.runs.task import Report, Task, log
from satcr.solver.settings import Settings

if TYPE_CHECKING:
    from satcr.families.paths.results import ForcesResult

FAMILY_KEYS = ("family", "graph6", "graph", "tile")
"""The keys by which a checker's claim may say which family of its kind it is about."""


@dataclass(frozen=True)
class Forces(Task["ForcesResult"]):
    a: int
    d: int
    m: int
    l: int | None

    def _search(self, instance: Instance, deadline: Deadline, report: Report | None) -> ForcesResult:
        from satcr.families.paths.forces import forces

        return forces(instance, self.a, self.d, self.m, self.l, self.settings, deadline, self.resources)


@dataclass(frozen=True)
class Prove(Task[FamilyResult]):
    """The instance is the family's G. With `share`, it may borrow from those that this process proved before.

    `earlier` is what stands where the certificate will go, for a worker that writes it elsewhere.
    """

    method: str = "auto"
    share: bool = False
    family: Family = PATHS
    earlier: bytes = b""

    def __post_init__(self) -> None:
        if self.method not in ("auto", "paper"):
            raise InputError(f"the method must be 'auto' or 'paper', not {self.method!r}")
        if self.method not in self.family.kind.methods:
            raise InputError(f"{self.family.text}: the method of the paper is for products with paths only")

    def _search(self, instance: Instance, deadline: Deadline, report: Report | None) -> FamilyResult:
        context = Context(self.settings, deadline, self.resources, method=self.method)
        if report:
            context.report = report
        if self.share:
            context.stores = _kept_stores(self.settings, self.method, self.family)
        return prove(self.family, instance, context)

    def continuing(self, certificate: Path | bytes) -> Prove:
        earlier = certificate if isinstance(certificate, bytes) else read_or_empty(certificate)
        return dataclasses.replace(self, earlier=earlier)

    def certify(self, path: Path, instance: Instance, result: FamilyResult) -> None:
        try:
            self._write_unless_weaker(path, result)
        except InputError:
            _kept_stores.cache_clear()  # a lemma whose proof is lost must not be lent to further graphs
            raise

    def _write_unless_weaker(self, path: Path, result: FamilyResult) -> None:
        complete = result.status == "proved" and result.from_n_least
        if not complete and (earlier := self.earlier or (path.is_file() and read_or_empty(path))):
            with temporary_folder() as folder:
                old, new = Path(folder, "old.zip"), Path(folder, "new.zip")
                write_atomically(old, earlier)
                write_proof(new, result)
                if keep := _proves_more(old, new):
                    log(f"{result.name}: the certificate already proves more; kept")
                write_atomically(path, (old if keep else new).read_bytes())
        else:
            write_proof(path, result)


@lru_cache(maxsize=1)
def _kept_stores(settings: Settings, method: str, family: Family) -> dict[type, Any]:
    """What provers share, for as long as the arguments stay the same: a Dask worker outlives a census."""
    return {}


def _proves_more(old: Path, new: Path) -> bool:
    """Whether the old certificate is about the same family, and has some bound that the new one lacks."""
    from satcr.certificate.store.reader import claim_in
    from satcr.families.formula import Formula

    now = claim_in(new, lambda _: True)
    before = now and claim_in(old, lambda manifest: manifest["kind"] == now["kind"])
    if not now or not before or any(before.get(key) != now.get(key) for key in FAMILY_KEYS):
        return False
    low, high = ([Formula.from_json(claim[side]) for claim in (before, now)] for side in ("lower", "upper"))
    return bool(before["values"].keys() - now["values"].keys()) or any(
        low[0].at(n) > low[1].at(n) or high[0].at(n) < high[1].at(n) for n in range(10**6, 10**6 + 840)
    )
