"""How a search is run."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from satcr.certificate.store.library import Library
    from satcr.workers.pool import Lanes


@dataclass(frozen=True)
class Settings:
    """`certify` keeps clausal proofs. `progress` hears (lower, upper) whenever either moves.

    `library` keeps lemmas and branches between runs, and `cluster` takes the branches instead of `jobs`.
    `reduce`, `symmetry` and `heuristic` turn shortcuts off, so that tests can compare answers.
    """

    solver: str | None = None
    lp: bool = True
    seed: int = 0
    certify: bool = False
    jobs: int = 1
    progress: Callable[[int, int | None], None] | None = None
    reduce: bool = True
    symmetry: bool = True
    heuristic: bool = True
    library: Library | None = None
    cluster: Lanes | None = None
