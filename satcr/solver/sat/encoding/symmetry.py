"""Symmetry breaking by lex-leader clauses (Crawford, Ginsberg, Luks and Roy, 1996).

A symmetry of the instance takes each drawing to one of the same cost. Among all the images of a drawing, one
has the lexicographically least x, so the solver need only look for drawings that no symmetry makes smaller.
`encodings/symmetry.md` is the specification.
"""

from __future__ import annotations

from collections.abc import Sequence

from satcr.solver.sat.encoding.cnf import Cnf, pair_variable


def add_lex_leader(cnf: Cnf, order: Sequence[int], image: Sequence[int]) -> None:
    """(x[p] for p in order) ≤ (x[image[p]] for p in order), lexicographically."""
    equal_so_far: list[int] = []  # one literal, or none at the first place
    compared = set()
    for p in order:
        q = image[p]
        if p == q or (q, p) in compared:
            continue
        compared.add((p, q))
        x, x_image, equal = pair_variable(p), pair_variable(q), cnf.fresh()
        cnf.implies([*equal_so_far, x], x_image)
        cnf.implies([*equal_so_far, x], equal)
        cnf.implies([*equal_so_far, -x_image], equal)
        equal_so_far = [equal]
