"""What a search is told, and what it is lent. The first are plain values; the second are alive."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from satcr.certificate.store.proof_store import ProofStore
    from satcr.workers.pool import AddressableWorkers


@dataclass(frozen=True)
class Settings:
    """The options of a search. They can be compared, and sent to another process."""

    solver: str | None = None
    """The name of the SAT solver, or None for the default."""
    lp: bool = True
    """False leaves every lower bound to the SAT solver."""
    seed: int = 0
    certify: bool = False
    """Whether to keep the clausal proofs that a certificate needs."""
    jobs: int = 1
    """How many processors of this machine the search may use."""

    # Tests turn these shortcuts off, to see that the answer stays the same.
    reduce: bool = True
    symmetry: bool = True
    heuristic: bool = True


@dataclass(frozen=True)
class Resources:
    """What the caller lends to a search. It stays in the caller's process, and the caller closes it."""

    progress: Callable[[int, int | None], None] | None = None
    """Hears the lower and the upper bound whenever either moves."""
    store: ProofStore | None = None
    """Keeps lemmas and finished branches between runs."""
    cluster: AddressableWorkers | None = None
    """Takes the branches, in place of this machine's other processors."""


NO_RESOURCES = Resources()
