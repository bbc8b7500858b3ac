"""Proving the formula of one family, and the forces of one window."""

from __future__ import annotations

import dataclasses
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias

from satcr.base.deadline import Deadline
from satcr.base.errors import InputError
from satcr.base.files import read_or_empty, temporary_folder, write_atomically
from satcr.families.notation import PATHS, Family
from satcr.model.instance import Instance
from satcr.model.result import Interrupted
from satcr.runs.task import Report, Task, log

if TYPE_CHECKING:
    from satcr.families.paths.results import ForcesResult, ProductResult
    from satcr.families.result import FamilyResult

Proved: TypeAlias = "ProductResult | FamilyResult"


@dataclass(frozen=True)
class Forces(Task["ForcesResult"]):
    a: int
    d: int
    m: int
    l: int | None

    def _search(self, instance: Instance, deadline: Deadline, report: Report | None) -> ForcesResult:
        from satcr.families.paths.forces import forces

        return forces(instance, self.a, self.d, self.m, self.l, self.settings, deadline)


@dataclass(frozen=True)
class Prove(Task[Proved]):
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
        if self.method == "paper" and self.family != PATHS:
            raise InputError(f"{self.family.text}: the method of the paper is for products with paths only")

    def _search(self, instance: Instance, deadline: Deadline, report: Report | None) -> Proved:
        def named(result: Proved) -> Proved:
            return dataclasses.replace(result, name=instance.name, family=self.family.text)

        try:
            return named(self._prove(instance, deadline, report))
        except Interrupted as stop:
            raise Interrupted(named(stop.partial)) from None

    def _prove(self, graph: Instance, deadline: Deadline, report: Report | None) -> Proved:
        kind, settings = self.family.kind, self.settings
        if kind == "GxPn":
            from satcr.families.paths.lemmas import Lemmas
            from satcr.families.paths.prover import prove

            return prove(graph, settings, deadline, self.method, report, self._shared(Lemmas))
        if kind == "periodic":
            from satcr.families import periodic

            return periodic.prove(self.family.tiled(graph), settings, deadline, report)
        from satcr.families import joins

        return joins.prove(graph, kind, settings, deadline, report, self._shared(joins.Library))

    def _shared(self, store: Callable[[], Any]) -> Any:
        return _kept(store, self.settings, self.method, self.family) if self.share else None

    def continuing(self, certificate: Path | bytes) -> Prove:
        earlier = certificate if isinstance(certificate, bytes) else read_or_empty(certificate)
        return dataclasses.replace(self, earlier=earlier)

    def certify(self, path: Path, instance: Instance, result: Proved) -> None:
        try:
            self._write_unless_weaker(path, result)
        except InputError:
            _kept.cache_clear()  # a lemma whose proof is lost must not be lent to further graphs
            raise

    def _write_unless_weaker(self, path: Path, result: Proved) -> None:
        from satcr.certificate.writer import write_certificate

        complete = result.status == "proved" and result.from_n_least
        if not complete and (earlier := self.earlier or (path.is_file() and read_or_empty(path))):
            with temporary_folder() as folder:
                old, new = Path(folder, "old.zip"), Path(folder, "new.zip")
                write_atomically(old, earlier)
                write_certificate(new, result._statement)
                if keep := _proves_more(old, new):
                    log(f"{result.name}: the certificate already proves more; kept")
                write_atomically(path, (old if keep else new).read_bytes())
        else:
            write_certificate(path, result._statement)


@lru_cache(maxsize=1)
def _kept(store: Callable[[], Any], *_: object) -> Any:
    """One store, for as long as the arguments stay the same: a Dask worker outlives a census."""
    return store()


def _proves_more(old: Path, new: Path) -> bool:
    """Whether the old certificate is about the same family, and has some bound that the new one lacks."""
    from satcr.certificate.store.reader import claim_in
    from satcr.families.formula import Formula

    now = claim_in(new, lambda _: True)
    before = now and claim_in(old, lambda manifest: manifest["kind"] == now["kind"])
    if not now or not before or any(before.get(key) != now.get(key) for key in ("graph6", "graph", "tile")):
        return False
    low, high = ([Formula.from_json(claim[side]) for claim in (before, now)] for side in ("lower", "upper"))
    return bool(before["values"].keys() - now["values"].keys()) or any(
        low[0].at(n) > low[1].at(n) or high[0].at(n) < high[1].at(n) for n in range(10**6, 10**6 + 840)
    )
