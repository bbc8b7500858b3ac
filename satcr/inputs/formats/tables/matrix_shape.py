"""Where a matrix stands in a table: its titles and labels, and whether the table is a matrix at all."""

from __future__ import annotations

import re

from satcr.inputs.formats.keyworded.listings import SHOWG_TITLE
from satcr.inputs.formats.square import value_of
from satcr.inputs.formats.tables.cells import Row, distinct
from satcr.inputs.formats.tables.vertices import is_prose

_BITS = re.compile("[01]+")


def resembles_matrix(rows: list[Row]) -> bool:
    """Whether a table is a matrix, perhaps a damaged one: by its bits, its labels or its diagonal."""
    if not rows:
        return False
    # The first rows may be titles and labels, and the last may be cut off.
    sample = [row.cells for row in rows[1:][-4:-1] or rows]
    if all(len(cells) == 1 and len(cells[0]) > 1 and _BITS.fullmatch(cells[0]) for cells in sample):
        return len(rows[-1].cells) == 1
    if (width := max(len(row.cells) for row in rows)) < 3:
        return [row.cells for row in rows[-3:]] == [["0", "0"]] * 2
    return _holds_bits(rows, sample, width) or _has_the_marks_of_a_square(rows, width)


def _has_the_marks_of_a_square(rows: list[Row], width: int) -> bool:
    start, _ = skip_titles(rows, 0)
    labels = column_labels(rows, start, None)
    first, size = (start + 1, len(labels)) if labels else (start, width)
    body = [row.cells for row in rows[first : first + size]]
    if labels is not None and _has_its_labels_twice(rows[start], labels, body):
        return True
    has_heads = len(body[0]) > len(labels) if labels and body else has_row_labels(rows, start)
    return _has_zero_diagonal([cells[1:] for cells in body] if has_heads else body)


def _holds_bits(rows: list[Row], sample: list[list[str]], width: int) -> bool:
    """Whether the entries are 0 and 1, even where an edge list has its ends. A wide row may have a label."""
    for cells in sample:
        entries = cells[1:] if len(cells) > 3 else cells
        if len(cells) < 3 or not all(value_of(cell) in (0, 1) for cell in entries):
            return False
    ends = slice(1, 2) if width > 3 else slice(0, 2)
    whole = (row.cells for row in rows[1:] if len(row.cells) == width and value_of(row.cells[-1]) is not None)
    return all(value_of(cell) in (0, 1, None) for cells in whole for cell in cells[ends])


def _has_its_labels_twice(top: Row, labels: list[str], body: list[list[str]]) -> bool:
    """Whether the rows are called as the columns are. Words may be mistyped, but numbers must agree."""
    heads = [cells[0] for cells in body]
    if len(labels) < 2 or not distinct(heads):
        return False
    worded = value_of(labels[0]) is None or not top.cells[0]
    mostly = worded and 2 * len({*heads} & {*labels}) > len(labels)
    return heads == labels or (mostly and 2 * sum(value_of(c) is not None for c in body[0]) > len(body[0]))


def _has_zero_diagonal(square: list[list[str]]) -> bool:
    """Three rows could be edges with weights, so then they must be symmetric too."""
    diagonal = [value_of(cells[i]) for i, cells in enumerate(square) if i < len(cells)]
    if set(diagonal) != {0} or len(diagonal) < 3:
        return False
    return len(diagonal) > 3 or all(
        square[i][j : j + 1] == square[j][i : i + 1] for i, j in ((0, 1), (0, 2), (1, 2))
    )


def is_bit_row(row: Row, last: Row) -> bool:
    """Whether this is a row such as 0110, and not the size, such as 10, above a matrix."""
    alone = len(row.cells) == len(last.cells) == 1
    return alone and _BITS.fullmatch(row.cells[0]) is not None and row.cells[0] != str(len(last.cells[0]))


def skip_titles(rows: list[Row], start: int) -> tuple[int, list[str]]:
    """Skips the titles and the size above a matrix."""
    notices: list[str] = []
    while start + 1 < len(rows) and len(notices) < 20:
        row, below = rows[start], rows[start + 1]
        title, width = " ".join(row.cells), len(below.cells)
        if all(value_of(cell) is not None for cell in row.cells):
            if width < 3 or row.cells not in ([str(width)], [str(width)] * 2):
                break
        elif not re.fullmatch(SHOWG_TITLE, title):
            labels_columns = len(row.cells) <= len(rows) - start and _heads_columns(row, below)
            labels_row = len(row.cells) > 2 and all(value_of(cell) is not None for cell in row.cells[1:])
            if labels_columns or labels_row or not is_prose(title):
                break
            notices.append(f"line {row.line} ({row.shown}) skipped as a title")
        start += 1
    return start, notices


def _heads_columns(row: Row, below: Row) -> bool:
    if len(row.cells) < 2 or 2 * sum(value_of(cell) is None for cell in below.cells[1:]) >= len(below.cells):
        return False
    return below.cells[0] in row.cells[:2] or len(below.cells) == len(row.cells)


def column_labels(rows: list[Row], start: int, header: bool | None) -> list[str] | None:
    """The labels, without the corner, if the row at `start` holds them."""
    top = rows[start].cells
    heads = [row.cells[0] for row in rows[start + 1 : start + len(top)]]
    has_labels = _looks_like_labels(top, heads, len(rows) - start) if header is None else header
    if not has_labels:
        return None
    # The first cell is a corner if the rows have the other labels, but for a slip or two.
    own, others = top[0].casefold(), {label.casefold() for label in top[1:]}
    folded = {head.casefold() for head in heads}
    corner = not top[0] or (own not in folded and 2 * len(folded & others) > len(others) and distinct(heads))
    return top[1:] if corner else top


def _looks_like_labels(top: list[str], heads: list[str], height: int) -> bool:
    """`heads` are the first cells of the rows below `top`, and `height` counts the rows from `top` on."""
    if any(value_of(cell) is None for cell in top[1:]):
        return True
    if len(top) < 3:
        return False
    # Numbers that count upwards are labels, as in ",0,1,2" from pandas.
    counts_up = _counts_up(top)
    may_be_a_corner = not top[0] or value_of(top[0]) is None or (counts_up and len(top) > 4)
    return (may_be_a_corner and top[1:] == heads and distinct(heads)) or (counts_up and height > len(top))


def _counts_up(cells: list[str]) -> bool:
    return any(cells == [str(i + base) for i in range(len(cells))] for base in (0, 1))


def has_row_labels(rows: list[Row], start: int) -> bool:
    """Whether the first column, of a matrix without labels on top, holds words or counts the rows."""
    top = rows[start].cells
    heads = [row.cells[0] for row in rows[start : start + len(top) - 1]]
    return value_of(top[0]) is None or (len(top) - 1 == len(rows) - start > 2 and _counts_up(heads))
