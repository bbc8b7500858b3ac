"""A census as tables with a row for each graph: a spreadsheet in CSV, and a LaTeX table for a paper."""

from __future__ import annotations

import csv
import io
from collections.abc import Callable, Iterator, Mapping

from satcr.families.formula import FormulaCase
from satcr.output.formulas import tex_family, tex_math, tex_words
from satcr.output.reports.rows import REPORT_VERSION, ReportRow, family_of
from satcr.output.text import TEX_PRELUDE, cell, shortened, tex

COLUMNS: dict[str, Callable[[ReportRow], object]] = {
    "name": lambda row: row.name,
    "graph6": lambda row: row.record.graph6,
    "vertices": lambda row: row.graph.order,
    "edges": lambda row: len(row.graph.edges),
    "status": lambda row: row.record.status,
    "a": lambda row: row.record.fields.get("a"),
    "b": lambda row: row.record.fields.get("b"),
    "from_n": lambda row: row.record.from_n,
    "from_n_least": lambda row: row.record.from_n_least,
    "small_n": lambda row: row.record.small_n,
    "method": lambda row: row.record.method,
    "parameters": lambda row: row.record.parameters,
    "lower_a": lambda row: (row.record.fields.get("lower") or {}).get("a"),
    "lower_b": lambda row: (row.record.fields.get("lower") or {}).get("b"),
    "cause": lambda row: row.cause,
    "certificate": lambda row: row.certificate,
    "seconds": lambda row: row.seconds,
    "version": lambda row: REPORT_VERSION,
    "family": lambda row: row.record.family,
    "formula": lambda row: row.upper,
    "lower": lambda row: row.lower,
    "certificate_file": lambda row: row.certificate_file,
    "drawing_file": lambda row: row.drawing_file,
}
"""Of the spreadsheet. a and b are those of a·n − b, for G □ Pn. A new column goes last, so none moves."""


def to_csv(rows: list[ReportRow]) -> str:
    """With a head. What a record lacks is an empty cell."""
    output = io.StringIO()
    writer = csv.writer(output)
    writer.writerow(COLUMNS)
    for row in rows:
        writer.writerow([_csv_value(value_of(row)) for value_of in COLUMNS.values()])
    return output.getvalue()


def _csv_value(value: object) -> object:
    if isinstance(value, Mapping):
        value = " ".join(f"{key}={entry}" for key, entry in value.items())
    return value if value is None or isinstance(value, int | float) else cell(value)


def to_latex(rows: list[ReportRow]) -> str:
    r"""A `longtable` to `\input`. The formula of an open graph is only an upper bound, and has ≤."""
    family = tex_family(family_of(rows)).replace(r"\cart", r"\mathbin{\Box}")
    head = rf"name & graph6 & edges & $\mathrm{{cr}}({family})$ & for $n \ge$ & method \\"
    lines = [
        rf"% satcr census table, version {REPORT_VERSION}. Needs \usepackage{{amssymb,longtable}}.",
        TEX_PRELUDE,
        r"\begin{longtable}{llrlrl}",
        rf"\hline {head} \hline \endhead",
        r"\hline \endfoot",
        *(line for row in rows for line in _latex_lines(row)),
        r"\end{longtable}",
    ]
    return "\n".join(lines) + "\n"


def _latex_lines(row: ReportRow) -> Iterator[str]:
    """Each case of a formula gets a line of its own."""
    cases = [_latex_case(case, row.record.is_proved) for case in row.upper.cases()] if row.upper else [""]
    cells = [
        tex(shortened(row.name)),
        rf"\texttt{{{tex(row.record.graph6)}}}",
        str(len(row.graph.edges)),
        cases[0],
        tex(row.record.from_n or ""),
        tex(row.verdict),
    ]
    yield " & ".join(cells) + r" \\"
    for case in cases[1:]:
        yield rf" & & & {case} & & \\"


def _latex_case(case: FormulaCase, proved: bool) -> str:
    value = tex_math(case.value if proved else f"≤ {case.value}")
    return f"${value}$ for {tex_words(case.condition)}" if case.condition else f"${value}$"
