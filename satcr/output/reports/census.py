"""Write the reports of a census into its folder: a page, a spreadsheet and a LaTeX table."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from satcr.base.files import write_atomically
from satcr.families.census_record import CensusRecord
from satcr.output.reports.page import to_html
from satcr.output.reports.rows import ReportRow
from satcr.output.reports.tables import to_csv, to_latex


def write_reports(
    folder: str | os.PathLike[str], records: Iterable[Mapping[str, Any]], title: str = ""
) -> list[Path]:
    """Returns the three files. `records` are the JSON lines, and `title` replaces the page's own."""
    rows = [ReportRow.of(CensusRecord(record), Path(folder)) for record in records]
    page, sheet, table = (Path(folder, name) for name in ("index.html", "results.csv", "table.tex"))
    write_atomically(sheet, to_csv(rows).encode())
    write_atomically(table, to_latex(rows).encode())
    # The page comes last, as its pictures take all the time.
    write_atomically(page, to_html(rows, title).encode())
    return [page, sheet, table]
