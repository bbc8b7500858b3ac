"""Workbooks, with the XML of their cells written out as spreadsheet programs and libraries save it."""

import io
import zipfile

import pytest
from graph_writers import workbook

from satcr.base.errors import InputError
from satcr.inputs.sources import read, read_one

TRIANGLE = [("from", "to"), (1, 2), (1, 3), (2, 3)]
LAST_CELL = '<c r="B4" t="n"><v>3</v></c>'
SHEET = "xl/worksheets/sheet1.xml"


@pytest.fixture
def save(tmp_path):
    def write(rows, *edits, recalculate=False):
        """Each edit is a part of the archive, a text in it, and what takes its place."""
        edits += (("xl/workbook.xml", 'fullCalcOnLoad="1"', 'fullCalcOnLoad="1"' if recalculate else ""),)
        old = zipfile.ZipFile(io.BytesIO(workbook(rows)))
        with zipfile.ZipFile(path := tmp_path / "g.xlsx", "w", zipfile.ZIP_DEFLATED) as new:
            for name in old.namelist():
                text = old.read(name).decode()
                for part, before, after in edits:
                    assert part != name or before in text
                    text = text.replace(before, after) if part == name else text
                new.writestr(name, text)
        return path

    return write


@pytest.mark.parametrize(
    "name", ["#1", "House #2", "% a", "// a", "a;b", '"a"', "'a'", "a\nb", "---", "(a", "a -> b"]
)
@pytest.mark.parametrize("header", [[], [("source", "target")]])
def test_a_cell_is_a_name_as_it_stands(name, header, save):
    edges = ((name, "x"), (name, "y"), ("x", "y"), ("z", name), ("z", "x"))
    assert read_one(save([*header, *edges])).instance.named_edges == edges


@pytest.mark.parametrize(
    ("cell", "recalculate", "message"),
    [
        ('<c r="B4" t="e"><f>NA()</f><v>#N/A</v></c>', False, "B4 holds the error #N/A"),
        ('<c r="B4" t="e"><v>#REF!</v></c>', False, "B4 holds the error #REF!"),
        ('<c r="B4"><f>A4+1</f><v>0</v></c>', True, "B4, was never computed"),
        ('<c r="B4"><f>A4+1</f><v/></c>', False, "B4, was never computed"),
        ('<c r="B4"><f>IF(A4,3,"")</f><v/></c>', True, "B4, was never computed"),
    ],
)
def test_a_cell_without_a_true_value_is_refused_with_its_address(cell, recalculate, message, save):
    with pytest.raises(InputError, match=f"sheet 'Sheet': .*{message}"):
        read_one(save(TRIANGLE, (SHEET, LAST_CELL, cell), recalculate=recalculate))


@pytest.mark.parametrize(("result", "recalculate"), [(0, False), (3, False), (3, True)])
def test_a_computed_formula_is_its_result(result, recalculate, save):
    cell = f'<c r="B4"><f>A4+{result - 2}</f><v>{result}</v></c>'
    if not recalculate:
        cell += '<c r="C4" t="str"><f>""</f><v></v></c>'
    loaded = read_one(save(TRIANGLE, (SHEET, LAST_CELL, cell), recalculate=recalculate))
    assert loaded.instance.named_edges[-1] == (2, result)
    assert any("saved results" in notice for notice in loaded.notices) == recalculate


def test_blank_cells_with_a_format_take_no_room(save):
    far = (SHEET, "</sheetData>", '<row r="9000"><c r="XFD9000" s="0"/></row></sheetData>')
    assert len(read_one(save(TRIANGLE, far)).instance.edges) == 3


def test_an_error_spoils_only_its_own_sheet(tmp_path):
    (path := tmp_path / "g.xlsx").write_bytes(workbook([(1, 2), (1, "#DIV/0!")], [["#N/A"]], TRIANGLE))
    spoilt, whole = read(path)
    assert "B2" in str(spoilt) and len(whole.instance.edges) == 3


def test_lists_of_neighbours_may_keep_their_colons(save):
    assert len(read_one(save([("1:", 2, 3), ("2:", 1, 3), ("3:", 1, 2)])).instance.edges) == 3


def test_a_text_that_was_split_into_cells_is_refused(save):
    with pytest.raises(InputError, match="pieces of a text"):
        read_one(save([(f"({u}", f"{v})") for u in range(4) for v in range(u)]))


def shared_string(length):
    """The edits that give a workbook a table of shared strings, with one long entry."""
    space = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
    table = f'<sst xmlns="{space}"><si><t>{"x" * length}</t></si></sst>'
    kind = "application/vnd.openxmlformats-officedocument.spreadsheetml.sharedStrings+xml"
    entry = f'<Override PartName="/strings.xml" ContentType="{kind}"/>'
    return table, ("[Content_Types].xml", "<Override ", entry + "<Override ")


@pytest.mark.parametrize(("length", "cells"), [(30_000, 6_000), (10**6, 10), (10**7, 10)])
def test_one_long_text_cannot_fill_the_memory(length, cells, save):
    table, declared = shared_string(length)
    rows = '<row><c t="s"><v>0</v></c><c t="s"><v>0</v></c></row>' * cells
    path = save(TRIANGLE, declared, (SHEET, "</sheetData>", rows + "</sheetData>"))
    with zipfile.ZipFile(path, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("strings.xml", table)
    with pytest.raises(InputError, match=r"more (characters|bytes).* than the limit"):
        read_one(path)


def test_a_document_type_is_refused(save):
    default = '<!DOCTYPE worksheet [<!ATTLIST c x CDATA "long">]><worksheet'
    with pytest.raises(InputError, match="document type"):
        read_one(save(TRIANGLE, (SHEET, "<worksheet", default)))
