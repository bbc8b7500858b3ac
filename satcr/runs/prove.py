"""The tasks about a family of graphs: proving its formula, and finding the forces of G □ Pd.

Unlike a solve, a proof cannot go on from an earlier certificate. So a run that ends with less than a whole
proof compares its certificate with the one that it would replace, and keeps the old one if that proves more.
"""

from __future__ import annotations

import dataclasses
from collections.abc import Mapping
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

LARGE_N = range(10**6, 10**6 + 840)
"""Where two formulas are compared: far out, and for a whole period, if that divides 840 = lcm(1, …, 8)."""


@dataclass(frozen=True)
class Forces(Task["ForcesResult"]):
    """Find the forces of Asiri et al. for the graph G: the fewest crossings in certain parts of G □ Pd.

    The fields have the paper's names. Each copy of G has fewer than `a` crossings, `m` is the middle band,
    and `l` belongs to the front plus-force. For `l`, None stands for d − m + 1.
    """

    a: int
    d: int
    m: int
    l: int | None

    def subproblems(self, instance: Instance) -> Mapping[str, Instance]:
        from satcr.families.paths.forces import force_instances

        return force_instances(instance, self.a, self.d, self.m, self.l)

    def _search(self, instance: Instance, deadline: Deadline, report: Report | None) -> ForcesResult:
        from satcr.families.paths.forces import forces

        return forces(instance, self.a, self.d, self.m, self.l, self.settings, deadline, self.resources)


@dataclass(frozen=True)
class Prove(Task[FamilyResult]):
    """Find and prove the formula of `family`, with the instance as its G.

    With `share`, it may borrow lemmas from the graphs that this process has proved before. `earlier` is what
    stands where the certificate will go, for a worker that writes it elsewhere.
    """

    method: str = "auto"
    share: bool = False
    family: Family = PATHS
    earlier: bytes = b""

    DOCUMENT_NEEDS_PROOF = True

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

    def continuing(self, certificate: Path) -> Prove:
        return dataclasses.replace(self, earlier=read_or_empty(certificate))

    def certify(self, path: Path, instance: Instance, result: FamilyResult) -> None:
        """Write the certificate, unless the one that is there proves more."""
        try:
            self._write_unless_weaker(path, result)
        except InputError:
            _kept_stores.cache_clear()  # a lemma whose proof is lost must not be lent to further graphs
            raise

    def _write_unless_weaker(self, path: Path, result: FamilyResult) -> None:
        is_complete = result.status == "proved" and result.from_n_least
        earlier = b"" if is_complete else self._earlier_certificate(path)
        if not earlier:
            write_proof(path, result)
            return
        with temporary_folder() as folder:
            old, new = Path(folder, "old.zip"), Path(folder, "new.zip")
            write_atomically(old, earlier)
            write_proof(new, result)
            keeps_old = _proves_more(old, new)
            if keeps_old:
                log(f"{result.name}: the certificate already proves more; kept")
            write_atomically(path, earlier if keeps_old else new.read_bytes())

    def _earlier_certificate(self, path: Path) -> bytes:
        if self.earlier or not path.is_file():
            return self.earlier
        return read_or_empty(path)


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
    if before["values"].keys() - now["values"].keys():
        return True
    old_lower, new_lower = Formula.from_json(before["lower"]), Formula.from_json(now["lower"])
    old_upper, new_upper = Formula.from_json(before["upper"]), Formula.from_json(now["upper"])
    return any(old_lower.at(n) > new_lower.at(n) or old_upper.at(n) < new_upper.at(n) for n in LARGE_N)
