"""Formulas as the text that outside solvers read."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from satcr.solver.sat.encoding.cnf import Clause


def clause_lines(clauses: Iterable[Sequence[int]], prefix: str = "") -> str:
    return "".join(f"{prefix}{' '.join(map(str, (*clause, 0)))}\n" for clause in clauses)


def cnf_text(variables: int, clauses: Sequence[Clause]) -> str:
    return f"p cnf {variables} {len(clauses)}\n{clause_lines(clauses)}"


def wcnf_text(
    variables: int, hard: Sequence[Clause], soft: Sequence[tuple[int, int]], form: str = "classic"
) -> str:
    """`soft` is (weight, literal). The MaxSAT Evaluations have used the form without a header since 2022."""
    if form == "2022":
        return clause_lines(hard, "h ") + clause_lines(soft)
    top = 1 + sum(weight for weight, _ in soft)
    header = f"p wcnf {variables} {len(hard) + len(soft)} {top}\n"
    return header + clause_lines(hard, f"{top} ") + clause_lines(soft)
