"""Formulas as the text that outside solvers read: DIMACS CNF for SAT, and WCNF for MaxSAT."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from satcr.solver.sat.encoding.cnf import Clause


def _clause_lines(clauses: Iterable[Sequence[int]], prefix: str = "") -> str:
    return "".join(f"{prefix}{' '.join(map(str, (*clause, 0)))}\n" for clause in clauses)


def cnf_text(variables: int, clauses: Sequence[Clause]) -> str:
    return f"p cnf {variables} {len(clauses)}\n{_clause_lines(clauses)}"


def wcnf_text(
    variables: int, hard: Sequence[Clause], soft: Sequence[tuple[int, int]], form: str = "classic"
) -> str:
    """Each of `soft` is (weight, literal), and costs its weight if the literal is false.

    The classic form marks a hard clause by a weight above all soft ones together. The MaxSAT Evaluations have
    used the form without a header since 2022.
    """
    if form == "2022":
        return _clause_lines(hard, "h ") + _clause_lines(soft)
    top = 1 + sum(weight for weight, _ in soft)
    header = f"p wcnf {variables} {len(hard) + len(soft)} {top}\n"
    return header + _clause_lines(hard, f"{top} ") + _clause_lines(soft)
