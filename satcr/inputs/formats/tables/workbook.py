"""Excel workbooks, through openpyxl. A cell is taken as it stands, with no comments or separators."""

from __future__ import annotations

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import suppress
from typing import Any
from xml.parsers import expat

from satcr.base.errors import InputError
from satcr.inputs import limits
from satcr.inputs.formats.grammar import Sheet
from satcr.inputs.formats.tables import table
from satcr.inputs.formats.tables.cells import Quoted, plain_spelling

_ASKS_FOR_RECALCULATION = re.compile(rb"""fullCalcOnLoad\s*=\s*["'](?:1|true)""")
_MAX_PADDED_CELLS = 10 * limits.MAX_ITEMS
"""openpyxl fills a row with blanks up to its last cell, which may have nothing but a colour."""


def sheets(data: bytes) -> list[tuple[str, Sheet | InputError]]:
    """The name of each sheet that has more than one column, with the sheet or the cell that spoils it."""
    import openpyxl

    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive, warnings.catch_warnings(action="ignore"):
            limit = min(limits.MAX_BYTES, max(limits.MAX_GROWTH * len(data), limits.SMALL_WORKBOOK))
            _check_archive(archive, limit)
            # Not through openpyxl, which reports this flag as set where it is missing.
            is_uncomputed = _ASKS_FOR_RECALCULATION.search(archive.read("xl/workbook.xml")) is not None
            reader = _SheetReader(is_uncomputed, limit)
            results, formulas = (
                openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=computed).worksheets
                for computed in (True, False)
            )
            found = [
                (one.title, reader.sheet(one, typed)) for one, typed in zip(results, formulas, strict=True)
            ]
    except InputError:
        raise
    except Exception as error:  # openpyxl passes on whatever its parsers raise.
        raise InputError(f"this zip archive or spreadsheet is damaged or cut off: {error}") from None
    return [(name, sheet) for name, sheet in found if sheet is not None]


class _SheetReader:
    """Reads the sheets of one workbook, and holds them together to the limits.

    A program that cannot compute formulas saves 0 or nothing as their results, and sets `is_uncomputed`.
    """

    def __init__(self, is_uncomputed: bool, max_characters: int) -> None:
        self.is_uncomputed, self.max_characters = is_uncomputed, max_characters
        self.padded = self.filled = self.characters = 0
        self.spellings: dict[str, Quoted] = {}
        """A text that many cells share is kept once."""

    def sheet(self, results: Any, formulas: Any) -> Sheet | InputError | None:
        """openpyxl shows a sheet either with the results of its formulas, or with the formulas."""
        rows: dict[int, dict[int, str]] = {}
        faults, notices = [], []
        for cell, is_formula in self._cells(results, formulas):
            if fault := self._fault(cell, is_formula):
                faults.append(f"row {cell.row}: {fault}")
            if is_formula and self.is_uncomputed:
                notices = [
                    "formulas are read with their saved results, though the workbook asks for new ones"
                ]
            if (text := self._text(cell.value)) or fault:
                rows.setdefault(cell.row, {})[cell.column] = text
        if all(len(row) < 2 for row in rows.values()):
            return None
        if faults:
            return InputError(faults[0])
        columns = sorted({column for row in rows.values() for column in row})
        limits.check(len(columns) * len(rows), limits.MAX_ITEMS, "cells")
        found = table.of_cells(
            (line, [row.get(column, "") for column in columns]) for line, row in rows.items()
        )
        found.notices = notices
        return Sheet(found)

    def _cells(self, results: Any, formulas: Any) -> Iterator[tuple[Any, bool]]:
        """Each cell that the file lists, and whether it is a formula."""
        from openpyxl.cell.read_only import EMPTY_CELL

        # The size that a sheet states may be wrong, and then rows would be lost.
        results.reset_dimensions()
        formulas.reset_dimensions()
        for row, typed in zip(results.iter_rows(), formulas.iter_rows(), strict=True):
            listed = [cell for cell in row if cell is not EMPTY_CELL]
            self.padded += len(row)
            self.filled += len(listed) + 1
            limits.check(self.padded, _MAX_PADDED_CELLS, "cells, with the blank ones,")
            limits.check(self.filled, limits.MAX_ITEMS, "cells")
            for cell in listed:
                yield cell, typed[cell.column - 1].data_type == "f"

    def _fault(self, cell: Any, is_formula: bool) -> str | None:
        if cell.data_type == "e":
            return f"cell {cell.coordinate} holds the error {cell.value}"
        if not is_formula:
            return None
        # A formula that gave an empty text is saved with the type "str" and no value.
        has_no_result = cell.value is None and cell.data_type != "str"
        if has_no_result or (self.is_uncomputed and cell.value in (0, None)):
            return (
                f"a formula, in cell {cell.coordinate}, was never computed; recalculate and save the workbook"
            )
        return None

    def _text(self, value: object) -> str:
        text = "" if value is None else str(value)
        self.characters += len(text)
        limits.check(len(text), limits.MAX_CELL, "characters in one cell")
        limits.check(self.characters, self.max_characters, "characters in the cells")
        if text not in self.spellings:
            self.spellings[text] = Quoted(plain_spelling(text).strip())
        return self.spellings[text]


def _check_archive(archive: zipfile.ZipFile, limit: int) -> None:
    if "xl/workbook.xml" not in archive.namelist():
        raise InputError("this is a zip archive, and no .xlsx spreadsheet; unpack it, or save as CSV")
    limits.check(sum(entry.file_size for entry in archive.infolist()), limit, "bytes, once unpacked,")
    for name in archive.namelist():
        if not name.startswith("xl/media/"):  # pictures, which are never opened
            _refuse_document_type(archive, name)


def _refuse_document_type(archive: zipfile.ZipFile, name: str) -> None:
    """No workbook has one, and its entities or defaults could make a small part huge."""

    def refuse(*_: object) -> None:
        raise InputError(f"the part {name} declares a document type, which no spreadsheet does")

    def stop(*_: object) -> None:
        raise StopIteration

    parser = expat.ParserCreate()
    parser.StartDoctypeDeclHandler, parser.StartElementHandler = refuse, stop
    with archive.open(name) as part, suppress(StopIteration, expat.ExpatError):
        parser.ParseFile(part)
