"""The reports of a census, made from its JSON lines: a page, a spreadsheet and a LaTeX table."""

from __future__ import annotations

import csv
import io
import os
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from satcr.base.files import write_atomically
from satcr.families.formula import FormulaCase
from satcr.output.pictures.writers.formulas import tex_family, tex_math, tex_words
from satcr.output.pictures.writers.text import TEX_PRELUDE, cell, shortened, tex
from satcr.output.reports.page import to_html
from satcr.output.reports.rows import REPORT_VERSION, Row, family_of

COLUMNS = (
    "name",
    "graph6",
    "vertices",
    "edges",
    "status",
    "a",
    "b",
    "from_n",
    "from_n_least",
    "small_n",
    "method",
    "parameters",
    "lower_a",
    "lower_b",
    "cause",
    "certificate",
    "seconds",
)
LATER_COLUMNS = ("family", "formula", "lower", "certificate_file", "drawing_file")
"""They come after `version`, so that the others keep their places."""


def write_reports(
    folder: str | os.PathLike[str], records: Iterable[Mapping[str, Any]], title: str = ""
) -> list[Path]:
    rows = [Row.of(record, Path(folder)) for record in records]
    page, sheet, table = (Path(folder, name) for name in ("index.html", "results.csv", "table.tex"))
    write_atomically(sheet, to_csv(rows).encode())
    write_atomically(table, to_table(rows).encode())
    # The page comes last, as its pictures take all the time.
    write_atomically(page, to_html(rows, title).encode())
    return [page, sheet, table]


def to_csv(rows: list[Row]) -> str:
    output = io.StringIO()
    writer = csv.writer(output)
    writer.writerow([*COLUMNS, "version", *LATER_COLUMNS])
    for row in rows:
        first, later = ([_csv_value(getattr(row, key)) for key in keys] for keys in (COLUMNS, LATER_COLUMNS))
        writer.writerow([*first, REPORT_VERSION, *later])
    return output.getvalue()


def _csv_value(value: object) -> object:
    if isinstance(value, Mapping):
        value = " ".join(f"{key}={entry}" for key, entry in value.items())
    return value if value is None or isinstance(value, int | float) else cell(value)


def to_table(rows: list[Row]) -> str:
    family = tex_family(family_of(rows)).replace(r"\cart", r"\mathbin{\Box}")
    head = rf"name & graph6 & edges & $\mathrm{{cr}}({family})$ & for $n \ge$ & method \\"
    lines = [
        rf"% satcr census table, version {REPORT_VERSION}. Needs \usepackage{{amssymb,longtable}}.",
        TEX_PRELUDE,
        r"\begin{longtable}{llrlrl}",
        rf"\hline {head} \hline \endhead",
        r"\hline \endfoot",
    ]
    for row in rows:
        # Each case of a formula gets a line of its own.
        values = [_tex_case(case, row.proved) for case in row.formula.cases()] if row.formula else []
        cells = [
            tex(shortened(row.name)),
            rf"\texttt{{{tex(row.graph6)}}}",
            str(row.edges),
            values[0] if row.formula else "",
            tex(row.from_n or ""),
            tex(row.verdict),
        ]
        lines.append(" & ".join(cells) + r" \\")
        lines += [rf" & & & {value} & & \\" for value in values[1:]]
    return "\n".join([*lines, r"\end{longtable}", ""])


def _tex_case(case: FormulaCase, proved: bool) -> str:
    value = tex_math(case.value if proved else f"≤ {case.value}")
    return f"${value}$ for {tex_words(case.condition)}" if case.condition else f"${value}$"
