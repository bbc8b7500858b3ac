"""Symmetry breaking by lex-leader clauses (Crawford, Ginsberg, Luks and Roy, 1996)."""

from __future__ import annotations

from collections.abc import Sequence

from satcr.solver.sat.encoding.cnf import Cnf


def add_lex_leader(cnf: Cnf, order: Sequence[int], image: Sequence[int]) -> None:
    """(x[p] for p in order) ≤ (x[image[p]] for p in order), where pair p is variable p + 1."""
    unequal: list[int] = []  # the literal "they differ further up", absent at the top
    compared = set()
    for p in order:
        q = image[p]
        if p == q or (q, p) in compared:
            continue
        compared.add((p, q))
        equal = cnf.fresh()
        cnf.clauses.append([*unequal, -(p + 1), q + 1])
        cnf.clauses.append([*unequal, -(p + 1), equal])
        cnf.clauses.append([*unequal, q + 1, equal])
        unequal = [-equal]
